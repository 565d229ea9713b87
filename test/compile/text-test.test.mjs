// The test on a file's text. `compile` checks on every case that it skips no file with a use.
import { expect, test } from 'vitest';
import { require, ROOT } from '../support/babel.mjs';

const { createTextFilter, createTextTest } = require('./build/compile/mentions.js');
const { settingsFrom } = require('./build/compile/standalone.js');

const settings = settingsFrom({ assert: true }, { folder: ROOT, envName: 'development', watch() {} });
const OWN = "/* head */\nimport a from 'a';\nimport { b, assert } from '@ember/debug';\n";

test.each([
  `${OWN}assert(1)`,
  "import assert from './checks'\nassert(1)",
  '// This may give a warning.\nf()',
  "f('a warning sign')",
])('skips %j', (text) => expect(createTextTest(settings)(text)).toBe(false));

test.each([
  `${OWN}console.assert(1)`,
  `${OWN}import ok from 'node:assert'; ok(1)`,
  String.raw`${OWN}\u0063onsole.assert(1)`,
  "import { assert as other } from 'm'; assert(1)",
  "/*\nimport { assert } from 'm';\n*/ assert(1)",
  "`\nimport { assert } from 'm';`; assert(1)",
  '/*\n// */ warning(a, b)',
  '`\n// ${warning(a, b)}`',
  '// comment\rwarning(a, b)',
])('passes %j', (text) => {
  expect([createTextTest(settings)(text), createTextFilter(settings).test(text)]).toEqual([true, true]);
});
