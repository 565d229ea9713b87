import type { Node } from '@babel/types';
import { isSameModule } from '../options/modules';
import type { Settings } from '../options/settings';
import { References } from '../references';
import type { Binding } from '../analysis/bindings';
import type { Editor } from '../tree/editor';
import { pruneBranches } from './branches';
import { isCompilerHelper } from './removable';
import { removeUnused } from './unused';

const HELPER_MODULE = /^(tslib$|@babel\/runtime\b.*\/interop)/;

/** What the transforms did to a file. */
export interface Outcome {
  /** The scan from before they ran. */
  readonly references: References;
  readonly decided: ReadonlySet<Node>;
  readonly released: ReadonlySet<Binding>;
}

export interface PruneContext {
  readonly settings: Settings;
  readonly filename: string | undefined;
  /** The names that JSX may be compiled to call. */
  readonly jsxFactories: () => ReadonlySet<string>;
}

/** With `prune`, removes what the transforms made dead. Without, only the imports of the calls that they removed. */
export function removeDeadCode(
  editor: Editor,
  { references: before, decided, released }: Outcome,
  context: PruneContext,
): void {
  const { prune } = context.settings;
  if (!prune && released.size === 0) return;
  const helpers = [...editor.declared].flatMap((node) =>
    Object.values(editor.t.getOuterBindingIdentifiers(node)),
  );
  const ours = new Set([...helpers, ...(prune ? pruneBranches(editor, before, decided) : [])]);

  const after = new References(editor.t, editor.program);
  const factories = after.scan.hasJsx ? context.jsxFactories() : undefined;
  const original = (binding: Binding): Binding | undefined => before.bindingDeclaredBy(binding.id.node);
  const isReleased = (binding: Binding): boolean =>
    released.has(original(binding)!) ||
    isCompilerHelper(binding) ||
    HELPER_MODULE.test(after.origins.ofBinding(binding)?.module ?? '');

  removeUnused(editor, after, {
    isSuspect: (binding) =>
      ours.has(binding.id.node) || binding.references.length < (original(binding)?.references.length ?? 0),
    mayRemove: (binding) =>
      !factories?.has(binding.id.node.name) && (prune !== undefined || isReleased(binding)),
    keeps: (module) =>
      prune?.keepImports.some((kept) => isSameModule(kept, module, context.filename)) ?? false,
  });
}
