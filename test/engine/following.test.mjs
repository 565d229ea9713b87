// Imports that reach a target through other files.
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { babel, flagfold } from '../support/babel.mjs';
import { COMPILERS } from '../support/cases.mjs';
import { babelOptions, compile, FEATURES } from '../support/compile.mjs';
import { makeFolder, writeFiles } from '../support/folders.mjs';
import { run } from '../support/run.mjs';

const OPTIONS = { import: { module: './src/flags', name: 'isEnabled' }, features: FEATURES };
const FLAGS = {
  'package.json': {},
  'src/flags.js': "throw new Error('it was run'); export const isEnabled = (name) => globalThis[name];",
};
const live = () => 'live';

/** Each module answers "live" at run time, so a `false` in the log was folded. */
async function logsOf(files, code, options, cwd = makeFolder({ ...FLAGS, ...files })) {
  const specifiers = [...code.matchAll(/from '(.+?)'/g)].map((match) => match[1]);
  const exports = {
    __esModule: true,
    default: live,
    isEnabled: live,
    has: live,
    flags: { isEnabled: live },
    Flag: {},
  };
  const modules = Object.fromEntries(specifiers.map((specifier) => [specifier, exports]));
  return run(compile(code, { ...OPTIONS, ...options }, { cwd }), { modules });
}
const useFrom = (specifier, name = 'isEnabled') =>
  `import { ${name} } from '${specifier}'; log(${name}('off'))`;
const warnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {}).mock.calls;

afterEach(() => vi.restoreAllMocks());

test.each(
  Object.entries({
    paths: [
      { 'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"], } } } // app' },
      useFrom('@/flags'),
    ],
    'paths that are inherited': [
      {
        'tsconfig.json': { extends: './base.json' },
        'base.json': { compilerOptions: { paths: { '~/*': ['./src/*'] } } },
      },
      useFrom('~/flags.js'),
    ],
    baseUrl: [{ 'jsconfig.json': { compilerOptions: { baseUrl: 'src' } } }, useFrom('flags')],
    "a package's imports": [
      { 'package.json': { imports: { '#flags': './src/flags.js' } } },
      useFrom('#flags'),
    ],
    'export *': [
      { 'src/lib/index.ts': "export * from './other'; export * from '../flags';", 'src/lib/other.ts': '' },
      useFrom('./lib'),
    ],
    'a renaming barrel': [
      { 'src/lib.js': "export { isEnabled as has } from './flags';" },
      useFrom('./lib', 'has'),
    ],
    'an import that is exported again': [
      { 'src/lib.js': "import { isEnabled } from './flags'; export default isEnabled;" },
      "import check from './lib'; log(check('off'))",
    ],
    'a namespace': [
      { 'src/lib.js': "export * as flags from './flags';" },
      "import { flags } from './lib'; log(flags.isEnabled('off'))",
    ],
    'a constant name': [
      { 'src/names.ts': "export enum Flag { Cart = 'off' }", 'src/lib.js': "export * from './names';" },
      "import { isEnabled } from './flags'; import { Flag } from './lib'; log(isEnabled(Flag.Cart))",
    ],
  }),
)('follows %s', async (_, [files, code]) => {
  expect(await logsOf(files, code)).toEqual(['false']);
});

test.each(Object.entries(COMPILERS))('follows a barrel after %s', async (_, compileFirst) => {
  const files = {
    'src/lib.js': compileFirst("export * from './inner';"),
    'src/inner.js': compileFirst("export { isEnabled as has } from './flags';"),
  };
  expect(await logsOf(files, useFrom('./lib', 'has'))).toEqual(['false']);
});

test("follows a workspace link and the package's exports", async () => {
  const cwd = makeFolder({
    ...FLAGS,
    'package.json': { name: 'shared', exports: { './toggles': './src/flags.js' } },
    'node_modules/.keep': '',
  });
  fs.symlinkSync(cwd, path.join(cwd, 'node_modules/linked'));
  expect(await logsOf({}, useFrom('linked/toggles'), {}, cwd)).toEqual(['false']);
});

test.each(
  Object.entries({
    'a cycle': { 'src/lib.js': "export * from './b';", 'src/b.js': "export * from './lib';" },
    'a file that does not parse': { 'src/lib.js': "export * from './flags' +" },
    'a function of the same name': {
      'src/lib.js': "export * from './flags'; export const isEnabled = () => 1;",
    },
  }),
)('leaves the call behind %s', async (_, files) => {
  expect(await logsOf(files, useFrom('./lib'))).toEqual(['live']);
});

