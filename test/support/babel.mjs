// The Babel under test, and the built plugin.
import { createRequire } from 'node:module';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '../..');
const isBabel8 = process.env.TEST_BABEL === '8';

export const require = createRequire(path.join(ROOT, 'package.json'));
const besideBabel = isBabel8 ? createRequire(path.join(ROOT, 'test/babel8/package.json')) : require;

export const babel = besideBabel('@babel/core');
export const preset = (name, options = {}) => [besideBabel.resolve(`@babel/preset-${name}`), options];
export const flagfold = require('babel-plugin-flagfold');
/** The same plugin with each module apart, so that a test can spy on one. */
export const unbundled = require('./build/index.js');
