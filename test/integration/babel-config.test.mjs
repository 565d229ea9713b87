// Babel reads the repository's babel.config.json whenever it runs from the root, as tests and benchmarks do.
import path from 'node:path';
import { expect, test } from 'vitest';
import { babel, ROOT } from '../support/babel.mjs';

const CODE = 'log(__DEV__);';
const EXAMPLE = path.join(ROOT, 'examples/babelrc-terser');

const compile = (options) => babel.transformSync(CODE, { cwd: ROOT, babelrc: false, ...options }).code;

test('the demo is compiled by it', () => {
  expect(compile({ envName: 'demo', filename: path.join(EXAMPLE, 'src/index.js') })).toBe('log(false);');
});

test.each(['development', 'test', 'production'])('it changes nothing under the %s env', (envName) => {
  for (const filename of [undefined, 'test/a.js', 'bench/a.js', 'examples/babelrc-terser/src/index.js']) {
    expect(compile({ envName, filename })).toBe(CODE);
  }
});

test('an example that is built from its own folder does not read it', () => {
  expect(compile({ cwd: EXAMPLE, envName: 'demo', filename: 'src/index.js' })).toBe(CODE);
});
