// The packed package, installed by npm into an empty project.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../support/babel.mjs';
import { makeFolder, readFile, writeFiles } from '../support/folders.mjs';
import { copyExample, exec, output, packTarball } from '../support/projects.mjs';
import { run } from '../support/run.mjs';

const tarball = packTarball();

test('it adds at most 15 packages to a project that has Babel, runs no script and prints no warning', () => {
  const project = makeFolder({ 'package.json': {} });
  const install = (spec) =>
    exec(project, ['npm', 'install', '--no-audit', '--no-fund', '--foreground-scripts', spec]);
  install('@babel/core@7');
  const { stdout, stderr } = install(tarball);
  expect([stdout.trim(), stderr]).toEqual([expect.stringMatching(/^added \d+ packages in \w+$/), '']);
  expect(Number(/\d+/.exec(stdout))).toBeLessThanOrEqual(15);
});

// npm builds a git dependency through `prepublish`. A `prepare` script would cause a warning in each tarball install.
test('an install from a git URL builds itself', () => {
  const clone = makeFolder();
  const filter = (file) => !/^(node_modules|dist|\.git)$/.test(path.basename(file));
  fs.cpSync(ROOT, clone, { recursive: true, filter });
  output(clone, [
    'sh',
    '-c',
    'git init -q && git add . && git -c user.name=test -c user.email=test@example.com commit -qm Copy',
  ]);
  const project = makeFolder({ 'package.json': {}, '.babelrc': { plugins: [['flagfold', { dev: false }]] } });
  output(project, ['npm', 'install', '--no-audit', '@babel/core@7', `git+file://${clone}`]);
  const script = "eval(require('@babel/core').transformSync('__DEV__', { filename: 'a.js' }).code)";
  expect(output(project, ['node', '-p', script])).toBe('false');
});

const OPTIONS = { import: { module: 'flags' }, features: { a: false }, prune: true };
const SOURCE = `import f from 'flags'; import { invariant } from './checks';
  if (f('a')) log('dead'); ((process) => log(__DEV__, process))(1); invariant(log(0), 'No cart');`;
const LOGS = ['false 1', '0', 'threw no message'];

