import path from 'node:path';
import { ROOT } from './babel.mjs';
import { exec } from './projects.mjs';

export const flagfold = (folder, args, more) =>
  exec(folder, [process.execPath, path.join(ROOT, 'dist/cli/index.js'), ...args], more);

export const jsonOf = (folder, ...args) => JSON.parse(flagfold(folder, [...args, '--json']).stdout);

export const problemsOf = (...args) =>
  jsonOf(...args).problems.map((p) => `${p.file}:${p.line}:${p.column} ${p.severity} ${p.rule}`);

export const configWith = (options) => ({ plugins: [['flagfold', options]] });
