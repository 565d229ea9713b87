// Set-ups in which a part of the build could go past flagfold.
import * as esbuild from 'esbuild';
import path from 'node:path';
import * as vite from 'vite';
import { expect, test } from 'vitest';
import { IMPORT, makeApp } from '../support/app.mjs';
import { require } from '../support/babel.mjs';
import { BUNDLERS } from '../support/bundlers.mjs';
import { jsonOf } from '../support/cli.mjs';
import { readFiles } from '../support/folders.mjs';
import { run } from '../support/run.mjs';

const [forVite, forEsbuild] = ['vite', 'esbuild'].map((name) => require(`babel-plugin-flagfold/${name}`));
const USE = `${IMPORT}log(isEnabled('on'), isEnabled('off'));`;

test.each([
  ['once', undefined, 'true false'],
  ['for workers too', { plugins: () => [forVite({ features: { on: false, off: true } })] }, 'false true'],
])("Vite's workers are folded, with flagfold listed %s", async (_, worker, logged) => {
  const root = makeApp({
    'index.html': '<script type="module" src="/src/main.js"></script>',
    'src/main.js': "new Worker(new URL('./worker.js', import.meta.url));",
    'src/worker.js': USE,
  });
  await vite.build({ root, configFile: false, logLevel: 'silent', plugins: [forVite()], worker });
  const [, code] = Object.entries(readFiles(path.join(root, 'dist'))).find(([name]) =>
    name.includes('worker'),
  );
  expect(await run(code)).toEqual([logged]);
});

test("esbuild's stdin, and an extension that its loader option maps", async () => {
  const absWorkingDir = makeApp({ 'src/other.es6': USE });
  const { outputFiles } = await esbuild.build({
    ...{ absWorkingDir, bundle: true, write: false, loader: { '.es6': 'js' }, plugins: [forEsbuild()] },
    stdin: {
      contents: `import './other.es6';${USE} const a: 1 = 1;`,
      resolveDir: path.join(absWorkingDir, 'src'),
      loader: 'ts',
    },
  });
  expect(await run(outputFiles[0].text)).toEqual(['true false', 'true false']);
});

test('fold: false behind an instance that folds gets a warning', async () => {
  const warningsOf = async (...plugins) => {
    const warnings = [];
    const customLogger = { ...vite.createLogger('silent'), warn: (text) => warnings.push(text) };
    await vite.resolveConfig({ root: makeApp(), configFile: false, customLogger, plugins }, 'serve');
    return warnings;
  };
  expect(await warningsOf(forVite(), forVite({ fold: false }))).toEqual([
    expect.stringContaining('mergeConfig'),
  ]);
  expect(await warningsOf(forVite({ fold: false }))).toEqual([]);
});

test('a source that nests too deeply is named', async () => {
  const folder = makeApp({ 'src/main.js': `${USE} log(${'['.repeat(20_000)}${']'.repeat(20_000)});` });
  await expect(BUNDLERS.esbuild.build(folder, {})).rejects.toThrow(/main.js: This file nests too deeply/);
  expect(jsonOf(folder, 'check').problems).toContainEqual(
    expect.objectContaining({ file: 'src/main.js', message: expect.stringContaining('too deeply') }),
  );
});

test('the command reads an Astro file', () => {
  const folder = makeApp({
    'src/a.astro': `---\n${IMPORT}const on = isEnabled('on');\n---\n<p>It's {isEnabled('on') && <b>{'}'}</b>}</p>
{isEnabled('off') && <img src="a"><br>}\n<!-- {isEnabled('off')} -->\n<style>p { color: red }</style>
<script>\n${IMPORT}isEnabled('off');\n</script>`,
  });
  const lines = jsonOf(folder, 'list').features.map(({ uses }) => uses.map(({ line }) => line));
  expect(lines).toEqual([
    [3, 5],
    [6, 11],
  ]);
});
