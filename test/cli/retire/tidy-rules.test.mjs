// Each rule of `retire`'s table, where it applies, and on look-alikes that must stay.
import { describe, expect, test } from 'vitest';
import { require } from '../../support/babel.mjs';
import { IMPORT, testEdits, withFlags } from '../../support/edits.mjs';
import { retireText } from '../../support/retire.mjs';

const { VALUE_RULES, PLACE_RULES } = require('./build/cli/retire/tidy/index.js');

const MEMO = "import { useMemo as memo } from 'react';\n";
const CHAIN =
  'const chain = (list) => ({ filter: (f) => chain(list.filter(f)), some: () => list.length, list });\n';
const ALWAYS = 'now always';

/** A case is what is written, what is left, and the note if there is one. `…` repeats the lines before the last. */
const RULES = {
  inlineBoolean: {
    applies: [['const on = ON;\nlog(on);', 'log(true);', ALWAYS]],
    stays: [
      ['const limit = ON ? 10 : 20;\nlog(limit);', 'const limit = 10;\nlog(limit);'],
      ['const on = true;\nlog(ON ? on : a);', '…log(on);'],
    ],
  },
  dropAwait: {
    applies: [['(async () => log(await ON))();', '(async () => log(true))();', ALWAYS]],
    stays: [['(async () => log(await true, ON ? a : b))();', '(async () => log(await true, a))();']],
  },
  dropConstantOperand: {
    applies: [
      ['log(a > b && ON);', 'log(a > b);'],
      ['log([a].includes(b) && ON);', 'log([a].includes(b));'],
    ],
    stays: [
      [`${CHAIN}log(chain([a]).some() && ON);`, '…log(chain([a]).some() && true);', 'changes the value'],
    ],
  },
  dropFilter: {
    applies: [
      [
        'const list = [a, b];\nlist.filter(() => ON).forEach(() => log(list.pop()));',
        '…[...list].forEach(() => log(list.pop()));',
      ],
      [
        'log(((list: string[]) => list.filter(() => ON))([a]));',
        'log(((list: string[]) => [...list])([a]));',
      ],
    ],
    stays: [
      [`${CHAIN}log(chain([a]).filter(() => ON).list);`, '…log(chain([a]).filter(() => true).list);', ALWAYS],
    ],
  },
  joinTemplate: {
    applies: [["log(`a ${ON ? 'x' : 'y'}`);", 'log(`a x`);']],
    stays: [
      ["log(String.raw`a ${ON ? 'x' : 'y'}`);", "log(String.raw`a ${'x'}`);"],
      ["log(`$${ON ? '{a}' : 'y'}`);", "log(`$${'{a}'}`);"],
    ],
  },
  mergeOverwritten: {
    applies: [['log({ a: 1, ...(ON && { a: 2 }) });', 'log({ a: 2 });']],
    stays: [
      ['log({ a: log(1), ...(ON && { a: 2 }) });', 'log({ a: log(1), ...{ a: 2 } });', 'always overwrites'],
    ],
  },
  writeShorthand: {
    applies: [['log({ a: ON && a });', 'log({ a });']],
    stays: [['log({ [a]: ON && a });', 'log({ [a]: a });']],
  },
  dropFragment: {
    applies: [
      ["import { Fragment } from 'react';\nlog(<Fragment>{OFF && <a />}<b /></Fragment>);", '…log(<b />);'],
    ],
    stays: [
      [
        "const Fragment = 'box';\nlog(<Fragment>{OFF && <a />}<b /></Fragment>);",
        '…log(<Fragment><b /></Fragment>);',
        'by position',
      ],
    ],
  },
  keepSpreadTyped: {
    applies: [['log({ ...(isPaid() && OFF) });', 'log({ ...(isPaid() && {}) });', 'adds nothing']],
    stays: [['log({ ...(ON && isPaid()) });', 'log({ ...isPaid() });']],
  },
  inlineSpread: {
    applies: [['log([a, ...(ON ? [b] : [])]);', 'log([a, b]);']],
    stays: [
      ['log([a, ...(ON ? [, b] : [])]);', 'log([a, ...[, b]]);'],
      ['log({ ...(ON && { get a() { return 1; } }) });', 'log({ ...{ get a() { return 1; } } });'],
    ],
  },
  dropClassName: {
    applies: [["import join from 'clsx';\nlog(join(a, OFF && b));", '…log(join(a));']],
    stays: [['const cx = (wide, n) => [wide, n];\nlog(cx(OFF, 4));', '…log(cx(false, 4));', ALWAYS]],
  },
  dropDependency: {
    applies: [[`${MEMO}log(memo(() => a, [ON, a]));`, '…log(memo(() => a, [a]));']],
    stays: [
      [
        "import { useReducer } from 'react';\nlog(useReducer(() => a, [ON, 0]));",
        '…log(useReducer(() => a, [true, 0]));',
        ALWAYS,
      ],
      [
        'const useMemo = (_, list) => list;\nlog(useMemo(() => a, [ON]));',
        '…log(useMemo(() => a, [true]));',
        ALWAYS,
      ],
    ],
  },
  dropFilteredItem: {
    applies: [["import { compact } from 'lodash';\nlog(compact([a, OFF && b]));", '…log(compact([a]));']],
    stays: [
      ['const compact = (list) => list;\nlog(compact([OFF, a]));', '…log(compact([false, a]));', ALWAYS],
      [
        'const Boolean = () => 1;\nlog([OFF, a].filter(Boolean));',
        '…log([false, a].filter(Boolean));',
        ALWAYS,
      ],
    ],
  },
  shortenAttribute: {
    applies: [
      ['log(<p hidden={ON} />);', 'log(<p hidden />);'],
      ['log(<Tabs hasCart={ON} />);', 'log(<Tabs hasCart />);', ALWAYS],
    ],
    stays: [
      ['log(<p {...{ id: a }} id={OFF ? b : undefined} />);', 'log(<p {...{ id: a }} id={undefined} />);'],
    ],
  },
  quoteAttribute: {
    applies: [["log(<p id={ON ? 'x' : 'y'} />);", 'log(<p id="x" />);']],
    stays: [["log(<p id={ON ? '&lt;' : 'y'} />);", "log(<p id={'&lt;'} />);"]],
  },
  inlineAttributes: {
    applies: [['log(<p {...(ON && { id: a })} />);', 'log(<p id={a} />);']],
    stays: [['log(<p {...(ON && { [a]: b })} />);', 'log(<p {...{ [a]: b }} />);']],
  },
  unwrapChild: {
    applies: [
      ['log(<p>Send {ON && <>a <b>gift</b></>} today</p>);', 'log(<p>Send a <b>gift</b> today</p>);'],
      [
        'log(((isNew: boolean) => <p>{isNew && OFF && <b />}</p>)(!a));',
        'log(((isNew: boolean) => <p></p>)(!a));',
        'no longer used',
      ],
    ],
    stays: [
      [
        'const unread = items.length;\nlog(<p>{unread && OFF && <b />}</p>);',
        '…log(<p>{unread && false}</p>);',
        'always falsy',
      ],
      ["log(<p>A&{ON ? 'amp;' : ''}</p>);", "log(<p>A&{'amp;'}</p>);"],
      ['log(<p>a\n{ON && <>b</>}</p>);', 'log(<p>a\n<>b</></p>);'],
      ['log(<Tabs>{ON && <><a /><b /></>}</Tabs>);', 'log(<Tabs><><a /><b /></></Tabs>);'],
    ],
  },
  dropEmptyBranch: {
    applies: [['const n = log(b);\nlog(n);\nif (n) {\n  if (OFF) log(a);\n}', 'const n = log(b);\nlog(n);']],
    stays: [['if (a) {}\nlog(ON ? a : b);', '…log(a);']],
  },
  returnUndefined: {
    applies: [['log((() => {\n  if (OFF) return a;\n})());', 'log((() => {\n  return undefined;\n})());']],
    stays: [['(() => {\n  if (OFF) log(a);\n  log(b);\n})();', '(() => {\n  log(b);\n})();']],
  },
  dropLastReturn: {
    applies: [['(() => {\n  log(a);\n  if (ON) return;\n  log(b);\n})();', '(() => {\n  log(a);\n})();']],
    stays: [['(() => {\n  log(ON ? a : b);\n  return;\n})();', '(() => {\n  log(a);\n  return;\n})();']],
  },
};

