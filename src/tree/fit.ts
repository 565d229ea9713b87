import type { Expression, Node } from '@babel/types';
import type { Place, Types } from './place';
import { isCallee, isMember, unwrap, wrapped } from './syntax';

const NAMING_KEYS = new Set(['init', 'right', 'value', 'declaration']);

export const isAnonymous = (node: Node): boolean =>
  node.type === 'ArrowFunctionExpression' ||
  ((node.type === 'FunctionExpression' || node.type === 'ClassExpression') && !node.id);

const isReference = (node: Node): boolean => node.type === 'Identifier' || isMember(node);

/** Whether `replacement` would mean more at `place` than its value: a `this`, a direct eval, a name, a target. */
function gainsMeaning(place: Place, replacement: Node): boolean {
  const inner = unwrap(replacement);
  const { parent, key } = wrapped(place);
  const outer = parent!.node;
  if (isCallee(place)) return isMember(inner) || (inner.type === 'Identifier' && inner.name === 'eval');
  if (outer.type === 'UnaryExpression') {
    if (outer.operator === 'delete') return isReference(inner);
    return outer.operator === 'typeof' && inner.type === 'Identifier' && !isReference(place.node);
  }
  const isOperand = outer.type === 'LogicalExpression' || outer.type === 'BinaryExpression';
  return isAnonymous(inner) && NAMING_KEYS.has(key) && !isOperand;
}

/** Makes an expression stand at `place` for its value alone: `(on && o.m)()` gives `(0, o.m)()`. */
export function fitExpression(t: Types, place: Place, replacement: Node): Node {
  const parent = place.parent!.node;
  if (parent.type === 'ObjectProperty' && place.key === 'value' && parent.shorthand) {
    parent.shorthand = false;
    if (parent.extra) parent.extra.shorthand = false;
  }
  if (!gainsMeaning(place, replacement)) return replacement;
  return t.sequenceExpression([t.numericLiteral(0), replacement as Expression]);
}
