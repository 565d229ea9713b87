import type { Node } from '@babel/types';
import type { Editor } from '../ast/editor';
import type { Binding } from '../engine/analysis/bindings';
import { Plan, type Source } from '../engine/plan';
import { jsxFactoriesOf } from '../engine/plan/jsx';
import { References } from '../engine/references';
import type { Settings } from '../options/settings';
import { isSameModule } from '../util/specifiers';
import { pruneBranches } from './branches';
import { isCompilerHelper } from './removable';
import { removeUnused, type Sweep } from './unused';

const HELPER_MODULE = /^(tslib$|@(babel\/runtime|swc\/helpers)\b.*\/_?interop)/;

/** Whether `keepImports` lists a module that the file imports, or one that such an import leads through. */
function isKept({ prune }: Settings, { scan, origins, surroundings }: References, module: string): boolean {
  const { filename, follower } = surroundings;
  return (prune?.keepImports ?? []).some(
    (kept) =>
      isSameModule(kept, module, filename) ||
      scan.bindings.some((binding) => {
        const origin = origins.ofBinding(binding);
        return origin?.module === module && follower?.passesThrough(origin, kept);
      }),
  );
}

/** Which declarations may go, given a scan from `before` the edits and one from `after`. `ours` are names we added. */
export function sweepFor(
  before: References,
  after: References,
  ours: ReadonlySet<Node>,
  source: Source,
): Sweep {
  const factories = after.scan.hasJsx ? jsxFactoriesOf(source) : undefined;
  return {
    isSuspect: ({ id, references }) =>
      ours.has(id.node) || references.length < (before.bindingDeclaredBy(id.node)?.references.length ?? 0),
    mayRemove: (binding) => !after.policy.keepsDeclaration(binding) && !factories?.has(binding.id.node.name),
    keeps: (module) => isKept(source.settings, before, module),
  };
}

/** With `prune`, removes what the transforms made dead. Without, only the imports of the calls that they removed. */
export function removeDeadCode(editor: Editor, plan: Plan): void {
  const { references: before, released } = plan;
  const { prune } = plan.settings;
  if (!prune && released.size === 0) return;
  const helpers = [...editor.declared].flatMap((node) =>
    Object.values(editor.t.getOuterBindingIdentifiers(node)),
  );
  const ours = new Set([...helpers, ...(prune ? pruneBranches(editor, plan).placeholders : [])]);

  const after = new References(editor.t, editor.program, before.surroundings);
  const sweep = sweepFor(before, after, ours, plan.source);
  const isReleased = (binding: Binding): boolean =>
    released.has(before.bindingDeclaredBy(binding.id.node)!) ||
    isCompilerHelper(binding) ||
    HELPER_MODULE.test(after.origins.ofBinding(binding)?.module ?? '');
  removeUnused(
    editor,
    after,
    prune ? sweep : { ...sweep, mayRemove: (binding) => isReleased(binding) && sweep.mayRemove(binding) },
  );
}
