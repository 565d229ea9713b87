// The one list of uses: each is folded, or a command names it.
import { describe, expect, test } from 'vitest';
import { CONFIG, IMPORT, makeApp } from '../../support/app.mjs';
import { flagfold, jsonOf } from '../../support/cli.mjs';
import { readFile, writeFiles } from '../../support/folders.mjs';

const MAIN = { 'src/main.js': `${IMPORT}log(isEnabled('on'), isEnabled('off'));` };
const SHOP = "import { anyOn, emit, lookUp, requireFlag, t, When, WhenAny } from 'shop';\n";
const IGNORE = '// flagfold-ignore-next-line\n';
const vue = (script, template = '<p v-if="atlas">Atlas</p>', attributes = '') =>
  `<script${attributes}>\n${IMPORT}${script}\n</script>\n<template>${template}</template>`;

const filesWarnedOf = (folder) => [...new Set(jsonOf(folder, 'check').problems.map(({ file }) => file))];
const usesOf = (folder, name) => jsonOf(folder, 'list').features.find((each) => each.name === name).uses;

describe('a use that the build leaves', () => {
  const WARNED = {
    'list.js': `${SHOP}if (anyOn(['off', 'other'])) log();`,
    'constant-list.js': `${SHOP}const needed = ['off']; if (anyOn(needed)) log();`,
    'imported-list.js': `${SHOP}import { NEEDED } from './needed'; if (anyOn(NEEDED)) log();`,
    'list-of-members.js': `${SHOP}import { MEMBERS } from './members'; if (anyOn(MEMBERS)) log();`,

    'bare-mixin.js': `${IMPORT}export default { computed: { atlas() { return isEnabled('off'); } } };`,
    'attribute.jsx': `${SHOP}log(<WhenAny flags={['off', 'other']}>new</WhenAny>);`,
    'reader.js': `${SHOP}const isOn = await lookUp('off'); if (isOn || lookUp('captcha')) log();`,
    'same-reader.js': `${SHOP}export const read = () => lookUp('off');`,
    'options.js': `${SHOP}if (lookUp({ name: 'off' })) log();`,
    'guard.js': `${SHOP}requireFlag('off'); requireFlag('captcha');`,
    'member.js': 'if (props.flags.off) log();',
    'pattern.js': 'const { off } = props.features; log(off ? 1 : 2);',
    'table.js': "export default [{ path: '/a', needs: 'off' }];",
    'page.mdx': `${IMPORT}\n# Atlas\n\n{isEnabled('off') && <b />}`,
    'page.html': `<p *ngIf="isEnabled('off')"></p>`,
    'Setup.vue': vue("export default { setup() { const atlas = isEnabled('off'); return { atlas }; } };"),
    'Data.vue': vue("export default { data: () => ({ atlas: isEnabled('off') }) };"),
    'Computed.vue': vue("export default { computed: { atlas() { return isEnabled('off'); } } };"),
    'Ref.vue': vue("const atlas = computed(() => isEnabled('off'));", undefined, ' setup'),
    'Gate.vue': '<template><Feature name="off"><p /></Feature><Feature name="other" /></template>',
    'mixin.js': `import 'vue';\n${IMPORT}export default { data() { return { atlas: isEnabled('off') }; } };`,
  };
  const QUIET = {
    'words.js': `${SHOP}log(t('off') || 'Off', t('menu')); emit('off'); emit('close');`,
    'ignored.mdx': `${IMPORT}\n{/* flagfold-ignore-next-line */}\n{isEnabled('off') && <b />}`,
    'payload.js': `${SHOP}emit('close', { state: 'off' });`,
  };
  const NO_USES = {
    'needed.js': "export const NEEDED = ['off'];",
    'names.js': "export const Name = { Off: 'off' }; ",
    'members.js': "import { Name } from './names'; export const MEMBERS = [Name.Off];",
    'html.jsx': 'log(<input autoComplete="off" />, state.off, socket.flags.off());',
    'sample.mdx': "# Flags\n\n```js\nisEnabled('off')\n```\n\nWrite `isEnabled('off')`.",
    'plain.html': '<input autocomplete="off">',
    'ignored.js': `${SHOP}${IGNORE}if (lookUp('off')) log();`,

    'Ignored.vue': '<template>\n<!-- flagfold-ignore-next-line -->\n<Feature name="off" />\n</template>',
  };
  const FOLDED = {
    'Constant.vue': vue("const atlas = isEnabled('off');", undefined, ' setup'),
    'Method.vue': vue("export default { mounted() { if (isEnabled('off')) log(); } };", '<p />'),
  };
  const inSrc = (...groups) =>
    groups
      .flatMap(Object.keys)
      .map((name) => `src/${name}`)
      .sort();
  const files = Object.entries({ ...WARNED, ...QUIET, ...NO_USES, ...FOLDED }).map(([name, text]) => [
    `src/${name}`,
    text,
  ]);
  const folder = makeApp({ ...MAIN, ...Object.fromEntries(files) }, {}, ['vue']);

  test('check warns where it is likely a read, and never advises removing it', () => {
    expect(filesWarnedOf(folder).sort()).toEqual(inSrc(WARNED));
    const { status, stdout } = flagfold(folder, ['check', '--strict']);
    expect(status).toBe(1);
    expect(stdout).toMatch(/Setup\.vue.*<script setup>/);
    expect(stdout).toMatch(/guard\.js.*if \(!isEnabled\("off"\)\) throw/);
    expect(stdout).not.toMatch(/remove/i);
  });

  test('list has each once, folded or with its reason', () => {
    const uses = usesOf(folder, 'off');
    const filesOf = (folded) =>
      uses
        .filter((use) => use.folded === folded)
        .map(({ file }) => file)
        .sort();
    expect(filesOf(false)).toEqual(inSrc(WARNED, QUIET, { 'words.js': 'has two' }));
    expect(jsonOf(folder, 'list').computed).toEqual([]);
    expect(filesOf(true)).toEqual([...inSrc(FOLDED), 'src/main.js']);
    for (const { folded, reason } of uses) expect(typeof reason === 'string').toBe(!folded);
    expect(flagfold(folder, ['list']).stdout).toMatch(
      /^off .* 3 of 28$[^]*^ {2}src\/words.js:2:7: "off": t is passed/m,
    );
  });

  test('retire keeps the entry for those that check warns of, and for markup that it cannot edit', () => {
    const { flags, review } = jsonOf(folder, 'retire', 'off');
    const left = new Set(review.filter(({ flag }) => flag).map(({ file }) => file));
    expect([...left].sort()).toEqual(inSrc(WARNED, { 'Constant.vue': 1, 'ignored.mdx': 1 }));
    expect(flags).toMatchObject([{ isRemoved: false }]);
  });
});

