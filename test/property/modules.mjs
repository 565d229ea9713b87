// Writes a program of two files, whose flags pass through exports, gates and values. It type-checks as TypeScript.
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import vm from 'node:vm';

export const FEATURES = {
  on: true,
  off: false,
  dyn: null,
  layout: { value: 'grid' },
  size: { value: { wide: true, n: 2 } },
};
export const TARGETS = [
  { module: './sdk', name: 'isEnabled' },
  { module: './sdk', name: 'variant' },
  { module: './sdk', name: '<Feature name={*} children={$on} fallback={$off} />' },
  { module: './sdk', name: '<When is={$if} show={$on} otherwise={$off} />' },
  { module: './sdk', name: 'withFlag(*, $on, $off)' },
];

export const SDK_TYPES = `export declare function isEnabled(name: string): boolean;
export declare function variant(name: 'layout'): 'grid' | 'list';
export declare function variant(name: 'size'): { wide: boolean; n: number };
export declare function withFlag<T>(name: string, on: T, off: T): T;
export declare function Feature(props: { name: string; children?: unknown; fallback?: unknown }): JSX.Element;
export declare function When(props: { is: boolean; show: unknown; otherwise?: unknown }): JSX.Element;
export declare function Box(props: { children: unknown }): JSX.Element;
declare global {
  function log<T>(id: number, value: T): T;
  const user: { admin: boolean };
  namespace JSX {
    interface Element { tag: string }
    interface IntrinsicElements { [tag: string]: object }
    interface ElementChildrenAttribute { children: object }
  }
}`;

export const choices = fc.array(fc.nat(1000), { minLength: 150, maxLength: 150 });

export function writeModules(numbers) {
  let [position, serial] = [0, 0];
  const pick = (list) => list[(numbers[position++] ?? 0) % list.length];
  const any = (...makers) => pick(makers)();
  const flag = () => `'${pick(['off', 'on', 'dyn', 'off', 'on'])}'`;
  let tests = ['user.admin'];
  /** A gate's dead side goes whole, so it must log nothing. */
  const quietly = (make) => {
    const all = tests;
    tests = all.filter((each) => !each.includes('('));
    const code = make().replaceAll('log(', 'Math.max(').replaceAll('log<boolean>(', 'Object.is(');
    tests = all;
    return code;
  };
  const test = (depth = 2) =>
    any(
      () => `isEnabled(${flag()})`,
      () => pick(tests),
      () => pick(tests.slice(-4)),
      () =>
        pick(["(variant('layout') === 'list')", "(variant('layout') !== 'list')", "variant('size').wide"]),
      ...(depth === 0
        ? []
        : [
            () => `(${test(depth - 1)} ${pick(['&&', '||'])} ${test(depth - 1)})`,
            () => `!${test(depth - 1)}`,
            () => `log<boolean>(${serial++}, ${test(depth - 1)})`,
          ]),
    );
  const tables = [];
  const write = (name) =>
    pick([
      `(${name} as { a: boolean }).a = user.admin;`,
      `Object.assign(${name}, { a: !user.admin });`,
      `const alias${serial}: { a: boolean } = ${name};\nalias${serial++}.a = user.admin;`,
      `[${name} as { a: boolean }][0].a = !user.admin;`,
    ]);
  const table = (name, code) => {
    tables.push(name);
    return [pick([code, code, `${code}\n${write(name)}`]), `${name}.a`];
  };
  const declaration = (name) => {
    const [code, ...reads] = any(
      () => [`const ${name}: boolean = ${test()};`, name],
      () => [`const ${name} = (): boolean => ${test()};`, `${name}()`],
      () => [
        `function ${name}(given: boolean): boolean {\n  if (${test(1)}) return given;\n  return ${pick(['false', 'true', test(1)])};\n}`,
        `${name}(${test(1)})`,
      ],
      () => [
        `const ${name}: Record<'a' | 'b', boolean> = { a: ${test(1)}, b: ${test(1)} };`,
        `${name}.a`,
        `${name}.b`,
      ],
      () => [
        `function ${name}(): { is: boolean } {\n  ${pick(['', `log(${serial++}, 0);`])}\n  const is = ${test()};\n  return { is };\n}`,
        `${name}().is`,
      ],
      () => table(name, `const ${name}: { a: boolean } = { a: ${test(1)} };`),
      () => table(name, `const ${name} = { a: ${test(1)} as boolean } as const;`),
      () => [
        `const ${name} = { a: ${test(1)} as boolean, set: set${name} };\nfunction set${name}(this: { a: boolean }) { this.a = user.admin; }`,
        `(${name}.set() === undefined && ${name}.a)`,
      ],
    );
    tests.push(...reads);
    return code;
  };
  const element = (depth = 2) =>
    depth === 0
      ? `<i id={log(${serial++}, 0)} />`
      : any(
          () => '<b />',
          () => `<p>${children(depth)}</p>`,
          () => `<Box><u />${children(depth)}</Box>`,
          () =>
            `<Feature name=${flag()}${pick(['', ' fallback={<s />}', ' fallback="old"'])}>${quietly(() => children(depth))}</Feature>`,
          () =>
            `<When is={${test()}} show={${pick(['<b />', "'text'", '() => <b />'])}}${pick(['', ' otherwise={<s />}'])} />`,
        );
  const child = (depth) =>
    any(
      () => element(depth - 1),
      () => pick(['a', ' b ', '\n  c\n']),
      () => `{${test(1)} && ${element(depth - 1)}}`,
      () => `{${test(1)} ? ${element(depth - 1)} : ${pick(['null', "'no'", '<><b /></>'])}}`,
    );
  const children = (depth) => Array.from({ length: pick([1, 2, 3]) }, () => child(depth)).join('');
  const statement = (id = serial++) =>
    any(
      () => `log(${id}, ${element()});`,
      () => `log(${id}, ${element()});`,
      (name = pick(tables)) => (name ? `${write(name)}\nlog(${id}, ${name}.a ? 1 : 2);` : ''),
      () => `if (${test()}) log(${id}, 1);\nelse log(${id}, 2);`,
      () => `${declaration(`v${id}`)}\nlog(${id}, ${tests.at(-1)});`,
      () => `const m${id} = ${test(1)} ? 'grid' : 'list';\nlog(${id}, m${id} === 'list' ? 1 : m${id});`,
      () => `const p${id} = ${test(1)} ? { code: 1 } : undefined;\nlog(${id}, p${id}?.code);`,
      () => `log(${id}, { k: 1, ...(${test(1)} && { k: 2 }) }.k);`,
      () => `log(${id}, withFlag<number>(${flag()}, 1, 2));`,
      () => `log(${id}, [1, 2].filter((n) => ${test(1)} || n > 1));`,
      () =>
        `switch (variant('layout')) {\n  case 'grid':\n    log(${id}, 1);\n  case 'list':\n    log(${id}, 2);\n}`,
    );
  const names = ['e0', 'e1', 'e2'];
  const head = "import { Box, Feature, isEnabled, variant, When, withFlag } from './sdk';\n";
  const state = names.map((name) => `export ${declaration(name)}\n`).join('');
  const main = Array.from({ length: 4 }, () => `${statement()}\n`).join('');
  return { 'state.tsx': head + state, 'main.tsx': `${head}import { ${names} } from './state';\n${main}` };
}

