// `retire --write` when it is stopped, when a write fails, and when someone else writes too.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { IMPORT, makeApp } from '../../support/app.mjs';
import { flagfold } from '../../support/cli.mjs';
import { disturbedBy } from '../../support/faults.mjs';
import { readFile, readFiles } from '../../support/folders.mjs';

const FILES = {
  'src/a-names.ts': "export enum Flag {\n  On = 'on',\n  Off = 'off',\n}\n",
  'src/b.ts': `${IMPORT}import { old } from './old';\nlog(isEnabled('on') ? 1 : old);\n`,
  'src/old.ts': 'export const old = 2;\n',
  'src/z.ts': `${IMPORT}import { Flag } from './a-names';\nlog(isEnabled(Flag.On), Flag.Off);\n`,
};

/** src/z.ts has a second hard link, and so is written in place. */
function makeLinkedApp() {
  const folder = makeApp(FILES);
  fs.linkSync(path.join(folder, 'src/z.ts'), path.join(folder, 'node_modules/z.ts'));
  return folder;
}

const retire = (folder, code = '') =>
  flagfold(folder, ['retire', 'on', '--write', '--delete-files'], disturbedBy(code));

const BEFORE = readFiles(makeLinkedApp());
const finished = makeLinkedApp();
retire(finished);
const AFTER = readFiles(finished);

test('an undisturbed run edits, deletes, and leaves no file of its own', () => {
  expect(Object.keys(AFTER)).toEqual(Object.keys(BEFORE).filter((name) => name !== 'src/old.ts'));
  expect(Object.values(AFTER).join()).not.toMatch(/\bon\b/i);
});

test('two hard links of one source are both edited', () => {
  const folder = makeApp(FILES);
  fs.linkSync(path.join(folder, 'src/z.ts'), path.join(folder, 'src/y.ts'));
  expect([retire(folder).status, readFile(folder, 'src/y.ts')]).toEqual([0, AFTER['src/z.ts']]);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('it finishes on %s', (signal) => {
  const folder = makeLinkedApp();
  const { status } = retire(folder, `before('renameSync', () => process.kill(process.pid, '${signal}'));`);
  expect([status, readFiles(folder)]).toEqual([0, AFTER]);
});

test('killed before any step, it keeps the flag for its uses, and a second run finishes the job', () => {
  let step = 0;
  for (; ; step++) {
    const folder = makeLinkedApp();
    const kill = `let left = ${step};
      for (const name of ['writeFileSync', 'renameSync', 'truncateSync', 'rmSync'])
        before(name, (file) => fs.existsSync('.flagfold-retire.json') && (name !== 'rmSync' || fs.existsSync(file))
          && left-- === 0 && process.kill(process.pid, 'SIGKILL'));`;
    if (retire(folder, kill).status === 0) break;
    const stopped = readFiles(folder);
    if (stopped['flags.json'] !== BEFORE['flags.json']) expect(stopped).toMatchObject(AFTER);
    if (step === 0) expect(flagfold(folder, ['retire', 'on']).stderr).toContain('again with --write');
    expect(retire(folder)).toMatchObject({ status: 0, stderr: expect.stringContaining('was stopped') });
    expect(readFiles(folder)).toEqual(AFTER);
  }
  expect(step).toBeGreaterThan(10);
});

test.each(['src/z.ts', 'src/old.ts', 'flags.json', 'src/a-names.ts'])(
  'an edit of %s that is saved while other files are written stays',
  (name) => {
    const folder = makeLinkedApp();
    const save = `let isSaved;
      before('renameSync', (from, to) => { if (to.endsWith('b.ts')) isSaved ||= !fs.appendFileSync('${name}', '// new'); });
      before('chmodSync', (file) => isSaved && file.includes('flags.json') && '${name}'.includes('names') && fail('ENOSPC'));`;
    expect(retire(folder, save).status).toBe(2);
    expect(readFiles(folder)).toEqual({ ...BEFORE, [name]: expect.stringMatching(/\/\/ new$/) });
  },
);

const tearsInPlace = (times) => `let left = ${times};
  before('writeFileSync', (file, _, options) => {
    if (options?.flag !== 'r+' || left-- <= 0) return;
    fs.truncateSync(file, 3);
    fail('ENOSPC');
  });`;

test('a hard-linked file whose write fails is put back', () => {
  const folder = makeLinkedApp();
  expect(retire(folder, tearsInPlace(1)).stderr).toContain('Every file is as it was');
  expect([readFiles(folder), readFile(folder, 'node_modules/z.ts')]).toEqual([BEFORE, FILES['src/z.ts']]);
});

test('where that fails too, a copy is kept and named, and the next run recovers', () => {
  const folder = makeLinkedApp();
  const [, copy] = /(\S+) holds the old content/.exec(retire(folder, tearsInPlace(Infinity)).stderr);
  expect(readFile(folder, copy)).toBe(FILES['src/z.ts']);
  expect([retire(folder).status, readFiles(folder)]).toEqual([0, AFTER]);
});
