// What `retire` does beyond a flag's uses: its members of types, its settings in tests, and the report.
import { expect, test } from 'vitest';
import { CONFIG, IMPORT, makeApp } from '../support/app.mjs';
import { flagfold } from '../support/cli.mjs';
import { readFile } from '../support/folders.mjs';

function retired(files, options) {
  const folder = makeApp(
    {
      'flags.json': { cart: true, search: false, chat: null },
      'src/main.ts': `${IMPORT}log(isEnabled('cart') ? 1 : 2);\n`,
      ...files,
    },
    options,
  );
  return { ...flagfold(folder, ['retire', 'cart', '--write']), read: (name) => readFile(folder, name) };
}

test.each([
  ["type Name = 'cart' | 'search' | 'chat';", "type Name = 'search' | 'chat';"],
  ["type Name = Set<'search' | 'cart', 1>;", "type Name = Set<'search', 1>;"],
  ["type Flag =\n  | 'cart'\n  | 'search'\n  | 'old';", "type Flag =\n  | 'search'\n  | 'old';"],
  ["type Flag =\n  | 'search'\n  | 'cart';", "type Flag =\n  | 'search';"],
  ['interface Flags {\n  cart: boolean;\n  chat: boolean;\n}', 'interface Flags {\n  chat: boolean;\n}'],
  ["type Page = 'cart' | 'search' | 'home';"],
  ['interface Props {\n  cart: Cart;\n}'],
])('the type %j', (before, after = before) =>
  expect(retired({ 'src/types.ts': `export ${before}\n` }).read('src/types.ts')).toBe(`export ${after}\n`),
);

const TYPES = 'export interface Flags {\n  cart: boolean;\n  chat: boolean;\n}\n';

test("a test's setting goes where it is the side that stays, and then the type's member", () => {
  const { read } = retired({
    'src/types.ts': TYPES,
    'src/a.test.ts': 'render({ flags: { cart: true, chat: true } });\n',
    'src/a.stories.ts': 'export const args = { features: { chat: false, cart: true } };\n',
  });
  expect(['src/types.ts', 'src/a.test.ts', 'src/a.stories.ts'].map(read).join()).not.toContain('cart');
});

test('a test of the other side is named first, and keeps the type, with each object that the type needs whole', () => {
  const files = {
    'src/types.ts': TYPES,
    'src/a.test.ts': 'mockFlags({ cart: false });\n',
    'src/b.test.ts': 'const flags: Flags = { cart: true, chat: true };\n',
    'src/c.test.ts': 'render({ cart: true });\nconst permissions = { cart: true, chat: true };\n',
  };
  const { stdout, read } = retired({ ...files, 'src/d.test.ts': 'mockFlags({ cart: true });\n' });
  expect(Object.keys(files).map(read)).toEqual(Object.values(files));
  expect(read('src/d.test.ts')).toBe('mockFlags({});\n');
  expect(stdout).toMatch(
    /changed\.\n\nEdit:\n {2}src\/a.test.ts:1:13: This sets "cart" to the side that is gone.*\n.*b.test.ts.*\n.*types.ts:2:3/,
  );
});

test('a setter is never advised as a target, and plain words take one line', () => {
  const { stdout } = retired({
    'src/a.test.ts': "import { setFlag } from './flags';\nsetFlag('cart', false);\n",
    'src/shop.ts': 'log(user.cart);\nlog(order.cart);\n',
  });
  expect(stdout).toMatch(/a.test.ts:2:9: .*may set the flag/);
  expect(stdout).toMatch(/plain word.* on 2 lines/);
  expect(stdout).not.toMatch(/"import"|shop.ts/);
});

test('a gate in MDX is a use that is left', () => {
  const gate = { module: 'gates', name: '<Feature name={*} children={$on} />' };
  const { status, read } = retired(
    { 'src/a.mdx': '<Feature name="cart">New</Feature>\n' },
    { import: [CONFIG.import, gate] },
  );
  expect([status, read('flags.json')]).toEqual([1, expect.stringContaining('cart')]);
});

test('a default export keeps its side effect, and a hook is decided through its local', () => {
  const { read } = retired({
    'src/state.ts': `${IMPORT}export default { cart: isEnabled('cart'), started: connect() };
export const useCart = () => {\n  const isOn = isEnabled('cart');\n  return { size: ask(), isOn };\n};\n`,
    'src/main.ts':
      "import table, { useCart } from './state';\nconst { size, isOn } = useCart();\nlog(table.cart && isOn ? size : 'old');\n",
  });
  expect(read('src/state.ts')).toContain('connect()');
  expect(read('src/main.ts')).toContain('const { size } = useCart();\nlog(size);');
});