test.each([
  [{ browser: './src/on.js', default: './src/off.js' }, 'live'],
  [{ browser: { production: './src/on.js' }, default: './src/off.js' }, 'live'],
  [{ types: './src/on.js', worker: './src/copy.js', default: './src/off.js' }, 'false'],
])('takes a value from the conditions %j only if all of their files agree', async (conditions, logged) => {
  warnings();
  const files = {
    'package.json': { name: 'app', imports: { '#names': conditions }, exports: { './names': conditions } },
    'src/on.js': "export const Flag = { Cart: 'on' };",
    'src/off.js': "export const Flag = { Cart: 'off' };",
    'src/copy.js': "export * from './off';",
  };
  for (const specifier of ['#names', 'app/names']) {
    const code = `import { isEnabled } from './flags'; import { Flag } from '${specifier}'; log(isEnabled(Flag.Cart))`;
    expect(await logsOf(files, code)).toEqual([logged]);
  }
});

test.each([null, 5, [5]])('follows imports under a tsconfig whose options are %j', async (value) => {
  const names = ['rootDirs', 'moduleSuffixes', 'customConditions', 'outDir', 'rootDir', 'paths', 'baseUrl'];
  for (const name of names) {
    const files = {
      'tsconfig.json': { compilerOptions: { [name]: value } },
      'src/lib.js': "export * from './flags';",
    };
    expect(await logsOf(files, useFrom('./lib'))).toEqual(['false']);
  }
});

test('serves devOnly and keepImports too', async () => {
  const cwd = makeFolder({
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    'src/debug.js': 'export const a = () => {};',
    'src/track.js': 'export const b = () => {};',
  });
  const options = {
    dev: false,
    devOnly: [{ module: './src/debug', name: 'a' }],
    prune: { keepImports: ['./src/track'] },
  };
  const code = "import { a } from '@/debug'; import { b } from '@/track'; a(); if (__DEV__) b();";
  expect(await run(compile(code, options, { cwd }))).toEqual(['loaded @/track']);
});

describe('what it reports', () => {
  test('a typo that only following finds warns, so that a build which passed still passes', async () => {
    const calls = warnings();
    const code = "import { isEnabled } from './lib'; log(isEnabled('typo'))";
    expect(await logsOf({ 'src/lib.js': "export * from './flags';" }, code)).toEqual(['live']);
    expect(calls).toEqual([[expect.stringContaining('Unknown feature "typo"')]]);
  });

  test('an import that cannot be resolved is named', async () => {
    const calls = warnings();
    expect(await logsOf({}, useFrom('@/flags'))).toEqual(['live']);
    expect(calls).toEqual([[expect.stringContaining('"@/flags" cannot be resolved')]]);
  });

  test('a listed wrapper may pass its parameter on', () => {
    const options = { ...OPTIONS, import: [OPTIONS.import, { module: './src/app', name: 'useFlag' }] };
    const code = "import { isEnabled } from './flags'; export const useFlag = (name) => isEnabled(name);";
    expect(compile(code, options, { cwd: makeFolder(FLAGS) })).toContain('isEnabled(name)');
  });
});

describe('in a Babel that stays loaded', () => {
  const BARREL = { 'src/lib.js': "export * from './flags';" };
  const compilerIn = (cwd) => {
    const settings = babelOptions({ cwd, plugins: [[flagfold, OPTIONS]] });
    return () =>
      run(babel.transformSync(useFrom('./lib'), settings).code, {
        modules: { './lib': { isEnabled: live } },
      });
  };
  // Older files are known by their timestamps, and no longer by their content.
  const age = () => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 10_000);

  test('each other file is read once while it is unchanged', async () => {
    const compileApp = compilerIn(makeFolder({ ...FLAGS, ...BARREL }));
    age();
    const read = vi.spyOn(fs, 'readFileSync');
    expect([await compileApp(), await compileApp()]).toEqual([['false'], ['false']]);
    expect(read.mock.calls.filter(([file]) => String(file).endsWith('lib.js'))).toHaveLength(1);
  });

  test.each([
    ['an edit', 'src/lib.js'],
    ['a new file that overrides it', 'src/lib.ts'],
  ])('%s takes effect', async (_, name) => {
    const cwd = makeFolder({ ...FLAGS, ...BARREL });
    const compileApp = compilerIn(cwd);
    await new Promise((resolve) => setTimeout(resolve, 30));
    age();
    expect(await compileApp()).toEqual(['false']);
    writeFiles(cwd, { [name]: 'export const isEnabled = () => 1;' });
    expect(await compileApp()).toEqual(['live']);
  });
});
