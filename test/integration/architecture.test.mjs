// The tour of the source in docs/architecture.md must lead somewhere.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/babel.mjs';
import { readFile } from '../support/folders.mjs';

const page = readFile(ROOT, 'docs/architecture.md');

test('each source file that the page names is there', () => {
  const files = [...page.matchAll(/`([\w/-]+\.ts)`/g)].map(([, file]) => file);
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter((file) => !fs.existsSync(path.join(ROOT, 'src', file)))).toEqual([]);
});

test('each function of the walk is declared in its file', () => {
  const steps = [...page.matchAll(/^\| `(\S+\.ts)` \| `(\w+)` \|/gm)];
  expect(steps.length).toBeGreaterThan(0);
  for (const [, file, name] of steps)
    expect(readFile(ROOT, `src/${file}`)).toMatch(
      new RegExp(`^((export )?(function|const)| ) ${name}\\b`, 'm'),
    );
});

test('the layout lists each folder', () => {
  const folders = fs.readdirSync(path.join(ROOT, 'src')).filter((name) => !name.endsWith('.ts'));
  expect(folders.filter((name) => !page.includes(`\`${name}/\``))).toEqual([]);
});
