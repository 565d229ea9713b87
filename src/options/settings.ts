// What users write, turned into one checked, read-only Settings.
import type { Expression } from '@babel/types';
import path from 'node:path';
import { quote } from '../util/quoting';
import { moduleName, type ModuleName } from '../util/specifiers';
import {
  checkBoolean,
  checkChoice,
  checkFields,
  checkList,
  checkText,
  isRecord,
  optional,
  OptionError,
  refuse,
  type KeyPath,
} from './check';
import { isNumbered, readCodes, type Codes } from './codes-file';
import { pathsOfFolder, WrittenOptions, type Folders, type Location, type OptionName } from './config-file';
import { readDefines, readExpression, type Define, type ParseExpression } from './define';
import { readFeatures, stateIn, type Features, type FeatureSettings, type FeatureState } from './features';
import { readFollowExports } from './globs';
import { JsonFile } from './json-file';
import { checkIsListed, type ModeSettings } from './modes';
import {
  readConvention,
  readFlagTargets,
  readSelectors,
  readTarget,
  splitName,
  type ExportTarget,
  type FlagPattern,
  type Selector,
} from './selectors';
import type { Severity } from './types';

/** The library's own function that makes each production message. */
export interface OwnHelper extends ExportTarget {
  readonly path: readonly string[];
}

export interface ErrorCodes {
  readonly file: string;
  readonly url: string | undefined;
  /** Undefined where the host chooses. */
  readonly helper: 'shared' | 'inline' | OwnHelper | undefined;
  /** The classes whose `throw new Class(message)` gets a code. */
  readonly constructors: readonly Selector[];
  readonly codes: Codes;
  /** The number of each message that the codes file already has under a number, by the message's template. */
  readonly numbers: ReadonlyMap<string, string>;
}

export interface Settings extends ModeSettings {
  readonly written: WrittenOptions;
  /** The config's folder as it was given, and with its links resolved. */
  readonly folders: readonly string[];
  readonly flagTargets: readonly FlagPattern[];
  /** The files whose exports are worked out from flags. */
  readonly followed: {
    readonly files: ReadonlySet<string>;
    /** Those among them that a target names, and those that it leads through. */
    readonly targetFiles: readonly string[];
    /** The names by which other files reach those exports. */
    readonly words: ReadonlySet<string>;
  };

  /** The JSON file that holds the features: a flags file, or the config file. */
  readonly flagsFile: JsonFile | undefined;
  readonly fold: boolean;
  /** Both severities are undefined where their option is left out, since the default depends on how a call was found. */
  readonly onUnknownFeature: Severity | undefined;
  readonly onComputedName: Severity | undefined;
  readonly dev: Expression;
  readonly invariant: true | readonly Selector[];
  readonly warning: true | readonly Selector[];
  readonly assert: boolean | 'remove';
  readonly devOnly: readonly Selector[];
  readonly defines: readonly Define[];
  readonly prune:
    { readonly keepImports: readonly ModuleName[]; readonly pure: readonly Selector[] } | undefined;
  readonly errorCodes: ErrorCodes | undefined;
}

/** What the settings depend on besides the options. */
export interface Host extends Location {
  readonly envName: string;
  /** The command's `--mode`, which overrides the `mode` option. */
  readonly mode?: string;
  readonly parse: ParseExpression;
}

const DEFAULT_DEV = "process.env.NODE_ENV !== 'production'";
const DEFAULT_CODES_FILE = './errors/codes.json';

function readDev(value: unknown, defines: readonly Define[], { envName, parse }: Host): Expression {
  if (defines.some(({ path }) => path.join() === '__DEV__')) {
    if (value !== undefined)
      throw new OptionError(['define', '__DEV__'], 'the dev option sets __DEV__ too. Keep one of them.');
    return parse('__DEV__');
  }
  if (value === undefined) {
    return parse(
      envName === 'test' ? `typeof __DEV__ !== 'undefined' ? __DEV__ : ${DEFAULT_DEV}` : DEFAULT_DEV,
    );
  }
  if (typeof value === 'boolean') return parse(String(value));
  if (typeof value !== 'string') refuse(['dev'], 'true, false or an expression', value);
  const word = /^\W*(production|development)\W*$/i.exec(value)?.[1]?.toLowerCase();
  if (!word) return readExpression(['dev'], value, parse);
  throw new OptionError(
    ['dev'],
    `${quote(value)} is a mode, and dev takes a condition. Write dev: ${word === 'development'}.`,
  );
}

const readSeverity = (at: KeyPath, value: unknown): Severity | undefined =>
  optional(at, value ?? undefined, () => checkChoice(at, value, 'value', ['error', 'warn', 'ignore']));

const readAssert = (at: KeyPath, value: unknown): Settings['assert'] =>
  typeof value === 'boolean' || value === 'remove' ? value : refuse(at, 'true, false or "remove"', value);

/** An option that is off, on, or on with details. */
function readSwitch<K extends string>(
  option: string,
  value: unknown,
  fields: readonly K[],
): Partial<Record<K, unknown>> | undefined {
  if (value === undefined || value === false) return undefined;
  if (value !== true && !isRecord(value)) refuse([option], 'true, false or an object', value);
  return checkFields([option], value === true ? {} : value, fields);
}

