// One folder's Babel config, file by file. The command learns the options by running the plugin as it is set up there.
import type * as Babel from '@babel/core';
import type { File } from '@babel/types';
import fs from 'node:fs';
import path from 'node:path';
import {
  CALLER_NAME,
  MODULE_RESOLVER,
  type Caller,
  type InspectedFile,
  type LoadedPlugin,
} from '../../compile/caller';
import { besideBabel, parseSource } from '../../compile/standalone';
import type { Transform } from '../../engine/plan';
import type { Report } from '../../engine/plan/findings';
import { manifestOf } from '../../options/packages';
import type { Settings } from '../../options/settings';
import { foldersUpFrom, isInside } from '../../util/paths';
import { readSource } from './files';

type BabelOptions = Babel.TransformOptions;

// Its published types lack `loadOptionsAsync`.
const babel = (): typeof Babel & { loadOptionsAsync(options: BabelOptions): Promise<object | null> } =>
  besideBabel('@babel/core') as ReturnType<typeof babel>;

export const BABEL_CONFIG = /^(babel\.config\.|\.babelrc)/;

/** Whether the Babel config for `file`, which has failed to load with `error`, shows any sign of listing flagfold. */
export function mayListPlugin(root: string, file: string, error: unknown): boolean {
  const namesPlugin = (folder: string): boolean =>
    JSON.stringify(manifestOf(folder).babel ?? '').includes('flagfold') ||
    fs
      .readdirSync(folder)
      .some((name) => BABEL_CONFIG.test(name) && readSource(path.join(folder, name)).includes('flagfold'));
  const folders = foldersUpFrom(path.dirname(file)).filter((folder) => isInside(root, folder));
  // A shared preset may list it, and then only the error tells.
  return /flagfold(: |['"])/.test((error as Error).message) || folders.some(namesPlugin);
}

/** What a config says about some of the files. */
export interface Listing {
  /** The settings of each entry that the plugin has in the config. */
  readonly settings: readonly Settings[];
  /** The config files that may hold those entries. */
  readonly configs: readonly string[];
  /** Whether other plugins run before one of ours, and so may change what it sees. */
  readonly followsOthers: boolean;
}

export class BabelConfig {
  private readonly options: BabelOptions;
  private readonly listings = new Map<string, Listing>();
  private readonly ids = new Map<unknown, number>();

  constructor(cwd: string, configFile: string | undefined, mode: string | undefined, envName: string) {
    const caller: Caller = { name: CALLER_NAME, flagfoldMode: mode };
    this.options = {
      cwd,
      caller,
      envName,
      highlightCode: false,
      ...(configFile !== undefined && { configFile, babelrc: false }),
    };
  }

  /** Undefined where the config ignores the file. Loading presets is slow, so files with the same ones share the answer. */
  async listingFor(filename: string): Promise<Listing | undefined> {
    const config = await babel().loadPartialConfigAsync({
      ...this.options,
      filename,
      browserslistConfigFile: false,
    });
    if (!config) return undefined;
    // It is the same for every file, and Babel would search for it each time.
    this.options.configFile ??= config.config ?? false;
    const key = this.cacheKeyOf(config);
    if (!this.listings.has(key)) {
      const { plugins } = await this.load(filename);
      const reports = await this.run(filename, '', parseSource('', filename));
      this.listings.set(key, {
        settings: [...new Set(reports.map(({ settings }) => settings))],
        configs: [config.babelrc, config.config].filter((file) => file !== undefined),
        followsOthers: plugins.length > 1,
      });
    }
    return this.listings.get(key);
  }

  /** A parser with the config's own syntax plugins. */
  async parserFor(filename: string): Promise<(code: string) => File> {
    const { options } = await this.load(filename);
    return (code) => babel().parseSync(code, options) as File;
  }

  /** Runs the config's plugins as far as the last entry of ours. */
  async run(filename: string, code: string, ast: File, inspect?: Transform): Promise<Report[]> {
    const { options, plugins } = await this.load(filename);
    if (plugins.length === 0) return [];
    const inspected: InspectedFile = { ...ast, flagfoldInspect: inspect };
    const result = await babel().transformFromAstAsync(inspected, code, {
      ...options,
      plugins,
      presets: [],
      code: false,
      cloneInputAst: false,
    });
    return (result!.metadata as { flagfold?: Report[] }).flagfold!;
  }

  private async load(filename: string): Promise<{ options: BabelOptions; plugins: LoadedPlugin[] }> {
    const options = (await babel().loadOptionsAsync({ ...this.options, filename })) as BabelOptions;
    const all = [options, ...(options.presets as BabelOptions[])].flatMap(
      ({ plugins }) => plugins as LoadedPlugin[],
    );
    const end = all.findLastIndex(({ key }) => key === 'flagfold') + 1;
    return {
      options,
      plugins: all.filter(({ key }, index) => index < end || (end > 0 && key === MODULE_RESOLVER)),
    };
  }

  private cacheKeyOf({ options: { plugins, presets } }: Babel.PartialConfig): string {
    const items = [...plugins!, ...presets!] as Babel.ConfigItem[];
    const idOf = (part: unknown): number => this.ids.get(part) ?? this.ids.set(part, this.ids.size).size - 1;
    return items.flatMap(({ value, options, dirname }) => [value, options, dirname].map(idOf)).join();
  }
}
