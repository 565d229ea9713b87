import type { ExportDefaultDeclaration, Expression } from '@babel/types';
import type { Tools } from '../modules';
import { readSettings, type Host, type Settings } from '../options/settings';
import type { Source } from '../plan';
import { pruneBranches } from '../prune/branches';
import { inlineDefines } from '../transforms/define';
import { Editor } from '../tree/editor';
import type { Types } from '../tree/place';
import { literalOf } from '../tree/values';
import { withFollowed } from './followed';
import { planFile } from './index';

/** `define` applies to `dev` too, so that a defined NODE_ENV makes it `true` or `false`. */
function devOf(t: Types, settings: Settings, host: Host): Expression {
  if (settings.defines.length === 0 && !literalOf(settings.dev)) return settings.dev;
  const source: Source = { t, settings, parse: host.parse, filename: undefined, uniqueName: (hint) => hint };
  const holder: ExportDefaultDeclaration = t.exportDefaultDeclaration(t.cloneNode(settings.dev));
  const program = t.program([holder], [], 'module');
  const plan = planFile(source, program, [inlineDefines]);
  const editor = new Editor(t, program);
  plan.apply(editor);
  pruneBranches(editor, plan);
  const dev = holder.declaration as Expression;
  const known = literalOf(dev);
  return known ? t.booleanLiteral(Boolean(known.value)) : dev;
}

/** Reads the options, and adds what it takes a compile to know. */
export function loadSettings(tools: Tools, options: unknown, host: Host): Settings {
  const settings = readSettings(options, host);
  return withFollowed({ ...settings, dev: devOf(tools.t, settings, host) }, tools, host);
}
