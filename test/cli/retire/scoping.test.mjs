// A name means the same after `retire` as before it.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { require } from '../../support/babel.mjs';
import { retireText } from '../../support/retire.mjs';
import { run } from '../../support/run.mjs';

const IMPORT = "import { isEnabled } from 'flags';\n";
const kept = (body) => `if (isEnabled('on')) { ${body} }`;

const SCOPES = [
  'for (const item of [1]) log(item);',
  'for (const key in { a: 1 }) log(key);',
  'for (let at = 0; at < 1; at++) log(at);',
  'try { throw 1; } catch (error) { log(error); }',
  'log(class Named {}.name);',
  'switch (0) { default: let inner = 1; log(inner); }',
];

describe.each(SCOPES)('a kept block with %s', (scope) => {
  const block = kept(`const fee = 9; ${scope} log(fee);`);

  test.each([
    `const fee = 4; (() => { ${block} log(fee); })();`,
    `const fee = 4; ${block} log(fee);`,
    `((fee) => { ${block} })(4);`,
    `${block} log(typeof fee);`,
  ])('keeps its braces in %s', async (code) => {
    const { text, notes } = retireText(IMPORT + code, 'app.js');
    const expected = await run(code.replace("isEnabled('on')", 'true'));
    expect([await run(text), notes]).toEqual([expected, []]);
  });

  test('loses them where its names are free', () => {
    expect(retireText(`${IMPORT}${block}\nexport {};`, 'app.js').text).toMatch(/^const fee = 9;/);
  });
});

test.each([
  ['class Fee {}', 'type Fee = 1; log(1 as Fee);'],
  ['interface Fee {}', 'class Fee {} log(Fee);'],
])('a block keeps its braces where %s has its name', (outer, inner) => {
  const { text, notes } = retireText(`${IMPORT}export ${outer} ${kept(inner)}`, 'app.ts');
  expect([text, notes]).toEqual([`export ${outer} { ${inner} }`, []]);
});

describe('a faulty rule cannot change what a name means', () => {
  afterEach(() => vi.restoreAllMocks());

  test.each([
    [`const fee = 4; () => { ${kept('const fee = 9; log(fee);')} log(fee); };`, 'fee would no longer refer'],
    [`${kept('const fee = 9; log(fee);')} log(fee);`, 'fee would no longer refer'],
    [`const fee = 4; ${kept('const fee = 9;')}`, 'fee would be declared twice'],
    [`(fee) => { ${kept('const fee = 9;')} };`, 'a name would be declared twice'],
  ])('%s is left, and named', (code, fault) => {
    vi.spyOn(require('./build/cli/retire/blocks.js'), 'openBlocks').mockImplementation((editor) => {
      editor.rewrite(
        () => true,
        ({ node }) => (node.type === 'BlockStatement' && editor.added.has(node) ? node.body : undefined),
      );
      return false;
    });
    expect(retireText(IMPORT + code, 'app.js')).toMatchObject({
      text: IMPORT + code,
      notes: [{ kind: 'edit', message: expect.stringContaining(fault) }],
    });
  });
});

test.each([
  ['interface Props { isOpen: boolean }', '', '<p></p>'],
  ['type Props = { isOpen?: boolean };', '', '<p></p>'],
  ['interface Props { isOpen: number }', '', '<p>{isOpen && false}</p>'],
  ['interface Props { isOpen: boolean }', '<Props extends { isOpen: number }>', '<p>{isOpen && false}</p>'],
])('a dead child after %s %s gives %s', (type, parameters, expected) => {
  const menu = `export function Menu${parameters}({ isOpen }: Props) { return <p>{isOpen && isEnabled('off') && <b />}</p>; }`;
  expect(retireText(`${IMPORT}${type}\n${menu}`, 'app.tsx').text).toContain(expected);
});

test('a function in a block of sloppy code is no second declaration of an outer const', () => {
  const body = 'const fee = 1; { function fee() {} } log(fee);';
  const code = `const { isEnabled } = require('flags'); run(() => { ${kept(body)} });`;
  expect(retireText(code, 'app.cjs')).toMatchObject({ text: `run(() => { ${body} });`, notes: [] });
});

test('braces stay where eval could see a name', async () => {
  const code =
    "import { isEnabled } from 'flags';\nif (isEnabled('on')) {\n  const n = 2;\n  log(n);\n}\nlog(eval('typeof n'));\n";
  const { text } = retireText(code, 'a.js');
  expect(text).not.toContain("'on'");
  expect(await run(text)).toEqual(['2', 'undefined']);
});

test('an effect does not move ahead of a read that throws', async () => {
  const code = `${IMPORT}const early = [early, isEnabled('on', log('ran'))];\n`;
  const { text } = retireText(code, 'a.js');
  expect(text).not.toContain("'on'");
  expect(await run(text)).toEqual([expect.stringMatching(/^threw/)]);
});