describe.each(['7.22.0', '7', '8'])('beside Babel %s', (version) => {
  let project;
  const command = (folder, args, more) =>
    exec(folder, [path.join(project, 'node_modules/.bin/flagfold'), ...args], more);

  beforeAll(() => {
    project = makeFolder({ 'package.json': {} });
    const packages = [tarball, `@babel/core@${version}`, 'tiny-invariant', 'tiny-warning'];
    output(project, ['npm', 'install', '--strict-peer-deps', '--no-audit', '--no-fund', ...packages]);
  });

  test('it loads from .babelrc synchronously, and loads nothing that it does not need', async () => {
    const folder = path.join(project, 'babelrc');
    writeFiles(folder, {
      '.babelrc': { plugins: [['flagfold', OPTIONS]] },
      'package.json': {},
      'build.js': `const { code } = require('@babel/core').transformSync(process.argv[2], { filename: 'a.js' });
        console.log(JSON.stringify({ code, loaded: Object.keys(require.cache) }));`,
    });
    const build = (source) => JSON.parse(output(folder, ['node', 'build.js', source]));
    expect(await run(build(SOURCE).code)).toEqual(LOGS);
    const { loaded } = build("import f from 'flags'; log(f('a'), __DEV__)");
    expect(loaded.join()).toContain('flagfold/dist/index.js');
    const heavy =
      /commander|enhanced-resolve|magic-string|picomatch|dist\/(cli|bundlers|shared\/(bundlers|standalone))/;
    expect(loaded.filter((file) => heavy.test(file))).toEqual([]);
    const bundlers = ['vite', 'rollup', 'rolldown', 'webpack', 'esbuild'];
    expect(
      fs.readdirSync(path.join(project, 'node_modules')).filter((name) => bundlers.includes(name)),
    ).toEqual([]);
  });

  test('it loads from an ES module config', async () => {
    const folder = path.join(project, 'module');
    writeFiles(folder, {
      'babel.config.mjs': `import flagfold from 'babel-plugin-flagfold';
        export default { plugins: [[flagfold, ${JSON.stringify(OPTIONS)}]] };`,
      'build.mjs':
        "import * as babel from '@babel/core'; console.log((await babel.transformAsync(process.argv[2])).code);",
    });
    expect(await run(output(folder, ['node', 'build.mjs', SOURCE]))).toEqual(LOGS);
  });

  test('a bundler entry compiles TypeScript', () => {
    const folder = path.join(project, 'bundler');
    writeFiles(folder, {
      'a.ts':
        "import data from './a.json' with { type: 'json' }; @((c: any) => c) class A { accessor a = data }; console.log(<boolean>__DEV__)",
      'a.json': {},
      'build.js': `require(${JSON.stringify(path.join(ROOT, 'node_modules/esbuild'))}).build({
        entryPoints: ['a.ts'], bundle: true, target: 'node20', outdir: 'build',
        plugins: [require('babel-plugin-flagfold/esbuild')({ dev: false })],
      });`,
    });
    output(folder, ['node', 'build.js']);
    expect(output(folder, ['node', 'build/a.js'])).toBe('false');
  });

  test('its types stand alone', () => {
    const folder = path.join(project, 'types');
    writeFiles(folder, {
      'a.mts': `import type { Options } from 'babel-plugin-flagfold';
        import vite from 'babel-plugin-flagfold/vite';
        import { encodeGate } from 'babel-plugin-flagfold/gate';
        const options: Options = { features: { a: { criteria: { users: encodeGate([1]) } } } };
        vite({ ...options, include: /a/ });
        const wrong: Options = { prune: 'yes' };`,
    });
    const { stdout } = exec(folder, ['tsc', '--noEmit', '--strict', '--module', 'nodenext', 'a.mts']);
    expect(stdout).toMatch(/^a.mts\(6,\d+\): error TS\d+: .*keepImports.*\n$/);
  });

  test('list, check, types and gate work on an example', () => {
    const folder = copyExample('rollout', path.join(project, 'rollout'));
    expect(command(folder, ['list']).stdout).toMatch(/new-checkout +dynamic.*src\/page.ts:\d+/);
    expect(command(folder, ['check', '--strict'])).toMatchObject({ status: 0, stderr: '' });
    expect(command(folder, ['types']).stdout).toBe(readFile(folder, 'src/flagfold.d.ts'));
    const gate = command(folder, ['gate', 'encode', '-'], { input: 'ada' }).stdout;
    expect(command(folder, ['gate', 'check', gate, 'ada']).status).toBe(0);
  });

  test("a minified production build's error decodes to the text of development", () => {
    const folder = copyExample('after-tsc', path.join(project, 'library'));
    fs.rmSync(path.join(folder, 'errors'), { recursive: true });
    expect(command(folder, ['errors', 'extract']).status).toBe(0);
    expect(readFile(folder, 'errors/codes.json')).toBe(
      readFile(ROOT, 'examples/after-tsc/errors/codes.json'),
    );

    output(folder, ['tsc']);
    const compile = "console.log(require('@babel/core').transformFileSync('build/index.js').code)";
    const input = output(folder, ['node', '-e', compile]);
    const minified = output(folder, ['terser', '-c', '-m', '-d', 'process.env.NODE_ENV="production"'], {
      input,
    });
    expect(minified).not.toContain('no rate');
    writeFiles(folder, { 'dev.js': input, 'prod.js': minified });
    const [dev, prod] = ['dev', 'prod'].map(
      (NODE_ENV) =>
        exec(folder, ['node', '-e', `require('./${NODE_ENV}').convert(1, 'XYZ')`], { env: { NODE_ENV } })
          .stderr,
    );
    const decoded = command(folder, ['errors', 'decode'], { input: prod }).stdout;
    expect(decoded).toBe('There is no rate for XYZ\n');
    expect(dev).toContain(`Invariant failed: ${decoded}`);
  });
});
