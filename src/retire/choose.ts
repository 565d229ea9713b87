// Which flags the command line names, and the value that each is left with.
import { didYouMean, InputError, quote } from '../options/check';
import { finalStateOf } from '../options/features';
import { isExpired, type FeatureEntry } from '../project/features';

export interface Choice {
  readonly as?: 'enabled' | 'disabled';
  readonly expired?: boolean;
  readonly deleteFiles?: boolean;
}

export function chooseFlags(
  names: readonly string[],
  choice: Choice,
  entries: readonly FeatureEntry[],
): Map<string, boolean> {
  if (names.length === 0 && !choice.expired)
    throw new InputError('name a flag to retire, or give --expired.');
  const expired = choice.expired
    ? entries.filter(({ feature }) => isExpired(feature)).map(({ name }) => name)
    : [];
  return new Map(
    [...names, ...expired].map((name) => {
      const states = new Set(
        entries.filter((entry) => entry.name === name).map(({ feature }) => finalStateOf(feature)),
      );
      if (states.size === 0)
        throw new InputError(
          `there is no feature ${quote(name)}.${didYouMean(
            name,
            entries.map((entry) => entry.name),
          )}`,
        );
      const state = choice.as ?? (states.size === 1 ? [...states][0] : undefined);
      if (!state)
        throw new InputError(
          `${quote(name)} is dynamic, or differs between modes. Say which side stays, with --as enabled or --as disabled.`,
        );
      return [name, state === 'enabled'];
    }),
  );
}
