// `retire` in a repository: the paths of its diff, and the files that it cannot see.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { IMPORT, makeApp } from '../../support/app.mjs';
import { flagfold, jsonOf } from '../../support/cli.mjs';
import { disturbedBy } from '../../support/faults.mjs';
import { makeFolder, readFiles, writeFiles } from '../../support/folders.mjs';
import { makeProject, output } from '../../support/projects.mjs';

const USE = `${IMPORT}log(isEnabled('on'));\n`;

const git = (folder, ...args) =>
  output(folder, ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args]);

function committed(folder) {
  git(folder, 'init');
  git(folder, 'add', '--force', '.', ':!node_modules');
  git(folder, 'commit', '-m', 'Start');
  return folder;
}

describe('the diff does what --write does', () => {
  const workspaceWith = (features, more) =>
    makeProject({
      'package.json': { workspaces: ['apps/*'] },
      'apps/shop/package.json': {},
      'apps/shop/flagfold.config.json': { import: { module: 'flags', name: 'isEnabled' }, features },
      'apps/shop/src/a b.js':
        "import { isEnabled } from 'flags';\nimport logo from './logo.png';\nimport old from './old.js';\nimport none from './none.js';\nlog(isEnabled('on') ? 1 : old(logo, none));\n",
      'apps/shop/src/logo.png': Buffer.from([0x89, 0, 1]),
      'apps/shop/src/none.js': '',
      'apps/shop/src/old.js': 'export default log;\n',
      ...more,
    });
  const atRoot = () => workspaceWith('../../flags.json', { 'flags.json': { on: true } });
  const inPackage = () => workspaceWith('./flags.json', { 'apps/shop/flags.json': { on: true } });

  test.each([
    ['with the flags file at the root', () => committed(atRoot()), '.'],
    ['outside a repository', atRoot, '.'],
    ['applied at the root', () => committed(inPackage()), '.'],
    ['applied in the package', () => committed(inPackage()), 'apps/shop'],
  ])('%s', (name, make, where) => {
    const [dry, wet] = [make(), make()];
    const args = ['retire', 'on', '--delete-files'];
    const { stdout, stderr } = flagfold(path.join(dry, 'apps/shop'), args);
    expect(stderr.includes('run "git apply" in ../..')).toBe(!name.startsWith('applied'));
    output(path.join(dry, where), ['git', 'apply'], { input: stdout });
    flagfold(path.join(wet, 'apps/shop'), [...args, '--write']);
    expect(readFiles(dry)).toEqual(readFiles(wet));
    expect(fs.readdirSync(path.join(dry, 'apps/shop/src'))).toEqual(['a b.js']);
  });

  test("with a hook's GIT_DIR, it still leaves ignored files", () => {
    const folder = committed(
      workspaceWith('./flags.json', { 'apps/shop/flags.json': { on: true }, '.gitignore': 'out\n' }),
    );
    const shop = path.join(folder, 'apps/shop');
    writeFiles(shop, { 'out/a.js': "import { isEnabled } from 'flags';\nlog(isEnabled('on'));\n" });
    const env = { GIT_DIR: path.join(folder, '.git'), GIT_INDEX_FILE: '.git/index' };
    const args = ['retire', 'on', '--delete-files'];
    const inHook = JSON.parse(flagfold(shop, [...args, '--json'], { env }).stdout);
    expect(inHook).toEqual(jsonOf(shop, ...args));
    expect(inHook.changed).toEqual(['flags.json', 'src/a b.js']);
  });
});

describe('a file that it cannot see stops it', () => {
  const FILES = { 'src/a.js': USE, 'src/hidden/b.js': USE.replace('./', '../') };
  const NO_GIT = { env: { PATH: '' } };

  function expectStop(folder, more, cause) {
    const before = readFiles(folder);
    const result = flagfold(folder, ['retire', 'on', '--write'], more);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
    expect(readFiles(folder)).toEqual(before);
  }

  test.each([
    ['readdirSync', 'src/hidden', /src\/hidden cannot be read \(EACCES/],
    ['readFileSync', 'src/page.mdx', /src\/page.mdx cannot be read \(EACCES/],
  ])('where %s fails on %s', (method, name, cause) => {
    const denied = disturbedBy(
      `before('${method}', (file) => String(file).endsWith('${name}') && fail('EACCES'));`,
    );
    expectStop(makeApp({ ...FILES, 'src/page.mdx': '' }), denied, cause);
  });

  // Root may open any folder, so there the command runs as nobody.
  test.skipIf(process.platform === 'win32')('a folder that git may not open', () => {
    const folder = committed(makeApp({ 'src/a.js': USE }));
    writeFiles(folder, FILES);
    const isRoot = process.getuid() === 0;
    if (isRoot) output(folder, ['chown', '-Rh', '65534', '.']);
    const asNobody = `const child = require('node:child_process'), { spawnSync } = child;
      child.spawnSync = (name, args, options) => spawnSync(name, args, { ...options, uid: 65534 });`;
    fs.chmodSync(path.join(folder, 'src/hidden'), 0);
    const { status, stderr } = flagfold(folder, ['retire', 'on'], isRoot ? disturbedBy(asNobody) : {});
    fs.chmodSync(path.join(folder, 'src/hidden'), 0o755);
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('src/hidden cannot be read (Permission denied)'),
    ]);
  });

  test('a sparse checkout', () => {
    const folder = committed(makeApp(FILES));
    git(folder, 'sparse-checkout', 'set', '--no-cone', '/*', '!/src/hidden');
    expectStop(folder, {}, /sparse checkout leaves out files such as src\/hidden\/b.js/);
    expectStop(folder, NO_GIT, /git cannot be run/);
    git(folder, 'sparse-checkout', 'disable');
    expect(jsonOf(folder, 'retire', 'on').changed).toContain('src/hidden/b.js');
  });

  test('a submodule that is not checked out', () => {
    const folder = committed(makeApp(FILES));
    const other = committed(makeFolder({ 'c.js': '' }));
    git(folder, '-c', 'protocol.file.allow=always', 'submodule', 'add', other, 'src/part');
    expect(flagfold(folder, ['retire', 'on']).status).toBe(0);
    git(folder, 'submodule', 'deinit', '--force', 'src/part');
    expectStop(folder, {}, /submodule src\/part is not checked out/);
  });

  test('a tracked but ignored file, where git is missing or refuses the repository', () => {
    const folder = committed(makeApp({ ...FILES, '.gitignore': 'hidden\n' }));
    expect(jsonOf(folder, 'retire', 'on').changed).toContain('src/hidden/b.js');
    expectStop(folder, NO_GIT, /git cannot be run/);
    fs.appendFileSync(path.join(folder, '.git/config'), '[core]\nrepositoryformatversion = 99\n');
    expectStop(folder, {}, /it failed: .*version/);
  });

  test('but it needs no git where nothing is ignored, or outside a repository', () => {
    for (const folder of [committed(makeApp(FILES)), makeApp({ ...FILES, '.gitignore': 'hidden\n' })])
      expect(flagfold(folder, ['retire', 'on', '--write'], NO_GIT).status).toBe(0);
  });
});
