// The targets and names by which options point at a function or a flag.
import { quote } from '../util/quoting';
import { moduleName, type ModuleName } from '../util/specifiers';
import {
  checkFields,
  checkList,
  checkText,
  isList,
  isRecord,
  optional,
  OptionError,
  refuse,
  type KeyPath,
} from './check';
import { lastName, NAME, readPattern, type Pattern } from './patterns';

export interface ExportTarget {
  readonly module: ModuleName;
  readonly path: readonly string[] | '*';
}

/** Without a module it is an `anywhere` target, which matches by name. */
export interface FlagPattern extends Pattern {
  readonly module: ModuleName | undefined;
}

export type Selector = ExportTarget | { readonly name: readonly string[] };

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export const isIdentifierName = (text: string): boolean => IDENTIFIER.test(text);

/** `a.b.c` as its parts. `import.meta` is one part. */
export function splitName(path: KeyPath, name: string, atKey = false): string[] {
  const parts = name.split('.');
  if (!parts.every(isIdentifierName)) {
    throw new OptionError(
      path,
      `${quote(name)} is not a name or a dotted path such as "console.debug".`,
      atKey,
    );
  }
  return parts[0] === 'import' && parts[1] === 'meta' ? ['import.meta', ...parts.slice(2)] : parts;
}

export function readTarget(path: KeyPath, value: unknown, folders: readonly string[]): ExportTarget {
  const fields = checkFields(path, value, ['module', 'name']);
  const module = moduleName(checkText([...path, 'module'], fields.module), folders);
  const name = optional([...path, 'name'], fields.name, checkText) ?? 'default';
  if (name !== '*')
    return { module, path: name.split('.').map((part) => checkText([...path, 'name'], part)) };
  if (path[0] !== 'devOnly' && path[0] !== 'prune')
    throw new OptionError(
      [...path, 'name'],
      '"*" is allowed only in import, devOnly and prune.pure. Name the export.',
    );
  return { module, path: '*' };
}

function readFlagTarget(path: KeyPath, value: unknown, folders: readonly string[]): FlagPattern {
  const fields = checkFields(
    path,
    value,
    isRecord(value) && 'anywhere' in value ? ['anywhere'] : ['module', 'name', 'anywhere'],
  );
  if (fields.anywhere === undefined) {
    const name = optional([...path, 'name'], fields.name, checkText) ?? 'default';
    const module = moduleName(checkText([...path, 'module'], fields.module), folders);
    return { module, ...readPattern([...path, 'name'], name) };
  }
  const at = [...path, 'anywhere'];
  const pattern = readPattern(at, checkText(at, fields.anywhere));
  if (pattern.path[0] === NAME || lastName(pattern.path) === undefined)
    throw new OptionError(at, 'this would match any code. Start it with a name, as in "features.*".');
  return { module: undefined, ...pattern };
}

export function readFlagTargets(path: KeyPath, value: unknown, folders: readonly string[]): FlagPattern[] {
  if (typeof value === 'string') refuse(path, '{ "module": …, "name": … }, or a list of those', value);
  const read = (at: KeyPath, item: unknown): FlagPattern => readFlagTarget(at, item, folders);
  return isList(value) ? checkList(path, value, read) : [read(path, value)];
}

export const readSelectors = (path: KeyPath, value: unknown, folders: readonly string[]): Selector[] =>
  checkList(path, value, (at, item) =>
    typeof item === 'string' ? { name: splitName(at, item) } : readTarget(at, item, folders),
  );

/** Reads the `invariant` or `warning` option. The result `true` means that calls are matched by the convention. */
export function readConvention(path: KeyPath, value: unknown, folders: readonly string[]): true | Selector[] {
  if (value === undefined || value === true) return true;
  if (value === false) return [];
  return isList(value)
    ? readSelectors(path, value, folders)
    : refuse(path, 'true, false, or a list of names and targets', value);
}
