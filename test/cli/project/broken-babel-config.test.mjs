import { expect, test } from 'vitest';
import { flagfold } from '../../support/cli.mjs';
import { makeProject } from '../../support/projects.mjs';

const OWN = {
  'flagfold.config.json': { import: { module: 'flags' }, features: { cart: true } },
  'src/a.js': "import isEnabled from 'flags'; if (isEnabled('cart')) show();",
};
const check = (files) => flagfold(makeProject({ 'package.json': {}, ...files }), ['check', '--strict']);

test.each([
  { '.babelrc': { presets: ['not-installed'] } },
  { 'babel.config.js': "require('not-installed');" },
  { 'babel.config.js': "throw new Error('Set NODE_ENV');" },
  { 'package.json': { babel: { plugins: ['not-installed'] } } },
])('goes on with flagfold.config.json past %j', (files) => {
  expect(check({ ...OWN, ...files })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^0 errors/),
  });
});

test.each([
  ['lists flagfold', { ...OWN, '.babelrc': { presets: ['not-installed'], plugins: ['flagfold'] } }],
  ['is the only config', { 'src/a.js': '', '.babelrc': { presets: ['not-installed'] } }],
])('stops on a Babel config that %s', (_, files) => {
  expect(check(files)).toMatchObject({ status: 2, stderr: expect.stringContaining('not-installed') });
});
