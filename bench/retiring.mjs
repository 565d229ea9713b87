// flagfold retire at ten times the uses, and at ten times the changed files.
import path from 'node:path';
import { makeFolder, removeFolders } from '../test/support/folders.mjs';
import { measureProcess, row } from './measure.mjs';

const COMMAND = path.join(import.meta.dirname, '../dist/cli/index.js');
const IMPORT = "import { isEnabled } from '../flags.js';\n";
const use = (n) => `if (isEnabled('cart')) log(${n}); else old(${n});\n`;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

const SHAPES = {
  'uses in a file': [500, (count) => ({ 'src/a.js': IMPORT + times(count, use).join('') })],
  'changed files': [
    300,
    (count) => Object.fromEntries(times(count, (n) => [`part${n % 30}/m${n}.js`, IMPORT + use(n)])),
  ],
};

function secondsFor(files) {
  const folder = makeFolder({
    'flagfold.config.json': { import: { module: './flags.js', name: 'isEnabled' }, features: { cart: true } },
    'flags.js': 'export const isEnabled = (name) => globalThis.flags[name];\n',
    ...files,
  });
  const { seconds } = measureProcess([COMMAND, 'retire', 'cart', '--write'], folder);
  removeFolders();
  return seconds;
}

export default function* retiring() {
  for (const [name, [size, make]] of Object.entries(SHAPES)) {
    const [small, large] = [size, size * 10].map((count) =>
      Math.min(...times(3, () => secondsFor(make(count)))),
    );
    yield row(
      `\`retire\`, ${size * 10} ÷ ${size} ${name}`,
      large / small,
      `${large.toFixed(1)} and ${small.toFixed(1)} s`,
    );
  }
}
