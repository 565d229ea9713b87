// Retires flags from one text, without the command and the disk.
import path from 'node:path';
import { require, ROOT } from './babel.mjs';
import { FLAGS } from './compile.mjs';

const { settingsFrom } = require('./build/compile/standalone.js');
const { SourceFile } = require('./build/project/source-file.js');
const { Retirement } = require('./build/retire/retirement.js');

/** The feature `on` is retired as enabled, and any other as disabled. */
export function retireText(code, file, names = ['on', 'off'], options = FLAGS) {
  const settings = settingsFrom(options, { folder: ROOT, envName: 'development', watch() {} });
  const source = new SourceFile(path.join(ROOT, file), code);
  const sources = new Map([[source.file, source]]);
  const workspace = { sources, settingsOf: () => settings, isWritable: () => true, aliases: [] };
  new Retirement(
    workspace,
    new Map(names.map((name) => [name, name === 'on' ? 'enabled' : 'disabled'])),
  ).removeUses([source]);
  return source;
}
