// Tables that spread each other, and barrels that are shared, too large or broken.
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { require, unbundled } from '../support/babel.mjs';
import { COMPILERS } from '../support/cases.mjs';
import { compile, FLAGS } from '../support/compile.mjs';
import { makeFolder } from '../support/folders.mjs';
import { run } from '../support/run.mjs';

let warn;
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  return () => vi.restoreAllMocks();
});

const warnings = () => warn.mock.calls.map(([text]) => text.split('\n')[0]);

describe.each(['no compiler', 'tsc, CommonJS', 'tsc, ES5'])(
  'a table of names with a spread, after %s',
  (compiler) => {
    const lower = COMPILERS[compiler];
    test.each([
      ["const More = { b: 'off' }; export const Names = { a: 'on', ...More };", ['true false']],
      ["import { More } from './more'; export const Names = { a: 'on', ...More };", ['true false']],
      ["const More = { a: 'on', b: 'off' }; export const Names = { a: 'off', ...More };", ['true false']],
      ["export const Names = { ...log, a: 'on', b: 'off' };", ['true false']],
      ["export const Names = { a: 'on', ...log, b: 'off' };", ['asked on', 'true false']],
      [
        "const More = { b: 'off' }; More.a = 'dyn'; export const Names = { a: 'on', ...More };",
        ['asked dyn', 'true false'],
      ],
      [
        "const key = String('a'); const More = { [key]: 'dyn' }; export const Names = { a: 'on', ...More, b: 'off' };",
        ['asked dyn', 'true false'],
      ],
    ])('%s', async (names, logs) => {
      const sources = { './names': lower(names), './more': lower("export const More = { b: 'off' };") };
      const cwd = makeFolder({ 'src/names.js': sources['./names'], 'src/more.js': sources['./more'] });
      const code =
        "import { isEnabled } from 'flags'; import { Names } from './names'; log(isEnabled(Names.a), isEnabled(Names.b));";
      expect(
        await run(compile(lower(code), { ...FLAGS, onComputedName: 'ignore' }, { cwd }), { sources }),
      ).toEqual(logs);
    });
  },
);

const OPTIONS = { ...FLAGS, import: { module: './src/flags', name: 'isEnabled' } };
const FLAG_FILE = { 'src/flags.js': 'export const isEnabled = (name) => ask(name);' };
const each = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test('each of many barrels that share barrels is searched once', async () => {
  const barrels = each(30, (i) => [
    `src/part${i}.js`,
    each(i, (j) => `export * from './part${j}';`).join('\n'),
  ]);
  const cwd = makeFolder({
    ...FLAG_FILE,
    ...Object.fromEntries(barrels),
    'src/all.js': "export * from './part29'; export * from './flags';",
  });
  const search = vi.spyOn(require('./build/engine/modules/index.js').Modules.prototype, 'routeIn');
  const output = compile("import { isEnabled } from './all'; log(isEnabled('off'));", OPTIONS, {
    cwd,
    plugin: unbundled,
  });
  expect(await run(output)).toEqual(['loaded ./all', 'false']);
  expect(search.mock.calls.length).toBeLessThan(60);
});

test('each of many followed files that import each other is worked out once', async () => {
  const hook = (i) => [
    `src/hook${i}.js`,
    `import { isEnabled } from './flags';\n${each(i, (j) => `import { is${j} } from './hook${j}';\n`).join('')}export const is${i} = ${each(i, (j) => `is${j} || `).join('')}isEnabled('off');`,
  ];
  const cwd = makeFolder({ ...FLAG_FILE, ...Object.fromEntries(each(25, hook)) });
  const output = compile(
    "import { is24 } from './hook24'; log(is24);",
    { ...OPTIONS, followExports: ['./src/hook*'] },
    { cwd },
  );
  expect(await run(output)).toEqual(['loaded ./hook24', 'false']);
});

describe.each([
  ['is larger than the limit of 1 MB', `\n// ${'-'.repeat(1e6)}`],
  ['does not parse', '\nconst = ;'],
])('a barrel that %s', (fault, ending) => {
  const cwd = makeFolder({
    ...FLAG_FILE,
    'src/inner.js': `export { isEnabled, isEnabled as has } from './flags';${ending}`,
    'src/outer.js': "export * from './inner';",
  });

  test.each([
    "import { isEnabled } from './inner'; log(isEnabled('off'));",
    "import { isEnabled } from './outer'; log(isEnabled('off'));",
    "import { has } from './outer'; log(has('off'));",
  ])('is named in a warning: %s', (code) => {
    expect(compile(code, OPTIONS, { cwd })).toContain("('off')");
    expect(warnings()).toEqual([expect.stringContaining(`inner.js ${fault}`)]);
  });

  test('is not named where nothing suggests a flag behind it', () => {
    compile(
      "import { other } from './outer'; import { isEnabled } from './flags'; other(isEnabled('off'));",
      OPTIONS,
      { cwd },
    );
    expect(warnings()).toEqual([]);
  });
});

test('a followed file that is too large says so', () => {
  const code = `import { isEnabled } from './flags'; export const isNew = isEnabled('off');\n// ${'-'.repeat(1e6)}`;
  const cwd = makeFolder({ ...FLAG_FILE, 'src/app.js': code });
  compile(code, { ...OPTIONS, followExports: ['./src/app.js'] }, { cwd });
  expect(warnings()).toEqual([expect.stringContaining('its importers are not folded')]);
});
