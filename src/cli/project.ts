// The project's Babel config, file by file. The command learns everything by running the plugin as it is set up there.
import {
  loadOptionsAsync,
  loadPartialConfigAsync,
  transformFromAstAsync,
  type ConfigItem,
  type PartialConfig,
  type TransformOptions,
} from '@babel/core';
import fs from 'node:fs';
import path from 'node:path';
import { CALLER_NAME, type Caller, type LoadedPlugin } from '../babel/host';
import { InputError, quote } from '../options/check';
import { mentionTest } from '../compile/mentions';
import type { Settings } from '../options/settings';
import type { Report } from '../compile/report';
import { parseSource, planSource } from '../compile/standalone';

declare module '@babel/core' {
  // Its published types lack this.
  function loadOptionsAsync(options: TransformOptions): Promise<object | null>;
}

export interface ProjectOptions {
  readonly configFile?: string;
  readonly mode?: string;
}

/** One entry for the plugin in a config. */
export interface Instance {
  readonly settings: Settings;
  /** The config files that may hold it. */
  readonly configs: readonly string[];
  readonly isMentionedIn: (code: string) => boolean;
}

export class Project {
  private readonly options: TransformOptions;
  private readonly instancesByPlugins = new Map<string, Instance[]>();
  private readonly settingsByPlugin = new Map<LoadedPlugin, Settings>();
  private readonly ids = new Map<unknown, number>();

  constructor({ configFile, mode }: ProjectOptions) {
    if (configFile !== undefined && !fs.existsSync(configFile))
      throw new InputError(`there is no config file ${quote(configFile)}.`);
    const caller: Caller = { name: CALLER_NAME, flagfoldMode: mode };
    const hasEnv = Boolean(process.env.BABEL_ENV || process.env.NODE_ENV);
    this.options = {
      caller,
      highlightCode: false,
      // The plugin may be listed under `env` alone.
      ...(mode !== undefined && !hasEnv && { envName: mode }),
      ...(configFile !== undefined && { configFile: path.resolve(configFile), babelrc: false }),
    };
  }

  /** Every instance met so far. */
  get instances(): Instance[] {
    return [...this.instancesByPlugins.values()].flat();
  }

  /** Loading a config's presets is slow, so files with the same plugins and presets share the answer. */
  async instancesFor(filename: string): Promise<Instance[]> {
    const config = await loadPartialConfigAsync({ ...this.options, filename, browserslistConfigFile: false });
    if (!config) return [];
    // It is the same for every file, and Babel would search for it each time.
    this.options.configFile ??= config.config ?? false;
    const key = this.keyOf(config);
    if (!this.instancesByPlugins.has(key)) {
      const configs = [config.babelrc, config.config].filter((file) => file !== undefined);
      const all = new Set((await this.run(filename, '')).map(({ settings }) => settings));
      const instances = [...all].map((settings) => ({
        settings,
        configs,
        isMentionedIn: mentionTest(settings),
      }));
      this.instancesByPlugins.set(key, instances);
    }
    return this.instancesByPlugins.get(key)!;
  }

  /** Runs the config's plugins as far as the last instance of ours, since earlier ones may change what it sees. */
  async run(filename: string, code: string): Promise<Report[]> {
    const options = (await loadOptionsAsync({ ...this.options, filename })) as TransformOptions;
    const passes = [options, ...(options.presets as TransformOptions[])];
    const all = passes.flatMap(({ plugins }) => plugins as LoadedPlugin[]);
    const plugins = all.slice(0, all.findLastIndex(({ key }) => key === 'flagfold') + 1);
    if (plugins.length === 0) return [];
    const ast = parseSource(code, filename, [options]);
    // Ours alone needs no traversal, once its settings are known.
    const settings = plugins.length === 1 && this.settingsByPlugin.get(plugins[0]!);
    if (settings) return [{ settings, findings: planSource(settings, ast, code, filename).findings }];
    const analysis = { ...options, plugins, presets: [], code: false, cloneInputAst: false };
    const result = await transformFromAstAsync(ast, code, analysis);
    const reports = (result!.metadata as { flagfold?: Report[] }).flagfold!;
    if (plugins.length === 1) this.settingsByPlugin.set(plugins[0]!, reports[0]!.settings);
    return reports;
  }

  private keyOf({ options: { plugins, presets } }: PartialConfig): string {
    const items = [...plugins!, ...presets!] as ConfigItem[];
    const idOf = (part: unknown): number => this.ids.get(part) ?? this.ids.set(part, this.ids.size).size - 1;
    return items.flatMap(({ value, options, dirname }) => [value, options, dirname].map(idOf)).join();
  }
}

export function codesFilesOf(instances: readonly Instance[]): string[] {
  const files = instances.flatMap(({ settings }) => settings.errorCodes?.file ?? []);
  if (files.length > 0) return [...new Set(files)];
  throw new InputError(
    'the errorCodes option is off. Set it in the Babel config, or give the --mode that has it.',
  );
}
