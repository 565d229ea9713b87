// The minified bundle of fifty files with two invariants each: with their messages, and with error codes.
import flagfold from 'babel-plugin-flagfold/esbuild';
import { build } from 'esbuild';
import path from 'node:path';
import { makeFolder, removeFolders } from '../test/support/folders.mjs';
import { row } from './measure.mjs';

const fileFor = (index) => `import invariant from 'tiny-invariant';
export function total${index}(cart, id) {
  invariant(cart, 'Step ${index} needs a cart, so open one before you check out');
  invariant(cart.items[id], \`Step ${index} found no item with the id \${id} in this cart\`);
  return cart.items[id].price * ${index};
}`;

export default async function* codes() {
  const indexes = Array.from({ length: 50 }, (_, index) => index);
  const folder = makeFolder({
    'index.js': indexes.map((index) => `export * from './m${index}.js';`).join('\n'),
    ...Object.fromEntries(indexes.map((index) => [`m${index}.js`, fileFor(index)])),
  });
  const sizeWith = async (options) => {
    const { outputFiles } = await build({
      ...{ bundle: true, minify: true, write: false, format: 'esm', absWorkingDir: folder },
      ...{ entryPoints: ['index.js'], nodePaths: [path.join(import.meta.dirname, '../node_modules')] },
      plugins: [flagfold(options)],
    });
    return outputFiles[0].contents.length;
  };
  const [messages, inline, none] = await Promise.all(
    [{ invariant: false }, { errorCodes: { helper: 'inline' } }, {}].map(sizeWith),
  );
  const detail = `${messages} with the messages, ${inline} with a helper in each file, ${none} with neither`;
  yield row('100 invariants with error codes, bytes', await sizeWith({ errorCodes: true }), detail);
  removeFolders();
}
