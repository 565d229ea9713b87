import { transformSync } from 'esbuild';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { require } from '../support/babel.mjs';
import { testCases } from '../support/cases.mjs';
import { compile, FEATURES, FLAGS } from '../support/compile.mjs';
import { retireText } from '../support/retire.mjs';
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
/** It keeps the gates that stay as "gate", and the neutral element as "neutral". */
const h = (tag, props, ...children) => [
  typeof tag === 'string' ? tag : tag.name === '_Gate' ? 'neutral' : 'gate',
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
      ['["neutral","a",["b"]]'],
      jsx,
    ],
    'a missing side': ['log(<p><Feature name="off"><b /></Feature></p>)', ['["p",null]'], jsx],
    'a key': [
      'log(<Feature key="k" name="off" fallback={<s />}><b /></Feature>)',
      ['["neutral","k",["s"]]'],
      jsx,
    ],
    'text in an HTML element': ['log(<p><Feature name="on">A &amp; B</Feature></p>)', ['["p","A & B"]'], jsx],
    'nothing, where a component gets it': [
      'log(<Toggle.Switch><Feature name="off">a</Feature></Toggle.Switch>)',
      ['["gate",["neutral"]]'],
      jsx,
    ],
    'a call': [
      "const New = () => 'new'; log(withFlag('off', New, 'old'))",
      ['old'],
      { ...jsx, lacks: ['new'] },
    ],
    'a value': [
      "log(<Toggle.Switch is={!isEnabled('on')} show={<dead />} otherwise={<s />} />, <p><Toggle.Switch is={isEnabled('on')} show='a' /></p>)",
      ['["gate"] ["p","a"]'],
      { ...jsx, lacks: ['dead'] },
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
      const make = (tag, props, key) => h(tag, { key }, ...(props.children ? [props.children] : []));
      const modules = {
        ui: {},
        'react/jsx-runtime': { jsx: make },
        'react/jsx-dev-runtime': { jsxDEV: make },
      };
      expect(await run(compile(code, OPTIONS), { ...jsx, modules })).toEqual(['["neutral","k",["s"]]']);
    },
  );

  test.each([
    ['<Feature name="off" {...rest} />', 'a spread'],
    ['<Feature name="off" once />', '"once"'],
    ['<Feature name="on">{render}</Feature>', 'render function'],
    ['<Feature name="off">{(isOn) => isOn}</Feature>', 'dead side'],
    ['<Feature name="off">{render}</Feature>', 'dead side'],
    [
      "h(Feature, { name: 'off' }, { default: () => 1, fallback: () => 2 }), <Feature name='dyn' />",
      'object of slots',
    ],
    ["<Toggle.Switch is={isEnabled('off')} show={(isOn) => isOn} />, <Feature name='dyn' />", 'dead side'],
    ['a ? <Feature name="on"><A /></Feature> : <Feature name="dyn"><A /></Feature>', 'share its state'],
    [
      '{ a: <Feature name="on"><A /></Feature>, b: <Feature name="dyn"><A /></Feature> }[key]',
      'share its state',
    ],
    ["<Feature name='on'><A /></Feature>); import m from 'mithril'; log(m", 'this JSX runtime'],
  ])('%s stays, with a warning', (code, reason) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(compile(`${HEAD}log(${code})`, OPTIONS, { file: 'a.jsx' })).toContain('<Feature');
    expect(warn.mock.calls[0][0]).toContain(reason);
  });

  test("the neutral element renders its children under Vue's own h", async () => {
    const code = `${HEAD}import { h } from 'vue'; keep(h('p', [h(Feature, { name: 'on' }, <b />), h(Feature, { name: 'off' }, () => h('s'))]))`;
    const output = compile(code, OPTIONS, { file: 'a.jsx' });
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    let tree;
    await run(output, {
      file: 'a.jsx',
      globals: { keep: (node) => (tree = node) },
      modules: { vue: require('vue') },
    });
    expect(await require('vue/server-renderer').renderToString(tree)).toMatch(
      /^<p>(<!--\[-->)?<b><\/b>(<!--\]-->)?<!----><\/p>$/,
    );
  });

  test.each([
    ['<p><Feature name="on">New cart</Feature></p>', "import { h } from 'preact';", '<p>New cart</p>'],
    ['<p><Feature name="on">A <b /></Feature></p>', '/** @jsx jsx */', '<p>{["A ", <b />]}</p>'],
    ['<p><Feature name="on">A <b /></Feature></p>', '', '<p>A <b /></p>'],
    ['<Tabs><Feature name="on"><A /></Feature></Tabs>', '', '<Tabs><A /></Tabs>', 'count, clone or test'],
    ['<p><Feature name="on"><A key={n} /></Feature></p>', '', '<p><A key={n} /></p>', 'keys inside it'],
    [
      '<p>{n ? <Feature name="on"><A /></Feature> : <A />}</p>',
      '',
      '<p>{n ? <A /> : <A />}</p>',
      'share state',
    ],
  ])('retire unwraps %s %s', (before, head, after, note) => {
    const { text, notes } = retireText(
      `${head}\nimport { Feature } from 'ui';\nlog(${before});`,
      'a.jsx',
      undefined,
      OPTIONS,
    );
    expect(text.replaceAll("'", '"')).toContain(`log(${after});`);
    expect(notes.map(({ message }) => message)).toEqual(note ? [expect.stringContaining(note)] : []);
  });

  test.each([
    ['<Feature name={*}', 'is malformed'],
    ['<Feature name={*} />', 'neither "\\$on" nor "\\$off"'],
    ['<Feature children={$on} />', 'needs either'],
    ['withFlag(*, $on, $on)', 'more than one "\\$on"'],
    ['withFlag(*, $yes)', 'the argument "\\$yes"'],
    ['useApi().pick(*, $on, $off)', 'only names may lead'],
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
    'an object is the same in each read': [
      "read('menu').items.push('b'); log(read('menu') === read('menu'), read('menu').items.length)",
      ['true 2'],
    ],
    'the runtime gets no values': ['log(Object.keys(__FLAGFOLD_FEATURES__))', ['["on","dyn"]']],
  });

  test('a write to a value gives a warning', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    compile("import { isEnabled } from 'flags'; const menu = isEnabled('menu'); menu.on = true", {
      ...FLAGS,
      features,
    });
    expect(warn.mock.calls).toEqual([[expect.stringContaining('sees this write')]]);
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
