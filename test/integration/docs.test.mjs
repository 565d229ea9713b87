// Every code block of the docs is of a kind that is checked here. Its first line says which.
import fs from 'node:fs';
import path from 'node:path';
import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { require, ROOT } from '../support/babel.mjs';
import { compile } from '../support/compile.mjs';
import { blocksOf, expectSession, PAGES } from '../support/docs.mjs';
import { makeFolder, readFile, readFiles } from '../support/folders.mjs';
import { installExample, makeProject, output } from '../support/projects.mjs';

const squeezed = (code) => code.replace(/\s+/g, ' ').trim();
const formatted = async (code) => squeezed(await format(code, { parser: 'babel', objectWrap: 'collapse' }));

// walkthroughs.test.mjs runs the blocks of these pages in turn.
const WALKTHROUGHS = ['README.md', 'docs/getting-started.md'];

const toolchainTests = [
  ...Object.values(readFiles(path.join(ROOT, 'test/toolchains'))),
  readFile(ROOT, 'test/integration/caches.test.mjs'),
  readFile(ROOT, 'test/published/ts-jest.test.mjs'),
].join();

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
      const cwd = makeFolder({ 'flags.json': code });
      expect(compile('__FLAGFOLD_FEATURES__', { features: './flags.json' }, { cwd })).toContain('dark-mode');
    },
  ],
  [/^(examples|src)\//, ({ name, code }) => expect(squeezed(readFile(ROOT, name))).toContain(squeezed(code))],
  [/^in examples\//, ({ name, code }) => expectSession(installExample(path.basename(name)), code)],
  // A tool's config is built by that tool's own test, which asks for it by name.
  [/\.config\.m?js\b|^register\.cjs$/, ({ name }) => expect(toolchainTests).toContain(`'${name}'`)],
  [
    /\.mjs$/,
    ({ name, code }) =>
      expect(output(makeProject({ [name]: code }), ['node', name])).toBe(/\/\/ (.*)\n$/.exec(code)[1]),
  ],
  [
    /^sh$/,
    ({ code }) => {
      const scripts = [...code.matchAll(/npm run (\S+)/g)].map((match) => match[1]);
      expect(Object.keys(require('./package.json').scripts)).toEqual(expect.arrayContaining(scripts));
    },
  ],
];

describe.each(PAGES)('%s', (page) => {
  const blocks = blocksOf(page).filter(({ language }) => language === 'sh' || !WALKTHROUGHS.includes(page));
  test.each(blocks.map(({ name, language }, index) => [name ?? language, index]))(
    '%s, block %i',
    (kind, index) => {
      const [, check] = CHECKS.find(([pattern]) => pattern.test(kind));
      return check(blocks[index], blocks.slice(0, index), blocks[index + 1]);
    },
  );

  test('its links lead somewhere', () => {
    const broken = [...readFile(ROOT, page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(
      ([, file, anchor]) => {
        const target = path.join(ROOT, path.dirname(page), file || path.basename(page));
        const heading = new RegExp(`^#+ \`?${anchor.replaceAll('-', '[ -]')}\`?$`, 'im');
        return !fs.existsSync(target) || (anchor !== '' && !heading.test(readFile(target)));
      },
    );
    expect(broken).toEqual([]);
  });
});

test('the options page has every option', () => {
  const documented = [...readFile(ROOT, 'docs/options.md').matchAll(/^\| `(\w+)`/gm)].map(
    (match) => match[1],
  );
  expect(documented).toEqual(require('./build/options/config-file.js').OPTION_NAMES);
});
