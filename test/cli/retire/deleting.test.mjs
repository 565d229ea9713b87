// Deleting needs proof, and keeping needs none.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { IMPORT, makeApp } from '../../support/app.mjs';
import { flagfold, jsonOf } from '../../support/cli.mjs';
import { readFile, readFiles, writeFiles } from '../../support/folders.mjs';
import { output } from '../../support/projects.mjs';

/** Files that name src/<name>/promo.ts, or seem to. One project holds every case, each in a folder of its own. */
const IMPORTED = {
  route: { 'a.ts': "export default [{ path: '', component: () => import('./promo') }];" },
  apostrophe: { 'a.tsx': "export default <p>Don't <a onClick={() => import('./promo')} /></p>;" },
  own: { 'a.ts': "export * from '#own/promo';" },
  type: { 'a.ts': "export type P = import('./promo').P;" },
};
const DOUBTED = {
  braces: { 'a.ts': "export default import.meta.glob('./{promo,sale}.ts');" },
  joined: { 'a.js': "require(path.join(__dirname, 'pro' + 'mo'));" },
  template: { 'a.js': 'export default (name) => import(`./${name}.js`);' },
  opaque: { 'a.js': "for (const name of ['promo']) import(name);" },
  worker: { 'a.js': 'export default (name) => new SharedWorker(`./worker${name}.js`);' },
  resolved: { 'a.js': 'export default (name) => require.resolve(`./${name}`);' },
  context: { 'a.js': "require.context('.', false, /\\.ts$/);" },
  markdown: { 'a.md': "It's here\n<script setup>\nimport { promo } from './promo'\n</script>" },
  page: { 'a.html': '<script type=module src=/src/page/promo.ts></script>' },
  alias: { 'a.ts': "import '~unknown/alias/promo';" },
  root: { 'a.ts': "import 'rootPromo';" },
  faulty: { 'a.js': "import './promo'; }{" },
  globals: { 'promo.ts': 'declare global { var id: string }\nexport const promo = 1;' },
  augments: { 'promo.ts': "declare module 'vue' { interface A {} }\nexport const promo = 1;" },
  link: {},
};
const DEAD = {
  plain: {},
  glob: { 'a.ts': "export default import.meta.glob(['./**/*.story.tsx', './*.ts', '!./*mo.ts']);" },
  filter: { 'a.js': "require.context('.', true, /\\.svg$/);" },
  report: { 'a.js': "export default (folder) => fs.readdirSync(path.join(__dirname, '..', folder));" },
  namesake: { 'a.ts': "import './other/promo';", 'other/promo.ts': '' },
  word: {
    'a.ts': "export default [{ path: '/promo', label: 'promo' }, promo.code];",
    'a.md': 'The promo ends.',
  },
};

function committed(folder) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Start']])
    output(folder, ['git', ...identity, ...args]);
  return folder;
}

const mainFor = (specifier) =>
  `import { isEnabled } from '../flags';\nimport { promo } from '${specifier}';\nlog(isEnabled('on') || promo);\n`;

