import {
  checkChoice,
  checkFields,
  checkRecord,
  checkText,
  isList,
  isRecord,
  optional,
  OptionError,
  quote,
  refuse,
} from './check';
import type { KeyPath } from './check';
import { readCriteria } from './criteria';
import type { Template } from './template';

const STATES = ['enabled', 'disabled', 'dynamic'] as const;
export type State = (typeof STATES)[number];

export interface Feature {
  readonly state: State;
  readonly modes: ReadonlyMap<string, State>;
  readonly criteria?: Template;
  readonly description?: string;
  readonly owner?: string;
  readonly expires?: string;
  /** Where it is defined, within the options or the flags file. */
  readonly path: KeyPath;
}

export type Features = ReadonlyMap<string, Feature>;

const FIELDS = ['state', 'modes', 'criteria', 'description', 'owner', 'expires'] as const;
const SYNONYMS = new Map<string, State>([
  ['true', 'enabled'],
  ['false', 'disabled'],
  ['null', 'dynamic'],
]);

export const stateIn = (feature: Feature, mode: string): State => feature.modes.get(mode) ?? feature.state;

function readState(path: KeyPath, value: unknown): State {
  const word =
    typeof value === 'string' || typeof value === 'boolean' || value === null
      ? String(value).trim().toLowerCase()
      : '';
  return (
    SYNONYMS.get(word) ?? STATES.find((state) => state === word) ?? checkChoice(path, value, 'state', STATES)
  );
}

function readDate(path: KeyPath, value: unknown): string {
  const text = typeof value === 'string' ? value.trim() : '';
  // A date that does not exist, such as February 30, comes back as another.
  const isDate = /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text);
  return isDate ? text : refuse(path, 'a date as YYYY-MM-DD', value);
}

const readNote = (path: KeyPath, value: unknown): string =>
  typeof value === 'string' ? value : refuse(path, 'a string', value);

function readFeature(path: KeyPath, value: unknown): Feature {
  if (!isRecord(value)) return { state: readState(path, value), modes: new Map(), path };
  const fields = checkFields(path, value, FIELDS);
  if (fields.state === undefined && fields.criteria === undefined) {
    throw new OptionError(path, 'needs a "state" ("enabled", "disabled" or "dynamic"), or "criteria".');
  }
  const modes = Object.entries(optional([...path, 'modes'], fields.modes, checkRecord) ?? {});
  return {
    state: optional([...path, 'state'], fields.state, readState) ?? 'dynamic',
    modes: new Map(modes.map(([mode, state]) => [mode, readState([...path, 'modes', mode], state)])),
    criteria: optional([...path, 'criteria'], fields.criteria, readCriteria),
    description: optional([...path, 'description'], fields.description, readNote),
    owner: optional([...path, 'owner'], fields.owner, readNote),
    expires: optional([...path, 'expires'], fields.expires, readDate),
    path,
  };
}

/** As in fflip, `enabled` outranks `criteria`, which may be a plain boolean, and an entry with neither is off. */
function readListed(path: KeyPath, value: unknown): [string, Feature] {
  const { id, name, enabled, ...fields } = checkFields(path, value, ['id', 'name', 'enabled', ...FIELDS]);
  if (enabled !== undefined && fields.state !== undefined)
    throw new OptionError(path, 'give "enabled" or "state", not both.');
  if (enabled !== undefined)
    fields.state = enabled === null ? false : readState([...path, 'enabled'], enabled);
  if (fields.criteria === undefined || typeof fields.criteria === 'boolean') {
    if (fields.state === undefined) fields.state = fields.criteria ?? false;
    fields.criteria = undefined;
  }
  fields.description ??= optional([...path, 'name'], name, readNote);
  return [checkText([...path, 'id'], id), readFeature(path, fields)];
}

export function readFeatures(path: KeyPath, value: unknown): Features {
  if (isRecord(value)) {
    const entries = Object.entries(value).filter(([name]) => name !== '$schema');
    return new Map(entries.map(([name, feature]) => [name, readFeature([...path, name], feature)]));
  }
  if (!isList(value)) refuse(path, 'an object of features, or a list of them', value);
  const features = new Map<string, Feature>();
  for (const [index, item] of value.entries()) {
    const [id, feature] = readListed([...path, index], item);
    if (features.has(id)) throw new OptionError([...path, index, 'id'], `duplicate id ${quote(id)}.`);
    features.set(id, feature);
  }
  return features;
}
