// The options of a bundler entry. A dev server outlives edits of their files, so they are read again when one changes.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { types } from 'node:util';
import { createTextFilter, createTextTest } from '../compile/mentions';
import { environmentMode, requireBabelVersion, settingsFrom } from '../compile/standalone';
import { pathFilter } from '../options/filter';
import { findModeWarning } from '../options/modes';
import type { Settings } from '../options/settings';
import { packageFile } from '../util/paths';
import { isVersionOfFile, LISTING, versionOf } from '../util/versions';

/** What a bundler knows about its build. */
export interface BuildInfo {
  /** The config's folder. */
  readonly folder?: string;
  /** The bundler refuses to read or to watch a path outside this folder, even one that is not there. */
  readonly root?: string;
  readonly mode?: string;
  /** Whether its output would keep an import of ours, as a dev server's or an unbundled build's would. */
  readonly keepsImports?: boolean;
  /** Where the loader is listed twice: whether this one runs before a type check, or after it. */
  readonly turn?: 'before-types' | 'after-types';
}

interface Loaded {
  readonly settings: Settings;
  readonly wants: (file: string) => boolean;
  readonly isMentionedIn: (code: string) => boolean;
}

/** Options as JSON, for a tool that sends them to another process. */
export const encodeOptions = (options: unknown): string =>
  JSON.stringify(options, (_, value: unknown) =>
    types.isRegExp(value) ? { $regExp: [value.source, value.flags] } : value,
  );

export const decodeOptions = (json: string): unknown =>
  JSON.parse(json, (_, value: { $regExp?: [string, string] } | null) =>
    value?.$regExp ? new RegExp(...value.$regExp) : value,
  );

export const digest = (parts: readonly (string | Uint8Array)[]): string =>
  [fs.readFileSync(packageFile('package.json')), ...parts]
    .reduce((hash, part) => hash.update(`${part.length} `).update(part), createHash('sha256'))
    .digest('hex')
    .slice(0, 16);

/** The error codes' helpers, which the build takes in as it does the project's own files. */
export const ERROR_HELPERS = packageFile('dist/errors.mjs');

export class Setup {
  /** The version of each file, from just before it was read. */
  private readonly versions = new Map<string, string>();
  private readonly runs = new WeakSet<object>();
  private loaded: Loaded | undefined;

  constructor(
    private readonly options: unknown,
    readonly build: BuildInfo,
  ) {
    requireBabelVersion();
    this.current();
  }

  get settings(): Settings {
    return this.current().settings;
  }

  /** The files that the options were read from or looked for in, and whether each is there. */
  get files(): [file: string, exists: boolean][] {
    return [...this.versions]
      .filter(([file]) => !file.endsWith(LISTING))
      .map(([file, version]) => [file, isVersionOfFile(version)]);
  }

  /** Differs whenever the options, their files or our version do. */
  get key(): string {
    this.current();
    return digest([
      encodeOptions(this.options),
      ...this.files.map(([file, exists]) => (exists ? fs.readFileSync(file) : '')),
    ]);
  }

  get codeFilter(): RegExp {
    const filter = createTextFilter(this.settings);
    return this.settings.errorCodes ? new RegExp(`${filter.source}|failWithCode`) : filter;
  }

  /** Whether the options ask for files in node_modules too. */
  get wantsDependencies(): boolean {
    return this.settings.written.has('exclude');
  }

  get modeWarning(): string | undefined {
    const remedy = 'Give flagfold the option mode: "production", or set NODE_ENV.';
    return findModeWarning(this.settings, this.build.mode === undefined ? remedy : undefined);
  }

  /** Whether the module may contain a use. */
  concerns(file: string, code: string): boolean {
    const { wants, isMentionedIn } = this.current();
    return file === ERROR_HELPERS || (isMentionedIn(code) && wants(file));
  }

  wants(file: string): boolean {
    // While the options are invalid, every module must say so.
    return file === ERROR_HELPERS || (this.loaded?.wants(file) ?? true);
  }

  /** Forgets the options if one of their files has changed. It looks once for each `run`, since an edit starts another. */
  refresh(run?: object): void {
    if (run && this.runs.has(run)) return;
    if (run) this.runs.add(run);
    for (const [file, version] of this.versions) if (versionOf(file) !== version) this.loaded = undefined;
  }

  private current(): Loaded {
    if (this.loaded) return this.loaded;
    const { folder = process.cwd(), mode = environmentMode() } = this.build;
    const watch = (file: string): void => {
      this.versions.set(file, versionOf(file));
    };
    const settings = settingsFrom(this.options, { folder, envName: mode, watch, picksFiles: true });
    return (this.loaded = {
      settings,
      wants: pathFilter(settings.written),
      isMentionedIn: createTextTest(settings),
    });
  }
}
