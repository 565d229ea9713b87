// The plugin among Babel's presets and other plugins.
import { describe, expect, test, vi } from 'vitest';
import { babel, flagfold, preset, require, unbundled } from '../support/babel.mjs';
import { checkCase, testCases } from '../support/cases.mjs';
import { babelOptions, FLAGS, transform } from '../support/compile.mjs';
import { originAt } from '../support/source-maps.mjs';

const ALL = { ...FLAGS, assert: true, prune: true };
const HEAD = "import { isEnabled } from 'flags'; import { invariant, warning } from './checks';\n";
const BODY = `class Cart { add(item = isEnabled('on')) {
    for (const n of [1]) if (isEnabled('off')) log('dead', () => n);
    warning(item?.id !== undefined, 'slow');
    invariant(item?.id, \`no id \${__DEV__}\`);
  } }
  isEnabled('dyn'); new Cart().add();`;
const LOGS = {
  dev: ['asked dyn', 'warning false slow', 'threw no id true'],
  prod: ['asked dyn', 'threw no message'],
};
const beside = (settings, extra = '') => [extra + BODY, LOGS, { lacks: ['dead'], ...settings }];
const env = preset('env', { modules: 'commonjs' });

describe('beside presets', () => {
  testCases(ALL, HEAD, {
    'preset-env': beside({ presets: [env], targets: 'ie 11' }),
    'preset-typescript': beside(
      { presets: [preset('typescript'), env], file: 'a.ts' },
      'enum E { a } let e: E;',
    ),
    'preset-react': beside(
      { presets: [preset('react', { runtime: 'classic', pragma: 'h', development: false })], file: 'a.jsx' },
      "<p hidden={isEnabled('on')} />;",
    ),
    'preset-flow': beside(
      { presets: [preset('flow')], parserOpts: { plugins: ['flow'] }, checksScopes: false },
      'declare var __DEV__: boolean; (__DEV__: boolean);',
    ),
  });
});

const onProgram = (visit) => (api) => ({ visitor: { Program: (path) => void visit(path, api) } });

describe('after other plugins', () => {
  const rebuild = onProgram((program, { types }) => {
    const body = program.get('body.2.body');
    body.replaceWith(types.cloneNode(body.node));
  });
  const append = onProgram((program, { template }) =>
    program.pushContainer('body', template.ast('log(__DEV__)')),
  );
  const writeLate = ({ types }) => ({
    visitor: { NullLiteral: (path) => void path.replaceWith(types.identifier('__DEV__')) },
  });
  const READS = { dev: ['true'], prod: ['false'] };
  testCases(ALL, '', {
    'that rebuilt the tree': [HEAD + BODY, LOGS, { earlier: [rebuild], lacks: ['dead'] }],
    'that added a use': ['', READS, { earlier: [append] }],
    'that add a use from a later visitor': ['log(null)', READS, { earlier: [writeLate] }],
  });

  test.each(["globalThis.__DEV__ === 'yes'", "typeof __DEV__ === 'yes'", "globalThis['__DEV__'] === 'yes'"])(
    'the dev expression %s is written once, and also where they add a use',
    (dev) => {
      const { code } = transform('log(__DEV__, null);', { dev }, { earlier: [writeLate] });
      expect(code).toBe(`log(${dev}, ${dev});`);
    },
  );

  test('that renamed a name in place', async () => {
    const rename = onProgram(({ node }) => (node.body[0].expression.arguments[0].name = '__DEV__'));
    await checkCase(ALL, ['log(other)', READS, { earlier: [rename] }]);
  });

  test.each(['earlier', 'later'])('istanbul, listed %s', (side) =>
    checkCase(ALL, [HEAD + BODY, LOGS, { [side]: [require('babel-plugin-istanbul')], has: ['cov_'] }]),
  );
});

test('source maps point at the original calls', () => {
  const source = `${HEAD}\nlog(\n  isEnabled('on'));\n    invariant(!a, 'text');\n      warning(b, 'text');\nlog(  __DEV__)`;
  const { code, map } = transform(source, FLAGS, { sourceMaps: true });
  const originOf = (text, from = 0) => {
    const { line, column } = originAt({ code, map }, code.indexOf(text, from));
    return `${line}:${column}`;
  };
  expect(originOf('true')).toBe('4:2');
  expect(originOf('invariant(false,')).toBe('5:4');
  expect(originOf('invariant(false)')).toBe('5:4');
  expect(originOf('warning(b')).toBe('6:6');
  expect(originOf('process', code.lastIndexOf('log('))).toBe('7:6');
});

test('a later plugin finds a statement at its new index, though the list is as long as before', () => {
  const source = 'if (__DEV__) log(0); const kept = 1; if (!__DEV__) { log(kept); log(2); }';
  let index;
  const readsIndex = onProgram(({ scope }) => (index = scope.getBinding('kept').path.parentPath.key));
  babel.transformSync(
    source,
    babelOptions({ plugins: [[flagfold, { dev: false, prune: true }], readsIndex] }),
  );
  expect(index).toBe(0);
});

// Babel shares one traversal among a pass's plugins, and its marks on paths outlast the pass.
describe('it never skips or stops the traversal', () => {
  const SOURCE = 'if (__DEV__) log(1); else log(null);';
  const alone = [[flagfold, { dev: false, prune: true }]];
  const rewritesNull = ({ types }) => ({
    visitor: { NullLiteral: (path) => void path.replaceWith(types.numericLiteral(2)) },
  });
  const inPasses = (...passes) => ({
    passPerPreset: true,
    presets: passes.map((plugins) => ({ plugins })).reverse(),
  });

  test.each([
    ['after it', { plugins: alone, ...inPasses([rewritesNull]) }],
    ['before it', { plugins: [rewritesNull], ...inPasses(alone) }],
    ['beside it in a later pass', { plugins: [() => ({})], ...inPasses([...alone, rewritesNull]) }],
  ])('it leaves the whole tree to a pass %s', (_, settings) => {
    expect(babel.transformSync(SOURCE, babelOptions(settings)).code).toBe('log(2);');
  });

  test('it leaves the whole tree to a plugin that inherits it', () => {
    const heir = (api) => ({ ...rewritesNull(api), name: 'flagfold', inherits: flagfold });
    expect(babel.transformSync(SOURCE, babelOptions({ plugins: [[heir, alone[0][1]]] })).code).toBe(
      'log(2);',
    );
  });

  test("it leaves the whole tree to the caller's own traversal", () => {
    const { ast } = babel.transformSync(SOURCE, babelOptions({ plugins: alone, ast: true }));
    const visit = vi.fn();
    babel.traverse(ast, { NullLiteral: () => void visit() });
    expect(visit).toHaveBeenCalledOnce();
  });
});

test.each([
  ['first', []],
  ['after a visitor of names', [() => ({ visitor: { Identifier() {} } })]],
  ['after a visitor of the program', [onProgram(() => {})]],
])('listed %s, it does not scan a file without a use', (_, earlier) => {
  const scan = vi.spyOn(require('./build/engine/analysis/scan/index.js'), 'scanProgram');
  const settings = babelOptions({ plugins: [...earlier, [unbundled, ALL]], presets: [env] });
  babel.transformSync('', settings);
  scan.mockClear();
  babel.transformSync('export const add = (a, b) => a + b;', settings);
  expect(scan).not.toHaveBeenCalled();
  babel.transformSync('log(__DEV__)', settings);
  expect(scan).toHaveBeenCalled();
  scan.mockRestore();
});
