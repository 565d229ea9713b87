// The plugin lists that are compared.
import { transformSync } from '@babel/core';
import flagfold from 'babel-plugin-flagfold';
import { createRequire } from 'node:module';
import path from 'node:path';
import { installed } from '../test/support/published.mjs';

const CHAIN = [
  'feature-flags@0.3.1',
  'dev-expression@0.2.3',
  'unassert@3.2.0',
  'transform-define@2.1.4',
  'minify-dead-code-elimination@0.5.2',
];
const require = createRequire(
  path.join(installed(...CHAIN.map((name) => `babel-plugin-${name}`)), 'package.json'),
);
const [featureFlags, devExpression, unassert, define, deadCode] = CHAIN.map((name) =>
  require(`babel-plugin-${name.split('@')[0]}`),
);

const PRODUCTION = { 'process.env.NODE_ENV': 'production' };

/** feature-flags matches one specifier of a module, so it needs an instance for each of `flagImports`. */
export function contendersFor(options, flagImports = [{ module: 'flags' }]) {
  const features = options.features ?? {};
  const chain = [
    ...flagImports.map((target, index) => [
      featureFlags,
      { import: { ...target }, features: { ...features } },
      `${index}`,
    ]),
    devExpression,
    [unassert, { modules: ['assert', 'node:assert', 'power-assert', 'devlop'] }],
  ];
  const guarding = [flagfold, { ...options, assert: true }];
  const pruning = [flagfold, { ...options, assert: true, dev: false, prune: true, define: PRODUCTION }];
  return {
    flagfold: [guarding],
    chain,
    pruning: [pruning],
    pruningChain: [...chain, [define, { ...PRODUCTION, __DEV__: false }], deadCode],
  };
}

export const compileWith = (plugins, { code, filename, cwd }, more) =>
  transformSync(code, {
    configFile: false,
    babelrc: false,
    browserslistConfigFile: false,
    compact: false,
    parserOpts: { plugins: filename?.endsWith('.ts') ? ['typescript'] : [] },
    plugins,
    filename,
    cwd,
    ...more,
  });
