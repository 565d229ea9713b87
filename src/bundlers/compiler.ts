// Compiles a bundler's modules with this plugin alone: types and JSX stay for the bundler.
import type { SourceLocation } from '@babel/types';
import fs from 'node:fs';
import path from 'node:path';
import { isParseError } from '../ast/parse';
import { applyPlan, planFile } from '../compile';
import { createSource, parseSource, printParsed, TOOLS, type Parsed } from '../compile/standalone';
import { Modules, type AskBundler } from '../engine/modules';
import type { Answers } from '../engine/modules/cache';
import type { Plan } from '../engine/plan';
import { describeError, selectProblems, type Problem } from '../engine/plan/findings';
import { joinPieces } from '../engine/print';
import { parserReason } from '../options/check';
import { TRANSFORMS } from '../transforms';
import { helperModule } from '../transforms/error-codes/helpers';
import { normalisePath, realPath, specifierFrom } from '../util/paths';
import { isInstalled } from '../util/specifiers';
import { codeFrame, createSourceMap, type SourceMap } from './maps';
import { ERROR_HELPERS, type Setup } from './setup';

export interface BuildMessage {
  readonly message: string;
  readonly loc?: { readonly file: string; readonly line: number; readonly column: number };
}

/** The bundler's services for compiling one module. */
export interface Context {
  /** Told of each other file that the result depends on, and whether it is there. */
  readonly watch: (file: string, exists: boolean) => void;
  readonly warn: (message: BuildMessage) => void;
  /** The bundler's own resolver, which knows its aliases. */
  readonly resolve: (specifier: string, importer: string) => Promise<string | undefined>;
  /** What `resolve` has been asked in this build, and what it has answered so far. */
  readonly resolved: Map<
    string,
    { readonly asked: Promise<string | undefined>; answer?: { readonly file: string | undefined } }
  >;
  readonly jsxSettings: () => unknown;
}

export interface Compiled {
  readonly code: string;
  readonly map: () => SourceMap;
}

/** An import that the bundler has not been asked about yet, and the answer that planning went on with. */
interface Guess {
  readonly specifier: string;
  readonly importer: string;
  readonly file: string | undefined;
}

const questionKey = (specifier: string, importer: string): string =>
  `${path.dirname(importer)}\0${specifier}`;

/** A dependency is left to our own resolver, since a dev server answers with its pre-bundled copy. */
async function ask({ resolve }: Context, { specifier, importer }: Guess): Promise<string | undefined> {
  const file = (await resolve(specifier, importer).catch(() => undefined))?.replace(/\?.*/, '');
  const real = file && path.isAbsolute(file) && fs.existsSync(file) ? realPath(file) : undefined;
  return real && isInstalled(real) ? undefined : real;
}

/** Asks the bundler, and returns whether it agrees with every guess. Modules that compile at once share each question. */
async function confirm(context: Context, guesses: readonly Guess[]): Promise<boolean> {
  const agreements = guesses.map(async (guess) => {
    const key = questionKey(guess.specifier, guess.importer);
    const question = context.resolved.get(key) ?? { asked: ask(context, guess) };
    context.resolved.set(key, question);
    question.answer = { file: await question.asked };
    return (question.answer.file ?? guess.file) === guess.file;
  });
  return (await Promise.all(agreements)).every(Boolean);
}

function messageAt(
  text: string,
  loc: Pick<SourceLocation, 'start' | 'end'>,
  code: string,
  file: string,
): BuildMessage {
  return {
    message: `${text}\n${codeFrame(code, loc)}`,
    loc: { file, line: loc.start.line, column: loc.start.column },
  };
}

const toError = ({ message, loc }: BuildMessage): Error => Object.assign(new Error(message), { loc });

export class Compiler {
  private readonly answers: Answers = new Map();

  constructor(readonly setup: Setup) {}

  /** Undefined where the module stays as it is. `language` is an extension that overrides the file's own. */
  async compile(
    context: Context,
    code: string,
    filename: string,
    language = '',
  ): Promise<Compiled | undefined> {
    if (filename === ERROR_HELPERS) {
      const text = helperModule((name) => `export var ${name}`, this.setup.settings.errorCodes?.url);
      return { code: text, map: () => createSourceMap(code, [{ text }], filename) };
    }
    return this.edit(context, code, filename, language).catch((error: unknown) => {
      throw error instanceof RangeError ? new Error(`${filename}: ${describeError(error)}`) : error;
    });
  }

