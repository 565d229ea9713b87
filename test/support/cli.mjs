import path from 'node:path';
import { ROOT } from './babel.mjs';
import { exec } from './projects.mjs';

export const flagfold = (folder, args, more) =>
  exec(folder, [process.execPath, path.join(ROOT, 'dist/cli/index.js'), ...args], more);

export const configWith = (options) => ({ plugins: [['flagfold', options]] });
