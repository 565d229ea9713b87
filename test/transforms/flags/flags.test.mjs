import { describe, expect, test, vi } from 'vitest';
import { flagfold } from '../../support/babel.mjs';
import { testAfterEachCompiler, testCases } from '../../support/cases.mjs';
import { compile, FLAGS } from '../../support/compile.mjs';
import { run } from '../../support/run.mjs';

const IMPORT = "import { isEnabled } from 'flags';\n";
const BOTH = "log(isEnabled('on'), isEnabled('off'));";
const FOLDED = ['true false'];
const from = (target, more) => ({ options: { import: target }, ...more });
const DEFAULT = from({ module: 'flags' });

describe('finding the flag function', () => {
  testCases(FLAGS, '', {
    'a named import': [IMPORT + BOTH, FOLDED, { has: ["from 'flags'"] }],
    'an alias': ["import { isEnabled as has } from 'flags'; log(has('on'), has('off'))", FOLDED],
    'a namespace': ["import * as f from 'flags'; log(f.isEnabled('on'), f['isEnabled']('off'))", FOLDED],
    'a default import': [`import isEnabled from 'flags'; ${BOTH}`, FOLDED, DEFAULT],
    'default by name': [`import { default as isEnabled } from 'flags'; ${BOTH}`, FOLDED, DEFAULT],
    'a local alias': [`import * as f from 'flags'; const { isEnabled } = f; ${BOTH}`, FOLDED],
    'a destructured require': [`const { isEnabled } = require('flags'); ${BOTH}`, FOLDED],
    'a member of a require': [`var isEnabled = require('flags').isEnabled; ${BOTH}`, FOLDED],
    'an inline require': ["log(require('flags').isEnabled('off'))", ['false']],
    'a whole require': [`const isEnabled = require('flags'); ${BOTH}`, FOLDED, DEFAULT],
    'import = require': [
      "import f = require('flags'); log(f.isEnabled('off'))",
      ['false'],
      { file: 'a.ts', sourceType: 'module' },
    ],
    'a method of an export': [
      "import { client } from 'flags'; log(client.isEnabled('on'), client?.isEnabled('off'))",
      FOLDED,
      from({ module: 'flags', name: 'client.isEnabled' }),
    ],
    'two modules': [
      `import old from 'old-flags'; ${IMPORT} log(old('on'), isEnabled('off'))`,
      FOLDED,
      from([{ module: 'old-flags' }, FLAGS.import]),
    ],
    'an escaped name': [String.raw`import { is\u0045nabled as f } from 'fl\ags'; log(f('off'))`, ['false']],
  });
  testAfterEachCompiler('a named import', FLAGS, [IMPORT + BOTH, FOLDED]);
  testAfterEachCompiler('a default import', FLAGS, [
    `import isEnabled from 'flags';${BOTH}`,
    FOLDED,
    DEFAULT,
  ]);
  testAfterEachCompiler('a namespace', FLAGS, [
    "import * as f from 'flags'; log(f.isEnabled('off'))",
    ['false'],
  ]);
  testAfterEachCompiler('an exported constant as the name', FLAGS, [
    `${IMPORT} export const NAME = 'off'; log(isEnabled(NAME))`,
    ['false', 'exports NAME'],
  ]);
});

describe('a module given as a path', () => {
  test.each([
    ['./src/flags', 'src/a/b.js', '../flags', true],
    ['./src/flags', 'src/a/b.js', '../flags.js', true],
    ['./src/flags.ts', 'src/b.js', './flags.js', true],
    ['./src/flags', 'src/b.js', './flags/index', true],
    ['./src/flags/index.js', 'src/b.js', './flags', true],
    ['./src/flags', 'src/flags/b.js', '.', true],
    ['./src/flags', 'src/flags/a/b.js', '..', true],
    ['./src/flags', 'src/vendor/b.js', './flags', false],
    ['./src/flags', 'src/b.js', 'flags', false],
  ])('%s, in %s, imported as %s: %s', async (module, file, specifier, isFolded) => {
    const code = `import f from '${specifier}'; if (f('off')) log('on');`;
    const output = compile(code, { ...FLAGS, import: { module } }, { file });
    expect(await run(output)).toEqual(isFolded ? [] : ['asked off']);
  });
});

