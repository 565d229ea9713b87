// The text that `retire` leaves. Each result must also do what the original does with the flags set.
import { describe, expect, test } from 'vitest';
import { FEATURES } from '../../support/compile.mjs';
import { IMPORT, isEnabled, surroundings, testEdits, withFlags } from '../../support/edits.mjs';
import { retireText } from '../../support/retire.mjs';
import { run } from '../../support/run.mjs';

describe('tokens stay apart', () => {
  testEdits({
    'two minus signs start a statement': ['log(a)\n;-(OFF ? 1 : -log(b))', 'log(a)\n;- -log(b)'],
    'two plus signs start a statement': ['log(a)\n;+(OFF ? 1 : +log(b))', 'log(a)\n;+ +log(b)'],
    'an "in" in the head of a loop': [
      'for (let n = ON ? 0 in(ON ? items : 0) : 0; !n; n = 1) log(n);',
      'for (let n = (0 in items); !n; n = 1) log(n);',
    ],
    'a name of two code units': [
      'var 𝒳 = a; log(void(ON ? 𝒳 : 0), (ON ? 𝒳 : 0)in items);',
      'var 𝒳 = a; log(void 𝒳, 𝒳 in items);',
    ],
    'a name with an escape': [
      'log(void(ON ? \\u0061 : 0), (ON ? \\u{61} : 0)in items);',
      'log(void \\u0061, \\u{61} in items);',
    ],
    'a number that ends in a dot': ['log((ON ? 1. : 0)in items);', 'log(1. in items);'],
    'a non-null assertion': ['log((ON ? a! : 0)==a);', 'log(a! ==a);'],
    'angle brackets': ['log(a<(ON ? <i/> : 0), (ON ? <i/> : 0)>a);', 'log(a< <i/>, <i/>>a);'],
    'type arguments before an operator': ['log((ON ? a<string> : 0) + b);', 'log((a<string>) + b);'],
    'the first declarator goes': ['const{on}={on:ON},c=a;log(on?c:b);', 'const c=a;log(c);'],
    'a declarator goes with its comment': ['let/**/on=ON,c=a;log(on?c:b);', 'let c=a;log(c);'],
    'but text in JSX gains none': ['log(<i>a{OFF&&b}c{a}{OFF&&b}d</i>);', 'log(<i>ac{a}d</i>);'],
    'but a spread needs no space': ['log(...(ON ? a : b));', 'log(...a);'],
  });
});

describe('statements that end together share one semicolon', () => {
  testEdits({
    'before "else"': [
      'if (a) l: if (ON) log(a); /* kept */ else log(b); else log(1);',
      'if (a) l: log(a); /* kept */ else log(1);',
    ],
    'before "while"': [
      'do for (const n of b) if (ON) log(n); /* kept */ else log(a); while (!a);',
      'do for (const n of b) log(n); /* kept */ while (!a);',
    ],
    'in a file without semicolons': [
      "log('1')\n".repeat(5) + "if (a) l: !isEnabled('on', a ? log(a) : b);else log(b)",
      "log('1')\n".repeat(5) + 'if (a) l: a ? log(a) : b; else log(b)',
      'stays for its side effects',
    ],
  });
});

