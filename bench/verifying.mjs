// flagfold verify on a large project and a large build.
import { transformSync } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { writeFiles } from '../test/support/folders.mjs';
import { measureProcess, row } from './measure.mjs';
import { addFlagUses, FLAG_OPTIONS, withProject } from './project.mjs';
import verifyingAtScale from './verifying-scale.mjs';

const COMMAND = path.join(import.meta.dirname, '../dist/cli/index.js');
const OUTPUT_BYTES = 20e6;

export default async function* verifying() {
  const [runs, checks] = await withProject(10_000, async (folder, names) => {
    const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
    let bundle = '';
    for (let index = 0; bundle.length < OUTPUT_BYTES; index++)
      bundle += transformSync(read(names[index % names.length]), {
        minify: true,
        format: 'iife',
        define: { __DEV__: 'false' },
      }).code;
    const users = names.filter((_, index) => index % 50 === 1);
    await addFlagUses(folder, users, '@/lib');
    for (const [index, name] of users.entries())
      writeFiles(folder, {
        [name]: `${read(name)}if (hasFeature('cart')) import('@/cart/page${index}.js');\n`,
        [`src/cart/page${index}.js`]: `export default 'This is page ${index} of the new cart';\n`,
      });
    writeFiles(folder, {
      'dist/app.js': bundle,
      'flagfold.config.json': { ...FLAG_OPTIONS, features: { cart: false } },
    });
    const commands = [
      ['verify', 'dist', '--json'],
      ['check', 'src'],
    ];
    return commands.map((args) => [1, 2, 3].map(() => measureProcess([COMMAND, ...args], folder)));
  });
  const [{ result, files }] = JSON.parse(runs[0].stdout).features;
  const detail = `10,000 sources and 20 MB of output; ${result}, with ${files.length} files switched off`;
  const [seconds, ofCheck] = [runs, checks].map((all) => Math.min(...all.map((run) => run.seconds)));
  yield row('`flagfold verify`, seconds', seconds, detail);
  yield row('the same ÷ `check`', seconds / ofCheck);
  yield row('the same, peak MB', Math.max(...runs.map(({ megabytes }) => megabytes)));
  yield* verifyingAtScale();
}
