// flagfold verify at ten times the disabled flags of one source, and ten times the declarations of one output file.
import path from 'node:path';
import { makeFolder, removeFolders } from '../test/support/folders.mjs';
import { measureProcess, row } from './measure.mjs';

const COMMAND = path.join(import.meta.dirname, '../dist/cli/index.js');
const lines = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('\n');
const LIVE = "log('Your basket is ready to be ordered');\n";

const projectOf = (flags, declarations) => ({
  'flagfold.config.json': {
    import: { module: './flags.js', name: 'isEnabled' },
    features: Object.fromEntries(Array.from({ length: flags }, (_, n) => [`f${n}`, false])),
  },
  'flags.js': 'export const isEnabled = (name) => globalThis.flags[name];\n',
  'main.js': `import { isEnabled } from './flags.js';\n${LIVE}${lines(flags, (n) => `if (isEnabled('f${n}')) log('This is the feature number ${n} here');`)}`,
  // The guarded global makes `verify` parse the script.
  'dist/main.js': `${LIVE}typeof __DEV__ < 'u' && log();\n${lines(declarations, (n) => `const c${n} = ${n};`)}`,
});

const SHAPES = {
  'disabled flags in a source': [100, (count) => projectOf(count, 0)],
  'declarations in an output file': [20_000, (count) => projectOf(1, count)],
};

export default function* verifyingAtScale() {
  for (const [name, [size, make]] of Object.entries(SHAPES)) {
    const [small, large] = [size, size * 10].map((count) => {
      const folder = makeFolder(make(count));
      const runs = [1, 2, 3].map(() => measureProcess([COMMAND, 'verify', 'dist', '--require'], folder));
      removeFolders();
      return Math.min(...runs.map(({ seconds }) => seconds));
    });
    yield row(
      `\`verify\`, ${size * 10} ÷ ${size} ${name}`,
      large / small,
      `${large.toFixed(1)} and ${small.toFixed(1)} s`,
    );
  }
}