describe('statements', () => {
  testEdits({
    'a branch moves left with its comments': [
      'if (ON) {\n  // new\n  log(a);\n\n  log(b); // last\n} else {\n  // old\n  log(0);\n}',
      '// new\nlog(a);\n\nlog(b); // last',
    ],
    'a template keeps its lines': ['if (ON) {\n\tlog(`a\n\t\tb`);\n}', 'log(`a\n\t\tb`);'],
    'no run of empty lines is left': [
      'log(a);\n\n// the old way\nif (OFF) log(0);\n\nlog(b);',
      'log(a);\n\nlog(b);',
    ],
    'statements do not fuse': ['log(a)\nif (ON) {\n  [b].map(log)\n}', 'log(a)\n;[b].map(log)'],
    'a block does not make an arrow of the parentheses before it, for tsc': [
      'let n\n;({ n } = a)\nif (ON) {\n  const n = 2\n  log(n)\n}',
      'let n\n;({ n } = a)\n;{\n  const n = 2\n  log(n)\n}',
    ],
    'braces stay where a name would clash': [
      'const n = 1;\nif (ON) {\n  const n = 2;\n  log(n);\n}\nlog(n);',
      'const n = 1;\n{\n  const n = 2;\n  log(n);\n}\nlog(n);',
    ],
    'code after an exit goes': [
      'log(useMemo(() => {\n  if (ON) return a;\n  return b;\n}));',
      'log(useMemo(() => {\n  return a;\n}));',
    ],
    'a case goes from a switch that is the body of an if': [
      'if (a) switch (true) {\n  case OFF: var n = 1; break;\n  case !!b: log(n);\n}',
      'if (a) {\n  var n;\n  switch (true) {\n    case !!b: log(n);\n  }\n}',
    ],
    'a helper goes from the case that is left of a switch': [
      'switch (ON) {\n  case false:\n    log(old);\n    break;\n  default:\n    log(a);\n    function old() {}\n}',
      'log(a);',
    ],
    'braces go with the last name that needed them': [
      'if (ON) {\n  const n = 1;\n  log(OFF ? n : a);\n}',
      'log(a);',
    ],
    'an else if moves up': ['if (OFF) log(0);\nelse if (a) log(a);', 'if (a) log(a);'],
    'a helper goes with its last use': [
      '/** Old. */\nfunction old() {}\n\nlog(ON ? a : old());',
      '\nlog(a);',
    ],
    'an effect stays': ['if (log(a) || ON) log(b);', 'log(a);\nlog(b);', 'stays for its side effects'],
    'a hook that fed the dead branch stays': [
      'const data = useQuery();\nif (OFF) log(data);',
      'useQuery();',
      'Nothing uses the result',
    ],
    'other things that a build rewrites stay': [
      'if (ON) log(typeof __DEV__, typeof invariant);',
      'log(typeof __DEV__, typeof invariant);',
    ],
  });
});

describe('expressions', () => {
  testEdits({
    'a variable is inlined': ['const fresh = ON;\nlog(fresh ? a : b);', 'log(a);'],
    'needless parentheses go': ['log((ON && a) || b, !(OFF || a));', 'log(a || b, !a);'],
    'needed parentheses stay': ['log((ON ? a || b : 0).length);', 'log((a || b).length);'],
    spreads: ['log([a, ...(ON ? [b] : [])], { a, ...(OFF && { b }) });', 'log([a, b], { a });'],
    'a list that is filtered': ['log([a, OFF && b].filter(Boolean));', 'log([a].filter(Boolean));'],
    'a template': ["log(`btn ${ON ? 'new' : 'old'}`);", 'log(`btn new`);'],
    'a value that is passed on': ['log(ON);', 'log(true);', 'now always true'],
  });
});

describe('JSX', () => {
  testEdits({
    children: [
      'log(\n  <div>\n    {ON && <a />}\n    {OFF && <b />}\n  </div>,\n);',
      'log(\n  <div>\n    <a />\n  </div>,\n);',
    ],
    attributes: [
      "log(<p id=\"i\" className={ON ? 'x' : 'y'} hidden={ON} />);",
      'log(<p id="i" className="x" hidden />);',
    ],
    text: ["log(<p>{ON ? 'New' : 'Old'}</p>);", 'log(<p>New</p>);'],
    'a count that may be rendered': [
      'log(<p>{items.length && OFF}</p>);',
      'log(<p>{items.length && false}</p>);',
      'always falsy',
    ],
  });
});

describe('comments', () => {
  testEdits({
    'above the live "?" and ":"': [
      'log(\n  ON\n    // new\n    ? a\n    // old\n    : b,\n  OFF\n    ? a\n    // @ts-expect-error\n    : b,\n);',
      'log(\n  // new\n  a,\n  // @ts-expect-error\n  b,\n);',
    ],
    'above the live "else"': ['if (OFF) {\n  log(a);\n}\n// why\nelse {\n  log(b);\n}', '// why\nlog(b);'],
    'after an inlined variable': ['const on = ON; // see #12\nlog(on ? a : b);', '// see #12\nlog(a);'],
    'a directive that may have been about the dead side': [
      '// @ts-expect-error\nlog(ON ? a : b.c);',
      '// @ts-expect-error\nlog(a);',
      'This directive',
    ],
  });
});

