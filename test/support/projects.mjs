// Projects on disk, and the commands that users run in them.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './babel.mjs';
import { makeFolder, readFile } from './folders.mjs';

const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(NODE_ENV|BABEL_ENV|VITEST|npm_(?!config))/.test(name),
);
const PATH = [path.join(ROOT, 'node_modules/.bin'), process.env.PATH].join(path.delimiter);

/** The environment of a user's shell: none of the test runner's own variables. */
export const environment = (env) => ({ ...Object.fromEntries(inherited), PATH, ...env });

export function exec(cwd, [command, ...args], { env, input } = {}) {
  const settings = { cwd, input, encoding: 'utf8', env: environment(env) };
  const { status, stdout, stderr, error } = spawnSync(command, args, settings);
  if (error) throw error;
  return { status, stdout, stderr };
}

/** What a command that must succeed prints. */
export function output(...args) {
  const { status, stdout, stderr } = exec(...args);
  if (status !== 0) throw new Error(`${args[1].join(' ')} gave status ${status}:\n${stdout}${stderr}`);
  return stdout.trim();
}

function link(target, file) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.symlinkSync(target, file);
}

/** Installs flagfold and `packages` as links into this repository. */
export function linkPackages(folder, packages = []) {
  link(ROOT, path.join(folder, 'node_modules/babel-plugin-flagfold'));
  link(path.join(ROOT, 'dist/cli/index.js'), path.join(folder, 'node_modules/.bin/flagfold'));
  for (const name of packages.filter((other) => other !== 'babel-plugin-flagfold'))
    link(path.join(ROOT, 'node_modules', name), path.join(folder, 'node_modules', name));
  return folder;
}

export const makeProject = (files, packages) => linkPackages(makeFolder(files), packages);

export function copyExample(name, folder) {
  const filter = (file) => !['node_modules', 'build', 'dist'].includes(path.basename(file));
  fs.cpSync(path.join(ROOT, 'examples', name), folder, { recursive: true, filter });
  return folder;
}

/** A copy of an example, with the packages that it declares and no others. */
export function installExample(name) {
  const folder = copyExample(name, makeFolder());
  const { dependencies, devDependencies } = JSON.parse(readFile(folder, 'package.json'));
  return linkPackages(folder, Object.keys({ ...dependencies, ...devDependencies }));
}

export function buildExample(name) {
  const folder = installExample(name);
  output(folder, ['npm', 'run', 'build']);
  return folder;
}

/** Packs a copy, since `prepack` would rebuild dist under the other tests. */
export function packTarball() {
  const manifest = JSON.parse(readFile(ROOT, 'package.json'));
  const copy = makeFolder({ 'package.json': manifest, 'scripts/build.mjs': '' });
  for (const name of manifest.files)
    fs.cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true });
  return path.join(copy, output(copy, ['npm', 'pack', '--silent']));
}
