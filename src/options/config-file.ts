// flagfold.config.json, and the inline options that override it.
import fs from 'node:fs';
import path from 'node:path';
import { checkFields, checkRecord, checkText, OptionError, refuse } from './check';
import { JsonFile } from './json-file';
import { holds, projectFoldersOf, realPath } from './paths';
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
    .find((candidate) => (watch(candidate), fs.existsSync(candidate)));
  return file === undefined ? undefined : new JsonFile(file);
}

/** The options as users wrote them, each from the inline options or else from the config file. */
export class WrittenOptions {
  readonly file: JsonFile | undefined;
  private readonly inline: Partial<Record<OptionName, unknown>>;
  private readonly stored: Partial<Record<OptionName, unknown>>;
  private readonly inlineFolders: string[];
  private readonly storedFolders: string[];

  constructor(inline: unknown, place: Location) {
    this.inline = checkFields([], inline, place.picksFiles ? BUNDLER_OPTION_NAMES : OPTION_NAMES, 'option');
    this.file = openConfigFile(this.inline, place);
    this.stored =
      this.file?.read((value) => {
        if ('config' in checkRecord([], value))
          throw new OptionError(['config'], 'one config file cannot name another.', true);
        return checkFields([], value, ['$schema', ...BUNDLER_OPTION_NAMES.slice(1)], 'option');
      }) ?? {};
    this.inlineFolders = pathsOfFolder(place.folder);
    this.storedFolders = this.file ? pathsOfFolder(path.dirname(this.file.file)) : [];
  }

  has(name: OptionName): boolean {
    return this.inline[name] !== undefined || this.stored[name] !== undefined;
  }

  /** The config file, if the option comes from there. */
  fileOf(name: OptionName): JsonFile | undefined {
    return this.inline[name] === undefined && this.stored[name] !== undefined ? this.file : undefined;
  }

  /** The folder from which an option's paths start. */
  folderOf(name: OptionName): string {
    return (this.fileOf(name) ? this.storedFolders : this.inlineFolders)[0]!;
  }

  /** Hands an option to `check`, with the folder from which its paths start. */
  read<T>(name: OptionName, check: (value: unknown, folders: readonly string[]) => T): T {
    const file = this.fileOf(name);
    return file
      ? file.read(() => check(this.stored[name], this.storedFolders))
      : check(this.inline[name], this.inlineFolders);
  }
}