describe.each(Object.keys({ ...VALUE_RULES, ...PLACE_RULES }))('%s', (name) => {
  for (const kind of ['applies', 'stays'])
    testEdits(
      Object.fromEntries(
        RULES[name][kind].map(([before, after, note]) => [
          `${kind}: ${before}`,
          [before, after.replace('…', () => before.slice(0, before.lastIndexOf('\n') + 1)), note],
        ]),
      ),
    );
});

describe('beside the table', () => {
  testEdits({
    'a search on an unknown object is named when it goes': [
      'const n = a;\nlog(n.includes(n) && OFF ? a : n);',
      'const n = a;\nlog(n);',
      'includes() was dropped',
    ],
    "an arrow's body takes the side effect of its test": [
      'log((() => (isPaid() && OFF ? a : b))());',
      'log((() => {\n  isPaid();\n  return b;\n})());',
      'side effects',
    ],
  });

  test.each([
    ['const props = { a, ...(OFF && { b }) };\nlog(props.b);', 'has lost b'],
    ['const props = { a, ...(OFF && { b }) };\nlog(props.a);', undefined],
    ['const options = OFF ? { gift: 1 } : {};\nlog(options.gift);', 'has lost gift'],
    ['export function f() {\n  if (OFF) return { a, note: 1 };\n  return { a };\n}', 'has lost note'],
    ['export function f(): Result {\n  if (OFF) return { a, note: 1 };\n  return { a };\n}', undefined],
    ["const list = OFF ? ['a'] : [];\nlog(list);", 'type of this array'],
    ["const list: string[] = OFF ? ['a'] : [];\nlog(list);", undefined],
    ["const list = [];\nif (OFF) list.push('a');\nlog(list);", 'changed list'],
    ["const list = ['b'];\nif (OFF) list.push('a');\nlog(list);", undefined],
    ["log({ layout: variant('on') });", "flag's type"],
    ["log(variant('on') === a);", undefined],
    ['const f = (): JSX.Element => <Feature name="off"><a /></Feature>;', 'now null'],
    ['const f = (): JSX.Element | null => <Feature name="off"><a /></Feature>;', undefined],
  ])('a type that changes is named: %s', (code, note) => {
    const targets = ['isEnabled', 'variant', '<Feature name={*} children={$on} />'].map((name) => ({
      module: 'flags',
      name,
    }));
    const on = code.includes('variant') ? { value: { kind: 'literal', value: 'grid' } } : 'enabled';
    const text = IMPORT.replace('}', ', variant, Feature }') + withFlags(code);
    const { notes } = retireText(
      text,
      'a.tsx',
      { on, off: 'disabled' },
      { import: targets, features: { on: null, off: null } },
    );
    expect(notes.map(({ message }) => message)).toEqual(note ? [expect.stringContaining(note)] : []);
  });
});
