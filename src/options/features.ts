import { distance } from 'fastest-levenshtein';
import { isDeepStrictEqual } from 'node:util';
import type { FullShape } from '../ast/shapes';
import { attempt } from '../util/attempt';
import { quote } from '../util/quoting';
import {
  checkChoice,
  checkFields,
  checkList,
  checkRecord,
  checkText,
  isList,
  isRecord,
  optional,
  OptionError,
  refuse,
  type KeyPath,
} from './check';
import { readCriteria } from './criteria';
import { readDate } from './dates';
import { isException } from './globs';
import { jsonOfValue, readValue } from './values';

const STATES = ['enabled', 'disabled', 'dynamic'] as const;
export type FeatureState = (typeof STATES)[number] | { readonly value: FullShape };
export type Decided = Exclude<FeatureState, 'dynamic'>;

export interface FeatureSettings {
  readonly state: FeatureState;
  readonly modes: ReadonlyMap<string, FeatureState>;
  readonly criteria?: FullShape;
  readonly description?: string;
  readonly owner?: string;
  readonly expires?: string;
  /** Paths and globs of the files that belong to it alone, as they are written. */
  readonly files?: readonly string[];
  /** Where it is defined, within the options or the flags file. */
  readonly path: KeyPath;
}

export type Features = ReadonlyMap<string, FeatureSettings>;

const FIELDS = ['state', 'modes', 'criteria', 'description', 'owner', 'expires', 'files'] as const;
const SYNONYMS = new Map<string, FeatureState>([
  ['true', 'enabled'],
  ['false', 'disabled'],
  ['null', 'dynamic'],
]);

export const stateIn = (feature: FeatureSettings, mode: string): FeatureState =>
  feature.modes.get(mode) ?? feature.state;

export const statesOf = ({ state, modes }: FeatureSettings): FeatureState[] => [state, ...modes.values()];

export const isValued = (feature: FeatureSettings): boolean =>
  statesOf(feature).some((state) => typeof state === 'object');

export const valueOfState = (state: Decided): FullShape =>
  typeof state === 'object' ? state.value : { kind: 'literal', value: state === 'enabled' };

/** As it is written in a flags file. */
export const jsonOfState = (state: FeatureState): string | { value: unknown } =>
  typeof state === 'object' ? { value: jsonOfValue(state.value) } : state;

export const isSameState = (a: FeatureState, b: FeatureState): boolean => isDeepStrictEqual(a, b);

/** The feature's state, where it is decided and the same in every mode. */
export function finalStateOf(feature: FeatureSettings): Decided | undefined {
  const { state } = feature;
  return state !== 'dynamic' && statesOf(feature).every((other) => isSameState(other, state))
    ? state
    : undefined;
}

export const stateOfValue = (path: KeyPath, value: unknown): Decided =>
  typeof value === 'boolean' ? (value ? 'enabled' : 'disabled') : { value: readValue(path, value) };

function readState(path: KeyPath, value: unknown): FeatureState {
  if (isRecord(value) && 'value' in value)
    return stateOfValue([...path, 'value'], checkFields(path, value, ['value']).value);
  const word =
    typeof value === 'string' || typeof value === 'boolean' || value === null
      ? String(value).trim().toLowerCase()
      : '';
  return (
    SYNONYMS.get(word) ?? STATES.find((state) => state === word) ?? checkChoice(path, value, 'state', STATES)
  );
}

const readNote = (path: KeyPath, value: unknown): string =>
  typeof value === 'string' ? value : refuse(path, 'a string', value);

function readFiles(path: KeyPath, value: unknown): string[] {
  const texts = checkList(path, value, checkText);
  if (texts.length > 0 && texts.every(isException))
    throw new OptionError(path, "it has only exceptions. List the feature's files too.");
  return texts;
}

function readFeature(path: KeyPath, value: unknown): FeatureSettings {
  if (!isRecord(value)) return { state: readState(path, value), modes: new Map(), path };
  const fields = checkFields(path, value, [...FIELDS, 'value']);
  if (fields.value !== undefined && fields.state !== undefined)
    throw new OptionError(path, 'give "state" or "value", not both.');
  if (fields.state === undefined && fields.value === undefined && fields.criteria === undefined)
    throw new OptionError(
      path,
      'needs a "state" ("enabled", "disabled" or "dynamic"), or "criteria", or a "value".',
    );
  const modes = Object.entries(optional([...path, 'modes'], fields.modes, checkRecord) ?? {});
  return {
    state:
      optional([...path, 'state'], fields.state, readState) ??
      optional([...path, 'value'], fields.value, stateOfValue) ??
      'dynamic',
    modes: new Map(modes.map(([mode, state]) => [mode, readState([...path, 'modes', mode], state)])),
    criteria: optional([...path, 'criteria'], fields.criteria, readCriteria),
    description: optional([...path, 'description'], fields.description ?? undefined, readNote),
    owner: optional([...path, 'owner'], fields.owner ?? undefined, readNote),
    expires: optional([...path, 'expires'], fields.expires ?? undefined, readDate),
    files: optional([...path, 'files'], fields.files ?? undefined, readFiles),
    path,
  };
}

const LISTED_FIELDS = ['id', 'name', 'enabled', ...FIELDS] as const;

/** fflip lets an entry hold fields of its own. One that is nearly a field which decides something is a typo. */
function withoutOwnFields(entry: Record<string, unknown>): Record<string, unknown> {
  const isTypo = (key: string): boolean =>
    ['enabled', 'criteria', 'expires'].some(
      (field) => !(field in entry) && distance(key.toLowerCase(), field) <= 2,
    );
  const isOurs = (key: string): boolean => (LISTED_FIELDS as readonly string[]).includes(key) || isTypo(key);
  const fields = Object.fromEntries(Object.entries(entry).filter(([key]) => isOurs(key)));
  // An entry's own field may be called `files` too.
  return attempt(() => readFiles([], fields.files)) ? fields : { ...fields, files: undefined };
}

/** As in fflip, `enabled` overrides `criteria`, which may be a plain boolean, and an entry with neither is off. */
function readListed(path: KeyPath, value: unknown): [string, FeatureSettings] {
  const entry = withoutOwnFields(checkRecord(path, value));
  const { id, name, enabled, ...fields } = checkFields(path, entry, LISTED_FIELDS);
  if (enabled !== undefined && fields.state !== undefined)
    throw new OptionError(path, 'give "enabled" or "state", not both.');
  if (enabled !== undefined)
    fields.state = enabled === null ? false : readState([...path, 'enabled'], enabled);
  if (fields.criteria === undefined || typeof fields.criteria === 'boolean') {
    if (fields.state === undefined) fields.state = fields.criteria ?? false;
    fields.criteria = undefined;
  }
  fields.description ??= optional([...path, 'name'], name ?? undefined, readNote);
  return [checkText([...path, 'id'], id), readFeature(path, fields)];
}

export function readFeatures(path: KeyPath, value: unknown): Features {
  if (isRecord(value)) {
    const entries = Object.entries(value).filter(([name]) => name !== '$schema');
    return new Map(entries.map(([name, feature]) => [name, readFeature([...path, name], feature)]));
  }
  if (!isList(value)) refuse(path, 'an object of features, or a list of them', value);
  const features = new Map<string, FeatureSettings>();
  for (const [index, item] of value.entries()) {
    const [id, feature] = readListed([...path, index], item);
    if (features.has(id)) throw new OptionError([...path, index, 'id'], `duplicate id ${quote(id)}.`);
    features.set(id, feature);
  }
  return features;
}
