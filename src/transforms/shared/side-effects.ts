import type { Node } from '@babel/types';
import { closest, walk } from '../../ast/place';
import { isMember, unwrap } from '../../ast/syntax';
import type { Plan } from '../../engine/plan';

const LOST_WRITE =
  'This changes a value inside a development-only call, so it does not happen in production. Move it out of the call.';

function writtenBy(node: Node): Node | undefined {
  if (node.type === 'AssignmentExpression') return node.left;
  const writes =
    node.type === 'UpdateExpression' || (node.type === 'UnaryExpression' && node.operator === 'delete');
  return writes ? node.argument : undefined;
}

/** Warns of each write in `args` that code outside them could notice. */
export function reportSideEffects(plan: Plan, args: readonly Node[]): void {
  const { t, references, knownDev } = plan;
  for (const argument of args) {
    walk(t, argument, (node) => {
      const target = writtenBy(node);
      // Without a location it is another plugin's, such as a coverage counter.
      if (!target || !node.loc) return;
      let root = unwrap(target);
      while (isMember(root)) root = unwrap(root.object);
      const binding = references.scan.references.get(root)?.binding;
      if (binding && closest(binding.id, (place) => place.node === argument)) return;
      plan.report({
        node,
        rule: 'side-effect',
        severity: knownDev ? 'note' : 'warn',
        message: LOST_WRITE,
      });
    });
  }
}
