// The property: a program does the same as written, with real flag values, and compiled with `prune`.
// Written into the original text, as the bundler entries do it, the same edits give the same tree.
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { require, ROOT, unbundled } from '../support/babel.mjs';
import { FLAGS, transform } from '../support/compile.mjs';
import { layOut, parseProgram, STYLES } from './layouts.mjs';
import { TYPED, writeProgram } from './programs.mjs';
import { traceOf } from './trace.mjs';

const { applyPlan, planFile } = require('./build/compile/index.js');
const { parseSource, printParsed, settingsFrom, createSource } = require('./build/compile/standalone.js');
const { TRANSFORMS } = require('./build/transforms/index.js');
const { joinPieces } = require('./build/engine/print/index.js');

const VALUES = { MODE: 'web', LEVEL: 0, NOTHING: null };
const OPTIONS = [false, true, "process.env.NODE_ENV !== 'production'"].map((dev) => ({
  ...FLAGS,
  dev,
  define: { ...VALUES, Flags: { cart: { on: true } }, 'ENV.MODE': 'web' },
  errorCodes: dev === false && { file: './no-codes.json' },
  prune: true,
}));
const SETTINGS = OPTIONS.map((options) =>
  settingsFrom(options, { folder: ROOT, envName: 'development', watch() {} }),
);

const globalsFor = (isDev) => ({
  ...VALUES,
  // Each read of a defined object makes a new one.
  Flags: Object.defineProperty({}, 'cart', { get: () => ({ on: true }) }),
  ENV: Object.freeze({ MODE: 'web', other: 'other' }),
  __DEV__: isDev,
});

/** Counts what the runs came to, so that a generator which proves nothing shows. */
export const tally = { programs: 0, invalid: 0, refused: 0, pruned: 0, events: 0 };

export function resetTally() {
  for (const key in tally) tally[key] = 0;
}

/** The program in a layout, and its trace. A program that is no valid JavaScript is skipped. */
export function prepare(written, style, run) {
  try {
    const code = layOut(written, style);
    parseProgram(code);
    return { code, expected: run(code), file: code.startsWith(TYPED.trim()) ? 'app.ts' : 'app.js' };
  } catch (error) {
    if (error.name !== 'SyntaxError') throw error;
    tally.invalid++;
    return fc.pre(false);
  }
}

function editText(code, filename, settings) {
  const parsed = { filename, code, ast: parseSource(code, filename) };
  const plan = planFile(createSource(parsed, settings), parsed.ast.program, TRANSFORMS);
  return plan.isEmpty ? code : joinPieces(printParsed(applyPlan(plan), parsed));
}

const LAYOUT = /^(start|end|loc|extra|comments|\w+Comments|shorthand|errors|raw)$/;
// Babel prints `(a, (b, c))` as `a, b, c`, and `a && (b && c)` as `a && b && c`.
const flatten = (node) => (node.type === 'SequenceExpression' ? node.expressions.flatMap(flatten) : node);
const operandsOf = (node, operator) =>
  node.type === 'LogicalExpression' && node.operator === operator
    ? [node.left, node.right].flatMap((side) => operandsOf(side, operator))
    : [node];
const endsInIf = (node) => node?.type === 'IfStatement' || (node?.body !== undefined && endsInIf(node.body));
// The two hosts number the names that they make up in their own ways.
const shapeOf = (code, isTyped) =>
  JSON.stringify(parseProgram((isTyped ? TYPED : '') + code).program, (key, value) => {
    if (LAYOUT.test(key)) return undefined;
    if (value?.type === 'SequenceExpression') return flatten(value);
    if (value?.type === 'LogicalExpression') return [value.operator, ...operandsOf(value, value.operator)];
    // It also puts braces around an `if` that stands before an `else`, with its labels and loops.
    const isBracedIf = key === 'consequent' && value.body?.length === 1 && endsInIf(value.body[0]);
    if (isBracedIf) return value.body[0];
    if (Array.isArray(value)) return value.filter((item) => item?.type !== 'EmptyStatement');
    return key === 'name' ? value.replace(/^(_\D+)\d*$/, '$1') : value;
  });

export function checkProgram(written, variant, style = 0) {
  const options = OPTIONS[variant];
  const isDev = options.dev === true;
  const asWritten = (text) =>
    text.replaceAll('warning(', '__DEV__ && warning(').replaceAll('globalThis.__DEV__', '__DEV__');
  const { code, expected, file } = prepare(written, style, (text) =>
    traceOf(asWritten(text), isDev, globalsFor(isDev)),
  );
  const isTyped = file.endsWith('.ts');
  // Babel's own scopes are wrong about a function in a block outside strict mode, and it lists the name
  // of a parameter in a type among the globals.
  const checksScopes = isTyped ? 'bindings' : /^(import|'use strict')/m.test(code);
  const { code: output, metadata } = transform(code, options, {
    file,
    caller: { name: 'flagfold' },
    checksScopes,
    plugin: unbundled,
  });
  // The build fails where a name can be neither kept nor changed.
  if (metadata.flagfold[0].findings.some(({ rule }) => rule === 'hidden-global')) return void tally.refused++;
  tally.programs++;
  tally.events += expected.length;
  if (output.split('log(').length < code.split('log(').length) tally.pruned++;
  assert.deepEqual(
    traceOf((isTyped ? TYPED : '') + output, isDev, {}),
    expected,
    `The output behaves differently:\n${output}`,
  );
  const edited = editText(code, file, SETTINGS[variant]);
  assert(
    shapeOf(edited, isTyped) === shapeOf(output, isTyped),
    `The edited text is another program:\n${edited}\n\nthan:\n${output}`,
  );
}

export const programs = (onlyFlags) =>
  fc
    .array(fc.nat(720719), { maxLength: 500, size: 'max' })
    .map((choices) => writeProgram(choices, onlyFlags));

export const sameTrace = fc.property(
  programs(false),
  fc.nat(OPTIONS.length - 1),
  fc.nat(STYLES - 1),
  checkProgram,
);
