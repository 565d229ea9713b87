// Checks the text that `retire` leaves. It must also do what the original does with the flags set.
import { expect, test } from 'vitest';
import { retireText } from './retire.mjs';
import { run } from './run.mjs';

export const IMPORT = "import { isEnabled } from 'flags';\n";
export const isEnabled = (name) => name !== 'off';
const [a, b, items] = ['a', 'b', []];
// As React does, it renders no boolean and no null, and joins text.
const h = (tag, props, ...children) =>
  [tag && `<${tag} ${JSON.stringify(props ?? {})}>`, ...children, tag && '</>']
    .filter((part) => typeof part !== 'boolean')
    .join('');
export const surroundings = {
  file: 'a.tsx',
  modules: {
    react: {
      Fragment: '',
      useMemo: (make) => make(),
      useReducer: (_, start) => [start],
      useRef() {},
      useState: (value) => [value],
    },
    clsx: (...all) => all.filter(Boolean).join(),
    lodash: { compact: (list) => list.filter(Boolean) },
    '@emotion/styled': () => () => {},
    flags: { isEnabled, useFlags: () => ({ on: true, off: false }), on: true },
  },
  globals: {
    a,
    b,
    items,
    h,
    React: { Fragment: '' },
    useMemo: (make) => make(),
    useQuery: () => 1,
    Tabs: 'tabs',
    isPaid: () => true,
  },
};
export const withFlags = (code) =>
  code.replace(/\bON\b/g, "isEnabled('on')").replace(/\bOFF\b/g, "isEnabled('off')");

export function testEdits(cases) {
  test.each(Object.entries(cases))('%s', async (_, [before, after, note]) => {
    const code = `${IMPORT}import 'm';\n${withFlags(before)}\n`;
    const { text, notes } = retireText(code, 'a.tsx');
    expect(text).toBe(`import 'm';\n${after}\n`);
    const logs = await run(text, surroundings);
    expect(logs).toEqual(await run(code, surroundings));
    expect(logs.join()).not.toContain('threw');
    expect(notes.map(({ message }) => message)).toEqual(note ? [expect.stringContaining(note)] : []);
  });
}
