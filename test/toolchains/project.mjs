// Projects that have the real tools and the packed plugin installed, and the check that each of them must pass.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { snippet } from '../support/docs.mjs';
import { makeFolder, readFile, readFiles, writeFiles } from '../support/folders.mjs';
import { environment, exec, packTarball } from '../support/projects.mjs';
import { folderOfNode, installed } from '../support/published.mjs';
import { NODE, TOOLS } from './versions.mjs';

const tools = installed(...TOOLS);
// A project lies below the tools and has no links, since Turbopack reads nothing outside its root.
const parent = makeFolder({ 'package.json': {} }, tools);
const bins = [folderOfNode(NODE), ...[parent, tools].map((folder) => path.join(folder, 'node_modules/.bin'))];
const ENV = {
  NEXT_TELEMETRY_DISABLED: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  DO_NOT_TRACK: '1',
  NO_COLOR: '1',
};
ENV.PATH = [...bins, process.env.PATH].join(path.delimiter);

export const attempt = (folder, command, env) =>
  exec(folder, command.split(' '), { env: { ...ENV, ...env } });

/** All that a command which must succeed prints. */
export function succeed(...args) {
  const { status, stdout, stderr } = attempt(...args);
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

succeed(parent, `npm install --legacy-peer-deps --no-package-lock --no-audit ${packTarball()}`);

/** Runs a command until the test ends, and gives a reader of what it has printed. */
export function start(cwd, command) {
  const [name, ...args] = command.split(' ');
  const child = spawn(name, args, { cwd, env: environment(ENV), detached: true });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk));
  onTestFinished(() => void (child.exitCode ?? process.kill(-child.pid, 'SIGKILL')));
  return () => printed;
}

export const OPTIONS = {
  import: { module: './src/flags', name: 'isEnabled' },
  features: './flags.json',
  prune: true,
};

/** The feature `cart` is on. A call that is not folded gives neither of its two answers. */
export const project = (files) =>
  makeFolder(
    {
      'package.json': { name: 'shop', type: 'module' },
      'flagfold.config.json': OPTIONS,
      '.gitignore': '.*/\nbuild\ndist\n/main.js\n',
      'flags.json': { cart: true },
      'src/flags.js': "export function isEnabled() { throw new Error('UNFOLDED'); }",
      'src/barrel.js': "export * from './flags.js';",
      ...files,
    },
    parent,
  );

/** A config file as the docs show it. */
export const documented = (name, page = 'toolchains') => ({
  [name.split(' ')[0]]: snippet(`docs/${page}.md`, name),
});

/** The other modes say the opposite, so a build passes only in the right mode. */
export const switchCart = (folder, isOn, mode = 'production') =>
  writeFiles(folder, { 'flags.json': { cart: { state: !isOn, modes: { [mode]: isOn } } } });

export function markersIn(folder, output) {
  const files = Object.entries(readFiles(path.join(folder, output))).filter(([name]) =>
    /\.([cm]?js|html)$/.test(name),
  );
  const text = files.map(([, content]) => content).join('\n');
  return [...new Set(text.match(/\b(CART|LAZY|PLAIN|DEV)_MARKER|__DEV__|UNFOLDED/g))].sort();
}

/** Builds with the feature on, and then with it off and the tool's cache warm. `check` looks at each build further. */
export async function expectSwitch(folder, command, outputs, check) {
  const build = () => {
    for (const output of outputs) fs.rmSync(path.join(folder, output), { recursive: true, force: true });
    return succeed(folder, command);
  };
  const expectVerdict = (result, status) => {
    const run = attempt(folder, `flagfold verify ${outputs.join(' ')} --json`);
    expect([run.status, JSON.parse(run.stdout).features[0].result], run.stdout).toEqual([status, result]);
  };
  const before = Object.fromEntries(
    ['flagfold.config.json', 'src/flags.js'].map((name) => [name, readFile(folder, name)]),
  );
  // First comes a build in which flagfold knows of no flag, and the app asks at run time.
  writeFiles(folder, {
    'flagfold.config.json': { ...JSON.parse(before['flagfold.config.json']), import: [] },
    'src/flags.js': before['src/flags.js'].replace(
      "throw new Error('UNFOLDED')",
      'return Boolean(globalThis.cart)',
    ),
  });
  build();
  writeFiles(folder, before);
  switchCart(folder, false);
  expectVerdict('shipped', 1);

  for (const isOn of [true, false]) {
    switchCart(folder, isOn);
    expect(build()).not.toMatch(/Nothing sets a mode|is not folded/);
    for (const output of outputs)
      expect(markersIn(folder, output), output).toEqual(
        isOn ? ['CART_MARKER', 'LAZY_MARKER', 'PLAIN_MARKER'] : ['PLAIN_MARKER'],
      );
    await check(isOn);
  }
  expectVerdict('absent', 0);
}

/** What an app shows, as the order of its markers. */
export const shown = (text) => text.match(/(CART|PLAIN|DEV)_MARKER/g)?.join(' ');
export const expectedFor = (isOn) => (isOn ? 'CART_MARKER PLAIN_MARKER' : 'PLAIN_MARKER');
