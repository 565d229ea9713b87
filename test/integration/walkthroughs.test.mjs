// The pages that lead through a project, step by step: each file is written and each command is run as they show it.
import path from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf, expectSession, isStep } from '../support/docs.mjs';
import { writeFiles } from '../support/folders.mjs';
import { makeProject, output } from '../support/projects.mjs';

function follow(page, folder) {
  const blocks = blocksOf(page).filter(isStep);
  expect(blocks.map(({ language }) => language)).toContain('console');
  for (const { name, language, code } of blocks) {
    if (language === 'console') expectSession(folder, code);
    else writeFiles(folder, { [name]: code });
  }
}

test('Getting started', () => {
  const files = {
    '.gitignore': 'dist',
    'package.json': { type: 'module', devDependencies: { vite: '8', vitest: '4' } },
    'index.html': '<script type="module" src="/src/main.js"></script>',
    'src/main.js': "import { label } from './checkout.js'; document.body.textContent = label('Order 7');",
  };
  follow('docs/getting-started.md', makeProject(files, ['vite', 'vitest']));
});

test("the README's life of a flag", () => {
  const folder = makeProject({
    'package.json': { type: 'module' },
    'src/flags.js': 'export const isEnabled = () => false;',
    'src/wrap.js': 'export const wrap = (order) => [order];',
    'src/checkout.js': "import { isEnabled } from './flags.js'; isEnabled('other');",
  });
  output(folder, [path.join(folder, 'node_modules/.bin/flagfold'), 'init']);
  follow('README.md', folder);
});
