// Compiles a bundler's modules with this plugin alone: types and JSX stay for the bundler.
import type { SourceLocation } from '@babel/types';
import fs from 'node:fs';
import path from 'node:path';
import { applyPlan, planFile } from '../compile';
import { jsxFactoriesOf } from '../compile/jsx';
import type { Plan } from '../compile/plan';
import { problemsOf, type Problem } from '../compile/report';
import { parseSource, print, sourceOf, TOOLS, type Parsed } from '../compile/standalone';
import { parserReason } from '../options/check';
import { isVersionOfFile } from '../options/text-file';
import { Modules } from '../references/modules';
import type { Answers } from '../references/modules/memory';
import { TRANSFORMS } from '../transforms';
import { isParseError } from '../tree/parse';
import { textOf } from '../tree/text/printer';
import { codeFrame, mapOf, type SourceMap } from './maps';
import type { Setup } from './setup';

export interface Message {
  readonly message: string;
  readonly loc?: { readonly file: string; readonly line: number; readonly column: number };
}

/** The bundler's services for compiling one module. */
export interface Context {
  /** Told of each other file that the result rests on, and whether it is there. */
  readonly watch: (file: string, exists: boolean) => void;
  readonly warn: (message: Message) => void;
  /** The bundler's own resolver, which knows its aliases. */
  readonly resolve: (specifier: string, folder: string) => Promise<string | undefined>;
  /** What `resolve` has answered in this build. */
  readonly resolved: Map<string, string | undefined>;
  readonly jsxFactories: () => readonly string[];
}

export interface Output {
  readonly code: string;
  readonly map: () => SourceMap;
}

/** Planning is synchronous, so it stops at each question for the bundler, and starts again with the answer. */
class Question extends Error {
  constructor(
    readonly specifier: string,
    readonly folder: string,
  ) {
    super();
  }
}

const keyOf = (specifier: string, folder: string): string => `${folder}\0${specifier}`;

/** A dependency is left to our own resolver, since a dev server answers with its pre-bundled copy. */
async function ask({ resolve }: Context, { specifier, folder }: Question): Promise<string | undefined> {
  const file = (await resolve(specifier, folder).catch(() => undefined))?.replace(/\?.*/, '');
  const real =
    file && path.isAbsolute(file) && fs.existsSync(file) ? fs.realpathSync.native(file) : undefined;
  return real?.split(path.sep).includes('node_modules') ? undefined : real;
}

function messageAt(
  text: string,
  loc: Pick<SourceLocation, 'start' | 'end'>,
  code: string,
  file: string,
): Message {
  return {
    message: `${text}\n${codeFrame(code, loc)}`,
    loc: { file, line: loc.start.line, column: loc.start.column },
  };
}

const fail = ({ message, loc }: Message): Error => Object.assign(new Error(message), { loc });

export class Compiler {
  private readonly answers: Answers = new Map();

  constructor(readonly setup: Setup) {}

  /** Undefined where the module stays as it is. `language` is an extension that outranks the file's own. */
  async compile(
    context: Context,
    code: string,
    filename: string,
    language = '',
  ): Promise<Output | undefined> {
    const parsed = { filename, code, ast: this.parse(code, filename, language) };
    // No `await` unless there is a question: many modules would else hold on to their trees at once.
    let plan = this.plan(context, parsed);
    for (; plan instanceof Question; plan = this.plan(context, parsed))
      context.resolved.set(keyOf(plan.specifier, plan.folder), await ask(context, plan));
    const { source } = plan;
    const messageOf = ({ message, node }: Problem): Message => messageAt(message, node.loc!, code, filename);
    for (const problem of problemsOf(plan.findings, 'warn')) context.warn(messageOf(problem));
    const [error] = problemsOf(plan.findings, 'error');
    const editor =
      error || plan.isEmpty
        ? undefined
        : applyPlan(plan, () => jsxFactoriesOf(source, context.jsxFactories()));
    for (const [file, version] of source.modules!.versions)
      if (!version.startsWith('folder')) context.watch(file, isVersionOfFile(version));
    if (error) throw fail(messageOf(error));
    const pieces = editor && print(editor, parsed);
    return pieces && { code: textOf(pieces), map: () => mapOf(code, pieces, filename) };
  }

  private parse(code: string, filename: string, language: string): Parsed['ast'] {
    try {
      return parseSource(code, filename + language);
    } catch (error) {
      if (!isParseError(error)) throw error;
      const at = error.loc as SourceLocation['start'];
      throw fail(
        messageAt(`${filename}: ${parserReason(error.message)}`, { start: at, end: at }, code, filename),
      );
    }
  }

  private plan({ resolved }: Context, parsed: Parsed): Plan | Question {
    const askBundler = (specifier: string, folder: string): string | undefined => {
      if (!resolved.has(keyOf(specifier, folder))) throw new Question(specifier, folder);
      return resolved.get(keyOf(specifier, folder));
    };
    const source = sourceOf(parsed, this.setup.settings, new Modules(TOOLS, this.answers, askBundler));
    try {
      return planFile(source, parsed.ast.program, TRANSFORMS);
    } catch (error) {
      if (error instanceof Question) return error;
      throw error;
    }
  }
}
