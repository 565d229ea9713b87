// An option is known to the plugin's check, to the `Options` type and to the schema. All three must agree on it.
import Ajv from 'ajv';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { require, ROOT } from '../support/babel.mjs';
import { compile } from '../support/compile.mjs';
import { makeFolder } from '../support/folders.mjs';

const schema = require('babel-plugin-flagfold/config.schema.json');
const flagsSchema = require('babel-plugin-flagfold/flags.schema.json');
const validate = new Ajv({ strict: false }).addSchema(flagsSchema, 'flags.schema.json').compile(schema);
// One config file cannot name another.
const NAMES = require('./build/options/config-file.js').OPTION_NAMES.filter((name) => name !== 'config');

const TARGET = { module: 'm', name: 'f' };
const SEVERITY = { valid: ['error', 'warn', 'ignore'], invalid: ['warning', true] };
const CONVENTION = { valid: [true, false, ['f', TARGET]], invalid: ['f', [1]] };
const SAMPLES = {
  import: {
    valid: [TARGET, [{ module: 'm' }, { anywhere: 'a.b(*)' }, { module: 'm', name: 'f(*, $on, $off)' }]],
    invalid: ['m', { name: 'f' }],
  },
  followExports: { valid: [['./state.js']], invalid: ['./state.js', [1]] },
  features: {
    valid: [
      './flags.json',
      { a: true, b: 'dynamic', c: { value: [1] }, d: { state: false, modes: { test: { value: 'x' } } } },
      { a: { criteria: { percent: 5 }, description: 'A', owner: 'ada', expires: '2030-01-01' } },
      [{ id: 'a', enabled: true }],
    ],
    invalid: [1, { a: 'maybe' }, { a: { state: true, mode: {} } }],
  },
  mode: { valid: ['staging'], invalid: [1] },
  modes: { valid: [['development']], invalid: ['development'] },
  fold: { valid: [false], invalid: ['no'] },
  onUnknownFeature: SEVERITY,
  onComputedName: SEVERITY,
  dev: { valid: [true, 'DEBUG'], invalid: [1] },
  invariant: CONVENTION,
  warning: CONVENTION,
  assert: { valid: [true], invalid: ['yes'] },
  devOnly: { valid: [['f', TARGET]], invalid: [true] },
  define: { valid: [{ A: 1, B: { c: [null, { $expression: 'd' }] } }], invalid: ['A'] },
  prune: { valid: [true, { keepImports: ['m'], pure: ['f', TARGET] }], invalid: ['yes', { keep: [] }] },
  errorCodes: {
    valid: [
      true,
      { file: 'c.json', url: 'u', helper: 'shared' },
      { helper: { module: './format', name: 'format' }, constructors: ['Error', { module: 'errors' }] },
    ],
    invalid: [{ helper: 'own' }, { URL: 'u' }, { helper: { name: 'format' } }, { constructors: 'Error' }],
  },
};
const CASES = Object.entries(SAMPLES).flatMap(([name, { valid, invalid }]) =>
  [...valid, ...invalid].map((value) => [{ [name]: value }, valid.includes(value)]),
);

test('the samples and the schema have every option', () => {
  expect(Object.keys(SAMPLES)).toEqual(NAMES);
  expect(Object.keys(schema.properties)).toEqual(['$schema', ...NAMES, 'include', 'exclude']);
});

test.each([
  ...CASES,
  [{ exclude: [] }, true],
  [{ import: { module: 'm', anywhere: 'a.*' } }, false],
  [{ config: false }, false],
])('the plugin and the schema on %j', (content, isValid) => {
  const cwd = makeFolder({ 'flagfold.config.json': content, 'flags.json': {}, 'state.js': '' });
  expect(validate(content)).toBe(isValid);
  if (isValid) expect(compile('', {}, { cwd })).toBe('');
  else expect(() => compile('', {}, { cwd })).toThrow('flagfold.config.json:');
});

test('the type has the same options, and refuses the same samples', () => {
  const lines = [
    ...CASES.map(([content]) => `take(${JSON.stringify(content)});`),
    `import type { Options } from ${JSON.stringify(path.join(ROOT, 'dist/options/types'))};`,
    'declare function take(options: Options): void;',
    `const names: Record<keyof Options, 1> = { config: 1, ${NAMES.map((name) => `${name}: 1`)} };`,
  ];
  const file = path.join(makeFolder({ 'a.ts': lines.join('\n') }), 'a.ts');
  const errors = ts.getPreEmitDiagnostics(
    ts.createProgram([file], { strict: true, types: [], lib: ['lib.es5.d.ts'] }),
  );
  const refused = new Set(errors.map((error) => error.file.getLineAndCharacterOfPosition(error.start).line));
  expect([...refused].map((line) => CASES[line] ?? lines[line])).toEqual(
    CASES.filter(([, isValid]) => !isValid),
  );
});
