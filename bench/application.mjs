// The minified bundle of an application whose features are all disabled, under each tool.
import { build } from 'esbuild';
import path from 'node:path';
import { makeFolder, readFile, removeFolders } from '../test/support/folders.mjs';
import { installed } from '../test/support/published.mjs';
import { compileWith, contendersFor } from './contenders.mjs';
import { row } from './measure.mjs';
import { FEATURES, FILES, PACKAGES } from './shop.mjs';

const TARGET = { module: './flags', name: 'isEnabled' };
const OPTIONS = {
  import: [TARGET, { module: './flags', name: '<Feature name={*} children={$on} />' }],
  followExports: ['./state.js'],
  features: Object.fromEntries(FEATURES.map((name) => [name, 'disabled'])),
};

export default async function* application() {
  const cwd = makeFolder(FILES);
  const sizeWith = async (compile) => {
    const load = ({ path: file }) =>
      file.startsWith(cwd) ? { contents: compile(readFile(file), file), loader: 'jsx' } : undefined;
    const { outputFiles } = await build({
      ...{
        bundle: true,
        minify: true,
        splitting: true,
        format: 'esm',
        jsx: 'automatic',
        write: false,
        outdir: 'dist',
      },
      ...{
        absWorkingDir: cwd,
        entryPoints: ['main.js'],
        nodePaths: [path.join(installed(...PACKAGES), 'node_modules')],
      },
      define: { __DEV__: 'false', __FLAG__: 'false' },
      plugins: [{ name: 'compile', setup: (builder) => builder.onLoad({ filter: /\.js$/ }, load) }],
    });
    return outputFiles.reduce((sum, { contents }) => sum + contents.length, 0);
  };
  const babelWith = (plugins) => (code, filename) =>
    compileWith(plugins, { code, filename, cwd }, { parserOpts: { plugins: ['jsx'] } }).code;
  const lists = contendersFor(OPTIONS, [TARGET]);
  const tools = {
    flagfold: babelWith(lists.pruning),
    'the old chain': babelWith(lists.chain),
    // `define` knows no call, so it gets the sources with a constant in place of each.
    '`define`': (code) => code.replace(/isEnabled\('\w+'\)/g, '__FLAG__'),
  };
  const whole = await sizeWith((code) => code);
  for (const [name, compile] of Object.entries(tools)) {
    const size = await sizeWith(compile);
    yield row(`bytes that leave the shop with ${name}`, whole - size, `${size} of ${whole} stay`);
  }
  removeFolders();
}
