// Compiles a bundler's modules with this plugin alone: types and JSX stay for the bundler.
import type { File } from '@babel/types';
import fs from 'node:fs';
import type { UnpluginBuildContext, UnpluginContext, UnpluginMessage } from 'unplugin';
import { jsxFactoriesOf } from '../babel/host';
import { applyPlan, loadSettings } from '../compile';
import { checkFields } from '../options/check';
import { mentionTest } from '../compile/mentions';
import { OPTION_NAMES, type Settings } from '../options/settings';
import { versionOf } from '../options/text-file';
import { problemsOf, type Problem } from '../compile/report';
import { isParseError, parseSource, planSource, TOOLS } from '../compile/standalone';
import { pathFilter } from './filter';
import { codeFrame, generate, type Output } from './printing';

export type Context = UnpluginBuildContext & UnpluginContext;

/** What a bundler knows about its build. */
export interface Build {
  /** The config's folder. */
  readonly folder?: string;
  readonly mode?: string;
}

export class Compiler {
  readonly wants: (file: string) => boolean;
  readonly isMentionedIn: (code: string) => boolean;
  readonly mode: string;
  /** The version of each file, from just before it was read. */
  private readonly watched = new Map<string, string>();
  private readonly load: () => Settings;
  private settings: Settings | undefined;

  constructor(written: unknown, { folder = process.cwd(), mode }: Build) {
    const names = [...OPTION_NAMES, 'include', 'exclude'] as const;
    const { include, exclude, ...options } = checkFields([], written ?? {}, names, 'option');
    const envName = mode ?? (process.env.BABEL_ENV || process.env.NODE_ENV || 'development');
    const watch = (file: string): void => void this.watched.set(file, versionOf(file));
    this.load = () => loadSettings(TOOLS.t, options, { folder, envName, parse: TOOLS.parse, watch });
    const settings = this.currentSettings();
    this.wants = pathFilter(include, exclude, folder);
    this.isMentionedIn = mentionTest(settings);
    this.mode = settings.mode;
  }

  /** Undefined where the module stays as it is. */
  compile(context: Context, code: string, filename: string): Output | undefined {
    // Before anything can fail, so that mending the flags file rebuilds too.
    for (const file of this.watched.keys()) if (fs.existsSync(file)) context.addWatchFile(file);
    let settings: Settings;
    let ast: File;
    try {
      settings = this.currentSettings();
      ast = parseSource(code, filename);
    } catch (error) {
      const loc = isParseError(error) ? { file: filename, ...error.loc } : undefined;
      return void context.error({ message: (error as Error).message, loc });
    }
    const plan = planSource(settings, ast, code, filename);
    for (const problem of problemsOf(plan.findings, 'warn')) context.warn(messageOf(problem, code, filename));
    for (const problem of problemsOf(plan.findings, 'error'))
      context.error(messageOf(problem, code, filename));
    if (plan.isEmpty) return undefined;
    applyPlan(plan, () => jsxFactoriesOf(ast));
    return generate(ast, code, filename);
  }

  /** A dev server outlives edits of the flags file. */
  private currentSettings(): Settings {
    // Dropped first, so that a faulty file fails every module and not only the next.
    if ([...this.watched].some(([file, version]) => versionOf(file) !== version)) this.settings = undefined;
    return (this.settings ??= this.load());
  }
}

const messageOf = ({ node: { loc }, message }: Problem, code: string, file: string): UnpluginMessage => ({
  message: `${message}\n${codeFrame(code, loc!)}`,
  loc: { file, line: loc!.start.line, column: loc!.start.column },
});
