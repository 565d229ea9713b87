// flagfold.config.json, and the inline options that override it.
import fs from 'node:fs';
import path from 'node:path';
import { holds, realPath } from '../util/paths';
import { checkFields, checkRecord, checkText, OptionError, refuse } from './check';
import { JsonFile } from './json-file';
import { projectFoldersOf } from './packages';
import type { Options } from './types';

export const CONFIG_FILE = 'flagfold.config.json';

export const OPTION_NAMES = [
  'config',
  'import',
  'followExports',
  'features',
  'mode',
  'modes',
  'fold',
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

const BUNDLER_OPTION_NAMES = [...OPTION_NAMES, 'include', 'exclude'] as const;

export type OptionName = (typeof BUNDLER_OPTION_NAMES)[number];

export interface Location {
  /** The folder of the config that lists flagfold. */
  readonly folder: string;
  /** Whether `include` and `exclude` may be written inline. Babel has its own `only` and `ignore`. */
  readonly picksFiles?: boolean;
  /** Told of each file before it is read. */
  readonly watch: (file: string) => void;
}

/** A folder as it was given, and its real path if that differs. Tools differ on whether they follow symlinks. */
export type Folders = readonly [string, ...string[]];

export const pathsOfFolder = (folder: string): Folders =>
  realPath(folder) === folder ? [folder] : [folder, realPath(folder)];

/** The config file that goes with the inline options. If those name the flags themselves, no folder above is searched. */
function openConfigFile(
  inline: Partial<Record<OptionName, unknown>>,
  { folder, watch }: Location,
): JsonFile | undefined {
  const { config } = inline;
  if (config === false) return undefined;
  if (config !== undefined) {
    if (typeof config !== 'string') refuse(['config'], 'a path or false', config);
    const file = path.resolve(folder, checkText(['config'], config));
    watch(file);
    return new JsonFile(file);
  }
  const standsAlone =
    inline.import !== undefined || inline.features !== undefined || holds(folder, CONFIG_FILE);
  const file = (standsAlone ? [folder] : projectFoldersOf(folder))
    .map((each) => path.join(each, CONFIG_FILE))
    .find((candidate) => {
      watch(candidate);
      return fs.existsSync(candidate);
    });
  return file === undefined ? undefined : new JsonFile(file);
}

/** The options from one place. */
interface Layer {
  readonly values: Partial<Record<OptionName, unknown>>;
  /** Where their paths start. */
  readonly folders: Folders;
  readonly file?: JsonFile;
}

/** The options as users wrote them, each from the inline options or else from the config file. */
export class WrittenOptions {
  readonly file: JsonFile | undefined;
  private readonly inline: Layer;
  private readonly stored: Layer | undefined;

  constructor(inline: unknown, place: Location) {
    const values = checkFields([], inline, place.picksFiles ? BUNDLER_OPTION_NAMES : OPTION_NAMES, 'option');
    const file = (this.file = openConfigFile(values, place));
    this.inline = { values, folders: pathsOfFolder(place.folder) };
    this.stored = file?.read((value) => {
      if ('config' in checkRecord([], value))
        throw new OptionError(['config'], 'one config file cannot name another.', true);
      const stored = checkFields([], value, ['$schema', ...BUNDLER_OPTION_NAMES.slice(1)], 'option');
      return { values: stored, folders: pathsOfFolder(path.dirname(file.file)), file };
    });
  }

  has(name: OptionName): boolean {
    return this.layerOf(name).values[name] !== undefined;
  }

  /** The folder from which an option's paths start. */
  folderOf(name: OptionName): string {
    return this.layerOf(name).folders[0];
  }

  /** Hands an option to `check`, with the folder from which its paths start, and the config file if it is from there. */
  read<T>(name: OptionName, check: (value: unknown, folders: Folders, file?: JsonFile) => T): T {
    const { values, folders, file } = this.layerOf(name);
    return file ? file.read(() => check(values[name], folders, file)) : check(values[name], folders);
  }

  private layerOf(name: OptionName): Layer {
    const { inline, stored } = this;
    return inline.values[name] === undefined && stored?.values[name] !== undefined ? stored : inline;
  }
}