test('a name that MDX imports counts as computed, so the entry stays', () => {
  const folder = makeApp({
    ...MAIN,
    'src/names.js': "export const NAME = 'off';",
    'src/page.mdx': `${IMPORT}import { NAME } from './names'\n\n{isEnabled(NAME) && <b />}`,
  });
  expect(filesWarnedOf(folder)).toEqual(['src/page.mdx']);
  expect(jsonOf(folder, 'retire', 'off').flags).toMatchObject([{ isRemoved: false }]);
});

test("an anywhere target folds in a template that reads from the component's instance", () => {
  const files = { 'src/A.vue': `<template><p v-if="$has('off')" /></template>` };
  const folder = makeApp(files, { import: { anywhere: '$has(*)' } }, ['vue']);
  expect(usesOf(folder, 'off')).toMatchObject([{ folded: true }]);
});

test('list shows what a dynamic feature would fold, through exports too', () => {
  const folder = makeApp({
    'flags.json': { off: 'dynamic' },
    'src/hook.js': `${IMPORT}export const isNew = isEnabled('off');\nisEnabled('off');`,
    'src/page.js': "import { isNew } from './hook';\nif (isNew) log();",
  });
  expect(usesOf(folder, 'off')).toMatchObject([
    { file: 'src/hook.js', folded: true, reason: null },
    { file: 'src/hook.js', folded: false, reason: expect.stringContaining('stays for its effect') },
    {
      file: 'src/page.js',
      folded: false,
      reason: expect.stringContaining('Add "./src/hook.js" to "followExports"'),
    },
  ]);
  writeFiles(folder, { 'flagfold.config.json': { ...CONFIG, followExports: ['./src/hook.js'] } });
  expect(usesOf(folder, 'off').map(({ folded }) => folded)).toEqual([true, false, true]);
});

