// "Which name or pattern takes this value?"
import type * as T from '@babel/types';
import type { Place } from '../tree/place';
import { wrapped } from '../tree/syntax';
import { lookUp, scopeOf, type Binding } from './bindings';

/** The left side of `const left = value`, `left = value`, or a default such as `(left = value) => …`. */
export function receiverOf(value: Place): T.Node | undefined {
  const { parent, key } = wrapped(value);
  const { node } = parent!;
  if (node.type === 'VariableDeclarator') return key === 'init' ? node.id : undefined;
  const assigns =
    node.type === 'AssignmentPattern' || (node.type === 'AssignmentExpression' && node.operator === '=');
  return assigns && key === 'right' ? node.left : undefined;
}

/** The variable that `target` declares, if it holds the declaration's value, or a part of it, for good. */
export function aliasDeclaredBy(target: T.Node, value: Place): Binding | undefined {
  if (target.type !== 'Identifier' || wrapped(value).parent!.node.type !== 'VariableDeclarator')
    return undefined;
  const binding = lookUp(scopeOf(value), target.name);
  return binding?.id.node === target && !binding.reassigned ? binding : undefined;
}

/** `b` in `{ a: b }` and in `{ a: b = 1 }`. */
export const targetOf = ({ value }: T.ObjectProperty): T.Node =>
  value.type === 'AssignmentPattern' ? value.left : value;
