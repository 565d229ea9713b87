import { babel } from '@rollup/plugin-babel';

const toLodashEs = ['transform-rename-import', { original: 'lodash', replacement: 'lodash-es' }];

const build = (file, plugins) => ({
  input: 'build/tsc/index.js',
  external: /^(lodash|power-assert|tiny-invariant)/,
  output: { file: `build/${file}`, format: file.endsWith('.mjs') ? 'es' : 'cjs' },
  plugins: babel({
    babelHelpers: 'bundled',
    plugins: [...plugins, 'annotate-pure-calls', ...(file.endsWith('.mjs') ? [toLodashEs] : [])],
  }),
});

const development = [['flagfold', { dev: true }], 'espower'];
const production = [['flagfold', { dev: false, assert: true, prune: true }]];
// The first keeps the NODE_ENV guards. The second removes the assertions, because a bundler would keep
// power-assert even behind a guard.
const guarded = [
  'flagfold',
  ['flagfold', { dev: false, assert: true, invariant: false, warning: false }, 'asserts'],
];

export default [
  build('index.mjs', guarded),
  build('development.mjs', development),
  build('development.cjs', development),
  build('production.mjs', production),
  build('production.cjs', production),
];
