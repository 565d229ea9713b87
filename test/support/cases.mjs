// Tables of cases. Each is compiled, and its output is executed in both modes.
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { babel, preset } from './babel.mjs';
import { babelOptions, compile } from './compile.mjs';
import { run } from './run.mjs';

const tsc = (options) => (code) =>
  ts.transpileModule(code, {
    compilerOptions: { target: 'es2022', module: 'commonjs', esModuleInterop: true, ...options },
  }).outputText;

/** What may have compiled a file before the plugin sees it. */
export const COMPILERS = {
  'no compiler': (code) => code,
  'tsc, ES modules': tsc({ module: 'esnext' }),
  'tsc, CommonJS': tsc(),
  'tsc, ES5': tsc({ target: 'es5' }),
  'tsc, tslib': tsc({ importHelpers: true }),
  'tsc, no interop': tsc({ esModuleInterop: false }),
  Babel: (code) =>
    babel.transformSync(code, babelOptions({ presets: [preset('env', { modules: 'commonjs' })] })).code,
  esbuild: (code) => transformSync(code, { format: 'cjs' }).code,
};

/**
 * A case is `[code, logs, more]`. `logs` is what both modes log, or `{ dev, prod }`. In `more`:
 * `has` and `lacks` are texts of the output, `unshipped` are texts that production minifies away,
 * `options` add to the table's, and the rest are settings for `compile` and `run`.
 */
export async function checkCase(tableOptions, [code, logs, more = {}]) {
  const { has = [], lacks = [], unshipped = [], options, globals, modules, ...settings } = more;
  const allOptions = { ...tableOptions, ...options };
  const { dev = logs, prod = logs } = logs;
  const { file, envName, checksScopes } = settings;
  const output = compile(code, allOptions, settings);
  // Compiling the output again changes no behaviour.
  for (const result of [output, compile(output, allOptions, { file, envName, checksScopes })]) {
    expect(await run(result, { mode: 'development', file, globals, modules }), result).toEqual(dev);
    expect(await run(result, { mode: 'production', file, globals, modules }), result).toEqual(prod);
  }
  for (const text of has) expect(output).toContain(text);
  for (const text of lacks) expect(output).not.toContain(text);
  const define = { 'process.env.NODE_ENV': '"production"' };
  for (const text of unshipped)
    expect(transformSync(output, { minify: true, define }).code).not.toContain(text);
}

/** `head` goes in front of each case's code. */
export function testCases(options, head, cases) {
  test.each(Object.entries(cases))('%s', (_, [code, ...rest]) => checkCase(options, [head + code, ...rest]));
}

export function testAfterEachCompiler(title, options, [code, ...rest]) {
  test.each(Object.entries(COMPILERS))(`${title}, after %s`, (_, compileFirst) =>
    checkCase(options, [compileFirst(code), ...rest]),
  );
}
