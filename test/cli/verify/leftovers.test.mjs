// What stays of a feature though its branches are folded, and the files that it calls its own.
import { describe, expect, test } from 'vitest';
import { jsonOf } from '../../support/cli.mjs';
import { readFile } from '../../support/folders.mjs';
import { appWith, build, GIFT, verdictOf } from '../../support/verify.mjs';

const LEFT = 'unverified left-behind';
const BARREL = {
  'src/parts.js': "export * from './gift.js';\nexport const Plain = () => run(1);",
  'src/gift.js': 'export const Gift = wrap(() => run(2));\nexport const Card = () => run(3);',
};
const USES_GIFT = "import { Gift, Plain } from './parts.js';\nlog(OFF ? Gift : Plain);";

test.each([
  ["const Gift = wrap(() => run(2));\nGift.displayName = 'Gift';\nif (OFF) log(Gift);", LEFT],
  ['const Gift = connect(a)(b);\nif (OFF) log(Gift);', LEFT],
  ['const GIFT = gql`{ gift }`;\nif (OFF) log(GIFT);', LEFT],
  ['log((a) => { const gift = debounce(() => run(2)); log(a); if (OFF) gift(); });', LEFT],
  ['log((a) => { const cart = useCart(a); log(a); if (OFF) log(cart); });', 'absent'],
  ['// flagfold-ignore-next-line\nconst gift = start(() => run(2));\nif (OFF) log(gift);', 'absent'],
  [
    "import { connect } from 'react-redux';\nconst Gift = connect()(() => run(2));\nif (OFF) log(Gift);",
    'absent',
  ],
  [USES_GIFT, LEFT, BARREL],
  ["import * as parts from './parts.js';\nlog(OFF ? parts.Gift : parts.Plain);", LEFT, BARREL],
  [
    "import { Plain } from './parts.js';\nimport { page } from './page.js';\nlog(OFF ? page : Plain);",
    LEFT,
    { ...BARREL, 'src/page.js': "import { Gift } from './parts.js';\nexport const page = () => log(Gift);" },
  ],
  [`import { Card } from './parts.js';\n${USES_GIFT}\nlog(Card);`, 'absent', BARREL],
  [`import * as all from './parts.js';\n${USES_GIFT}\nlog(all);`, 'absent', BARREL],
  [USES_GIFT, 'absent', { ...BARREL, 'src/gift.js': 'export const Gift = () => run(2);' }],
])('%j is %s', async (code, verdict, files) =>
  expect(verdictOf(await build(appWith(code.replaceAll('OFF', "isEnabled('off')"), files)))).toBe(verdict),
);

test("without prune, a dead file's style sheet needs a map", async () => {
  const files = {
    'src/gift.js': `import './gift.css';\nexport const gift = () => log('${GIFT}');`,
    'src/gift.css': 'p[data-a] { color: red }',
  };
  const folder = appWith("import { gift } from './gift.js';\nif (isEnabled('off')) gift();", files, {
    prune: false,
  });
  expect(verdictOf(await build(folder, { sourcemap: false }))).toBe('unverified no-evidence');
  expect(verdictOf(await build(folder))).toBe('shipped');
});

describe("a feature's own files", () => {
  const FILES = {
    'src/routes.js': "import page from './gift/page.js';\nimport './gift/shared.js';\nlog(page);",
    'src/gift/page.js': "import { fee } from '../fee.js';\nexport default () => log(fee(2));",
    'src/gift/page.test.js': "import './page.js';",
    'src/gift/shared.js': 'start(1);',
    'src/fee.js': 'export const fee = (a) => run(a);',
  };
  const owning = (files, state = false) => ({ off: { state, files } });
  const ROUTED = "import './routes.js';";
  const reportOn = async (code, files, options) =>
    jsonOf(await build(appWith(code, { ...FILES, ...files }, options)), 'verify', 'dist');

  test.each([
    [{ 'flags.json': owning(['./src/gift', '!./src/gift/shared']) }],
    [{ 'flags.json': owning(['src/**/page.js']) }],
    [{ 'config/flags.json': owning(['../src/gift/page']) }, { features: './config/flags.json' }],
    [{}, { features: [{ id: 'off', enabled: false, files: ['./src/gift/page.js'] }] }],
  ])('have shipped while live code imports them: %j %j', async (files, options) => {
    const { problems, features } = await reportOn(ROUTED, files, options);
    expect(features).toMatchObject([{ result: 'shipped', files: ['src/fee.js', 'src/gift/page.js'] }]);
    expect(problems).toMatchObject([
      { message: expect.stringContaining('src/main.jsx -> src/routes.js -> src/gift/page.js.') },
    ]);
  });

  test('are absent once only a dead branch imports them', async () => {
    const code = "if (isEnabled('off')) import('./routes.js');";
    const { features } = await reportOn(code, { 'flags.json': owning(['./src/gift']) });
    expect(features).toMatchObject([
      { result: 'absent', files: expect.arrayContaining(['src/gift/page.js']) },
    ]);
  });

  test('are not absent where a constant of theirs is inlined into live code', async () => {
    const files = { 'flags.json': owning(['./src/rate.js']), 'src/rate.js': 'export const RATE = 73331;' };
    const folder = await build(appWith("import { RATE } from './rate.js';\nlog(total * RATE);", files));
    expect(readFile(folder, 'dist/main.js')).toContain('73331');
    expect(verdictOf(folder)).not.toMatch(/^absent/);
  });

  test('do not count while the feature has a value', async () => {
    const { features } = await reportOn(ROUTED, { 'flags.json': owning(['./src/gift'], { value: 'new' }) });
    expect(features).toMatchObject([{ result: 'unverified', files: [] }]);
  });

  test("their text does not speak for the feature's branches", async () => {
    const files = { 'flags.json': owning(['./src/gift']), 'src/gift/page.js': `log('${GIFT}');` };
    const folder = await build(appWith("if (isEnabled('off')) run(2);", files), {
      folds: false,
      sourcemap: false,
    });
    expect(verdictOf(folder)).toBe('unverified no-evidence');
  });
});
