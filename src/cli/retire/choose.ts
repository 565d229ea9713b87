// Which flags the command line names, and the value that each is left with.
import { didYouMean, InputError } from '../../options/check';
import {
  finalStateOf,
  isSameState,
  isValued,
  stateOfValue,
  statesOf,
  type Decided,
  type FeatureSettings,
} from '../../options/features';
import { quote } from '../../util/quoting';
import { isExpired, type FeatureEntry } from '../project/features';

export interface Choice {
  readonly as?: 'enabled' | 'disabled';
  readonly value?: string;
  readonly expired?: boolean;
  readonly deleteFiles?: boolean;
}

function parseValueArgument(text: string): Decided {
  try {
    return stateOfValue([], JSON.parse(text));
  } catch {
    return stateOfValue([], text);
  }
}

function stateOf(name: string, features: readonly FeatureSettings[], { as, value }: Choice): Decided {
  const hasValues = features.some(isValued);
  // A feature that is only dynamic may be of either kind.
  const isBoolean =
    !hasValues &&
    features.some((feature) => feature.criteria ?? statesOf(feature).some((state) => state !== 'dynamic'));
  if (value !== undefined && isBoolean)
    throw new InputError(
      `${quote(name)} is a boolean flag, so it takes no --value. Use --as enabled or --as disabled.`,
    );
  if (value !== undefined) return parseValueArgument(value);
  if (
    as &&
    features.every((feature) =>
      statesOf(feature).every((state) => state !== 'enabled' && state !== 'disabled'),
    ) &&
    hasValues
  )
    throw new InputError(`${quote(name)} has a value, and is no boolean flag. Use --value.`);
  const [first, ...others] = features.map(finalStateOf);
  const state =
    as ?? (first && others.every((other) => other && isSameState(other, first)) ? first : undefined);
  if (state) return state;
  const how = hasValues
    ? 'which value stays, with --value'
    : 'which side stays, with --as enabled or --as disabled';
  throw new InputError(`${quote(name)} is dynamic, or differs between modes. Say ${how}.`);
}

export function chooseFlags(
  names: readonly string[],
  choice: Choice,
  entries: readonly FeatureEntry[],
): Map<string, Decided> {
  if (names.length === 0 && !choice.expired)
    throw new InputError('name a flag to retire, or give --expired.');
  const expired = choice.expired
    ? entries.filter(({ feature }) => isExpired(feature)).map(({ name }) => name)
    : [];
  return new Map(
    [...names, ...expired].map((name) => {
      const features = entries.filter((entry) => entry.name === name).map(({ feature }) => feature);
      if (features.length === 0)
        throw new InputError(
          `there is no feature ${quote(name)}.${didYouMean(
            name,
            entries.map((entry) => entry.name),
          )}`,
        );
      return [name, stateOf(name, features, choice)];
    }),
  );
}
