// The project around the working folder, and which config covers each of its files: the nearest package's Babel config
// that lists flagfold, or else its flagfold.config.json.
import fs from 'node:fs';
import path from 'node:path';
import { createTextTest } from '../../compile/mentions';
import { environmentMode, requireBabelVersion, settingsFrom, TOOLS } from '../../compile/standalone';
import { Modules } from '../../engine/modules';
import { InputError } from '../../options/check';
import { CONFIG_FILE } from '../../options/config-file';
import { pathFilter } from '../../options/filter';
import { compileGlob, isException, withoutExceptions } from '../../options/globs';
import { manifestOf, projectFoldersOf, topFolderOf } from '../../options/packages';
import type { Settings } from '../../options/settings';
import { cached, groupBy } from '../../util/collections';
import { holds, isInside, packageFolderOf, realPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import { BABEL_CONFIG, BabelConfig, mayListPlugin, type Listing } from './babel-config';
import { findSources, isSource, listFolder, type Listed } from './sources';

export interface ProjectOptions {
  readonly configFile?: string;
  readonly mode?: string;
  /** The mode where neither `mode` nor the config gives one, whatever the environment says. */
  readonly defaultMode?: string;
}

/** One set of options for the plugin. */
export interface Instance {
  readonly settings: Settings;
  /** The config files that may hold it. */
  readonly configs: readonly string[];
  readonly isMentionedIn: (code: string) => boolean;
}

export interface Coverage {
  readonly instances: readonly Instance[];
  /** The Babel config that lists them, if one does. */
  readonly babel?: BabelConfig;
  readonly followsOthers?: boolean;
}

interface Root {
  readonly folder: string;
  readonly babel: BabelConfig | undefined;
  readonly configFile: string | undefined;
  own?: { readonly coverage: Coverage; readonly wants: (file: string) => boolean };
}

const instanceOf = (settings: Settings, configs: readonly string[]): Instance => ({
  settings,
  configs,
  isMentionedIn: createTextTest(settings),
});

const hasConfig = (folder: string): boolean =>
  holds(folder, 'package.json', CONFIG_FILE) ||
  fs.readdirSync(folder).some((name) => BABEL_CONFIG.test(name));

const flagsFilesOf = (instances: readonly Instance[]): string[] =>
  instances.flatMap(({ settings }) => (settings.flagsFile ? realPath(settings.flagsFile.file) : []));

export class Project {
  /** The nearest package or config at or above the working folder. */
  readonly home = projectFoldersOf(process.cwd()).find(hasConfig) ?? process.cwd();
  /** The root of its workspace or repository. */
  readonly top = topFolderOf(this.home);
  /** Files do not change while a command runs, so one look at each serves every source. */
  readonly modules = new Modules(TOOLS, new Map());
  private readonly listings = new Map<string, Listed>();
  /** Every instance met so far. */
  readonly instances: Instance[] = [];
  private readonly coverages = new Map<Listing, Coverage>();
  private readonly coveragesByFile = new Map<string, Promise<Coverage | undefined>>();
  private readonly rootsByFolder = new Map<string, Root[]>();
  /** A config whose `include` or `exclude` has left a file out. */
  private unused: Coverage | undefined;
  private readonly envName: string;
  private readonly givenRoot: Root | undefined;

  constructor(
    private readonly options: ProjectOptions,
    readonly showProgress: (text: string) => void = () => {},
  ) {
    requireBabelVersion();
    const { configFile, mode, defaultMode } = options;
    // The plugin may be listed under `env` alone.
    this.envName = defaultMode
      ? (mode ?? defaultMode)
      : process.env.BABEL_ENV || process.env.NODE_ENV || (mode ?? environmentMode());
    if (configFile === undefined) return;
    if (!fs.existsSync(configFile)) throw new InputError(`there is no config file ${quote(configFile)}.`);
    const file = path.resolve(configFile);
    const isOurs = path.basename(file) === CONFIG_FILE;
    const folder = this.home;
    this.givenRoot = {
      folder,
      babel: isOurs ? undefined : new BabelConfig(folder, file, mode, this.envName),
      configFile: isOurs ? file : undefined,
    };
  }

  list(folder = this.home): Listed {
    return cached(this.listings, folder, () => listFolder(folder));
  }

  /** The sources at `paths`, or else all of the project's own. */
  sources(paths: readonly string[] = []): string[] {
    return paths.length > 0 ? findSources(paths) : this.list().files.filter(isSource);
  }

  /** The project's files of any kind at `paths`, or else all of them. */
  documents(paths: readonly string[]): readonly string[] {
    const globs = paths.filter((each) => !isException(each)).map((each) => compileGlob(each, '.'));
    const picked = this.list().files.filter(
      (file) => globs.length === 0 || globs.some(({ matches }) => matches(file)),
    );
    return withoutExceptions(picked, paths, '.');
  }

  /** The files of the workspace's other packages that read one of our flags files. */
  async filesOfSharers(): Promise<string[]> {
    const ours = new Set(flagsFilesOf(this.instances));
    if (this.top === this.home || ours.size === 0) return [];
    const files: string[] = [];
    const byFolder = new Map<string, string | undefined>();
    const packageOf = (file: string): string | undefined =>
      cached(byFolder, path.dirname(file), () => packageFolderOf(file));
    const others = this.list(this.top).files.filter((file) => !isInside(this.home, file));
    for (const members of groupBy(others, packageOf).values()) {
      for (const file of members.filter(isSource)) {
        const theirs = flagsFilesOf((await this.peek(file))?.instances ?? []);
        if (!theirs.some((each) => ours.has(each))) continue;
        for (const member of members) files.push(member);
        break;
      }
    }
    return files;
  }

  /** Calls `visit` on each file in turn, and shows how far it has come. */
  async each(files: readonly string[], visit: (file: string) => Promise<void> | void): Promise<void> {
    try {
      for (const [index, file] of files.entries()) {
        if (index % 50 === 0) this.showProgress(`Reading file ${index + 1} of ${files.length}`);
        await visit(file);
      }
    } finally {
      this.showProgress('');
    }
  }

  /** The config that covers a file. Its instances count as the project's from then on. */
  async coverageOf(file: string): Promise<Coverage | undefined> {
    const coverage = await this.peek(file);
    for (const instance of coverage?.instances ?? [])
      if (!this.instances.includes(instance)) this.instances.push(instance);
    return coverage;
  }

  /** Babel searches the disk for each file's config, so a file is asked about only once. */
  private peek(file: string): Promise<Coverage | undefined> {
    return cached(this.coveragesByFile, file, () => this.findCoverage(file));
  }

  private async findCoverage(file: string): Promise<Coverage | undefined> {
    for (const root of this.givenRoot ? [this.givenRoot] : this.rootsOf(path.dirname(file))) {
      const listing = await this.listingIn(root, file);
      if (listing === 'ignored') return undefined;
      if (listing?.settings.length) return this.coverageFrom(listing, root);
      if (root.configFile === undefined) continue;
      const { coverage, wants } = (root.own ??= this.readOwnConfig(root.configFile));
      if (wants(file)) return coverage;
      this.unused ??= coverage;
      return undefined;
    }
    return undefined;
  }

  /** Fails if no config was met. A project may have a config and no sources yet. */
  async requireInstances(): Promise<Instance[]> {
    if (this.instances.length === 0) await this.coverageOf(path.join(this.home, 'index.js'));
    if (this.instances.length === 0) this.instances.push(...(this.unused?.instances ?? []));
    if (this.instances.length > 0) return this.instances;
    throw new InputError(
      `no Babel config here lists the "flagfold" plugin, and there is no ${CONFIG_FILE}. Run this in the project's folder, give --config-file or --mode, or run "flagfold init".`,
    );
  }

  /** For a command that needs the options alone. */
  async findInstances(): Promise<Instance[]> {
    for (const file of this.sources()) await this.coverageOf(file);
    return this.requireInstances();
  }

  private async listingIn({ folder, babel }: Root, file: string): Promise<Listing | 'ignored' | undefined> {
    try {
      return babel && ((await babel.listingFor(file)) ?? 'ignored');
    } catch (error) {
      // A config may lack its presets, or need its own tool's environment. That matters only if it is flagfold's.
      const isOnlyConfig = folder === this.home && !this.rootsOf(folder).some(({ configFile }) => configFile);
      if (isOnlyConfig || this.givenRoot || mayListPlugin(folder, file, error)) throw error;
      return undefined;
    }
  }

  private coverageFrom(listing: Listing, { babel }: Root): Coverage {
    return cached(this.coverages, listing, () => ({
      instances: listing.settings.map((settings) => instanceOf(settings, listing.configs)),
      babel,
      followsOthers: listing.followsOthers,
    }));
  }

  private readOwnConfig(config: string): NonNullable<Root['own']> {
    const host = {
      folder: path.dirname(config),
      envName: this.envName,
      mode: this.options.mode,
      watch: () => {},
      picksFiles: true,
    };
    const settings = settingsFrom({ config }, host);
    return {
      coverage: { instances: [instanceOf(settings, [config])] },
      wants: pathFilter(settings.written),
    };
  }

  /** The folders whose config may cover a file in `folder`, nearest first. */
  private rootsOf(folder: string): Root[] {
    return cached(this.rootsByFolder, folder, () => {
      const { home, top } = this;
      const isAboveTop = (isInside(folder, top) || path.dirname(folder) === folder) && folder !== top;
      if (isAboveTop) return this.rootsOf(home);
      const isRoot = folder === home || holds(folder, 'package.json', CONFIG_FILE);
      return [
        ...(isRoot ? [this.rootAt(folder)] : []),
        ...(folder === top ? [] : this.rootsOf(path.dirname(folder))),
      ];
    });
  }

  private rootAt(folder: string): Root {
    const names = fs.readdirSync(folder);
    const configFile = names.includes(CONFIG_FILE) ? path.join(folder, CONFIG_FILE) : undefined;
    // In the project's own folder, a .babelrc may also stand further down.
    const hasBabel =
      names.some((name) => BABEL_CONFIG.test(name)) ||
      'babel' in manifestOf(folder) ||
      (folder === this.home && !configFile);
    return {
      folder,
      configFile,
      babel: hasBabel ? new BabelConfig(folder, undefined, this.options.mode, this.envName) : undefined,
    };
  }
}

export function codesFilesOf(instances: readonly Instance[]): string[] {
  const files = instances.flatMap(({ settings }) => settings.errorCodes?.file ?? []);
  if (files.length > 0) return [...new Set(files)];
  throw new InputError('the errorCodes option is off. Set it in the config, or give the --mode that has it.');
}
