// Each fix that a message of verify advises makes the feature absent.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CONFIG, IMPORT } from '../../support/app.mjs';
import { jsonOf } from '../../support/cli.mjs';
import { readFile, writeFiles } from '../../support/folders.mjs';
import { appWith, build, GIFT, LIVE, verdictOf } from '../../support/verify.mjs';

const OFF = "isEnabled('off')";
const DEAD = `if (${OFF}) log('${GIFT}');`;
const main = (code) => ({ 'src/main.jsx': `${IMPORT}log('${LIVE}');\n${code}\n` });
const config = (options) => ({ 'flagfold.config.json': { ...CONFIG, ...options } });

const wrapped = (value, before = '') =>
  main(`import { wrap } from 'kit';\n${before}const Gift = ${value};\nif (${OFF}) log(Gift, '${GIFT}');`);
const WRAPPED = wrapped('wrap(() => run(2))');
const BARREL = {
  ...main(`import { Gift, Plain } from './parts.js';\nlog(${OFF} ? Gift : Plain);`),
  'src/parts.js': "export * from './more.js';\nexport const Plain = () => run(1);",
  'src/more.js': "export { default as Gift } from './gift.js';",
  'src/gift.js': 'export default wrap(() => run(2));',
};
const UNPRUNED = {
  ...main(`import { gift } from './gift.js';\nif (${OFF}) gift();`),
  'src/gift.js': `register(2);\nexport const gift = () => log('${GIFT}');`,
  ...config({ prune: false }),
};
const STATE = {
  ...main("import { isNew } from './state';\nif (isNew) run(2);\n" + DEAD),
  'src/state.js': `${IMPORT}export const isNew = ${OFF};`,
};
const OWNED = {
  ...main("import page from './gift/page.js';\nlog(page);"),
  'src/gift/page.js': 'export default () => run(2);',
  'flags.json': { off: { state: false, files: ['./src/gift'] } },
};
const CONFETTI = {
  ...main(`import confetti from 'confetti';\nif (${OFF}) confetti();`),
  'node_modules/confetti/index.js': 'module.exports = () => burst();',
  ...config({ prune: false }),
};
const NO_MAPS = { sourcemap: false };
const BUNDLED = { packages: 'bundle' };

