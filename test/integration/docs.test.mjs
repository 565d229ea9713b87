// Every code block of the docs is of a kind that is checked here. Its first line says which.
import fs from 'node:fs';
import path from 'node:path';
import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { require, ROOT } from '../support/babel.mjs';
import { jsonOf } from '../support/cli.mjs';
import { compile } from '../support/compile.mjs';
import { blocksOf, expectSession, isStep, PAGES } from '../support/docs.mjs';
import { makeFolder, readFile, readFiles } from '../support/folders.mjs';
import { installExample, makeProject, output } from '../support/projects.mjs';

const squeezed = (code) => code.replace(/\s+/g, ' ').trim();
const formatted = async (code) => squeezed(await format(code, { parser: 'babel', objectWrap: 'collapse' }));

// walkthroughs.test.mjs runs the steps of these pages in turn.
const WALKTHROUGHS = ['README.md', 'docs/getting-started.md'];

const testsThatBuild = [
  ...Object.values(readFiles(path.join(ROOT, 'test/toolchains'))),
  readFile(ROOT, 'test/bundlers/caches.test.mjs'),
  readFile(ROOT, 'test/published/ts-jest.test.mjs'),
].join();

/** As `page name`, each block that one of those tests writes into its project. */
const builtConfigs = [
  ...[...testsThatBuild.matchAll(/\bdocumented\('([^']+)'(?:, '(\w+)')?\)/g)].map(
    ([, name, page = 'toolchains']) => `docs/${page}.md ${name}`,
  ),
  ...[...testsThatBuild.matchAll(/\bsnippet\('([^']+)', '([^']+)'\)/g)].map(
    ([, page, name]) => `${page} ${name}`,
  ),
];

const { scripts } = require('./package.json');
const CI = readFile(ROOT, '.ci/run').split('\n');

/** Each command of a shell block must be of one of these kinds. */
const COMMANDS = [
  [/^npm ci$/, () => expect(CI).toContainEqual(expect.stringMatching(/^npm ci\b/))],
  [/^npm (?:test|run (?:lint|test:\w+))$/, (command) => expect(CI).toContain(command)],
  [/^bash (\S+)$/, (_, file) => expect(readFile(ROOT, file)).toMatch(/^#!.*bash/)],
  // The script's first step is the build, which the tests have run.
  [
    /^npm run demo$/,
    () => expect(output(ROOT, ['sh', '-c', scripts.demo.split(' && ').at(-1)])).toMatch(/\d/),
  ],
  [
    /^npm run fuzz -- (\w+) \d+$/,
    (_, property) =>
      expect(output(ROOT, ['sh', '-c', `${scripts.fuzz.split(' && ').at(-1)} ${property} 1 1`])).toContain(
        'agree',
      ),
  ],
  [
    /^npm run bench(?: -- (\w+))?$/,
    (_, suite = 'index') => {
      expect(scripts.bench).toContain('bench/index.mjs');
      expect(readFile(ROOT, `bench/${suite}.mjs`)).toMatch(suite === 'index' ? 'SUITES' : 'export default');
    },
  ],
  // test/published/package.test.mjs installs from a git URL, and walkthroughs.test.mjs uses these packages.
  [
    /^npm install --save-dev (.+) git\+file:\S+$/,
    (_, packages) => {
      for (const [, name, major] of packages.split(' ').map((each) => /^(.+)@(\d+)$/.exec(each)))
        expect(JSON.parse(readFile(ROOT, `node_modules/${name}/package.json`)).version).toMatch(
          new RegExp(`^${major}\\.`),
        );
    },
  ],
  [
    /^npx flagfold .+$/,
    (command) =>
      expectSession(
        makeProject({ 'package.json': {}, 'a.js': "import { isEnabled } from 'flags'; isEnabled('cart');" }),
        `$ ${command}`,
      ),
  ],
];

function checkShell(code) {
  for (const command of code
    .replace(/\s+#.*/g, '')
    .trim()
    .split(/\n| && /)) {
    const [pattern, check] = COMMANDS.find(([each]) => each.test(command)) ?? [];
    if (!check) throw new Error(`Nothing checks the command "${command}".`);
    check(...pattern.exec(command));
  }
}

/** Each gets the block, and the blocks that come before it. */
const CHECKS = [
  [
    /^options$/,
    ({ code }) =>
      expect(compile('', JSON.parse(code), { cwd: makeFolder({ 'src/features/cart/hooks.ts': '' }) })).toBe(
        '',
      ),
  ],
  [
    /^(flagfold\.config\.json|\.babelrc)$/,
    ({ name, code }) => {
      const folder = makeProject({ '.babelrc': { plugins: ['flagfold'] }, [name]: code, 'a.js': '__DEV__' });
      expect(output(folder, ['babel', 'a.js'])).toContain('NODE_ENV');
    },
  ],
  [/^before$/, (_, __, next) => expect(next.name).toBe('after')],
  [
    /^after$/,
    async ({ code }, earlier) => {
      const [options, source] = earlier.slice(-2);
      expect(await formatted(compile(source.code, JSON.parse(options.code)))).toBe(await formatted(code));
    },
  ],
  [
    /^flags\.json$/,
    ({ code }) => {
      const cwd = makeFolder({ 'flags.json': code, 'flagfold.config.json': { features: './flags.json' } });
      const { features } = jsonOf(cwd, 'list');
      expect(code).toContain(`"${features[0].name}"`);
    },
  ],
  [/^(examples|src)\//, ({ name, code }) => expect(squeezed(readFile(ROOT, name))).toContain(squeezed(code))],
  [/^in examples\//, ({ name, code }) => expectSession(installExample(path.basename(name)), code)],
  [/\.config\.m?js\b|^register\.cjs$/, ({ page, name }) => expect(builtConfigs).toContain(`${page} ${name}`)],
  [
    /\.mjs$/,
    ({ name, code }) =>
      expect(output(makeProject({ [name]: code }), ['node', name])).toBe(/\/\/ (.*)\n$/.exec(code)[1]),
  ],
  [/^sh$/, ({ code }) => checkShell(code)],
];

describe.each(PAGES)('%s', (page) => {
  const blocks = blocksOf(page).filter(
    ({ name, language }) => !WALKTHROUGHS.includes(page) || !isStep({ name, language }),
  );
  test.each(blocks.map(({ name, language }, index) => [name ?? language, index]))(
    '%s, block %i',
    (kind, index) => {
      const [, check] = CHECKS.find(([pattern]) => pattern.test(kind));
      return check({ ...blocks[index], page }, blocks.slice(0, index), blocks[index + 1]);
    },
  );

  test('its links lead somewhere', () => {
    const broken = [...readFile(ROOT, page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(
      ([, file, anchor]) => {
        const target = path.join(ROOT, path.dirname(page), file || path.basename(page));
        const heading = new RegExp(`^#+ \`?${anchor.replaceAll('-', '[ -]')}\`?$`, 'im');
        return (
          !fs.existsSync(target) || (anchor !== '' && !heading.test(readFile(target).replaceAll("'", '')))
        );
      },
    );
    expect(broken).toEqual([]);
  });
});

test.each([
  'npm run tests',
  'npm run test:lost',
  'npm run bench -- lost',
  'npx flagfold begin',
  'npm ci && yarn test',
])('the shell block "%s" would fail', (code) => expect(() => checkShell(code)).toThrow());

test('the options page has every option', () => {
  const documented = [...readFile(ROOT, 'docs/options.md').matchAll(/^\| `(\w+)`/gm)].map(
    (match) => match[1],
  );
  expect(documented).toEqual(require('./build/options/config-file.js').OPTION_NAMES);
});
