// Runs the plugin on one file outside a Babel build, for the command and the bundler entries.
import { parseSync, template, types, type ParseResult, type TransformOptions } from '@babel/core';
import type { File } from '@babel/types';
import { expressionParser } from '../babel/host';
import { planFile } from './index';
import type { Settings } from '../options/settings';
import { TRANSFORMS } from '../transforms';
import type { Plan } from './plan';

export const TOOLS = { t: types, parse: expressionParser(template) };

export const SCRIPT = /\.[cm]?[jt]sx?$/;
const TYPESCRIPT = /\.[cm]?tsx?$/;

/** What Babel's parser throws. */
export interface ParseError extends SyntaxError {
  readonly pos: number;
  readonly loc: { readonly line: number; readonly column: number };
}

export const isParseError = (error: unknown): error is ParseError =>
  (error as { code?: unknown } | undefined)?.code === 'BABEL_PARSE_ERROR';

const NO_CONFIG = { configFile: false, babelrc: false, browserslistConfigFile: false } as const;

/** The dialects that a file's extension allows, likeliest first. Some exclude each other. */
function dialectsOf(filename: string): TransformOptions[] {
  const languages = TYPESCRIPT.test(filename)
    ? [filename.endsWith('x') ? ['typescript', 'jsx'] : ['typescript']]
    : [['jsx'], ['jsx', 'flow']];
  return ['decorators-legacy', 'decorators'].flatMap((decorators) =>
    languages.map((language) => {
      const plugins = [...language, decorators, 'decoratorAutoAccessors', 'importAttributes'];
      const parserOpts = { plugins, allowReturnOutsideFunction: true } as TransformOptions['parserOpts'];
      return { ...NO_CONFIG, filename, sourceType: 'unambiguous', highlightCode: false, parserOpts };
    }),
  );
}

/** Parses as `configured`, or else by the file's extension: a config that runs after tsc knows no TypeScript. */
export function parseSource(
  code: string,
  filename: string,
  configured: TransformOptions[] = [],
): ParseResult {
  const dialects = dialectsOf(filename);
  // Read as JavaScript, `f<T>(x)` would parse too, but as two comparisons.
  const attempts = TYPESCRIPT.test(filename) ? [...dialects, ...configured] : [...configured, ...dialects];
  const errors: ParseError[] = [];
  for (const options of attempts) {
    try {
      return parseSync(code, options)!;
    } catch (error) {
      if (!isParseError(error)) throw error;
      errors.push(error);
    }
  }
  // The attempt that got furthest had the right dialect.
  throw errors.reduce((best, error) => (error.pos > best.pos ? error : best));
}

/** Without Babel's own traversal and scopes, which would take most of the time. */
export function planSource(settings: Settings, { program }: File, code: string, filename: string): Plan {
  const taken = new Set<string>();
  const uniqueName = (hint: string): string => {
    let name = `_${hint}`;
    for (let suffix = taken.size + 2; taken.has(name) || code.includes(name); suffix++)
      name = `_${hint}${suffix}`;
    taken.add(name);
    return name;
  };
  return planFile({ ...TOOLS, settings, filename, uniqueName }, program, TRANSFORMS);
}
