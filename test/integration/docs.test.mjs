// Every code block of the docs is of a kind that is checked here. Its first line says which.
import fs from 'node:fs';
import path from 'node:path';
import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { require, ROOT } from '../support/babel.mjs';
import { compile } from '../support/compile.mjs';
import { blocksOf, PAGES } from '../support/docs.mjs';
import { makeFolder, readFile, writeFiles } from '../support/folders.mjs';
import { installExample, makeProject, output } from '../support/projects.mjs';

const squeezed = (code) => code.replace(/\s+/g, ' ').trim();
const formatted = async (code) => squeezed(await format(code, { parser: 'babel', objectWrap: 'collapse' }));

function optionsOf({ name, code }) {
  const value = JSON.parse(code);
  return name === '.babelrc' ? value.plugins[0][1] : value;
}

/** Each gets the block, and the blocks that come before it. */
const CHECKS = [
  [/^(options|\.babelrc)$/, (block) => expect(compile('', optionsOf(block))).toBe('')],
  [/^before$/, (_, __, next) => expect(next.name).toBe('after')],
  [
    /^after$/,
    async ({ code }, earlier) => {
      const [options, source] = earlier.slice(-2);
      expect(await formatted(compile(source.code, optionsOf(options)))).toBe(await formatted(code));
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
  [
    /^in examples\//,
    ({ name, code }) => {
      const [command, ...printed] = code.trim().split('\n');
      const env = { PATH: ['node_modules/.bin', process.env.PATH].join(path.delimiter) };
      const folder = installExample(path.basename(name));
      expect(output(folder, ['sh', '-c', command.slice(2)], { env })).toBe(printed.join('\n'));
    },
  ],
  [
    /^\w+\.config\.js$/,
    ({ name, code }) => {
      const folder = makeFolder({ [name]: code });
      writeFiles(folder, { 'flags.json': 'the content' });
      expect(JSON.stringify(require(path.join(folder, name)))).toContain('the content');
    },
  ],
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
  const blocks = blocksOf(page);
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
        const heading = new RegExp(`^#+ \`?${anchor.replaceAll('-', ' ')}\`?$`, 'im');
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
  expect(documented).toEqual(require('./dist/options/settings.js').OPTION_NAMES);
});
