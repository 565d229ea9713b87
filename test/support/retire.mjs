// Retires flags from one text, without the command and the disk.
import path from 'node:path';
import { require, ROOT } from './babel.mjs';
import { FLAGS } from './compile.mjs';

const { settingsFrom } = require('./build/compile/standalone.js');
const { SourceFile } = require('./build/cli/project/source-file.js');
const { Retirement } = require('./build/cli/retire/retirement.js');

export function retireText(code, file, states = { on: 'enabled', off: 'disabled' }, options = FLAGS) {
  const settings = settingsFrom(options, { folder: ROOT, envName: 'development', watch() {} });
  const source = new SourceFile(path.join(ROOT, file), code);
  const sources = new Map([[source.file, source]]);
  const workspace = { sources, settingsOf: () => settings, isWritable: () => true, aliases: [] };
  new Retirement(workspace, new Map(Object.entries(states))).removeUses([source]);
  return source;
}
