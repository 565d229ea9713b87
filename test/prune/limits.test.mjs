// What `prune` must not trust, and what TypeScript and React must not keep alive.
import { describe, expect, test } from 'vitest';
import { preset } from '../support/babel.mjs';
import { testCases } from '../support/cases.mjs';
import { compile, FLAGS } from '../support/compile.mjs';
import { run } from '../support/run.mjs';

const PRUNE = { ...FLAGS, prune: true };
const IMPORT = "import { isEnabled } from 'flags';\n";
const TS = { file: 'a.ts', checksScopes: false };
const GONE = { lacks: ['dead'] };

describe('what can change or throw', () => {
  testCases(PRUNE, IMPORT, {
    "a namespace's export let": [
      "namespace N { export let on = isEnabled('off'); export const read = () => (on ? 'new' : 'old') } N.on = true; log(N.read())",
      ['new'],
      TS,
    ],
    'a require inside try': [
      "try { const m = require('m'); if (isEnabled('off')) m.a(); log('there') } catch {}",
      ['loaded m', 'there'],
    ],
    "a class with a static 'prototype'": [
      "try { class A { static ['prototype']() {} } if (isEnabled('off')) new A() } catch (e) { log(e.name) }",
      ['TypeError'],
    ],
  });

  test("a page script's var", () => {
    const output = compile("var on = __DEV__; function read() { return on ? 'new' : 'old' }", {
      dev: false,
      prune: true,
    });
    expect(new Function(`${output}; on = true; return read()`)()).toBe('new');
  });
});

describe('a comment that directs a tool goes with its statement', () => {
  const comments = [
    '/* istanbul ignore next */',
    '// @ts-expect-error',
    '// eslint-disable-next-line no-undef',
  ];
  const caseOf = (comment) => [
    `log(1);\n${comment}\nif (isEnabled('off')) log(2);\nlog(3);`,
    ['1', '3'],
    { lacks: [comment] },
  ];
  testCases(PRUNE, IMPORT, Object.fromEntries(comments.map((comment) => [comment, caseOf(comment)])));
});

describe('TypeScript', () => {
  const more = { ...TS, ...GONE };
  testCases(PRUNE, IMPORT, {
    overloads: [
      "function dead(a: 1): void; function dead(a: any) {} if (isEnabled('off')) dead(1)",
      [],
      more,
    ],
    'an enum': ["enum dead { A = 'a' } if (isEnabled('off')) log(dead.A)", [], more],
    "a parameter's name in a type": [
      "const helper = () => 'dead'; export type F = (helper: string) => void; if (isEnabled('off')) helper()",
      [],
      more,
    ],
  });

  test('an import that is left with types loads nothing', async () => {
    const code = `${IMPORT}import { a, type T } from 'm'; if (isEnabled('off')) a(); log(1 as T)`;
    const presets = [preset('typescript', { onlyRemoveTypeImports: true })];
    expect(compile(code, PRUNE, TS)).toContain("import type { T } from 'm'");
    expect(await run(compile(code, PRUNE, { ...TS, presets }))).toEqual(['1']);
  });
});

describe('components', () => {
  const USE = "if (isEnabled('off')) log(Panel);";
  const wrappers = {
    lazy: "import { lazy } from 'react'; const Panel = lazy(() => import('./dead'));",
    'memo and forwardRef':
      "import React from 'react'; const Panel = React.memo(React.forwardRef(() => 'dead'));",
    'an alias': "import { createContext as make } from 'preact'; const Panel = make('dead');",
    'next/dynamic':
      "import dynamic from 'next/dynamic'; const Panel = dynamic(() => import('./dead'), { ssr: false });",
    Vue: "import { defineAsyncComponent } from 'vue'; const Panel = defineAsyncComponent(() => import('./dead'));",
    Solid: "import { lazy } from 'solid-js'; const Panel = lazy(() => import('./dead'));",
    'displayName and propTypes': `import PropTypes from 'prop-types'; function Panel() {}
      Panel.displayName = 'dead'; Panel.propTypes = { dead: PropTypes.shape({}).isRequired };`,
  };
  testCases(PRUNE, IMPORT, {
    ...Object.fromEntries(Object.entries(wrappers).map(([name, code]) => [name, [code + USE, [], GONE]])),
    "another module's lazy stays": [
      `import { a as lazy } from 'm'; const Panel = lazy(1); ${USE}`,
      ['loaded m', 'm a 1'],
    ],
    'unless it is listed': [
      `import { a } from 'm'; const Panel = a('dead'); ${USE}`,
      [],
      { ...GONE, options: { prune: { pure: [{ module: 'm', name: 'a' }] } } },
    ],
  });
});

describe('values that a flag decides', () => {
  testCases(PRUNE, IMPORT, {
    Boolean: ["log(Boolean(isEnabled('off')) ? 'dead' : 1)", ['1'], GONE],
    await: ["(async () => log((await isEnabled('off')) ? 'dead' : 1))()", ['1'], GONE],
    'a table': ["const show = { cart: isEnabled('off') }; log(show.cart ? 'dead' : 1)", ['1'], GONE],
    'a table that changes': [
      "const show = { cart: isEnabled('off') }; show.cart = 1; log(show.cart ? 2 : 3)",
      ['2'],
    ],
    'a function': ["function isNew() { return isEnabled('off') } log(isNew() ? 'dead' : 1)", ['1'], GONE],
  });
});
