import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const require = createRequire(import.meta.url);
const { findDestinations } = require('../../build/engine/analysis/destinations.js');
const { scanProgram } = require('../../build/engine/analysis/scan/index.js');
const { parseSource, TOOLS } = require('../../build/compile/standalone.js');

function kindsIn(code) {
  const scan = scanProgram(TOOLS.t, parseSource(`export {}; ${code}`, 'a.tsx').program);
  return findDestinations(scan, scan.globals.get('VALUE')[0].place)
    .map(({ kind, only }) => (only ? `${only} ${kind}` : kind))
    .join(', ');
}

test.each([
  ['if (!(await VALUE as boolean)) go()', 'tested'],
  ['(go(), VALUE);', 'discarded'],
  ['const a = VALUE, b = a; use(b); <A b={a}>{b}</A>', 'argument, child, prop'],
  ['use(VALUE && other)', 'tested, falsy argument'],
  ['use((VALUE && other) || third)', 'tested, falsy tested'],
  ['use({ a: other ? VALUE ?? 1 : 2 })', 'property'],
  [
    'const a = VALUE; a.b; a(); a === 1; a + 1; [...a]; const { c } = a',
    'member, called, compared, operand, spread, destructured',
  ],
  ['let a = VALUE; a = 1', 'assigned'],
  ['class A { b = VALUE }', 'assigned'],
  ['const Boolean = use; Boolean(VALUE)', 'argument'],
  ['() => VALUE', 'returned'],
  ['export const a = VALUE; type A = typeof a', 'exported, type'],
  ['const a = VALUE; export { a }', 'exported'],
  ['var a = b || VALUE, b = a', 'tested, truthy tested'],
])('in "%s" the value is %s', (code, kinds) => expect(kindsIn(code)).toBe(kinds));
