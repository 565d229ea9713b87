// Jest moves a call of `jest.mock` to the top of its block, and lets the factory use few outer names.
import type { Expression, Node } from '@babel/types';
import { closest, containsNode, type Place, type Types } from '../../ast/place';
import { calleeName, isCall, isMember, isNamed } from '../../ast/syntax';

export const isMockWithFactory = ({ node }: Place): boolean =>
  isCall(node) && node.arguments.length > 1 && calleeName(node) === 'mock';

export const isJestStatement = (node: Node): boolean =>
  node.type === 'ExpressionStatement' &&
  isCall(node.expression) &&
  isMember(node.expression.callee) &&
  isNamed(node.expression.callee.object, 'jest');

/** A factory may not name `__DEV__`, so there the value becomes `((__DEV__) => value)(globalThis.__DEV__)`. */
export function allowedInMock(t: Types, place: Place, value: Expression): Expression {
  if (!containsNode(t, value, (node) => isNamed(node, '__DEV__')) || !closest(place, isMockWithFactory))
    return value;
  const name = (text: string): ReturnType<Types['identifier']> => ({
    ...t.identifier(text),
    extra: { isFlagfoldDev: true },
  });
  return t.callExpression(t.arrowFunctionExpression([name('__DEV__')], value), [
    t.memberExpression(name('globalThis'), name('__DEV__')),
  ]);
}
