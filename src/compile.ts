// One file: plan the transforms, apply them, and remove what they made dead. Works on raw nodes, without Babel's paths.
import type { ExportDefaultDeclaration, Expression, Program } from '@babel/types';
import type { Settings } from './options/settings';
import { removeDeadCode, type PruneContext } from './prune';
import { pruneBranches } from './prune/branches';
import { References } from './references';
import { inlineDefines } from './transforms/define';
import { Plan, type Source, type Transform } from './transforms/plan';
import { Editor } from './tree/editor';
import { literalOf } from './tree/values';

export function planFile(source: Source, program: Program, transforms: readonly Transform[]): Plan {
  const plan = new Plan(source, new References(source.t, program));
  for (const transform of transforms) transform(plan);
  return plan;
}

export function applyPlan(plan: Plan, context: PruneContext): Editor {
  const editor = new Editor(plan.t, plan.references.scan.program);
  plan.apply(editor);
  removeDeadCode(editor, plan, context);
  return editor;
}

/** Applies `define` to `dev`, so that a defined NODE_ENV makes it plain `true` or `false`. */
export function resolveDev(source: Source): Settings {
  const { t, settings } = source;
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
