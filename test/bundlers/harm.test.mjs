// A build that worked without flagfold must work the same with it.
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import * as esbuild from 'esbuild';
import path from 'node:path';
import { rolldown } from 'rolldown';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { require } from '../support/babel.mjs';
import { readBundle, runWebpack, webpackConfig } from '../support/bundlers.mjs';
import { makeFolder } from '../support/folders.mjs';
import { run } from '../support/run.mjs';

const entry = (name, options) => require(`babel-plugin-flagfold/${name}`)(options);
const OPTIONS = { dev: false, prune: true };
const TEXT = 'log(__DEV__)';

async function withEsbuild(files, { plugins = [], ...settings } = {}, options = OPTIONS) {
  const { outputFiles, warnings } = await esbuild.build({
    ...{ absWorkingDir: makeFolder(files), entryPoints: [Object.keys(files)[0]], outdir: 'build' },
    ...{
      bundle: true,
      write: false,
      logLevel: 'silent',
      plugins: [entry('esbuild', options), ...plugins],
      ...settings,
    },
  });
  return { code: outputFiles.at(-1).text, map: outputFiles[0].text, warnings };
}

/** What the entry hands to the bundler for one module. */
async function edited(name, code, files, options = OPTIONS) {
  const cwd = makeFolder({ [name]: code, ...files });
  let result;
  const transform = (text, id) =>
    id.endsWith(name) ? ((result = text), { code: '', moduleType: 'js' }) : null;
  const bundle = await rolldown({
    cwd,
    input: name,
    logLevel: 'silent',
    plugins: [entry('rolldown', options), { name: 'spy', transform }],
  });
  await bundle.generate({});
  return result;
}

afterEach(() => vi.unstubAllEnvs());

describe('text that is no code stays text', () => {
  test("esbuild: another plugin's namespace", async () => {
    const setup = (build) => {
      build.onResolve({ filter: /^raw:/ }, (args) => ({
        path: path.join(args.resolveDir, args.path.slice(4)),
        namespace: 'raw',
      }));
      build.onLoad({ filter: /./, namespace: 'raw' }, () => ({ contents: 'theirs', loader: 'text' }));
    };
    const files = { 'main.js': "import text from 'raw:a.js'; log(text)", 'a.js': TEXT };
    expect(await run((await withEsbuild(files, { plugins: [{ name: 'raw', setup }] })).code)).toEqual([
      'theirs',
    ]);
  });

  test.each([
    ["import text from './a.txt.js' with { type: 'text' }", {}],
    ["import text from './a.txt.js'", { loader: { '.txt.js': 'text' } }],
  ])('esbuild: %s', async (line, settings) => {
    const { code } = await withEsbuild({ 'main.js': `${line}; log(text)`, 'a.txt.js': TEXT }, settings);
    expect(await run(code)).toEqual([TEXT]);
  });

  test("webpack's asset/source", async () => {
    const folder = makeFolder({
      'src/main.js': "import text from './a.js'; log(text, __DEV__)",
      'src/a.js': TEXT,
    });
    const module = { rules: [{ test: /a\.js$/, type: 'asset/source' }] };
    await runWebpack(webpackConfig(folder, { module, plugins: [entry('webpack', OPTIONS)] }));
    expect(await run(readBundle(folder).code)).toEqual([`${TEXT} false`]);
  });
});

test('esbuild: an input source map is kept', async () => {
  const compiled = esbuild.transformSync(`type A = 1;\n\n${TEXT}`, {
    loader: 'ts',
    sourcemap: 'inline',
    sourcefile: 'main.ts',
  });
  const { code, map } = await withEsbuild({ 'main.js': compiled.code }, { sourcemap: true, format: 'esm' });
  const line = code.split('\n').indexOf('log(false);') + 1;
  expect(originalPositionFor(new TraceMap(map), { line, column: 0 })).toMatchObject({
    source: '../main.ts',
    line: 3,
  });
});

