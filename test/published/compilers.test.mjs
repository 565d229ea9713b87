// The real output of each compiler that may run before flagfold.
import { createRequire } from 'node:module';
import path from 'node:path';
import { rolldown } from 'rolldown';
import { describe, expect, test } from 'vitest';
import ts from 'typescript';
import { babel, preset, require } from '../support/babel.mjs';
import { checkCase } from '../support/cases.mjs';
import { babelOptions, compile, FLAGS } from '../support/compile.mjs';
import { makeFolder } from '../support/folders.mjs';
import { installed } from '../support/published.mjs';
import { run } from '../support/run.mjs';

const tools = createRequire(
  path.join(
    installed('@swc/core@1.16.31', 'babel-plugin-react-compiler@1.0.0', 'react@19.3.1', 'react-dom@19.3.1'),
    'package.json',
  ),
);

const tsc = (target) => (code) =>
  ts.transpileModule(code, { compilerOptions: { target, module: 'commonjs', esModuleInterop: true } })
    .outputText;
const withBabel = (options) => (code) =>
  babel.transformSync(code, {
    ...babelOptions({ file: 'a.ts', presets: [preset('typescript')] }),
    plugins: [
      require.resolve('@babel/plugin-transform-dynamic-import'),
      [require.resolve('@babel/plugin-transform-modules-commonjs'), options],
    ],
  }).code;

const COMPILERS = {
  tsc: tsc('es2022'),
  'tsc for ES2016': tsc('es2016'),
  Babel: withBabel({}),
  'Babel with lazy imports': withBabel({ lazy: true }),
  swc: (code) =>
    tools('@swc/core').transformSync(code, {
      jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
      module: { type: 'commonjs' },
    }).code,
  async Rolldown(code) {
    const bundle = await rolldown({
      cwd: makeFolder({ 'a.ts': code }),
      input: 'a.ts',
      external: /^(flags|node:|m$)/,
      logLevel: 'silent',
    });
    return (await bundle.generate({ format: 'cjs' })).output[0].code;
  },
};

const SOURCES = {
  'a default import': ["import has from 'flags'; log(has('off'))", { import: { module: 'flags' } }],
  'a namespace': ["import * as flags from 'flags'; log(flags.isEnabled('off'), !flags)", {}, ['false false']],
  'an enum': ["import { isEnabled } from 'flags'; enum Flag { Old = 'off' } log(isEnabled(Flag.Old))"],
  'an exported enum': [
    "import { isEnabled } from 'flags'; export enum Flag { Old = 'off' } log(isEnabled(Flag.Old))",
    {},
    ['false', 'exports Flag'],
  ],
  'an assertion': ["import assert from 'node:assert'; assert(0); log(false)", { assert: true, dev: false }],
};

describe.each(Object.entries(COMPILERS))('after %s', (name, compileFirst) => {
  test.each(Object.entries(SOURCES))('%s', async (_, [code, options, logs = ['false']]) =>
    checkCase({ ...FLAGS, prune: true }, [await compileFirst(code), logs, { options, checksScopes: false }]),
  );

  // Rolldown leaves `import()` as it is.
  test.skipIf(name === 'Rolldown')('await import()', async () => {
    const code =
      "(async () => { const { isEnabled } = await import('flags'); log(isEnabled('off')) })(); export {}";
    expect(await run(compile(await compileFirst(code), FLAGS, { checksScopes: false }))).toEqual(['false']);
  });
});

test('a require that is assigned after its declaration', () =>
  checkCase({ assert: true, dev: false }, [
    "var assert; assert = require('assert'); assert(0); log(1)",
    ['1'],
    { lacks: ['assert'] },
  ]));

describe.each(['earlier', 'later'])('React Compiler, listed %s', (side) => {
  const [React, server] = ['react', 'react-dom/server'].map((name) => tools(name));
  const CODE = `import { isEnabled } from 'flags';
    import { useDebug } from 'debug';
    import { Dead } from './dead';
    import { invariant } from './checks';
    export function Cart({ cart }) {
      const on = isEnabled('off');
      useDebug(cart);
      invariant(cart.id, 'No id');
      return <p>{on ? <Dead /> : cart.id}</p>;
    }
    render(<Cart cart={{ id: 7 }} />);`;

  test.each([
    ['production', ['<p>7</p>', 'exports Cart']],
    ['development', ['debug', '<p>7</p>', 'exports Cart']],
  ])('the dead code goes, and the component is compiled and runs in %s', async (mode, logs) => {
    const options = { ...FLAGS, prune: true, devOnly: [{ module: 'debug', name: 'useDebug' }] };
    // The compiler itself puts one name into both tags of an element.
    const settings = {
      file: 'a.jsx',
      sharesNodes: side === 'earlier',
      [side]: [tools('babel-plugin-react-compiler')],
      checksScopes: false,
    };
    const output = compile(CODE, options, settings);
    expect(output).toContain('react/compiler-runtime');
    expect(output).not.toMatch(/dead/i);
    const early = [];
    const modules = {
      'react/compiler-runtime': tools('react/compiler-runtime'),
      debug: { useDebug: () => early.push('debug') },
    };
    const globals = {
      h: React.createElement,
      render: (element) => early.push(server.renderToString(element)),
    };
    const later = await run(output, { file: 'a.jsx', mode, modules, globals });
    expect([...early, ...later]).toEqual(logs);
  });
});
