// Retires flags from one text, without the command and the disk.
import path from 'node:path';
import { require, ROOT } from './babel.mjs';
import { FLAGS } from './compile.mjs';

const { settingsFrom } = require('./build/compile/standalone.js');
const { Draft } = require('./build/retire/draft.js');
const { Retirement } = require('./build/retire/retirement.js');

/** The feature `on` is retired as enabled, and any other as disabled. */
export function retireText(code, file, names = ['on', 'off'], options = FLAGS) {
  const settings = settingsFrom(options, { folder: ROOT, envName: 'development', watch() {} });
  const draft = new Draft(path.join(ROOT, file), code);
  const drafts = new Map([[draft.file, draft]]);
  const workspace = { drafts, settingsOf: () => settings, scriptsOf: () => undefined, aliases: [] };
  new Retirement(
    workspace,
    new Map(names.map((name) => [name, name === 'on' ? 'enabled' : 'disabled'])),
  ).removeUses([draft]);
  return draft;
}
