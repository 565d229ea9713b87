// Files that grow in one direction.
import { transformSync } from '@babel/core';
import flagfold from 'babel-plugin-flagfold';

const FLAGS = { import: { module: 'flags' }, features: { on: true, off: false } };
const PRUNE = { ...FLAGS, prune: true };

export const SHAPES = {
  'rewritten calls of one import': [FLAGS, (n) => `invariant(ok${n} > 0, 'Failed');`],
  'flag calls': [FLAGS, (n) => `log(${n}, isEnabled('on'));`],
  'pruned branches': [PRUNE, (n) => `if (isEnabled('off')) { old(${n}); } else { log(${n}); }`],
  'chained helpers': [
    PRUNE,
    (n) => `${n ? '' : "if (isEnabled('off')) f0();"} function f${n}() { return f${n + 1}(); }`,
  ],
};

export function compileShape(shape, size) {
  const [options, line] = SHAPES[shape];
  const source = [
    "import isEnabled from 'flags'; import invariant from 'invariant';",
    ...Array.from({ length: size }, (_, n) => line(n)),
  ].join('\n');
  const { code } = transformSync(source, {
    configFile: false,
    compact: false,
    plugins: [[flagfold, options]],
  });
  if (/isEnabled\(|old|function|invariant\(ok/.test(code))
    throw new Error(`The ${shape} were not all compiled away.`);
}
