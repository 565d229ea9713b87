import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { IMPORT, makeApp } from '../support/app.mjs';
import { snippet } from '../support/docs.mjs';
import { output } from '../support/projects.mjs';
import { installed } from '../support/published.mjs';

test('ts-jest, with the documented config', () => {
  const tools = path.join(
    installed('ts-jest@29.4.15', 'jest@30.5.2', 'typescript@5.9.3', '@babel/core@7.29.21'),
    'node_modules',
  );
  const folder = makeApp({
    'jest.config.js': snippet('docs/toolchains.md', 'jest.config.js for ts-jest'),
    'babel.config.json': { plugins: ['flagfold'] },
    'tsconfig.json': { compilerOptions: { module: 'commonjs', isolatedModules: true } },
    'src/a.test.ts': `${IMPORT}test('a', () => expect([isEnabled('on'), __DEV__]).toEqual([true, true]));`,
  });
  fs.symlinkSync(path.join(tools, 'ts-jest'), path.join(folder, 'node_modules/ts-jest'));
  expect(JSON.parse(output(folder, [path.join(tools, '.bin/jest'), '--json'])).numPassedTests).toBe(1);
});
