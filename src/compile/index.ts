// One file: plan the transforms, apply them, and remove what they made dead. Works on raw nodes, without Babel's paths.
import type { Program } from '@babel/types';
import { Editor } from '../ast/editor';
import { Plan, type Source, type Transform } from '../engine/plan';
import { BUILD_POLICY, References, type Surroundings } from '../engine/references';
import { Follower } from '../engine/references/follower';
import { removeDeadCode } from '../prune';
import { renameShadowingLocals } from '../transforms/shared/shadowed-globals';

export function createSurroundings({ filename, modules, settings }: Source): Surroundings {
  const follower = modules && filename !== undefined ? new Follower(modules, filename) : undefined;
  return { filename, follower, pure: settings.prune?.pure, inert: new Set(), policy: BUILD_POLICY };
}

export function planFile(
  source: Source,
  program: Program,
  transforms: readonly Transform[],
  surroundings = createSurroundings(source),
): Plan {
  const plan = new Plan(source, new References(source.t, program, surroundings));
  for (const transform of transforms) transform(plan);
  renameShadowingLocals(plan);
  return plan;
}

export function applyPlan(plan: Plan): Editor {
  const editor = new Editor(plan.t, plan.references.scan.program);
  plan.apply(editor);
  removeDeadCode(editor, plan);
  return editor;
}
