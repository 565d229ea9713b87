// A fixture is a folder with a `code` file, an `output` file, and perhaps options and modules of its own.
import { pluginTester } from 'babel-plugin-tester/pure';
import fs from 'node:fs';
import path from 'node:path';
import * as React from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { beforeEach, describe, expect, it, test, vi } from 'vitest';
import { babel, flagfold, ROOT } from './babel.mjs';
import { compile } from './compile.mjs';
import { readFile } from './folders.mjs';
import { run } from './run.mjs';

export const CATALOGUE = path.join(ROOT, '__fixtures__');

/** The flag client that the fixtures import as `flags`. It logs each read that was left to run time. */
const FLAGS_MODULE = `
  export function isEnabled(name) {
    log('asked ' + name);
    return name !== 'off';
  }
  export default isEnabled;
  export const client = { isEnabled };
  export const getFlag = (state, name) => isEnabled(name);
  export const useFlag = (name) => ({ value: isEnabled(name), reason: 'static' });
  export function useApi() {
    log('useApi');
    return { isActive: isEnabled };
  }
  const toggles = new Proxy({}, { get: (target, name) => isEnabled(name) });
  export const config = { toggles };
  export function useFlags() {
    log('useFlags');
    return toggles;
  }
  export const withFlag = (name, on, off) => (isEnabled(name) ? on : off);
  export const Feature = ({ name, children, fallback }) => {
    const side = withFlag(name, children, fallback);
    return typeof side === 'function' ? side() : side;
  };
  export const Toggle = { Switch: Feature };
  export const When = ({ is, show, otherwise }) => (is ? show : otherwise);`;

const GLOBALS = { React, h: React.createElement, render: renderToStaticMarkup };

function readFixture(root, codeFile) {
  const [name, extension] = [path.dirname(codeFile), path.extname(codeFile)];
  const folder = path.join(root, name);
  const code = readFile(root, codeFile);
  const options = [path.dirname(folder), folder]
    .map((parent) => path.join(parent, 'options.json'))
    .filter(fs.existsSync)
    .map((file) => JSON.parse(readFile(file)).pluginOptions);
  const siblings = fs
    .readdirSync(folder)
    .map(path.parse)
    .filter((file) => !['code', 'output', 'options'].includes(file.name))
    .map((file) => [`./${file.name}`, readFile(folder, file.base)]);
  const sources = { flags: FLAGS_MODULE, ...Object.fromEntries(siblings) };
  const file = path.join(root, codeFile);
  return {
    name: name.replaceAll(path.sep, '/'),
    file,
    code,
    outputFile: path.join(folder, `output${extension}`),
    options: Object.assign({}, ...options),
    // Each fixture ends with a comment that says what it logs in production.
    logs: JSON.parse(/\/\/ logs: (.*)/.exec(code)[1]),
    run: (output) => run(output, { file, sources, globals: GLOBALS }),
  };
}

export const readFixtures = (root) =>
  fs
    .readdirSync(root, { recursive: true })
    .filter((file) => path.parse(file).name === 'code')
    .map((file) => readFixture(root, file));

/** Some look-alikes come with a build warning, whose wording has tests of its own. */
export function silenceWarnings() {
  beforeEach(() => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    return () => warn.mockRestore();
  });
}

/** Compares each fixture's output with the recorded one, and runs it. */
export function testFixtures(root) {
  silenceWarnings();
  // The tester looks for these as globals.
  Object.assign(globalThis, { describe, it });
  pluginTester({
    babel,
    plugin: flagfold,
    pluginName: 'flagfold',
    fixtures: root,
    babelOptions: {
      configFile: false,
      babelrc: false,
      cwd: ROOT,
      envName: 'production',
      sourceType: 'unambiguous',
      parserOpts: { plugins: ['jsx'] },
    },
  });

  test.each(readFixtures(root).map((fixture) => [fixture.name, fixture]))(
    '%s runs',
    async (name, fixture) => {
      const output = compile(fixture.code, fixture.options, { file: fixture.file, envName: 'production' });
      expect(await fixture.run(output)).toEqual(fixture.logs);
      expect(await fixture.run(readFile(fixture.outputFile))).toEqual(fixture.logs);
    },
  );
}
