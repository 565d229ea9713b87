// The README's comparison. Each tool builds a minified production bundle, and each cell says what that bundle shows.
import { build } from 'esbuild';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compileWith, contendersFor } from '../../bench/contenders.mjs';
import { ROOT } from '../support/babel.mjs';
import { COMPILERS } from '../support/cases.mjs';
import { makeFolder, readFile } from '../support/folders.mjs';
import { run } from '../support/run.mjs';

// dev-expression does nothing while NODE_ENV is "test".
process.env.NODE_ENV = 'production';

const TARGET = { module: './flags', name: 'isEnabled' };
const TOOLS = contendersFor({ import: TARGET, features: { cart: 'disabled' } }, [TARGET]);
const COLUMNS = [
  { plugins: TOOLS.pruning },
  { plugins: TOOLS.chain },
  { plugins: [], define: { __DEV__: 'false' } },
];

async function bundle(main, { plugins, define }) {
  const cwd = makeFolder({
    'main.js': main,
    'flags.js': 'export const isEnabled = (name) => globalThis.flags[name];',
    'barrel.js': "export * from './flags';",
    'panel.js': "export default 'DEAD';",
    'toast.js': 'export const warning = (text) => log(text);',
  });
  const compile = ({ path: filename }) => ({
    contents: compileWith(plugins, { code: readFile(filename), filename, cwd }).code,
  });
  const { outputFiles } = await build({
    entryPoints: [path.join(cwd, 'main.js')],
    bundle: true,
    minify: true,
    write: false,
    logLevel: 'silent',
    external: ['react', 'tiny-invariant'],
    define,
    plugins: [{ name: 'babel', setup: (builder) => builder.onLoad({ filter: /\.js$/ }, compile) }],
  });
  return outputFiles[0].text;
}

const drops = (main) => async (tool) => !(await bundle(main, tool)).includes('DEAD');
const use = (module, name = 'cart') =>
  `import { isEnabled } from '${module}'; if (isEnabled('${name}')) log('DEAD');`;

const PROBES = {
  'Replaces `__DEV__`': drops("if (__DEV__) log('DEAD');"),
  "Folds `isEnabled('cart')`": drops(use('./flags')),
  'Folds it through a re-export': drops(use('./barrel')),
  "Folds it in tsc's CommonJS": drops(COMPILERS['tsc, CommonJS'](use('./flags'))),
  'Drops a dead `lazy(() => import(…))`':
    drops(`import { lazy } from 'react'; import { isEnabled } from './flags';
    const Panel = lazy(() => import('./panel')); if (isEnabled('cart')) log(Panel);`),
  "Fails the build on a typo in a flag's name": (tool) =>
    bundle(use('./flags', 'crat'), tool).then(
      () => false,
      ({ message }) => message.includes('crat'),
    ),
  "Drops an invariant's message": drops("import invariant from 'tiny-invariant'; invariant(log(), 'DEAD');"),
  "Keeps a toast's `warning('Saved')`": async (tool) =>
    (await run(await bundle("import { warning } from './toast'; warning('Saved');", tool))).includes('Saved'),
};

const rows = [...readFile(ROOT, 'README.md').matchAll(/^\| (.+?) \| ((?:(?:yes|no) \| ?)+)$/gm)];

test('each probe has its row', () => expect(rows.map((row) => row[1])).toEqual(Object.keys(PROBES)));

test.each(rows.map((row) => [row[1], row[2].match(/yes|no/g)]))('%s', async (name, cells) => {
  const results = await Promise.all(COLUMNS.map(PROBES[name]));
  expect(results.map((holds) => (holds ? 'yes' : 'no'))).toEqual(cells);
});