describe('what tsc would newly refuse', () => {
  testEdits({
    'a comparison with a decided text': [
      "const mode = ON ? 'grid' : 'list';\nlog(mode === 'list' ? a : mode);",
      "const mode = 'grid';\nlog(mode);",
    ],
    'a member of nothing': [
      'const promo = OFF ? { code: 1 } : undefined;\nlog(promo?.code ?? a);',
      'log(a);',
    ],
    'a function that loses its last value': [
      'log(useMemo(() => {\n  if (!OFF) {\n    return;\n  }\n  const n = a;\n  return n;\n}));',
      'log(useMemo(() => {\n  return undefined;\n}));',
    ],
    'and one that then runs to its end': [
      'log(useMemo(() => {\n  // first\n  log(b);\n  if (OFF) return a;\n}));',
      'log(useMemo(() => {\n  // first\n  log(b);\n  return undefined;\n}));',
    ],
    'a spread that can only be false': [
      'log({ a, ...(isPaid() && OFF && { b }) });',
      'log({ a, ...(isPaid() && {}) });',
      'adds nothing',
    ],
    'a key that a spread overwrites': ['log({ a: 1, b, ...(ON && { a: 2 }) });', 'log({ a: 2, b });'],
    "a component's only child": [
      'log(<Tabs>{OFF && <a />}</Tabs>);',
      'log(<Tabs>{null}</Tabs>);',
      'no content',
    ],
    "one of a component's children": [
      'log(<Tabs>{OFF && <a />}<b /></Tabs>);',
      'log(<Tabs><b /></Tabs>);',
      'by position',
    ],
  });
});

describe('what a reviewer would simplify', () => {
  testEdits({
    '"&& true" where a variable is only tested': [
      'const shows = a && ON;\nif (shows) log(b);',
      'const shows = a;\nif (shows) log(b);',
    ],
    '"&& false" likewise': [
      'const n = a;\nconst shows = n && OFF;\nlog(shows ? a : n);',
      'const n = a;\nlog(n);',
    ],
    'but not where the value is read': ['log(a && ON);', 'log(a && true);', 'changes the value'],
    'a styled component and hooks': [
      "import styled from '@emotion/styled';\nimport { useRef, useState } from 'react';\nconst Box = styled('a')({});\nconst ref = useRef();\nconst [n, setN] = useState(0);\nlog(OFF ? [Box, ref, n, setN] : a);",
      'log(a);',
    ],
    'a comma expression': [
      'const view = <p>{isPaid() && OFF ? <a /> : null}</p>;\nlog(view);',
      'isPaid();\nconst view = <p></p>;\nlog(view);',
      'stays for its side effects',
    ],
    'a search whose result only the dead side used': [
      'const list = [1];\nconst found = list.find((item) => item === list[0]);\nlog(OFF ? found : b);',
      'log(b);',
    ],
    'a dependency that the function no longer reads': [
      "import { useMemo } from 'react';\nconst [n, m] = a;\nlog(n, useMemo(() => (OFF ? n : m), [n, m, b]));",
      "import { useMemo } from 'react';\nconst [n, m] = a;\nlog(n, useMemo(() => m, [m, b]));",
    ],
    'a filter that passes all': ['log([a].filter(() => ON).join());', 'log([a].join());'],
    'a property that can be short': ['log({ a: ON && a });', 'log({ a });'],
    'a let that is no longer assigned': [
      'let n = a;\nif (OFF) n = b;\nlog(n);',
      'let n = a;\nlog(n);',
      'may be a const',
    ],
    'a fragment around one expression': ['log(<>{OFF && <a />}{b}</>);', 'log(<>{b}</>);', 'one child'],
    'a switch whose live case falls through a dead one': [
      'switch (true) {\n  case !!a:\n    log(a);\n  case OFF:\n    log(b);\n}',
      'switch (true) {\n  case !!a:\n    log(a);\n    log(b);\n}',
    ],
    'the end of an array pattern': ['const [n, m] = a;\nlog(OFF ? m : n);', 'const [n] = a;\nlog(n);'],
    'a fragment around one child': ['log(<>{OFF && <a />}<b /></>);', 'log(<b />);'],
    'a cast in a spread': ['log([a, ...((ON ? [b] : []) as string[])]);', 'log([a, b as string]);'],
    'a private field that is only written': [
      'class A {\n  #n = 0;\n  f() {\n    this.#n = 1;\n    return OFF ? this.#n : a;\n  }\n}\nlog(new A().f());',
      'class A {\n  #n = 0;\n  f() {\n    this.#n = 1;\n    return a;\n  }\n}\nlog(new A().f());',
      'Nothing reads #n',
    ],
  });
});

