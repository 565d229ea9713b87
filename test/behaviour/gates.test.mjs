import { transformSync } from 'esbuild';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { testCases } from '../support/cases.mjs';
import { compile, FEATURES, FLAGS } from '../support/compile.mjs';
import { run } from '../support/run.mjs';

const gates = [
  '<Feature name={*} children={$on} fallback={$off} />',
  '<Toggle.Switch is={$if} show={$on} otherwise={$off} />',
  'withFlag(*, $on, $off)',
];
const OPTIONS = {
  ...FLAGS,
  import: [FLAGS.import, ...gates.map((name) => ({ module: 'ui', name }))],
  prune: true,
};
const HEAD = "import { Feature, Toggle, withFlag } from 'ui'; import { isEnabled } from 'flags';\n";
const h = (tag, props, ...children) => [
  typeof tag === 'string' ? tag : 'gate',
  ...(props?.key ? [props.key] : []),
  ...children,
];
const jsx = {
  file: 'a.jsx',
  globals: { h, React: { Fragment: '' } },
  modules: { ui: { Feature() {}, Toggle: { Switch() {} } }, 'solid-js': {} },
};

afterEach(() => vi.restoreAllMocks());

describe('gates', () => {
  testCases(OPTIONS, HEAD, {
    'the live children': [
      'log(<Feature name="on" fallback={<s />}>a<b /></Feature>)',
      ['["","a",["b"]]'],
      jsx,
    ],
    'a missing side': ['log(<p><Feature name="off"><b /></Feature></p>)', ['["p",null]'], jsx],
    'a key': ['log(<Feature key="k" name="off" fallback={<s />}><b /></Feature>)', ['["s","k"]'], jsx],
    'a call': [
      "const New = () => 'new'; log(withFlag('off', New, 'old'))",
      ['old'],
      { ...jsx, lacks: ['new'] },
    ],
    'a value': [
      "log(<Toggle.Switch is={!isEnabled('on')} show={<b />} otherwise={<s />} />)",
      ['["s"]'],
      jsx,
    ],
    'a value, in a gate that stays': [
      "log(<Toggle.Switch is={isEnabled('on')} show={() => 1} otherwise={<s>dead</s>} />)",
      ['["gate"]'],
      { ...jsx, lacks: ['dead'] },
    ],
    "Solid's Show": [
      "import { Show } from 'solid-js'; log(<Show when={isEnabled('off')} fallback={<s />}><b /></Show>)",
      ['["s"]'],
      jsx,
    ],
  });

  test.each([{ jsxFactory: 'h' }, { jsx: 'automatic' }, { jsx: 'automatic', jsxDev: true }])(
    'after JSX was compiled with %j',
    async (how) => {
      const { code } = transformSync(
        `${HEAD}log(<Feature key="k" name="off" fallback={<s />}><b /></Feature>)`,
        { loader: 'jsx', ...how },
      );
      const make = (tag, _, key) => h(tag, { key });
      const modules = {
        ui: {},
        'react/jsx-runtime': { jsx: make },
        'react/jsx-dev-runtime': { jsxDEV: make },
      };
      expect(await run(compile(code, OPTIONS), { ...jsx, modules })).toEqual(['["s","k"]']);
    },
  );

  test.each([
    ['<Feature name="off" {...rest} />', 'a spread'],
    ['<Feature name="off" once />', '"once"'],
    ['<Feature name="on">{render}</Feature>', 'render function'],
  ])('%s stays, with a warning', (code, reason) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(compile(`${HEAD}log(${code})`, OPTIONS, { file: 'a.jsx' })).toContain('<Feature');
    expect(warn.mock.calls[0][0]).toContain(reason);
  });

  test.each([
    ['<Feature name={*}', 'is malformed'],
    ['<Feature name={*} />', 'neither "\\$on" nor "\\$off"'],
    ['<Feature children={$on} />', 'needs either'],
    ['withFlag(*, $on, $on)', 'more than one "\\$on"'],
    ['withFlag(*, $yes)', 'has "\\$yes"'],
  ])('the pattern %s is refused', (name, reason) =>
    expect(() => compile('', { import: { module: 'ui', name } })).toThrow(new RegExp(reason)),
  );
});

describe('values', () => {
  const features = {
    ...FEATURES,
    layout: { value: 'grid' },
    menu: { value: { on: false, items: ['a'] } },
    none: { value: null },
  };
  testCases({ ...FLAGS, features, prune: true }, "import { isEnabled as read } from 'flags';\n", {
    'a comparison': [
      "const v = read('layout'); log(v === 'list' ? 'dead' : v)",
      ['grid'],
      { lacks: ['dead'] },
    ],
    'a member': [
      "log(read('menu').items[0], read('menu').on && 'dead', read('none')?.a.b)",
      ['a false undefined'],
      { lacks: ['dead'] },
    ],
    'an object is the same in each call': [
      "function f() { const menu = read('menu'); if (menu.on) log('dead'); return 1 } const g = () => read('menu'); log(g() === g(), f())",
      ['true 1'],
      { lacks: ['dead'] },
    ],
    'a worklet calls no helper of ours': [
      "function f() { 'worklet'; return read('menu') } log(Function(`return ${f}`)()().items)",
      ['["a"]'],
    ],
    'the runtime gets no values': ['log(Object.keys(__FLAGFOLD_FEATURES__))', ['["on","dyn"]']],
  });

  test.each([
    ["if (read('layout')) log(1)", true],
    ["log(read('on') as Variant)", true],
    ["const v = read('on'); log(v as unknown as 'a' | 'b')", true],
    ["log(read('on') as boolean | undefined)", false],
  ])('%s is left: %s', (code, isLeft) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const output = compile(
      `import { isEnabled as read } from 'flags'; ${code}`,
      { ...FLAGS, features },
      { file: 'a.ts' },
    );
    expect([output.includes('read('), warn.mock.calls.length > 0]).toEqual([isLeft, isLeft]);
  });
});