test.each([
  ['a.js', "import data from './a.json' assert { type: 'json' };"],
  ['a.js', "import defer * as m from 'm';"],
  ['a.ts', 'export @d class A { constructor(@inject() a: B) {} }'],
  ['a.ts', 'declare global { interface G {} }\nexport { G };'],
  ['a.ts', '(c  as number)++ // as it was'],
])('the rest of %s stays byte for byte: %s', async (name, code) => {
  expect(await edited(name, `${code}\n${TEXT}`)).toBe(`${code}\nlog(false)`);
});

describe('an import that JSX needs stays', () => {
  const CODE = "import { make } from 'm';\nif (__DEV__) make();\nlog(<p />);";

  test("a factory in the bundler's config", async () => {
    const { code } = await withEsbuild(
      { 'a.jsx': CODE },
      { jsxFactory: 'make', external: ['m'], format: 'cjs' },
    );
    expect(await run(code, { modules: { m: { make: (tag) => tag } } })).toEqual(['p']);
  });

  test('a factory in tsconfig.json', async () => {
    const files = { 'tsconfig.json': { compilerOptions: { jsxFactory: 'make' } } };
    expect([await edited('a.tsx', CODE, files), await edited('a.tsx', CODE)]).toEqual([
      "import { make } from 'm';\nlog(<p />);",
      expect.not.stringContaining('make'),
    ]);
  });

  test("Solid's use:", async () => {
    expect(await edited('a.jsx', CODE.replace('<p', '<p use:make'))).toContain('import { make }');
  });
});

test.each([
  [{ include: 'src/(shop)' }, ['false', 'raw']],
  [{ exclude: ['src/**', '!src/(shop)/**'] }, ['false', 'raw']],
  [{ exclude: ['!src/b.js'] }, ['false', 'false']],
])('%j picks its files', async (filters, logs) => {
  const files = {
    'main.js': "import './src/(shop)/a.js'; import './src/b.js';",
    'src/(shop)/a.js': TEXT,
    'src/b.js': TEXT,
  };
  const { code } = await withEsbuild(files, {}, { ...OPTIONS, ...filters });
  expect(await run(code, { globals: { __DEV__: 'raw' } })).toEqual(logs);
});

describe('the mode', () => {
  const MODES = {
    import: { module: 'flags' },
    features: { a: { state: true, modes: { production: false } } },
  };
  const FILES = { 'main.js': "log(require('flags')('a'))" };
  const unset = () => ['NODE_ENV', 'BABEL_ENV'].forEach((name) => vi.stubEnv(name, undefined));

  test.each([
    [{ minifyWhitespace: true, minifyIdentifiers: true, minifySyntax: true }, 'false', 0],
    [{ minifySyntax: true }, 'true', 1],
  ])('of esbuild with %j', async (settings, value, warned) => {
    unset();
    const { code, warnings } = await withEsbuild(FILES, { ...settings, external: ['flags'] }, MODES);
    expect(await run(code)).toEqual([value]);
    expect(warnings.filter(({ text }) => text.startsWith('Nothing sets a mode'))).toHaveLength(warned);
  });

  test('of Rolldown with output.minify', async () => {
    unset();
    const bundle = await rolldown({
      cwd: makeFolder(FILES),
      input: 'main.js',
      logLevel: 'silent',
      plugins: [entry('rolldown', MODES)],
    });
    expect(await run((await bundle.generate({ minify: true })).output[0].code)).toEqual(['false']);
  });
});

test("an import is followed through the bundler's own alias", async () => {
  const options = { import: { module: './flags', name: 'isEnabled' }, features: { a: false } };
  const files = {
    'main.js': "import { isEnabled } from 'toggles'; log(isEnabled('a'))",
    'flags.js': 'export const isEnabled = () => 1;',
  };
  expect(await run((await withEsbuild(files, { alias: { toggles: './flags.js' } }, options)).code)).toEqual([
    'false',
  ]);
});