test.each([
  [
    'useFlags().*',
    "import { useFlags } from 'flags';\nconst { on, dyn } = useFlags();\nlog(on ? dyn : 0);\n",
    "import { useFlags } from 'flags';\nconst { dyn } = useFlags();\nlog(dyn);\n",
  ],
  ['*', "import { on } from 'flags';\nimport 'm';\nlog(on ? 1 : 0);\n", "import 'm';\nlog(1);\n"],
])('the pattern %s', async (name, before, after) => {
  const { text } = retireText(
    before,
    'a.js',
    { on: 'enabled' },
    {
      import: { module: 'flags', name },
      features: FEATURES,
    },
  );
  expect(text).toBe(after);
  expect(await run(text, surroundings)).toEqual(await run(before, surroundings));
});

test('an import without spaces becomes an import of types', () => {
  const { text } = retireText("import{isEnabled,type T}from'flags';let t:T=isEnabled('on');", 'a.ts');
  expect(text).toBe("import type {T}from'flags';let t:T=true;");
});

test('Flow', () => {
  const code = `// @flow\n${IMPORT}export const f = (a: ?string): mixed => (isEnabled('on') ? (a: any) : 0);\n`;
  expect(retireText(code, 'a.js').text).toBe('// @flow\nexport const f = (a: ?string): mixed => (a: any);\n');
});

test('code that is moved behind a line comment gets a line of its own, and no stray semicolon', async () => {
  const code =
    IMPORT +
    withFlags(
      'switch (true) {\n  case !!a:\n    log(a) // first\n  case OFF:\n    log({\n      [b]: 1\n    })\n}',
    );
  const { text } = retireText(code, 'a.tsx');
  expect(text).toContain('// first');
  expect(await run(text, surroundings)).toEqual(['a', '{"b":1}']);
});

test('a gate reads only the truth of its test', () => {
  const gate = { module: 'flags', name: '<When is={$if} show={$on} />' };
  const options = { import: [{ module: 'flags', name: 'isEnabled' }, gate], features: FEATURES };
  const code = withFlags(
    "import { isEnabled, When } from 'flags';\nlog(<When is={a && ON} show={b && ON} />);\n",
  );
  expect(retireText(code, 'a.tsx', { on: 'enabled' }, options).text).toBe(
    "import { When } from 'flags';\nlog(<When is={a} show={b && true} />);\n",
  );
});

test.each([
  ["isEnabled('on', log(a))", '((_0: unknown) => true)(log(a))'],
  ["pick('on', { a }, b, log(a))", '((_0: unknown) => ({ a }))(log(a))'],
  ["pick('on', <b>{items.length}</b>, b, log(a))", '((_0: unknown) => <b>{items.length}</b>)(log(a))'],
  ["pick('on', await b, a, log(a))", '(log(a), await b)'],
  ["pick('on', _0, a, log(a))", '(log(a), _0)'],
])('an argument that no statement can hold still runs first: %s', async (before, after) => {
  const targets = ['isEnabled', 'pick(*, $on, $off, _)'].map((name) => ({ module: 'flags', name }));
  const body = (value) => `const _0 = b, f = async () => a && ${value};\nf().then(log);\n`;
  const code = `import { isEnabled, pick } from 'flags';\n${body(before)}`;
  const { text, notes } = retireText(
    code,
    'a.tsx',
    { on: 'enabled' },
    { import: targets, features: FEATURES },
  );
  expect(text).toContain(body(after));
  expect(notes.map(({ message }) => message)).toContainEqual(expect.stringContaining('must still run'));
  const world = { ...surroundings, modules: { flags: { isEnabled, pick: (_, on) => on } } };
  const logs = await run(text, world);
  expect(logs).toHaveLength(2);
  expect(logs).toEqual(await run(code, world));
});
