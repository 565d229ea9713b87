// Each real bundler behind one shape. `build` gives the bundle of src/main.js; `watch` reports each new bundle.
import { babel } from '@rollup/plugin-babel';
import * as esbuild from 'esbuild';
import path from 'node:path';
import { promisify } from 'node:util';
import * as rolldown from 'rolldown';
import * as rollup from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';
import { preset, require } from './babel.mjs';
import { readFile } from './folders.mjs';

const pluginFor = (bundler, options) => require(`babel-plugin-flagfold/${bundler}`)(options);
// Rollup and webpack compile neither TypeScript nor JSX by themselves.
const TYPESCRIPT = { configFile: false, presets: [preset('typescript'), preset('react', { pragma: 'h' })] };
const entryOf = (folder) => path.join(folder, 'src/main.js');
const outputOf = (folder) => path.join(folder, 'build/main.js');

export const readBundle = (folder) => ({
  code: readFile(outputOf(folder)),
  map: JSON.parse(readFile(`${outputOf(folder)}.map`)),
});

const onRollupEvents = (watcher, onBuild) => {
  watcher.on('event', ({ code, error }) => (code === 'BUNDLE_END' || code === 'ERROR') && onBuild(error));
  return () => watcher.close();
};

const rollupLike = (name, api, more, ...others) => {
  const config = (folder, options, onwarn) => ({
    input: entryOf(folder),
    plugins: [pluginFor(name, options), ...others],
    output: { file: outputOf(folder), format: 'cjs', sourcemap: true },
    onwarn: ({ message }) => onwarn?.(message),
    ...more(folder),
  });
  return {
    async build(...args) {
      const { output, ...input } = config(...args);
      const bundle = await api[name](input);
      await bundle.write(output);
      await bundle.close();
    },
    watch: (folder, options, onBuild) => onRollupEvents(api.watch(config(folder, options)), onBuild),
  };
};

const viteConfig = (folder, options, onwarn, watch) => ({
  root: folder,
  configFile: false,
  logLevel: 'silent',
  plugins: [pluginFor('vite', options)],
  build: {
    watch,
    outDir: 'build',
    sourcemap: true,
    minify: false,
    lib: { entry: entryOf(folder), formats: ['cjs'], fileName: () => 'main.js' },
    rolldownOptions: { onwarn: ({ message }) => onwarn?.(message) },
  },
});

export const webpackConfig = (folder, more) => ({
  context: folder,
  entry: entryOf(folder),
  mode: 'production',
  devtool: 'source-map',
  optimization: { minimize: false },
  output: { path: path.join(folder, 'build') },
  module: { rules: [{ test: /\.tsx?$/, loader: require.resolve('babel-loader'), options: TYPESCRIPT }] },
  ...more,
});

const errorOf = (stats) => (stats.hasErrors() ? new Error(stats.toString('errors-only')) : undefined);

export async function runWebpack(config, onwarn) {
  const stats = await promisify(webpack)(config);
  if (stats.hasErrors()) throw errorOf(stats);
  for (const { message } of stats.compilation.warnings) onwarn?.(message);
}

export function watchWebpack(config, onBuild) {
  const watching = webpack(config).watch({}, (error, stats) => onBuild(error ?? errorOf(stats)));
  return () => promisify(watching.close).call(watching);
}

const esbuildConfig = (folder, options, ...plugins) => ({
  absWorkingDir: folder,
  entryPoints: [entryOf(folder)],
  outfile: outputOf(folder),
  ...{ bundle: true, sourcemap: true, logLevel: 'silent' },
  define: { 'process.env.NODE_ENV': '"production"' },
  plugins: [pluginFor('esbuild', options), ...plugins],
});

export const BUNDLERS = {
  vite: {
    build: (...args) => vite.build(viteConfig(...args)),
    watch: async (folder, options, onBuild) =>
      onRollupEvents(await vite.build(viteConfig(folder, options, undefined, {})), onBuild),
  },
  // Rollup knows no folder and no mode but the process's own.
  rollup: rollupLike(
    'rollup',
    rollup,
    (folder) => {
      process.chdir(folder);
      process.env.BABEL_ENV = 'production';
    },
    babel({ ...TYPESCRIPT, extensions: ['.ts', '.tsx'], babelHelpers: 'bundled' }),
  ),
  rolldown: rollupLike('rolldown', rolldown, (cwd) => ({
    cwd,
    transform: { define: { 'process.env.NODE_ENV': '"production"' } },
  })),
  webpack: {
    build: (folder, options, onwarn) =>
      runWebpack(webpackConfig(folder, { plugins: [pluginFor('webpack', options)] }), onwarn),
    watch: (folder, options, onBuild) =>
      watchWebpack(webpackConfig(folder, { plugins: [pluginFor('webpack', options)] }), onBuild),
  },
  esbuild: {
    async build(folder, options, onwarn) {
      for (const { text } of (await esbuild.build(esbuildConfig(folder, options))).warnings) onwarn?.(text);
    },
    async watch(folder, options, onBuild) {
      const setup = (build) =>
        build.onEnd(({ errors: [first] }) => void onBuild(first && new Error(first.text)));
      const context = await esbuild.context(esbuildConfig(folder, options, { name: 'report', setup }));
      await context.watch();
      return () => context.dispose();
    },
  },
};