function readPrune(value: unknown, folders: readonly string[]): Settings['prune'] {
  const fields = readSwitch('prune', value, ['keepImports', 'pure']);
  const modules = checkList(['prune', 'keepImports'], fields?.keepImports ?? [], checkText);
  const pure = readSelectors(['prune', 'pure'], fields?.pure ?? [], folders);
  return fields && { keepImports: modules.map((module) => moduleName(module, folders)), pure };
}

function readHelper(at: KeyPath, value: unknown, folders: readonly string[]): ErrorCodes['helper'] {
  if (value === 'shared' || value === 'inline') return value;
  if (!isRecord(value)) refuse(at, '"shared", "inline" or { "module": …, "name": … }', value);
  const { module, path: steps } = readTarget(at, value, folders);
  // The name is written into code.
  return { module, path: splitName([...at, 'name'], [steps].flat().join('.')) };
}

function readErrorCodes(value: unknown, folders: Folders, host: Host): ErrorCodes | undefined {
  const fields = readSwitch('errorCodes', value, ['file', 'url', 'helper', 'constructors']);
  if (!fields) return undefined;
  const file = path.resolve(folders[0], checkText(['errorCodes', 'file'], fields.file ?? DEFAULT_CODES_FILE));
  host.watch(file);
  const codes = readCodes(file);
  // Reversed, so that a message which is there twice keeps its first number.
  const numbered = [...codes].filter(([code]) => isNumbered(code)).reverse();
  const numbers = new Map(numbered.map(([code, template]) => [template, code]));
  const helper = optional(['errorCodes', 'helper'], fields.helper, (at, item) =>
    readHelper(at, item, folders),
  );
  const constructors = readSelectors(['errorCodes', 'constructors'], fields.constructors ?? [], folders);
  return {
    file,
    helper,
    constructors,
    url: optional(['errorCodes', 'url'], fields.url, checkText),
    codes,
    numbers,
  };
}

function readFeaturesOption(
  options: WrittenOptions,
  host: Host,
  modes: Settings['modes'],
): Pick<Settings, 'features' | 'flagsFile'> {
  const read = (at: KeyPath, value: unknown): Features => {
    const features = readFeatures(at, value);
    for (const feature of features.values())
      for (const mode of feature.modes.keys())
        checkIsListed([...feature.path, 'modes', mode], mode, modes, true);
    return features;
  };
  return options.read('features', (value, [folder], configFile) => {
    if (typeof value !== 'string')
      return { features: optional(['features'], value, read), flagsFile: configFile };
    const file = path.resolve(folder, checkText(['features'], value));
    host.watch(file);
    const flagsFile = new JsonFile(file);
    return { features: flagsFile.read((content) => read([], content)), flagsFile };
  });
}

export function readSettings(written: unknown, host: Host): Settings {
  const options = new WrittenOptions(written, host);
  const chosenMode = host.mode ?? options.read('mode', (value) => optional(['mode'], value, checkText));
  const mode = chosenMode ?? host.envName;
  const modes = options.read('modes', (value) =>
    optional(['modes'], value, (at) => checkList(at, value, checkText)),
  );
  if (chosenMode !== undefined)
    options.read('mode', () => checkIsListed(host.mode ? [] : ['mode'], chosenMode, modes));
  const { features, flagsFile } = readFeaturesOption(options, host, modes);
  const defines = options.read('define', (value) =>
    readDefines(value ?? {}, features ?? new Map(), mode, host.parse),
  );
  const read = <T>(
    name: OptionName,
    check: (at: KeyPath, value: unknown, folders: Folders) => T,
    fallback?: unknown,
  ): T =>
    options.read(name, (value, folders) =>
      check([name], fallback === undefined ? value : (value ?? fallback), folders),
    );
  return {
    written: options,
    folders: pathsOfFolder(host.folder),
    flagTargets: read('import', readFlagTargets, []),
    followed: {
      files: new Set(
        options.read('followExports', (value, [folder]) => readFollowExports(value, folder, host.watch)),
      ),
      targetFiles: [],
      words: new Set(),
    },
    features,
    flagsFile,
    mode,
    isModeChosen: chosenMode !== undefined,
    modes,
    fold: read('fold', checkBoolean, true),
    onUnknownFeature: read('onUnknownFeature', readSeverity),
    onComputedName: read('onComputedName', readSeverity),
    dev: options.read('dev', (value) => readDev(value, defines, host)),
    invariant: read('invariant', readConvention),
    warning: read('warning', readConvention),
    assert: read('assert', readAssert, false),
    devOnly: read('devOnly', readSelectors, []),
    defines,
    prune: options.read('prune', readPrune),
    errorCodes: options.read('errorCodes', (value, folders) => readErrorCodes(value, folders, host)),
  };
}

export const withPrune = (settings: Settings): Settings => ({
  ...settings,
  prune: settings.prune ?? { keepImports: [], pure: [] },
});

/** The settings under which `prune` acts on other states of the features, the same in every mode. */
export function withStates(
  settings: Settings,
  change: (name: string, state: FeatureState) => FeatureState,
): Settings {
  const features = [...(settings.features ?? [])].map(([name, feature]): [string, FeatureSettings] => [
    name,
    { ...feature, state: change(name, stateIn(feature, settings.mode)), modes: new Map() },
  ]);
  return { ...withPrune(settings), fold: true, features: new Map(features) };
}
