// Folding a flag loses no effect: of a guard, of the way to the flag, or of code that only looks like a compiler's.
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { testAfterEachCompiler, testCases } from '../../support/cases.mjs';
import { compile, FLAGS } from '../../support/compile.mjs';
import { makeFolder } from '../../support/folders.mjs';
import { run } from '../../support/run.mjs';

let warn;
beforeEach(() => {
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  return () => warn.mockRestore();
});

describe('a guard that is listed as a flag function', () => {
  const source = `export const isEnabled = (name) => name === 'on';
    export function requireFlag(name) { if (!isEnabled(name)) throw new Error('404'); }
        export function pass(name) { if (!isEnabled(name)) throw new Error('404'); return true; }
    export function read(name) { if (!name) throw new Error('no name'); if (name === 'on') return true; return false; }
    export function stub() { throw new Error('not compiled'); }`;
  const cwd = makeFolder({ 'src/flags.js': source });
  const targets = ['isEnabled', 'requireFlag', 'pass', 'read', 'stub'].map((name) => ({
    module: './src/flags',
    name,
  }));
  const build = (code) =>
    compile(
      `import { isEnabled, requireFlag, pass, read, stub } from './flags';\n${code}`,
      { ...FLAGS, import: targets, prune: true },
      { cwd },
    );
  const logsOf = (output) => run(output, { sources: { './flags': source } });

  test.each([
    "requireFlag('off');",
    "void requireFlag('off');",
    "log && requireFlag('off');",
    "(requireFlag('off'), log('open'));",
    "(async () => { await requireFlag('off'); log('open'); })().catch(fail);",
    "const guard = () => requireFlag('off'); guard();",
    "const route = { before: () => requireFlag('off') }; route.before();",
    "const unused = requireFlag('off');",
    "const route = { before: () => pass('off') }; route.before();",
    "log([pass('off')]);",
  ])('stays, with a warning, in: %s', async (code) => {
    expect(await logsOf(build(code))).toEqual(['threw 404']);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('if (!isEnabled("off")) throw')]]);
    expect(warn.mock.calls[0][0]).not.toMatch(/remove/i);
  });

  test('the advised form lets prune drop the page', async () => {
    const output = build("(() => { if (!isEnabled('off')) throw new Error('404'); log('page'); })();");
    expect(await logsOf(output)).toEqual(['threw 404']);
    expect(output).not.toContain('page');
    expect(warn).not.toHaveBeenCalled();
  });

  test.each([
    ["isEnabled('on') && log('new');", ['new']],
    ["const table = { onSale: () => isEnabled('on') }; log(table.onSale());", ['true']],
    ["log(stub('on'));", ['true']],
    ["log(read('on'));", ['true']],
  ])('a read still folds in: %s', async (code, logs) => {
    const output = build(code);
    expect(await logsOf(output)).toEqual(logs);
    expect(output).not.toContain("'on'");
  });
});

describe('the way to a flag', () => {
  const targets = ['resolver.isEnabled(*)', 'resolver.flags.*', 'resolver.pick(*, $on, $off)'].map(
    (anywhere) => ({ anywhere }),
  );
  testCases(
    { ...FLAGS, import: targets },
    "const shops = [{ resolver: null }]; const next = () => log('next', 0);\n",
    {
      'a computed key before a call': ["log(shops[next()].resolver.isEnabled('off'))", ['next 0', 'false']],
      'a computed key before a member': ['log(shops[next()].resolver.flags.on)', ['next 0', 'true']],
      'a computed key before a gate': ["log(shops[next()].resolver.pick('on', 1, 2))", ['next 0', '1']],
      "a comma in a gate's name": ["log(shops[0].resolver.pick((next(), 'off'), 1, 2))", ['next 0', '2']],
      'a key that an optional chain skips': [
        'const none = null; log(none?.[next()].resolver.flags.off)',
        ['false'],
      ],
      'a plain key goes': [
        "const at = 0; log(shops[at].resolver.isEnabled('off'))",
        ['false'],
        { lacks: ['shops[at]'] },
      ],
    },
  );
});

describe("names like a compiler's", () => {
  testCases({ ...FLAGS, prune: true }, "import { isEnabled } from 'flags';\n", {
    _interopBridge: [
      "const _interopBridge = log('started'); if (isEnabled('off')) log(_interopBridge);",
      ['started'],
    ],
    __create: ["var __create = log('started').length; if (isEnabled('off')) log(__create);", ['started']],
  });

  const gate = { ...FLAGS, import: { module: 'gates', name: '<Feature name={*} children={$on} />' } };
  const modules = { gates: { Feature: 'Feature' }, preact: { h: (tag) => tag.name } };
  const CALL = "log(h(Feature, { name: 'off' }, 'New'));";

  test('a local h gets the gate as it was written, and the build says so', async () => {
    const output = compile(`import { Feature } from 'gates'; const h = (...args) => args; ${CALL}`, gate);
    expect(await run(output, { modules })).toEqual(['["Feature",{"name":"off"},"New"]']);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('may not be a JSX factory')]]);
  });

  test("a package's h is JSX", async () => {
    const output = compile(`import { Feature } from 'gates'; import { h } from 'preact'; ${CALL}`, gate);
    expect(await run(output, { modules })).toEqual(['_Gate']);
    expect(output).not.toContain('New');
  });
});

describe('an exported constant', () => {
  const PRUNE = { ...FLAGS, prune: true };
  testAfterEachCompiler('decides its branches', PRUNE, [
    `import { isEnabled } from 'flags';
    function early() { return hasGift ? 'gift' : 'early'; }
    export const hasGift = isEnabled('off');
    export const showsGift = () => hasGift && log('gift');
    log(early(), showsGift() ? 'gift' : 'plain');`,
    ['early plain', 'exports hasGift,showsGift'],
    { lacks: ['gift'] },
  ]);
  const EXPORTS = 'exports a';
  testCases(PRUNE, "const { isEnabled } = require('flags');\n", {
    'is not known before it is set': ["log(exports.a ? 1 : 2); exports.a = isEnabled('on');", ['2', EXPORTS]],
    'is not known if it is set again': [
      "exports.a = isEnabled('on'); (() => { exports.a = false })(); log(exports.a ? 1 : 2);",
      ['2', EXPORTS],
    ],
    'is not known if other code gets the exports': [
      "exports.a = isEnabled('on'); Object.assign(exports, { a: 0 }); log(exports.a ? 1 : 2);",
      ['2', EXPORTS],
    ],
    'is not known if it is set under a condition': [
      "if (!log) exports.a = isEnabled('on'); log(exports.a ? 1 : 2);",
      ['2'],
    ],
  });
});
