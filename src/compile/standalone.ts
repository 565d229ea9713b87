// Runs the plugin on one file outside a Babel build, for the command and the bundler entries.
import type { Expression, File } from '@babel/types';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Editor } from '../ast/editor';
import { parseByExtension, type Parse } from '../ast/parse';
import type { Types } from '../ast/place';
import type { Modules, Tools } from '../engine/modules';
import type { Source } from '../engine/plan';
import { printEdits } from '../engine/print';
import type { Generate } from '../engine/print/printer';
import type { Piece } from '../engine/print/writer';
import { InputError } from '../options/check';
import type { Location } from '../options/config-file';
import type { Settings } from '../options/settings';
import { printable } from '../util/quoting';
import { createFollowed, loadSettings } from './followed';

// @babel/core's own parts, so that they match its major version. Loading all of it would take twice as long.
const babelManifest = require.resolve('@babel/core/package.json');
export const besideBabel = createRequire(babelManifest);
export const BABEL_VERSION = (JSON.parse(fs.readFileSync(babelManifest, 'utf8')) as { version: string })
  .version;

/** The plugin has Babel check this. Without Babel, an older parser would only seem to find no flags. */
export function requireBabelVersion(): void {
  const [major = 0, minor = 0] = BABEL_VERSION.split('.').map(Number);
  if (major > 7 || minor >= 22) return;
  throw new InputError(
    `it needs @babel/core 7.22 or later, but finds ${BABEL_VERSION} at ${printable(path.dirname(babelManifest))}. Upgrade that package.`,
  );
}

const t = besideBabel('@babel/types') as Types;
const parser = besideBabel('@babel/parser') as {
  parse: Parse;
  parseExpression: (source: string, options: object) => Expression;
};

/** The nodes get no position, since they are no part of the file in which they will be inserted. */
const parseExpression = (source: string): Expression =>
  t.removePropertiesDeep(parser.parseExpression(source, { sourceType: 'module' }));

// Most edits need no generator: a boolean is written directly.
const generate: Generate = (node, options) =>
  (besideBabel('@babel/generator') as { default: Generate }).default(node, options);

export const parseSource = (code: string, filename: string, configured?: (() => File)[]): File =>
  parseByExtension(parser.parse, BABEL_VERSION, code, filename, configured);

export const TOOLS: Tools = { t, parseFile: parseSource };

export const environmentMode = (): string => process.env.BABEL_ENV || process.env.NODE_ENV || 'development';

/** `envName` is the mode unless an option gives one, and `mode` overrides that option. */
export const settingsFrom = (
  options: unknown,
  host: Location & { envName: string; mode?: string },
): Settings => loadSettings(TOOLS, options, { ...host, parse: parseExpression });

export interface Parsed {
  readonly filename: string;
  readonly code: string;
  readonly ast: File;
}

/** All that planning needs, without Babel's own traversal and scopes, which would take most of the time. */
export function createSource(
  { filename, code, ast }: Parsed,
  settings: Settings,
  modules: Modules | undefined,
): Source {
  const taken = new Set<string>();
  const uniqueName = (hint: string): string => {
    let name = `_${hint}`;
    for (let suffix = taken.size + 2; taken.has(name) || code.includes(name); suffix++)
      name = `_${hint}${suffix}`;
    taken.add(name);
    return name;
  };
  const source = {
    t,
    parse: parseExpression,
    settings,
    filename,
    uniqueName,
    modules,
    comments: ast.comments,
  };
  return { ...source, followed: createFollowed(source) };
}

export const printParsed = (editor: Editor, { ast, code }: Parsed): Piece[] =>
  printEdits(editor, ast, code, generate);