describe('the flag function as a value', () => {
  const VALUES = {
    'src/every.js': `${IMPORT}log(needed.every(isEnabled));`,
    'src/bound.js': `${IMPORT}log(isEnabled.call(null, name));`,
    'src/context.js': `${IMPORT}provide({ isEnabled });`,
    'src/prop.jsx': `${IMPORT}const has = isEnabled; log(<Page has={has} />);`,
  };
  test('is a computed name, unless it is only passed on as an export or compared', () => {
    const folder = makeApp({
      ...MAIN,
      ...VALUES,
      'src/barrel.js': `${IMPORT}export { isEnabled }; export const has = isEnabled; export default { isEnabled };`,
      'src/barrel.cjs': "const { isEnabled } = require('./flags'); module.exports = { isEnabled };",
      'src/hook.js': `${IMPORT}useMemo(() => isEnabled('on'), [isEnabled]); log(typeof isEnabled);`,
      'src/a.test.js': `${IMPORT}vi.mocked(isEnabled);`,
    });
    const found = jsonOf(folder, 'check').problems.map(
      ({ file, rule, severity }) => `${file} ${severity} ${rule}`,
    );
    expect(found).toEqual(
      Object.keys(VALUES)
        .sort()
        .map((file) => `${file} warning computed-name`),
    );
    expect(jsonOf(folder, 'list').computed).toHaveLength(4);
  });
});

describe('retire, while a name is computed', () => {
  const READS = `${IMPORT}log(isEnabled('on'), routes.filter((route) => isEnabled(route.needs)));\n`;
  const NAMES = "export type Flag = 'on' | 'off';\n";
  const retire = (files) => {
    const folder = makeApp(
      { 'src/main.js': READS, 'src/names.ts': `${NAMES}export const read = (flag: Flag) => flag;`, ...files },
      { onComputedName: 'ignore' },
    );
    const { status } = flagfold(folder, ['retire', 'on', '--write']);
    return [
      status,
      readFile(folder, 'flags.json').includes('"on"'),
      readFile(folder, 'src/names.ts').includes("'on'"),
    ];
  };

  test.each([
    ['a table', { 'src/routes.js': "export const routes = [{ needs: 'on' }, { needs: 'admin' }];" }],
    ['a JSON file', { 'src/routes.json': [{ needs: 'on' }] }],
  ])('keeps the entry and its type while %s has the name', (_, files) => {
    expect(retire(files)).toEqual([1, true, true]);
  });

  test.each([
    ['nothing else has the name', {}],
    ['only a test has it', { 'src/a.test.js': "const name = 'on';" }],
  ])('removes the entry if %s', (_, files) => {
    expect(retire(files).slice(0, 2)).toEqual([0, false]);
  });
});

test('a Vue variable that the markup reads keeps the entry until the user has edited it', () => {
  const component = vue("const atlas = isEnabled('off');", undefined, ' setup');
  const folder = makeApp({ 'src/A.vue': component }, {}, ['vue']);
  for (let run = 0; run < 2; run++) expect(flagfold(folder, ['retire', 'off', '--write']).status).toBe(1);
  expect(readFile(folder, 'src/A.vue')).toBe(component);
  writeFiles(folder, { 'src/A.vue': component.replace('<p v-if="atlas">Atlas</p>', '<p />') });
  expect(flagfold(folder, ['retire', 'off', '--write']).status).toBe(0);
  expect(readFile(folder, 'src/A.vue')).not.toMatch(/isEnabled/);
});

