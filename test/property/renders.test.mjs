// A folded gate renders what the gate rendered: generated trees, several renders each, under the real React and Preact.
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { Window } from 'happy-dom';
import vm from 'node:vm';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { require } from '../support/babel.mjs';
import { compile, FEATURES } from '../support/compile.mjs';
import { retireText } from '../support/retire.mjs';

const SEEDED = {
  seed: Number(process.env.SEED ?? 25),
  numRuns: Number(process.env.RUNS ?? 100),
  endOnFailure: true,
};
const GATES = [
  '<Feature name={*} children={$on} fallback={$off} />',
  '<When is={$if} show={$on} otherwise={$off} />',
];
const OPTIONS = {
  import: ['isEnabled', ...GATES].map((name) => ({ module: 'ui', name })),
  features: FEATURES,
  prune: true,
};
const HEAD = "import { Box, Feature, Form, isEnabled, Tabs, When } from 'ui';\n";

/** Writes a component of `n`. Each `Form` shows the id with which it was mounted, so state that crosses over shows. */
function writeApp([size, numbers], names) {
  let [position, serial] = [0, 0];
  const pick = (list) => list[(numbers[position++] ?? 0) % list.length];
  const any = (...makers) => pick(makers)();
  const key = () => pick(['', '', '', ' key={n}', ' key="k"']);
  const form = () => `<Form${key()} id={${serial++} + n / 10} />`;
  const flag = () => JSON.stringify(pick(names));
  const gate = (depth, own = key()) =>
    any(
      () => `<Feature${own} name=${flag()}>${children(depth)}</Feature>`,
      () =>
        `<Feature${own} name=${flag()} fallback=${pick([() => '"old"', () => `{${element(depth - 1)}}`])()}>${children(depth)}</Feature>`,
      () =>
        `<When${own} is={isEnabled(${flag()})} show={${element(depth - 1)}}${pick(['', ' otherwise="old"'])} />`,
      () =>
        `<Feature name=${flag()}>${pick(['Text &amp; more', form(), names.includes('dyn') ? '{(isOn) => (isOn ? <b /> : <i />)}' : ''])}</Feature>`,
    );
  const element = (depth) =>
    depth <= 0
      ? form()
      : any(
          form,
          () => gate(depth),
          () => gate(depth),
          () => `<p>${children(depth)}</p>`,
          () => `<>${children(depth)}</>`,
          () => `<Tabs><Form id={0} />${gate(depth, '')}</Tabs>`,
          () => `<Box icon={${gate(depth)}} />`,
        );
  const child = (depth) =>
    any(
      () => element(depth - 1),
      () => gate(depth - 1),
      () => 'text',
      () => `{n === 2 ? ${element(depth - 1)} : ${element(depth - 1)}}`,
      () => `{n !== 2 && ${element(depth - 1)}}`,
    );
  /** Siblings with one key are a fault in any tree, so each keeps its key only if no earlier sibling has one. */
  const children = (depth) => {
    if (depth <= 0) return form();
    const all = Array.from({ length: pick([1, 1, 2, 3]) }, () => child(depth));
    return all
      .map((each, index) =>
        index === 0
          ? each
          : each.replace(/ key=\{n\}/g, ` key={n + ${index}0}`).replace(/ key="k"/g, ` key="k${index}"`),
      )
      .join('');
  };
  const body = pick([true, true, false])
    ? `<div>${children(size)}</div>`
    : `n === 2 ? ${element(2)} : ${element(2)}`;
  return `${HEAD}export default ({ n }) => ${body};\n`;
}

function uiFor({ Children, cloneElement, createElement: h, useState }) {
  const isEnabled = (name) => name !== 'off';
  return {
    isEnabled,
    Feature: ({ name, children, fallback }) =>
      typeof children === 'function'
        ? children(isEnabled(name))
        : ((isEnabled(name) ? children : fallback) ?? null),
    When: ({ is, show, otherwise }) => (is ? show : otherwise) ?? null,
    Form: ({ id }) => h('u', null, useState(id)[0]),
    Tabs: ({ children }) =>
      h(
        'ul',
        { title: Children.toArray(children).length },
        Children.map(children, (child) => cloneElement(child, { index: 1 })),
      ),
    Box: ({ icon }) => (icon ? h('s', null, icon) : h('hr')),
  };
}

const RUNTIMES = {
  react(container) {
    const root = require('react-dom/client').createRoot(container);
    return [require('react'), (element) => void require('react').act(() => root.render(element))];
  },
  preact: (container) => [
    require('preact/compat'),
    (element) => require('preact').render(element, container),
  ],
};

/** The DOM after each of four renders. */
function domOf(code, runtime) {
  const container = globalThis.document.createElement('div');
  const [library, render] = RUNTIMES[runtime](container);
  const module = { exports: {} };
  const compiled = transformSync(code, {
    loader: 'jsx',
    format: 'cjs',
    jsx: 'automatic',
    jsxImportSource: runtime,
  });
  vm.compileFunction(compiled.code, ['module', 'require'])(module, (id) =>
    id === 'ui' ? uiFor(library) : require(id),
  );
  return [1, 2, 3, 1].map(
    (n) => (render(library.createElement(module.exports.default, { n })), container.innerHTML),
  );
}

beforeAll(() => {
  const window = new Window();
  vi.stubGlobal('window', window);
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  vi.stubGlobal('navigator', window.navigator);
  vi.stubGlobal('document', window.document);
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  vi.spyOn(console, 'error').mockImplementation(() => {});
});
afterAll(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

const choices = fc.tuple(
  fc.constantFrom(1, 2, 3),
  fc.array(fc.nat(1000), { minLength: 200, maxLength: 200 }),
);
const gatesIn = (code) => code.match(/name(=|: )"(on|off)"/g)?.length ?? 0;

describe.each(Object.keys(RUNTIMES))('under %s', (runtime) => {
  // Preact lets a new element take over a sibling of its type, which a folded gate and one that stays no longer share.
  const names = ['on', 'off', 'on', 'off', ...(runtime === 'react' ? ['dyn'] : [])];
  const apps = choices.map((each) => writeApp(each, names));
  const toCalls = (code) =>
    transformSync(code, { loader: 'jsx', jsx: 'automatic', jsxImportSource: runtime }).code;

  test.each([
    ['JSX', (code) => code],
    ['JSX that is compiled to calls', toCalls],
  ])('a build of %s shows the same DOM', (_, first) => {
    let [before, after] = [0, 0];
    fc.assert(
      fc.property(apps, (code) => {
        const output = compile(first(code), OPTIONS, { file: 'a.jsx' });
        expect(domOf(output, runtime), `${code}\n${output}`).toEqual(domOf(code, runtime));
        [before, after] = [before + gatesIn(code), after + gatesIn(output)];
      }),
      SEEDED,
    );
    expect(after).toBeLessThan(before / 3);
  });

  test('retire shows the same DOM, or names the place', () => {
    let unnamed = 0;
    fc.assert(
      fc.property(apps, (code) => {
        const { text, notes } = retireText(code, 'a.jsx', undefined, OPTIONS);
        if (notes.length > 0) return;
        unnamed += text !== code;
        expect(domOf(text, runtime), `${code}\n${text}`).toEqual(domOf(code, runtime));
      }),
      SEEDED,
    );
    expect(unnamed).toBeGreaterThan(SEEDED.numRuns / 20);
  });
});
