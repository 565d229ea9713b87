import flagfoldRollup from 'babel-plugin-flagfold/rollup';
import flagfoldVite from 'babel-plugin-flagfold/vite';
import { rollup } from 'rollup';
import { build as viteBuild } from 'vite';
import { describe, expect, test } from 'vitest';
import { BUNDLERS, readBundle } from '../support/bundlers.mjs';
import { makeFolder } from '../support/folders.mjs';
import { run } from '../support/run.mjs';
import { originAt } from '../support/source-maps.mjs';
import { expectRebuilds } from '../support/watching.mjs';

const OPTIONS = {
  import: { module: './src/flags', name: 'isEnabled' },
  features: './flags.json',
  prune: true,
};
const IMPORT = "import { isEnabled } from './flags.js';\n";

const appWith = (main, files) =>
  makeFolder({
    'flags.json': { a: true, old: { state: 'enabled', modes: { production: 'disabled' } } },
    'src/flags.js': "export const isEnabled = (name) => 'asked ' + name;",
    'src/main.js': main,
    'babel.config.js': "throw new Error('a Babel config was read')",
    ...files,
  });

describe.each(Object.entries(BUNDLERS))('%s', (_, { build, watch }) => {
  async function logsOf(folder, options) {
    await build(folder, { ...OPTIONS, ...options });
    return run(readBundle(folder).code);
  }

  test('the production bundle runs, without the disabled feature, and maps to the source', async () => {
    const main = `${IMPORT}import { legacy } from './legacy.js';
      if (isEnabled('old')) {
        legacy('old text');
      }
      log(isEnabled('a'), __DEV__);`;
    const folder = appWith(main, { 'src/legacy.js': "log('legacy module'); export const legacy = log;" });
    expect(await logsOf(folder)).toEqual(['true false']);
    const { code, map } = readBundle(folder);
    expect(code).not.toMatch(/legacy|old text/);
    expect(originAt({ code, map }, code.lastIndexOf('log('))).toMatchObject({
      source: expect.stringMatching(/src\/main\.js$/),
      line: 6,
      column: 6,
    });
  });

  test('the mode option overrides the bundler', async () => {
    expect(await logsOf(appWith(`${IMPORT}log(isEnabled('old'))`), { mode: 'staging' })).toEqual(['true']);
  });

  test.each([
    [{}, 'true,true,asked a'],
    [{ exclude: 'src/other.js' }, 'true,asked a,true'],
    [{ include: [/other/] }, 'asked a,true,asked a'],
    [{ include: 'src', exclude: ['**/m*.js'] }, 'asked a,true,asked a'],
  ])('picks files by %j', async (filters, expected) => {
    const use = (from) => `import { isEnabled } from '${from}/flags.js'; export default isEnabled('a');`;
    const main = `${IMPORT}import other from './other.js'; import vendor from '../node_modules/v/index.js';
      log([isEnabled('a'), other, vendor].join())`;
    const files = { 'src/other.js': use('.'), 'node_modules/v/index.js': use('../../src') };
    expect(await logsOf(appWith(main, files), filters)).toEqual([expected]);
  });

  test('leaves TypeScript and JSX to the bundler', async () => {
    const folder = appWith("import './cast.ts'; import './view.tsx';", {
      'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h' } },
      'src/cast.ts': `${IMPORT}enum E { a = 'a' } log(<boolean>isEnabled(E.a));`,
      'src/view.tsx': `${IMPORT}const on: boolean = isEnabled('a'); log(<p>{on ? 'new' : 'old'}</p>);`,
    });
    expect(await logsOf(folder)).toEqual(['true', '["p","new"]']);
  });

  test.each([
    [{}, 1],
    [{ url: '/e?$&' }, 1],
    [{ helper: 'inline' }, 2],
  ])('with the error codes %j, the bundle holds %d helpers', async (errorCodes, helpers) => {
    const fails = (name) => `import { invariant } from './checks.js';
      export function ${name}(id) { try { invariant(!id, \`No cart for \${id}\`) } catch (error) { fail(error) } }`;
    const folder = appWith(`import { b } from './deep/b.js'; ${fails('a')} a(7); b(8);`, {
      'src/checks.js': "export function invariant(ok) { if (!ok) throw new Error('Failed') }",
      'src/deep/b.js': fails('b').replace('./', '../'),
    });
    const suffix = errorCodes.url ? ` See ${errorCodes.url}` : '';
    expect((await logsOf(folder, { errorCodes, dev: false })).slice(0, 2)).toEqual(
      [7, 8].map((id) => `threw Minified error #E1gesmvbt ["${id}"]${suffix}`),
    );
    expect(readBundle(folder).code.match(/Minified error/g)).toHaveLength(helpers);
  });

  test.each([
    [undefined, 'Minified error #E1gesmvbt ["7"]'],
    [{ module: './src/format.js', name: 'format' }, 'E1gesmvbt of 7'],
  ])('gives a thrown error a code, with the helper %j', async (helper, message) => {
    const folder = appWith(
      "import { a, b } from './deep/b.js'; for (const each of [a, b]) try { each(7) } catch (error) { fail(error) }",
      {
        'src/format.js': 'export const format = (code, id) => `${code} of ${id}`;',
        'src/deep/b.js': `export function a(id) { throw new Error(\`No cart for \${id}\`) }
        export function b(id) { 'worklet'; throw Error('No cart for ' + id) }`,
      },
    );
    const logs = await logsOf(folder, { errorCodes: { helper, constructors: ['Error'] }, dev: false });
    expect(logs.slice(0, 2)).toEqual([`threw ${message}`, 'threw Minified error #E1gesmvbt ["7"]']);
  });

  test('fails the build on an error, with a code frame', async () => {
    await expect(build(appWith(`${IMPORT}isEnabled('odl')`), OPTIONS)).rejects.toThrow(
      /Did you mean "old"[^]*> 2 \| isEnabled/,
    );
  });

  test('refuses an unknown option', async () => {
    await expect(async () => build(appWith(''), { exlude: 'a' })).rejects.toThrow('Did you mean "exclude"?');
  });

  test('hands warnings to the bundler', async () => {
    const warnings = [];
    await build(appWith(`${IMPORT}log(isEnabled('new'))`), { ...OPTIONS, onUnknownFeature: 'warn' }, (text) =>
      warnings.push(text),
    );
    expect(warnings).toEqual([expect.stringContaining('Unknown feature "new"')]);
  });

  test('rebuilds when the flags file changes', async () => {
    const folder = appWith(`${IMPORT}log(isEnabled('a'))`);
    await expectRebuilds(folder, (onBuild) => watch(folder, OPTIONS, onBuild));
  });
});

test("Vite: a page's inline script is compiled too", async () => {
  const root = appWith('', {
    'index.html': `<script type="module">${IMPORT.replace('./', './src/')}log(isEnabled('a'), __DEV__)</script>`,
  });
  const { output } = await viteBuild({
    ...{ root, configFile: false, logLevel: 'silent', build: { write: false, modulePreload: false } },
    plugins: [flagfoldVite({ ...OPTIONS, dev: false })],
  });
  expect(await run(output[0].code)).toEqual(['true false']);
});

test('Rollup: a library that leaves our files external gets no import of them', async () => {
  const folder = appWith("import invariant from 'tiny-invariant'; invariant(0, `No cart for ${7}`);");
  const bundle = await rollup({
    input: `${folder}/src/main.js`,
    external: [/tiny-invariant|errors\.mjs/],
    plugins: [flagfoldRollup({ errorCodes: true })],
  });
  const [{ code, imports }] = (await bundle.generate({ format: 'es' })).output;
  expect(imports).toEqual(['tiny-invariant']);
  expect(await run(code)).toEqual(['threw Minified error #E1gesmvbt ["7"]']);
});