/** Runs the files with the true answers, and gives what they logged. JSX renders to text at once. */
export function traceOfModules(files) {
  const trace = [];
  const isEnabled = (name) => name !== 'off';
  const render = (node) =>
    [node]
      .flat(Infinity)
      .filter((part) => part != null && typeof part !== 'boolean')
      .join('');
  const side = (value) => (typeof value === 'function' ? value() : value);
  const h = (tag, props, ...children) =>
    typeof tag === 'function' ? render(tag({ ...props, children })) : `<${tag}>${render(children)}</>`;
  const modules = {
    './sdk': {
      isEnabled,
      variant: (name) => FEATURES[name].value,
      withFlag: (name, on, off) => (isEnabled(name) ? on : off),
      Feature: ({ name, children, fallback }) => (isEnabled(name) ? children : fallback),
      When: ({ is, show, otherwise }) => side(is ? show : otherwise),
      Box: ({ children }) => children,
    },
  };
  const log = (id, value) => (trace.push(`${id} ${value ?? ''}`), value);
  for (const name of ['state', 'main']) {
    const module = { exports: {} };
    const names = {
      module,
      require: (id) => modules[id],
      log,
      h,
      Fragment: ({ children }) => children,
      user: { admin: true },
    };
    const { code } = transformSync(files[`${name}.tsx`], {
      loader: 'tsx',
      format: 'cjs',
      jsxFactory: 'h',
      jsxFragment: 'Fragment',
    });
    vm.compileFunction(code, Object.keys(names))(...Object.values(names));
    modules[`./${name}`] = module.exports;
    // What a module does as it loads goes with its import.
    if (name === 'state') trace.length = 0;
  }
  return trace;
}
