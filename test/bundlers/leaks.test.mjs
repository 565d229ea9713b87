// verify never contradicts the output, on each bundler's production defaults and so on its own minifier.
import * as esbuild from 'esbuild';
import path from 'node:path';
import * as rolldown from 'rolldown';
import * as rollup from 'rollup';
import { minify } from 'terser';
import * as vite from 'vite';
import { describe, expect, test } from 'vitest';
import { CONFIG } from '../support/app.mjs';
import { require } from '../support/babel.mjs';
import { runWebpack } from '../support/bundlers.mjs';
import { jsonOf } from '../support/cli.mjs';
import { makeFolder } from '../support/folders.mjs';
import { judge, LEAKY_APP, WAYS } from '../support/leaks.mjs';

const outputOf = (root, hasMaps) => ({
  dir: path.join(root, 'dist'),
  sourcemap: hasMaps && 'hidden',
  sourcemapExcludeSources: true,
});

const BUILDS = {
  esbuild: (root, plugins, hasMaps) =>
    esbuild.build({
      ...{ absWorkingDir: root, entryPoints: ['src/main.js'], outdir: 'dist', logLevel: 'silent', plugins },
      ...{ bundle: true, minify: true, splitting: true, format: 'esm' },
      ...{ sourcemap: hasMaps && 'external', sourcesContent: false },
    }),
  vite: (root, plugins, hasMaps) =>
    vite.build({
      ...{ root, plugins, configFile: false, logLevel: 'silent' },
      build: { sourcemap: hasMaps && 'hidden', rolldownOptions: { input: path.join(root, 'src/main.js') } },
    }),
  webpack: (root, plugins, hasMaps) =>
    runWebpack({
      ...{ mode: 'production', context: root, entry: './src/main.js', plugins },
      output: { path: path.join(root, 'dist') },
      devtool: hasMaps && 'hidden-nosources-source-map',
    }),
  async rolldown(root, plugins, hasMaps) {
    const bundle = await rolldown.rolldown({ cwd: root, input: 'src/main.js', plugins, logLevel: 'silent' });
    await bundle.write({ ...outputOf(root, hasMaps), minify: true });
  },
  async rollup(root, plugins, hasMaps) {
    const terser = {
      name: 'terser',
      renderChunk: (code) => minify(code, { module: true, sourceMap: hasMaps }),
    };
    const input = path.join(root, 'src/main.js');
    const bundle = await rollup.rollup({ input, plugins: [...plugins, terser], onwarn() {} });
    await bundle.write(outputOf(root, hasMaps));
  },
};

describe.each(Object.entries(BUILDS))('%s', (bundler, build) => {
  describe.each([true, false])('maps: %s', (hasMaps) => {
    test.each(WAYS)('%s', async (way, mode, shipped) => {
      const root = makeFolder({
        ...LEAKY_APP,
        'package.json': { name: 'shop' },
        'flagfold.config.json': CONFIG,
      });
      const options = { mode, config: path.join(root, 'flagfold.config.json') };
      await build(root, mode ? [require(`babel-plugin-flagfold/${bundler}`)(options)] : [], hasMaps);
      const { features } = jsonOf(root, 'verify', 'dist');
      expect(judge(path.join(root, 'dist'), features, { isRight: way === 'folded', hasMaps })).toEqual({
        shipped,
        faults: [],
      });
    });
  });
});
