// React's `useMemo` gives what its function returns, and `useCallback` gives the function.
import type * as T from '@babel/types';
import { References } from '../engine/references';
import { isFunctionValue } from '../ast/syntax';

export function memoisedBy(
  { origins }: References,
  node: T.Node,
): { fn: T.Function; isCalled: boolean } | undefined {
  if (node.type !== 'CallExpression' || !node.arguments[0] || !isFunctionValue(node.arguments[0]))
    return undefined;
  const origin = origins.of(node.callee);
  const name = /^(react|preact\/(hooks|compat))$/.test(origin?.module ?? '')
    ? origin!.path.at(-1)
    : undefined;
  return name === 'useMemo' || name === 'useCallback'
    ? { fn: node.arguments[0], isCalled: name === 'useMemo' }
    : undefined;
}
