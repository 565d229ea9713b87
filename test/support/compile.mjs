// Compiles, and holds each result to the promises that apply everywhere.
import assert from 'node:assert/strict';
import path from 'node:path';
import { babel, flagfold, require, ROOT } from './babel.mjs';

const { createTextTest } = require('./build/compile/mentions.js');

export const FEATURES = { on: 'enabled', off: 'disabled', dyn: 'dynamic' };
export const FLAGS = { import: { module: 'flags', name: 'isEnabled' }, features: FEATURES };

const SYNTAX = { '.ts': ['typescript'], '.tsx': ['typescript', 'jsx'], '.jsx': ['jsx'] };

export const babelOptions = ({ file = 'src/app.js', ...others } = {}) => ({
  configFile: false,
  babelrc: false,
  browserslistConfigFile: false,
  highlightCode: false,
  cwd: ROOT,
  envName: 'development',
  filename: path.resolve(others.cwd ?? ROOT, file),
  sourceType: 'unambiguous',
  parserOpts: { plugins: SYNTAX[path.extname(file)] ?? [] },
  ...others,
});

const onProgram = (visit) => () => ({ visitor: { Program: visit } });

// Babel takes the parameter in `function f(a: number): void;` for a read of whichever `a` is in scope.
const isParameterInType = ({ listKey, parent }) =>
  /^param(eter)?s$/.test(listKey) && parent.type.startsWith('TS');

/** What a later plugin would learn from Babel's scopes. */
function describeScopes(program, checks) {
  const lines = [];
  const describe = ({ scope, type }) => {
    for (const [name, { kind, references, referencePaths, constant }] of Object.entries(
      scope.bindings,
    ).sort()) {
      const reads = references - referencePaths.filter(isParameterInType).length;
      lines.push(`${type}: ${kind} ${name}, ${reads} references, ${constant ? 'constant' : 'written'}`);
    }
  };
  describe(program);
  program.traverse({ Scopable: (inner) => void (inner.scope.path === inner && describe(inner)) });
  return checks === 'bindings' ? lines : [...lines, `globals: ${Object.keys(program.scope.globals).sort()}`];
}

function assertScopesAreTrue(program, options, checks) {
  const updated = describeScopes(program, checks);
  const copy = babel.types.file(babel.types.cloneNode(program.node));
  const compare = onProgram((fresh) => assert.deepEqual(updated, describeScopes(fresh, checks)));
  babel.transformFromAstSync(copy, '', { ...options, code: false, plugins: [compare] });
}

function assertNoSharedNode(program) {
  const seen = new Set();
  babel.types.traverseFast(program.node, (node) => {
    assert(!seen.has(node), `one ${node.type} stands in two places`);
    seen.add(node);
  });
}

/** Given an AST and no text, the plugin always looks at the AST, whatever the text test says. */
function assertTextTestFinds(code, options, settings) {
  const compileWith = (text, ...plugins) =>
    babel.transformFromAstSync(babel.parseSync(text, babelOptions(settings)), '', {
      ...babelOptions(settings),
      plugins,
      caller: { name: 'flagfold' },
    });
  const [{ settings: read }] = compileWith('', [flagfold, options]).metadata.flagfold;
  if (createTextTest(read)(code)) return;
  const result = compileWith(code, [flagfold, options]);
  const [report] = result.metadata.flagfold;
  assert.deepEqual(
    [result.code, report.findings],
    [compileWith(code).code, []],
    'the text test would skip this file',
  );
}

/** Babel's result. `earlier` plugins run before ours, and the other settings are Babel's own. */
export function transform(
  code,
  options = FLAGS,
  {
    plugin = flagfold,
    earlier = [],
    later = [],
    presets,
    checksScopes = earlier.length === 0,
    sharesNodes,
    ...settings
  } = {},
) {
  const base = babelOptions(settings);
  const inspect = onProgram((program) => {
    if (!sharesNodes) assertNoSharedNode(program);
    if (checksScopes) assertScopesAreTrue(program, base, checksScopes);
  });
  const plugins = [...earlier, [plugin, options], inspect, ...later];
  const result = babel.transformSync(code, { ...base, plugins, presets });
  assertTextTestFinds(code, options, settings);
  return result;
}

export const compile = (...args) => transform(...args).code;
