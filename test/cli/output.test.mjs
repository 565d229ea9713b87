import fs from 'node:fs';
import { expect, test } from 'vitest';
import { IMPORT, makeApp } from '../support/app.mjs';
import { exec } from '../support/projects.mjs';

// A limit on a file's size fails a write halfway, as a disk that fills up does.
test
  .skipIf(!fs.existsSync('/dev/full'))
  .each([
    'flagfold list > /dev/full',
    'flagfold types > /dev/full',
    'flagfold retire on > /dev/full',
    'ulimit -f 1; flagfold retire on > node_modules/diff',
  ])('%s says in one line that the disk is full', (command) => {
  const folder = makeApp({ 'src/a.js': IMPORT + "log(isEnabled('on'));\n".repeat(100) });
  const line = command.replace('flagfold', 'node node_modules/.bin/flagfold');
  const { status, stderr } = exec(folder, ['sh', '-c', line]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^flagfold: cannot write to standard output: E.*\n$/m),
  ]);
  expect(stderr).not.toMatch(/^\s+at /m);
});