test('a file goes only if every mention of its name leads elsewhere, and a doubt is named', () => {
  const files = Object.entries({ ...IMPORTED, ...DOUBTED, ...DEAD }).flatMap(([name, own]) =>
    Object.entries({
      'main.ts': mainFor(`./${name}Promo`),
      'promo.ts': 'export const promo = 1;',
      ...own,
    }).map(([file, text]) => [
      `src/${name}/${file.replace('promo', `${name}Promo`)}`,
      text.replace(/(?<=[/{]|\[')promo|'pro' \+ 'mo'|(?<=label: ')promo/g, (word) =>
        word === 'promo' ? `${name}Promo` : `'${name}' + 'Promo'`,
      ),
    ]),
  );
  const folder = makeApp({
    ...Object.fromEntries(files),
    'package.json': { imports: { '#*': './src/*.ts' } },
  });
  fs.symlinkSync('linkPromo.ts', path.join(folder, 'src/link/other.ts'));
  const { deleted, review } = jsonOf(folder, 'retire', 'on', '--write', '--delete-files');
  const fileOf = (name) => `src/${name}/${name}Promo.ts`;
  expect(deleted).toEqual(Object.keys(DEAD).map(fileOf).sort());
  const isNamed = (name) =>
    review.some(
      ({ file, message }) => /kept, since/.test(message) && (file + message).includes(fileOf(name)),
    );
  expect(Object.keys({ ...IMPORTED, ...DOUBTED }).filter(isNamed)).toEqual(Object.keys(DOUBTED));
});

test('a file stays if git cannot restore it, or if a tool may use it without an import', () => {
  const KEPT = [
    'src/draft.js',
    'src/edited.js',
    'src/unwatched.js',
    'src/entities/wrap.js',
    'src/cmds/ship.js',
    'src/graph/user.resolver.js',
    'src/locales/fr.js',
    'src/nightly.js',
    'src/_theme.scss',
    'src/service-worker.js',
    'src/jobs/mail.js',
    'src/tasks/sync.js',
    'src/report.js',
    'src/texts/en.json',
    'public/sw.js',
    'api/user.js',
    'db/migrations/one.js',
    'old.config.js',
    'src/setupTests.js',
    '.storybook/theme.js',
  ];
  const GONE = ['src/api/client.js', 'src/legacy.js', 'src/linted/a.js'];
  const all = [...KEPT, ...GONE];
  const folder = makeApp({
    ...Object.fromEntries(all.map((file) => [file, '1'])),
    '.gitignore': 'node_modules\nsrc/draft.js\n',
    'src/main.js': `${IMPORT}${all.map((file, n) => `import a${n} from '../${file}';\n`).join('')}log(isEnabled('on') || [${all.map((_, n) => `a${n}`)}]);\n`,
    'src/legacy.js': "import './polyfill.js';\nimport './reset.css';\nexport default 1;\n",
    'src/polyfill.js': 'Array.prototype.last = 1;',
    'src/reset.css': '* { margin: 0 }',
    'src/read.js': 'export default (language) => fs.readFileSync(`src/texts/${language}.json`);',
    'package.json': {
      scripts: {
        jobs: 'esbuild src/jobs/*.js',
        lint: 'eslint src/linted/*.js',
        all: "extract 'src/**/*.js'",
      },
    },
    '.github/workflows/ci.yml':
      "on:\n  push:\n    paths:\n      - 'src/linted/**'\njobs:\n  - run: node run.js src/tasks/*.js\n",
    'src/load.js':
      "connect({ entities: ['src/entities/*.js'] });\ncommandDir('cmds');\nload(`${__dirname}/**/*.resolver.js`);\nglobSync('models/*.js');",
    'src/site.scss': "@use 'theme';",
    Makefile: 'all:\n\tcp -r src/locales dist\n\tcd src && node nightly\n',
    'jest.config.js': "export default { collectCoverageFrom: ['src/linted/*.js'] };",
    'serverless.yml': 'handler: src/report.handler\n',
  });
  writeFiles(committed(folder), { '.gitignore': 'node_modules\n', 'src/edited.js': '2' });
  output(folder, ['git', 'update-index', '--assume-unchanged', 'src/unwatched.js']);
  const { deleted, review } = jsonOf(folder, 'retire', 'on', '--write', '--delete-files');
  expect(deleted).toEqual(GONE);
  const kept = review
    .filter(({ message }) => /kept, since/.test(message))
    .map(({ file, message }) => file + message);
  for (const file of [...KEPT, 'src/polyfill.js', 'src/reset.css'])
    expect(kept).toContainEqual(expect.stringContaining(file));
});

test('an import stays while JSDoc that stays names it', () => {
  const folder = makeApp({
    'src/a.js': `import { Cart, Old } from 'cart';\n${IMPORT}/** @param {Cart} cart */\nexport const n = (cart) => cart.n;
if (isEnabled('off')) {\n  /** @type {Old} */\n  const old = new Old(Cart);\n}\n`,
  });
  flagfold(folder, ['retire', 'off', '--write']);
  expect(readFile(folder, 'src/a.js')).toMatch(/^import \{ Cart \} from 'cart';\n\/\*\*/);
});

test('git applies a diff with a link, an empty file and a binary one', () => {
  const files = {
    '.gitignore': 'node_modules\nreal\n',
    'real/a.ts': `${IMPORT}import { e } from './empty';\nimport logo from './logo.png';\nlog(isEnabled('on') || e(logo));\n`,
    'src/empty.ts': '',
    'src/logo.png': Buffer.from([0x89, 0, 1, 2]),
  };
  const [patched, written] = [0, 1].map(() => {
    const folder = makeApp(files);
    fs.symlinkSync('../real/a.ts', path.join(folder, 'src/a.ts'));
    return committed(folder);
  });
  output(patched, ['git', 'apply'], { input: flagfold(patched, ['retire', 'on', '--delete-files']).stdout });
  flagfold(written, ['retire', 'on', '--delete-files', '--write']);
  expect(Object.keys(readFiles(written))).not.toContain('src/logo.png');
  expect(readFiles(patched)).toEqual(readFiles(written));
});

test('an escape stays one in a Latin-1 file, and the owner stays', () => {
  const code = `${IMPORT}// caf\xe9\nexport default <p title={isEnabled('on') ? '\\u20ac' : ''}>{\`a\${isEnabled('on') ? '\\u20ac' : ''}\`}</p>;\n`;
  const folder = makeApp({ 'src/a.jsx': Buffer.from(code, 'latin1') });
  const file = path.join(folder, 'src/a.jsx');
  const owner = process.getuid() || 1234;
  fs.chownSync(file, owner, process.getgid());
  flagfold(folder, ['retire', 'on', '--write']);
  expect(fs.readFileSync(file, 'latin1')).toBe(
    "// caf\xe9\nexport default <p title={'\\u20ac'}>{`a${'\\u20ac'}`}</p>;\n",
  );
  expect(fs.statSync(file).uid).toBe(owner);
});

test('a read-only file is not replaced, and init writes both files or neither', () => {
  const folder = makeApp({ 'types.d.ts': 'mine' });
  fs.chmodSync(path.join(folder, 'types.d.ts'), 0o444);
  expect(flagfold(folder, ['types', '--out', 'types.d.ts'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('read-only'),
  });
  for (const name of ['flags.json', 'flagfold.config.json']) fs.rmSync(path.join(folder, name));
  fs.symlinkSync('nowhere/at/all', path.join(folder, 'flagfold.config.json'));
  expect(flagfold(folder, ['init', 'isEnabled', '--module', './src/flags']).status).toBe(2);
  expect(fs.existsSync(path.join(folder, 'flags.json'))).toBe(false);
});
