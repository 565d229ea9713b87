import { buildSync } from 'esbuild';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/babel.mjs';
import { readFile, writeFiles } from '../support/folders.mjs';
import { buildExample, exec, installExample, output } from '../support/projects.mjs';

test('babelrc-terser', () => {
  const folder = buildExample('babelrc-terser');
  expect(output(folder, ['npm', 'start', '--silent'])).toBe('Total: 42');
  expect(readFile(folder, 'build/index.min.js')).not.toMatch(/wrap|flags|Adding|needs/);
});

test('the demo shows a saving', () => {
  const [, before, after] = /(\d+) bytes without flagfold, (\d+)/.exec(
    output(ROOT, ['node', 'scripts/demo.mjs']),
  );
  expect(Number(after)).toBeLessThan(Number(before));
});

test('after-tsc', () => {
  const folder = buildExample('after-tsc');
  const use = "const { convert } = require('./'); console.log(convert(-4, 'USD')); convert(1, 'XYZ')";
  const [dev, prod] = ['development', 'production'].map((NODE_ENV) =>
    exec(folder, ['node', '-e', use], { env: { NODE_ENV } }),
  );
  expect([dev.stdout, prod.stdout]).toEqual(['-5\n', '-5\n']);
  expect(dev.stderr).toMatch(/The amount is negative[^]*Error: Invariant failed: There is no rate for XYZ/);
  expect(prod.stderr).toMatch(/^Error: Minified error #E\w{8} \["XYZ"\] See https:\/\/example.com\/errors$/m);
  expect(prod.stderr).not.toContain('Warning:');
});

test("after-tsc's recipe follows a switched flag under incremental builds, and maps back to the source", () => {
  const folder = installExample('after-tsc');
  for (const on of [true, false]) {
    writeFiles(folder, {
      'flagfold.config.json': { import: { module: './src/flags', name: 'isEnabled' }, features: { on } },
    });
    if (on)
      writeFiles(folder, {
        'src/flags.ts': 'export const isEnabled = (name: string) => name;',
        'src/index.ts': "import { isEnabled } from './flags';\nexport const on = isEnabled('on');",
      });
    output(folder, ['npm', 'run', 'build']);
    expect(output(folder, ['node', '-p', "require('./').on"])).toBe(String(on));
  }
  expect(readFile(folder, 'dist/index.js')).toContain('sourceMappingURL=index.js.map');
  expect(JSON.parse(readFile(folder, 'dist/index.js.map')).sources).toEqual(['../src/index.ts']);
});

describe('dual-build', () => {
  const DEVELOPMENT_ONLY = /is empty|gaugeHistory|was set to|assert|isFinite|NODE_ENV/i;
  const USE = `const fail = (run) => { try { run(); return 'ran' } catch (error) { return error.message } };
    console.log(JSON.stringify([lib.percent(120), fail(() => lib.gauge(2, 1)), fail(() => lib.percent(NaN))]))`;
  const EMPTY = 'Invariant failed: The range from 2 to 1 is empty';
  const DEVELOPMENT = [
    100,
    EMPTY,
    expect.stringMatching(/assert\(Number.isFinite\(value\)\)\n[^]*false +NaN/),
  ];
  const PRODUCTION = [100, 'Invariant failed', 'ran'];
  let folder;
  beforeAll(() => {
    folder = buildExample('dual-build');
    writeFiles(folder, {
      'use.cjs': `const lib = require('example-dual-build'); ${USE}`,
      'use.mjs': `import * as lib from 'example-dual-build'; ${USE}`,
    });
  });

  test.each([
    ['use.cjs', 'none', 'development', DEVELOPMENT],
    ['use.cjs', 'none', 'production', PRODUCTION],
    ['use.cjs', 'development', 'development', DEVELOPMENT],
    ['use.mjs', 'development', 'development', DEVELOPMENT],
    ['use.cjs', 'production', 'development', PRODUCTION],
    ['use.mjs', 'production', 'development', PRODUCTION],
    ['use.mjs', 'none', 'development', [100, EMPTY, 'ran']],
    ['use.mjs', 'none', 'production', PRODUCTION],
  ])('%s with the condition %s and NODE_ENV %s', (file, condition, NODE_ENV, expected) => {
    expect(JSON.parse(output(folder, ['node', '-C', condition, file], { env: { NODE_ENV } }))).toEqual(
      expected,
    );
  });

  test('the production files hold nothing that is for development', () => {
    expect(readFile(folder, 'build/development.mjs')).toMatch(DEVELOPMENT_ONLY);
    for (const file of ['production.mjs', 'production.cjs'])
      expect(readFile(folder, 'build', file)).not.toMatch(DEVELOPMENT_ONLY);
  });

  test("a consumer's bundler removes what the guards hold", () => {
    const { outputFiles } = buildSync({
      entryPoints: [path.join(folder, 'build/index.mjs')],
      define: { 'process.env.NODE_ENV': '"production"' },
      ...{ bundle: true, format: 'esm', packages: 'external', minify: true, write: false },
    });
    expect(outputFiles[0].text).toContain('clamp');
    expect(outputFiles[0].text).not.toMatch(/is empty|was set to|assert/);
  });

  test('the other plugins did their work', () => {
    expect(readFile(folder, 'build/production.mjs')).toMatch(/from 'lodash-es'[^]*__PURE__\*\/ ?gauge/);
    expect(readFile(folder, 'build/production.cjs')).toContain("require('lodash')");
  });
});

describe('rollout', () => {
  let folder;
  beforeAll(() => void (folder = buildExample('rollout')));

  async function serve() {
    const server = spawn(process.execPath, ['build/main.js'], { cwd: folder, env: { PORT: '0' } });
    onTestFinished(() => server.kill());
    const { port } = JSON.parse(await once(server.stdout, 'data'));
    return async (url) => (await fetch(`http://127.0.0.1:${port}${url}`)).text();
  }

  test('the production bundle answers each request for its user', async () => {
    const get = await serve();
    const pages = await Promise.all(Array.from({ length: 200 }, (_, id) => get(`/?id=${id}`)));
    expect(new Set(pages)).toEqual(new Set(['Classic checkout', 'One-page checkout']));
    expect(pages.filter((page) => page.startsWith('One')).length / 200).toBeCloseTo(0.2, 0.8);
    expect(await get('/features?plan=pro')).toBe('{"new-checkout":true}');
    expect(readFile(folder, 'build/main.js')).not.toMatch(/voice|Speak|debug|-team|on one page/i);
  });

  test('development has the per-mode flag', async () => {
    output(folder, ['node', 'build.js', 'development']);
    expect(await (await serve())('/?plan=pro')).toBe('One-page checkout, Debug panel');
  });

  test('a typo in a flag is a type error', () => {
    expect(readFile(folder, 'src/flagfold.d.ts')).toBe(readFile(ROOT, 'examples/rollout/src/flagfold.d.ts'));
    writeFiles(folder, { 'src/typo.ts': "import { isEnabled } from './flags';\nisEnabled('new-chekout');" });
    expect(exec(folder, ['tsc']).stdout).toMatch(/^src\/typo.ts\(2,11\): error TS2345: .*new-chekout.*\n$/);
  });
});