describe('the fix that a message gives works', () => {
  test.each([
    ['a call', `${SHOP}if (lookUp(user, 'off')) log();`],
    ['a member', 'if (props.flags.off) log();'],
    ["a hook's member", 'const { off } = useFeatures(); if (off) log();'],
    ['a gate', `${SHOP}log(<When flag="off" fallback={<i />}><b /></When>);`],
    ['a function of two sides', `${SHOP}log(lookUp('off', New, Old));`],
  ])('the target for %s', (_, code) => {
    const folder = makeApp({ ...MAIN, 'src/page.jsx': code });
    const [{ message }] = jsonOf(folder, 'check').problems;
    const target = JSON.parse(/add (\{".*\}) to "import"/.exec(message)[1]);
    writeFiles(folder, { 'flagfold.config.json': { ...CONFIG, import: [CONFIG.import, target] } });
    expect(filesWarnedOf(folder)).toEqual([]);
    expect(usesOf(folder, 'off').map(({ folded }) => folded)).toEqual([true, true]);
  });

  test.each([
    ["export default [...(isEnabled('off') ? [{ path: '/a', title: 'A' }] : [])];"],
    ["if (!isEnabled('off')) throw new Error('404');"],
    [`${IGNORE}log(needed.every(isEnabled));`],
    [`${IGNORE}isEnabled('off');`],
  ])('%s', (code) => {
    expect(filesWarnedOf(makeApp({ ...MAIN, 'src/page.js': IMPORT + code }))).toEqual([]);
  });

  test.each([
    [IGNORE, []],
    ['// flagfold-ignore-next-line passed-on\n', ['src/hook.js']],
  ])('an export that is not followed, below %j', (comment, files) => {
    const folder = makeApp({
      ...MAIN,
      'src/hook.js': `${IMPORT}const isOn = isEnabled('off');\n${comment}export const isNew = isOn;`,
      'src/page.js': "import { isNew } from './hook';\nif (isNew) log();",
    });
    expect(filesWarnedOf(folder)).toEqual(files);
  });
});

test('check reports an entry of "files" that matches no file', () => {
  const folder = makeApp({
    ...MAIN,
    'flags.json': { on: true, off: { state: false, files: ['./src/main', './src/gone'] } },
  });
  expect(jsonOf(folder, 'check').problems).toMatchObject([
    { rule: 'unmatched-files', message: expect.stringContaining('./src/gone') },
  ]);
});

test("retire names a disabled feature's own files that remain", () => {
  const folder = makeApp({
    'flags.json': { off: { state: false, files: ['./src/gift'] } },
    'src/main.js': `${IMPORT}import './gift/page';\nimport { wrap } from './gift/wrap';\nlog(isEnabled('off') && wrap);`,
    'src/gift/page.js': 'log();',
    'src/gift/wrap.js': 'export const wrap = 1;',
  });
  const remaining = (state) =>
    jsonOf(folder, 'retire', 'off', '--as', state, '--delete-files').review.filter(({ message }) =>
      message.includes('"files"'),
    );
  expect(remaining('disabled')).toMatchObject([{ file: 'src/gift/page.js' }]);
  expect(remaining('enabled')).toEqual([]);
});

test("a computed name is listed under an anywhere target and in the function's own file, but not in a wrapper", () => {
  const files = {
    'src/flags.ts': `export const isEnabled = (name: string) => ask(name);
      export const isOff = (name: string) => !isEnabled(name);
      export const shown = routes.filter((route) => isEnabled(route.needs));
      export const count = names.filter((name) => isEnabled(name)).length;`,
    'src/service.js': "log(this.resolver.isEnabled(route.needs), this.resolver.isEnabled('other'));",
  };
  const { computed } = jsonOf(
    makeApp(files, { import: [CONFIG.import, { anywhere: 'resolver.isEnabled(*)' }] }),
    'list',
  );
  expect(computed.map(({ file, line }) => `${file}:${line}`)).toEqual([
    'src/flags.ts:3',
    'src/flags.ts:4',
    'src/service.js:1',
  ]);
});
