import { pluginTester } from 'babel-plugin-tester/pure';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, test } from 'vitest';
import { babel, flagfold, ROOT } from './support/babel.mjs';
import { compile } from './support/compile.mjs';
import { readFile } from './support/folders.mjs';
import { run } from './support/run.mjs';

const fixtures = path.join(ROOT, '__fixtures__');

// The tester looks for these as globals.
Object.assign(globalThis, { describe, it });
pluginTester({
  babel,
  plugin: flagfold,
  pluginName: 'flagfold',
  fixtures,
  babelOptions: { configFile: false, babelrc: false, envName: 'production', sourceType: 'unambiguous' },
});

const cases = fs
  .readdirSync(fixtures, { recursive: true })
  .filter((file) => path.basename(file) === 'code.js')
  .map(path.dirname);

// Each case ends with a comment that says what it logs in production.
test.each(cases)('%s runs', async (name) => {
  const code = readFile(fixtures, name, 'code.js');
  const optionFiles = [path.dirname(name), name].map((folder) => path.join(fixtures, folder, 'options.json'));
  const options = Object.assign(
    {},
    ...optionFiles.filter(fs.existsSync).map((file) => JSON.parse(readFile(file)).pluginOptions),
  );
  const output = compile(code, options, { envName: 'production' });
  expect(await run(output)).toEqual(JSON.parse(/\/\/ logs: (.*)/.exec(code)[1]));
});
