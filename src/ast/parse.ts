// Parses a file by its extension, as leniently as the tools that will compile it.
import type { Expression, File } from '@babel/types';
import { TYPESCRIPT } from '../util/filenames';

export type Parse = (code: string, parserOptions: object) => File;

/** Babel's `template`. */
export interface Template {
  readonly expression: { ast(source: string, options: object): Expression };
}

export const expressionParser =
  (template: Template) =>
  (source: string): Expression =>
    template.expression.ast(source, { placeholderPattern: false });

/** What Babel's parser throws. */
interface ParseError extends SyntaxError {
  readonly pos: number;
  readonly loc: { readonly line: number; readonly column: number };
}

export const isParseError = (error: unknown): error is ParseError =>
  /^BABEL_PARSE(_ERROR|R_)/.test(String((error as { code?: unknown } | undefined)?.code));

const PROPOSALS = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'sourcePhaseImports',
  'exportDefaultFrom',
];
const BABEL_7_PROPOSALS = [
  ['importAttributes', { deprecatedAssertSyntax: true }],
  'explicitResourceManagement',
];

/** The parser's options for each dialect that an extension allows, likeliest first. Some exclude each other. */
function dialectsOf(filename: string, isBabel7: boolean): object[] {
  const languages = TYPESCRIPT.test(filename)
    ? [filename.endsWith('x') ? ['typescript', 'jsx'] : ['typescript']]
    : [['jsx'], ['jsx', 'flow']];
  return ['decorators-legacy', 'decorators'].flatMap((decorators) =>
    languages.map((language) => ({
      plugins: [...language, decorators, ...PROPOSALS, ...(isBabel7 ? BABEL_7_PROPOSALS : [])],
      sourceType: 'unambiguous',
      allowReturnOutsideFunction: true,
      // An error that leaves the AST complete, such as a name declared twice, is for the real compiler to make.
      errorRecovery: true,
    })),
  );
}

// With these the AST is not what the author meant, so nothing may be printed from it.
const GUESSES =
  /^(Missing(Semicolon|Plugin|OneOfPlugins)|Unexpected(Token|Keyword)|InvalidLhs\w*|Unterminated\w+)$/;

function parseWhole(parse: Parse, code: string, options: object): File {
  const file = parse(code, options) as File & { errors?: (Error & { reasonCode: string })[] };
  const guess = file.errors?.find(({ reasonCode }) => GUESSES.test(reasonCode));
  if (guess) throw guess;
  return file;
}

/**
 * Tries the extension's dialects as well as the `configured` ones, since a config that runs after tsc cannot parse
 * TypeScript.
 */
export function parseByExtension(
  parse: Parse,
  babelVersion: string,
  code: string,
  filename: string,
  configured: (() => File)[] = [],
): File {
  const dialects = dialectsOf(filename, babelVersion.startsWith('7.')).map(
    (options) => () => parseWhole(parse, code, options),
  );
  // Read as JavaScript, `f<T>(x)` would parse too, but as two comparisons.
  const isTyped = TYPESCRIPT.test(filename);
  if (!isTyped && /^[^]{0,2000}?@flow\b/.test(code)) dialects.unshift(dialects[1]!);
  const errors: ParseError[] = [];
  for (const attempt of isTyped ? [...dialects, ...configured] : [...configured, ...dialects]) {
    try {
      return attempt();
    } catch (error) {
      if (!isParseError(error)) throw error;
      errors.push(error);
    }
  }
  // The attempt that got furthest had the right dialect.
  throw errors.reduce((best, error) => (error.pos > best.pos ? error : best));
}