describe('what is left alone', () => {
  testCases(FLAGS, '', {
    'a dynamic feature': [`${IMPORT} isEnabled('dyn')`, ['asked dyn']],
    'a parameter': [`${IMPORT} ((isEnabled) => isEnabled('off'))(log); ${BOTH}`, ['off', ...FOLDED]],
    'a hoisted local': [
      `${IMPORT} (() => { isEnabled('off'); function isEnabled(n) { log(n) } })()`,
      ['off'],
    ],
    'another module': ["import { a as isEnabled } from 'm'; isEnabled('on')", ['loaded m', 'm a on']],
    'a reassigned require': [
      "let { isEnabled } = require('flags'); isEnabled = log; isEnabled('off')",
      ['off'],
    ],
    'an overwritten export': ["const f = require('flags'); f.isEnabled = log; f.isEnabled('off')", ['off']],
    'a local require': [
      "const require = () => ({ isEnabled: log }); require('flags').isEnabled('off')",
      ['off'],
    ],
    'the function as a value': [`${IMPORT} ['on'].forEach(isEnabled)`, ['asked on']],
  });
});

describe('the call', () => {
  const TS = { file: 'a.ts' };
  testCases(FLAGS, IMPORT, {
    'stays in its if': ["if (isEnabled('off')) { log('new') }", [], { has: ['if (false)'] }],
    'a template and a constant': ["const OFF = 'o' + 'ff'; log(isEnabled(`on`), isEnabled(OFF))", FOLDED],
    'a member of a constant': ["const F = { a: 'off' }; log(isEnabled(F.a))", ['false']],
    'an enum': ["enum F { A = 'off' } log(isEnabled(F.A))", ['false'], TS],
    'type syntax': ["log(isEnabled('on' as const), isEnabled!<string>('off' satisfies string))", FOLDED, TS],
    "a callee's effect stays": ["log((log('first'), isEnabled)('on'))", ['first', 'true']],
    'an optional call': ["log(isEnabled?.('on'), isEnabled?.('off'))", FOLDED],
    'further arguments keep their effects': [
      "log(isEnabled('off', log(1), { id: 1 }, ...[log(2)]))",
      ['1', '2', 'false'],
    ],
    'a flag among the arguments': ["isEnabled('dyn', log(isEnabled('off')))", ['false', 'asked dyn']],
    'states as values': [
      `${BOTH} isEnabled('dyn')`,
      [...FOLDED, 'asked dyn'],
      { options: { features: { on: true, off: false, dyn: null } } },
    ],
  });
});

describe('faults in the source', () => {
  test('an unknown feature gets a suggestion, a code frame and the option that relaxes it', () => {
    expect(() => compile(`${IMPORT}isEnabled('of')`)).toThrow(
      /Unknown feature "of". Did you mean "o(n|ff)"\?.*onUnknownFeature[^]*> 2 \| isEnabled\('of'\)\n +\| +\^{4}\n?/,
    );
  });

  test.each(['constructor', '__proto__'])('%s is no feature', (name) => {
    expect(() => compile(`${IMPORT}isEnabled('${name}')`)).toThrow('Unknown feature');
  });

  test.each([
    'export const f = (name) => isEnabled(name)',
    'isEnabled()',
    'isEnabled(...names)',
    "let name = 'on'; name = 'off'; isEnabled(name)",
    "const F = { a: 'on' }; F.a = 'off'; isEnabled(F.a)",
    "const F = { a: 'on' }; change(F); isEnabled(F.a)",
    "isEnabled(name); var name = 'on'",
  ])('the name is not known in: %s', (code) => {
    expect(() => compile(IMPORT + code)).toThrow(/onComputedName[^]*> 2 \|/);
  });

  test.each([
    ['warn', 2],
    ['ignore', 0],
  ])('"%s" leaves the calls', async (severity, warnings) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const options = { ...FLAGS, onUnknownFeature: severity, onComputedName: severity };
    const output = compile(`${IMPORT}isEnabled('new'); isEnabled(String(1))`, options);
    expect(await run(output)).toEqual(['asked new', 'asked 1']);
    expect(warn).toHaveBeenCalledTimes(warnings);
    warn.mockRestore();
  });
});

test('several instances keep their own features', async () => {
  const other = { import: { module: 'old-flags' }, features: { on: false } };
  const code = `import old from 'old-flags'; ${IMPORT} log(isEnabled('on'), old('on'))`;
  expect(await run(compile(code, FLAGS, { later: [[flagfold, other, 'other']] }))).toEqual(FOLDED);
});
