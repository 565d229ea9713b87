// What users write, turned into one checked, read-only Settings.
import type { Expression } from '@babel/types';
import fs from 'node:fs';
import path from 'node:path';
import {
  checkBoolean,
  checkChoice,
  checkFields,
  checkList,
  checkText,
  isRecord,
  optional,
  OptionError,
  quote,
  refuse,
} from './check';
import { isNumbered, readCodes, type Codes } from './codes-file';
import { readDefines, readExpression, type Define, type ParseExpression } from './define';
import { readFeatures, type Features } from './features';
import { JsonFile } from './json-file';
import { moduleName, type ModuleName } from './modules';
import { readConvention, readSelectors, readTargets, type Selector, type Target } from './selectors';
import type { Options, Severity } from './types';

export interface ErrorCodes {
  readonly file: string;
  readonly url: string | undefined;
  readonly codes: Codes;
  /** Template to code, for the messages that a numbered file already has. */
  readonly numbers: ReadonlyMap<string, string>;
}

export interface Settings {
  readonly flagFunctions: readonly Target[];
  /** Undefined where the option is left out. */
  readonly features: Features | undefined;
  readonly flagsFile: JsonFile | undefined;
  readonly mode: string;
  readonly onUnknownFeature: Severity;
  readonly onComputedName: Severity;
  readonly dev: Expression;
  readonly invariant: true | readonly Selector[];
  readonly warning: true | readonly Selector[];
  readonly assert: boolean;
  readonly devOnly: readonly Selector[];
  readonly defines: readonly Define[];
  readonly prune: { readonly keepImports: readonly ModuleName[] } | undefined;
  readonly errorCodes: ErrorCodes | undefined;
}

/** What the settings depend on besides the options. */
export interface Host {
  /** The config's folder. */
  readonly folder: string;
  readonly envName: string;
  /** Outranks the option. */
  readonly mode?: string;
  readonly parse: ParseExpression;
  /** Told of each file before it is read. */
  readonly watch: (file: string) => void;
}

export const OPTION_NAMES = [
  'import',
  'features',
  'mode',
  'onUnknownFeature',
  'onComputedName',
  'dev',
  'invariant',
  'warning',
  'assert',
  'devOnly',
  'define',
  'prune',
  'errorCodes',
] as const satisfies readonly (keyof Options)[];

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

function readSeverity(option: string, value: unknown): Severity {
  return checkChoice([option], value ?? 'error', 'value', ['error', 'warn', 'ignore']);
}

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
  const fields = readSwitch('prune', value, ['keepImports']);
  const modules = checkList(['prune', 'keepImports'], fields?.keepImports ?? [], checkText);
  return fields && { keepImports: modules.map((module) => moduleName(module, folders)) };
}

function readErrorCodes(value: unknown, host: Host): ErrorCodes | undefined {
  const fields = readSwitch('errorCodes', value, ['file', 'url']);
  if (!fields) return undefined;
  const file = path.resolve(
    host.folder,
    checkText(['errorCodes', 'file'], fields.file ?? DEFAULT_CODES_FILE),
  );
  host.watch(file);
  const codes = readCodes(file);
  // Reversed, so that a message which is there twice keeps its first number.
  const numbered = [...codes].filter(([code]) => isNumbered(code)).reverse();
  const numbers = new Map(numbered.map(([code, template]) => [template, code]));
  return { file, url: optional(['errorCodes', 'url'], fields.url, checkText), codes, numbers };
}

function openFlagsFile(name: string, host: Host): JsonFile {
  const file = path.resolve(host.folder, checkText(['features'], name));
  host.watch(file);
  return new JsonFile(file);
}

export function readSettings(written: unknown, host: Host): Settings {
  const options = checkFields([], written, OPTION_NAMES, 'option');
  const folders = [host.folder, fs.existsSync(host.folder) ? fs.realpathSync(host.folder) : host.folder];
  const mode = host.mode ?? optional(['mode'], options.mode, checkText) ?? host.envName;
  const flagsFile = typeof options.features === 'string' ? openFlagsFile(options.features, host) : undefined;
  const features =
    flagsFile?.read((value) => readFeatures([], value)) ??
    optional(['features'], options.features, readFeatures);
  const defines = readDefines(options.define ?? {}, features ?? new Map(), mode, host.parse);
  return {
    flagFunctions: readTargets(['import'], options.import ?? [], folders),
    features,
    flagsFile,
    mode,
    onUnknownFeature: readSeverity('onUnknownFeature', options.onUnknownFeature),
    onComputedName: readSeverity('onComputedName', options.onComputedName),
    dev: readDev(options.dev, defines, host),
    invariant: readConvention(['invariant'], options.invariant, folders),
    warning: readConvention(['warning'], options.warning, folders),
    assert: checkBoolean(['assert'], options.assert ?? false),
    devOnly: readSelectors(['devOnly'], options.devOnly ?? [], folders),
    defines,
    prune: readPrune(options.prune, folders),
    errorCodes: readErrorCodes(options.errorCodes, host),
  };
}