// The advice, the files that earn it, the files that follow it, and the build's options before and after.
test.each([
  [
    'Move it into the branch',
    WRAPPED,
    main(`import { wrap } from 'kit';\nif (${OFF}) log(wrap(() => run(2)));`),
  ],
  ['"prune.pure"', WRAPPED, config({ prune: { pure: ['wrap'] } })],
  ['"prune.pure"', wrapped('wrap`{ gift }`'), config({ prune: { pure: ['wrap'] } })],
  ['"prune.pure"', WRAPPED, config({ prune: { pure: ['wrap'] } }), NO_MAPS],
  ['#__PURE__', wrapped('wrap(1)(() => run(2))'), wrapped('/*#__PURE__*/ wrap(1)(() => run(2))')],
  ['"sideEffects": false', BARREL, { 'package.json': { sideEffects: false } }],
  [
    'take it out of the barrel',
    BARREL,
    { 'src/more.js': '', ...main(`import Gift from './gift.js';\nif (${OFF}) log(Gift);`) },
  ],
  ['Turn on "prune"', UNPRUNED, config({}), NO_MAPS],
  ['Turn on "prune"', CONFETTI, config({}), BUNDLED],
  ['import it inside the branch', CONFETTI, main(`if (${OFF}) import('confetti');`), BUNDLED],
  [
    'Import it only from a branch',
    OWNED,
    main(`import page from './gift/page.js';\nif (${OFF}) log(page, '${GIFT}');`),
    NO_MAPS,
  ],
  [
    'List its files',
    { ...OWNED, ...main(''), 'flags.json': { off: false } },
    { 'flags.json': OWNED['flags.json'] },
  ],
  ['Build with source maps', main(`if (${OFF}) run(2);`), {}, NO_MAPS, {}],
  ['a sentence of its own', main(`log(${OFF} ? 1 : 2);`), main(`log(${OFF} ? 1 : 2);\n${DEAD}`)],
  [
    'Add flagfold to that build',
    main(`log(() => {\n  log(a);\n  if (${OFF}) return;\n  run();\n});\nif (${OFF} && 0) log('${GIFT}');`),
    {},
    { folds: false },
    {},
  ],
  [
    'above that text',
    { ...main(`${DEAD}\nif (${OFF}) log(\n'Try again later');`), 'dist/a.json': '"Try again later"' },
    main(`${DEAD}\nif (${OFF}) log(\n// flagfold-ignore-next-line\n'Try again later');`),
  ],
  ['Add this file to "followExports"', STATE, config({ followExports: ['./src/state.js'] })],
  [
    'flagfold-ignore-next-line passed-on',
    main(`${DEAD}\ncart(${OFF});`),
    main(`${DEAD}\n// flagfold-ignore-next-line passed-on\ncart(${OFF});`),
  ],
  [
    'Test the flag where it is needed',
    main(`${DEAD}\ncart(${OFF});`),
    main(`${DEAD}\ncart(${OFF} ? a : b);`),
  ],
  [
    'Make it a function of the module',
    main(`${DEAD}\nlog(class { #gift() {} show() { if (${OFF}) this.#gift(); } });`),
    main(`${DEAD}\nfunction gift() {}\nlog(class { show() { if (${OFF}) gift(); } });`),
  ],
  [
    'Move it to a file that only that code imports',
    {
      ...main(`import texts from './en.json';\nuse(texts);\nif (${OFF}) log(t('gift.title'));`),
      'src/en.json': { gift: { title: GIFT } },
    },
    {
      ...main(`import texts from './gift.json';\nif (${OFF}) log(t('gift.title', texts));`),
      'src/en.json': {},
      'src/gift.json': { gift: { title: GIFT } },
    },
  ],
])('%#: %s', async (advice, files, fixed, before = {}, after = before) => {
  const folder = await build(appWith('', files), before);
  const [{ result, reasons }] = jsonOf(folder, 'verify', 'dist').features;
  expect([result, reasons.map(({ message }) => message).join()]).toEqual([
    'unverified',
    expect.stringContaining(advice),
  ]);
  writeFiles(folder, fixed);
  expect(verdictOf(await build(folder, after))).toBe('absent');
  expect(readFile(folder, 'dist/main.js')).not.toMatch(/run\(2\)|register|burst|Wrap this/);
});

test('a public file is moved beside the code that imports it', async () => {
  const folder = appWith(`if (${OFF}) log('/gift.png');`, {
    'public/gift.png': '\0a',
    'dist/gift.png': '\0a',
  });
  const [{ reasons }] = jsonOf(await build(folder), 'verify', 'dist').features;
  expect(reasons).toMatchObject([{ message: expect.stringContaining('import it there') }]);
  fs.renameSync(path.join(folder, 'public/gift.png'), path.join(folder, 'src/gift.png'));
  fs.rmSync(path.join(folder, 'dist'), { recursive: true });
  writeFiles(folder, main(`import image from './gift.png';\nif (${OFF}) log(image);`));
  expect(verdictOf(await build(folder, { loader: { '.png': 'file' } }))).toBe('absent');
});

test("a component's export is moved to a script, since followExports takes no component", () => {
  const state = `${IMPORT}export const isNew = ${OFF};`;
  const uses = (file) => main(`import { isNew } from './${file}';\nif (isNew) run(2);\n${DEAD}`);
  const files = {
    ...uses('State.vue'),
    'src/State.vue': `<script>\n${state}\n</script>`,
    'dist/a.js': `"${LIVE}"`,
  };
  const folder = appWith('', files, {}, ['vue']);
  const [{ reasons }] = jsonOf(folder, 'verify', 'dist').features;
  expect(reasons).toMatchObject([{ message: expect.stringContaining('Move the export to a script') }]);
  const fixed = { 'src/State.vue': '<template><p /></template>', 'src/state.js': state };
  writeFiles(folder, { ...fixed, ...uses('state.js'), ...config({ followExports: ['./src/state.js'] }) });
  expect(verdictOf(folder)).toBe('absent');
});
