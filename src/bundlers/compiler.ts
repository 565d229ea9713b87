// Compiles a bundler's modules with this plugin alone: types and JSX stay for the bundler.
import { template, transformFromAstSync, type BabelFileResult, type TransformOptions } from '@babel/core';
import fs from 'node:fs';
import type { UnpluginBuildContext, UnpluginContext, UnpluginMessage } from 'unplugin';
import { CALLER_NAME, expressionParser } from '../babel';
import flagfold from '../index';
import { checkFields } from '../options/check';
import { mentionTest } from '../options/mentions';
import { OPTION_NAMES, readSettings } from '../options/settings';
import { problemsOf, type Problem, type Report } from '../report';
import { isParseError, NO_CONFIG, parseSource, reportsOf } from '../standalone';
import { pathFilter } from './filter';

export type Context = UnpluginBuildContext & UnpluginContext;

export interface Output {
  readonly code: string;
  readonly map: NonNullable<BabelFileResult['map']>;
}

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
  private readonly watched: string[] = [];
  private readonly babelOptions: TransformOptions;

  constructor(written: unknown, { folder = process.cwd(), mode }: Build) {
    const names = [...OPTION_NAMES, 'include', 'exclude'] as const;
    const { include, exclude, ...options } = checkFields([], written ?? {}, names, 'option');
    const envName = mode ?? (process.env.BABEL_ENV || process.env.NODE_ENV || 'development');
    const watch = (file: string): void => void (fs.existsSync(file) && this.watched.push(file));
    const settings = readSettings(options, { folder, envName, parse: expressionParser(template), watch });
    this.wants = pathFilter(include, exclude, folder);
    this.isMentionedIn = mentionTest(settings);
    this.mode = settings.mode;
    this.babelOptions = {
      ...NO_CONFIG,
      cwd: folder,
      envName,
      caller: { name: CALLER_NAME },
      plugins: [[flagfold, options]],
      cloneInputAst: false,
      compact: false,
      highlightCode: false,
      // The bundler joins the maps. The type lacks `false`, which Babel takes.
      inputSourceMap: false as never,
      sourceMaps: true,
    };
  }

  /** Undefined where the module stays as it is. */
  compile(context: Context, code: string, file: string): Output | undefined {
    // Before anything can fail, so that mending the flags file rebuilds too.
    for (const watched of this.watched) context.addWatchFile(watched);
    let result: BabelFileResult | null;
    try {
      const options = { ...this.babelOptions, filename: file, sourceFileName: file };
      result = transformFromAstSync(parseSource(code, file), code, options);
    } catch (error) {
      const loc = isParseError(error) ? { file, ...error.loc } : undefined;
      return void context.error({ message: (error as Error).message, loc });
    }
    const report = reportsOf(result)[0]!;
    for (const problem of problemsOf(report.findings, 'warn')) context.warn(messageOf(problem, report, file));
    for (const problem of problemsOf(report.findings, 'error'))
      context.error(messageOf(problem, report, file));
    return report.isChanged ? { code: result!.code!, map: result!.map! } : undefined;
  }
}

const messageOf = ({ node, message }: Problem, { frame }: Report, file: string): UnpluginMessage => ({
  message: frame(node, message).message,
  loc: node.loc ? { file, line: node.loc.start.line, column: node.loc.start.column } : undefined,
});