  private async edit(
    context: Context,
    code: string,
    filename: string,
    language: string,
  ): Promise<Compiled | undefined> {
    const errorHelpers = this.setup.settings.errorCodes && (await this.errorHelpersFor(context, filename));
    const parsed = { filename, code, ast: this.parse(code, filename, language) };
    let { plan, guesses } = this.plan(context, parsed, errorHelpers);
    // Planning is synchronous, so it guesses as tsc would, and starts again if the bundler then says otherwise.
    // No `await` unless there is a guess: otherwise many modules would keep their ASTs in memory at once.
    while (guesses.length > 0 && !(await confirm(context, guesses)))
      ({ plan, guesses } = this.plan(context, parsed, errorHelpers));
    const { source } = plan;
    const messageOf = ({ message, node }: Problem): BuildMessage =>
      messageAt(message, node.loc!, code, filename);
    const [error] = selectProblems(plan.findings, 'error');
    const editor = error || plan.isEmpty ? undefined : applyPlan(plan);
    for (const problem of selectProblems(plan.findings, 'warn')) context.warn(messageOf(problem));
    for (const [file, exists] of source.modules!.files) context.watch(file, exists);
    if (error) throw toError(messageOf(error));
    const pieces = editor && printParsed(editor, parsed);
    return pieces && { code: joinPieces(pieces), map: () => createSourceMap(code, pieces, filename) };
  }

  private parse(code: string, filename: string, language: string): Parsed['ast'] {
    try {
      return parseSource(code, filename + language);
    } catch (error) {
      if (!isParseError(error)) throw error;
      const at = error.loc as SourceLocation['start'];
      throw toError(
        messageAt(`${filename}: ${parserReason(error.message)}`, { start: at, end: at }, code, filename),
      );
    }
  }

  /** A path, since a library's users lack our package. Undefined where the build would leave even that external. */
  private async errorHelpersFor({ resolve }: Context, file: string): Promise<string | undefined> {
    const way = specifierFrom(path.dirname(file), ERROR_HELPERS);
    if (this.setup.build.keepsImports || path.isAbsolute(way)) return undefined;
    return (await resolve(way, file).catch(() => undefined)) && way;
  }

  private plan(
    { resolved, jsxSettings }: Context,
    parsed: Parsed,
    errorHelpers: string | undefined,
  ): { plan: Plan; guesses: Guess[] } {
    const guesses = new Map<string, Guess>();
    const askBundler: AskBundler = (specifier, importer, own) => {
      const key = questionKey(specifier, importer);
      const answer = resolved.get(key)?.answer;
      const file = answer?.file ?? own();
      if (!answer) guesses.set(key, { specifier, importer, file });
      return file;
    };
    const modules = new Modules(TOOLS, this.answers, askBundler);
    const source = { ...createSource(parsed, this.setup.settings, modules), errorHelpers, jsxSettings };
    return { plan: planFile(source, parsed.ast.program, TRANSFORMS), guesses: [...guesses.values()] };
  }
}

// Vue, Svelte and Astro components. They are compiled after their own compiler, which turns the markup into code.

export const COMPONENT_ID = /\.(vue|svelte|astro)(\?|$)/;

/** The plugins that compile them in Vite. */
export const COMPONENT_COMPILERS = /^(vite:vue|vite-plugin-svelte(:compile)?|astro:build)$/;

export const fileOfModuleId = (id: string): string => normalisePath(id.replace(/\?.*/, ''));

/** The component itself, or its script or template: not its style, and not its text as an asset. */
export const isComponentCode = (id: string): boolean =>
  COMPONENT_ID.test(id) && !/[?&](type=(?!script|template)|(raw|url)\b)/.test(id);

/** A script's `lang`, as the query of its module gives it. */
const scriptLanguage = (id: string): string => `.${/[?&]lang[.=](tsx?|jsx)\b/.exec(id)?.[1] ?? 'js'}`;

const INLINE_SCRIPT = /<script\b[^>]*>((?!<\/script)[^])*?\b__(DEV|FLAGFOLD_FEATURES)__\b/;

export async function compileComponent(
  compiler: Compiler,
  context: Context,
  code: string,
  id: string,
): Promise<Compiled | undefined> {
  const file = fileOfModuleId(id);
  const isMain = !id.includes('?');
  const kind = COMPONENT_ID.exec(id)![1]!;
  if (kind === 'svelte' ? !/['"]svelte\/internal/.test(code) : /^\s*(<|---)/.test(code)) {
    const message = `List flagfold after the plugin that compiles .${kind} files.`;
    if (kind === 'vue' && isMain) throw new Error(message);
    if (isMain) context.warn({ message: `${file} is not folded. ${message}` });
    return undefined;
  }
  if (kind === 'astro' && isMain && INLINE_SCRIPT.test(code))
    context.warn({
      message: `${file} has an inline script, which Astro sends as it is, so it is not folded. Remove "is:inline" or the script's other attributes.`,
    });
  // Vue's main module holds a TypeScript script where a dev server inlines it.
  const mayHaveTypes = isMain && /\bdefineComponent\(/.test(code) && kind === 'vue';
  return compiler.compile(context, code, file, mayHaveTypes ? '.ts' : scriptLanguage(id));
}
