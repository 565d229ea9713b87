// Which config covers a file: the nearest package's Babel config that lists flagfold, or else its flagfold.config.json.
import fs from 'node:fs';
import path from 'node:path';
import { mentionTest } from '../compile/mentions';
import { environmentMode, settingsFrom } from '../compile/standalone';
import { InputError, quote } from '../options/check';
import { CONFIG_FILE } from '../options/config-file';
import { pathFilter } from '../options/filter';
import type { Settings } from '../options/settings';
import { BabelConfig, type Listing } from './babel-config';
import { findSources, isInside } from './sources';
import { manifestOf } from './workspace';

export interface ProjectOptions {
  readonly configFile?: string;
  readonly mode?: string;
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

const BABEL_CONFIG = /^(babel\.config\.|\.babelrc)/;

export class Project {
  /** Every instance met so far. */
  readonly instances: Instance[] = [];
  private readonly coverages = new Map<Listing, Coverage>();
  private readonly coveragesByFile = new Map<string, Coverage | undefined>();
  private readonly rootsByFolder = new Map<string, Root[]>();
  private readonly envName: string;
  private readonly givenRoot: Root | undefined;

  constructor(private readonly options: ProjectOptions) {
    const { configFile, mode } = options;
    // The plugin may be listed under `env` alone.
    this.envName = process.env.BABEL_ENV || process.env.NODE_ENV || (mode ?? environmentMode());
    if (configFile === undefined) return;
    if (!fs.existsSync(configFile)) throw new InputError(`there is no config file ${quote(configFile)}.`);
    const file = path.resolve(configFile);
    const isOurs = path.basename(file) === CONFIG_FILE;
    const folder = process.cwd();
    this.givenRoot = {
      folder,
      babel: isOurs ? undefined : new BabelConfig(folder, file, mode, this.envName),
      configFile: isOurs ? file : undefined,
    };
  }

  /** Babel searches the disk for each file's config, so a file is asked about only once. */
  async coverageOf(file: string): Promise<Coverage | undefined> {
    if (!this.coveragesByFile.has(file)) this.coveragesByFile.set(file, await this.findCoverage(file));
    return this.coveragesByFile.get(file);
  }

  private async findCoverage(file: string): Promise<Coverage | undefined> {
    for (const root of this.givenRoot ? [this.givenRoot] : this.rootsOf(path.dirname(file))) {
      const listing = await this.listingIn(root, file);
      if (listing === 'ignored') return undefined;
      if (listing?.settings.length) return this.coverageFrom(listing, root);
      if (root.configFile === undefined) continue;
      const { coverage, wants } = (root.own ??= this.readOwnConfig(root.configFile));
      return wants(file) ? coverage : undefined;
    }
    return undefined;
  }

  /** Fails if no config was met. A project may have a config and no sources yet. */
  async requireInstances(): Promise<Instance[]> {
    if (this.instances.length === 0) await this.coverageOf(path.resolve('index.js'));
    if (this.instances.length > 0) return this.instances;
    throw new InputError(
      `no Babel config here lists the "flagfold" plugin, and there is no ${CONFIG_FILE}. Run this in the project's folder, give --config-file or --mode, or run "flagfold init".`,
    );
  }

  /** For a command that needs the options alone. */
  async findInstances(): Promise<Instance[]> {
    for (const file of findSources([])) await this.coverageOf(file);
    return this.requireInstances();
  }

  private async listingIn({ folder, babel }: Root, file: string): Promise<Listing | 'ignored' | undefined> {
    try {
      return babel && ((await babel.listingFor(file)) ?? 'ignored');
    } catch (error) {
      // An inner package, such as an example, may not have its own presets installed.
      if (folder === process.cwd() || (error as Error).message.includes('flagfold')) throw error;
      return undefined;
    }
  }

  private coverageFrom(listing: Listing, { babel }: Root): Coverage {
    if (!this.coverages.has(listing)) {
      const instances = listing.settings.map((settings) => this.addInstance(settings, listing.configs));
      this.coverages.set(listing, { instances, babel, followsOthers: listing.followsOthers });
    }
    return this.coverages.get(listing)!;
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
      coverage: { instances: [this.addInstance(settings, [config])] },
      wants: pathFilter(settings.written),
    };
  }

  private addInstance(settings: Settings, configs: readonly string[]): Instance {
    const instance = { settings, configs, isMentionedIn: mentionTest(settings) };
    this.instances.push(instance);
    return instance;
  }

  /** The folders whose config may cover a file in `folder`, nearest first. The working folder is the last. */
  private rootsOf(folder: string): Root[] {
    let roots = this.rootsByFolder.get(folder);
    if (roots) return roots;
    const cwd = process.cwd();
    const isAbove = isInside(folder, cwd) || path.dirname(folder) === folder;
    if (folder === cwd) roots = [this.rootAt(folder)];
    else if (isAbove) roots = this.rootsOf(cwd);
    else {
      const isRoot = ['package.json', CONFIG_FILE].some((name) => fs.existsSync(path.join(folder, name)));
      roots = [...(isRoot ? [this.rootAt(folder)] : []), ...this.rootsOf(path.dirname(folder))];
    }
    this.rootsByFolder.set(folder, roots);
    return roots;
  }

  private rootAt(folder: string): Root {
    const names = fs.readdirSync(folder);
    const configFile = names.includes(CONFIG_FILE) ? path.join(folder, CONFIG_FILE) : undefined;
    // In the working folder, a .babelrc may also stand further down.
    const hasBabel =
      names.some((name) => BABEL_CONFIG.test(name)) ||
      'babel' in manifestOf(folder) ||
      (folder === process.cwd() && !configFile);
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
