// One file: plan the transforms, apply them, and remove what they made dead. Works on raw nodes, without Babel's paths.
import type { ExportDefaultDeclaration, Expression, Program } from '@babel/types';
import { readSettings, type Host, type Settings } from '../options/settings';
import { removeDeadCode, type PruneContext } from '../prune';
import { pruneBranches } from '../prune/branches';
import { References, type Surroundings } from '../references';
import { Follower } from '../references/follower';
import { renameCaptors } from '../transforms/captors';
import { inlineDefines } from '../transforms/define';
import { Plan, type Source, type Transform } from './plan';
import { Editor } from '../tree/editor';
import type { Types } from '../tree/site';
import { literalOf } from '../tree/values';

export function surroundingsOf({ filename, modules, settings }: Source): Surroundings {
  const follower = modules && filename !== undefined ? new Follower(modules, filename) : undefined;
  return { filename, follower, pure: settings.prune?.pure };
}

export function planFile(
  source: Source,
  program: Program,
  transforms: readonly Transform[],
  surroundings = surroundingsOf(source),
): Plan {
  const plan = new Plan(source, new References(source.t, program, surroundings));
  for (const transform of transforms) transform(plan);
  renameCaptors(plan);
  return plan;
}

export function applyPlan(plan: Plan, jsxFactories: PruneContext['jsxFactories']): Editor {
  const editor = new Editor(plan.t, plan.references.scan.program);
  plan.apply(editor);
  removeDeadCode(editor, plan, { prune: plan.settings.prune, jsxFactories });
  return editor;
}

/** Reads the options, and applies `define` to `dev`, so that a defined NODE_ENV makes it `true` or `false`. */
export function loadSettings(t: Types, options: unknown, host: Host): Settings {
  const settings = readSettings(options, host);
  const source: Source = { t, settings, parse: host.parse, filename: undefined, uniqueName: (hint) => hint };
  const holder: ExportDefaultDeclaration = t.exportDefaultDeclaration(t.cloneNode(settings.dev));
  const program = t.program([holder], [], 'module');
  const plan = planFile(source, program, [inlineDefines]);
  const editor = new Editor(t, program);
  plan.apply(editor);
  pruneBranches(editor, plan.references, plan.decided);
  const dev = holder.declaration as Expression;
  const known = literalOf(dev);
  return { ...settings, dev: known ? t.booleanLiteral(Boolean(known.value)) : dev };
}
