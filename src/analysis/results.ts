// "Would anything notice if this call gave undefined?"
import type * as T from '@babel/types';
import { closest } from '../tree/site';
import { forwardsValue, isCallee, isDiscarded, isFunction, wrapped } from '../tree/syntax';
import { lookUp, type Place } from './bindings';

/** What a function is known to return. */
export type Result = 'nothing' | 'promise' | 'value';

export function isResultUsed(place: Place, result: Result, seen = new Set<T.Node>()): boolean {
  if (isDiscarded(place)) return false;
  const { parent, key } = wrapped(place);
  const outer = parent!.node.type === 'AwaitExpression' ? parent : forwardsValue(place);
  if (outer)
    return isResultUsed(
      outer,
      outer.node.type === 'AwaitExpression' && result === 'promise' ? 'nothing' : result,
      seen,
    );

  const isReturned = parent!.node.type === 'ReturnStatement' || key === 'body';
  const fn = isReturned ? closest(parent, ({ node }) => isFunction(node)) : undefined;
  if (!fn) return true;
  const { async, generator } = fn.node as T.Function;
  if (result === 'nothing' || (result === 'promise' && async)) return false;
  if (seen.has(fn.node)) return false;
  seen.add(fn.node);
  return generator === true || (callersOf(fn)?.some((call) => isResultUsed(call, result, seen)) ?? true);
}

/** Every call of a function, where the file has them all. */
function callersOf(fn: Place): Place[] | undefined {
  const { parent } = wrapped(fn);
  const id =
    fn.node.type === 'FunctionDeclaration'
      ? fn.node.id
      : parent!.node.type === 'VariableDeclarator' && parent!.node.id;
  const binding = id && id.type === 'Identifier' ? lookUp(fn.scope, id.name) : undefined;
  if ((fn.node.type === 'FunctionExpression' && fn.node.id) || binding?.escapes || binding?.reassigned)
    return undefined;
  const callees: Place[] = binding?.references.map(({ place }) => place) ?? [fn];
  return callees.every(isCallee) ? callees.map((callee) => wrapped(callee).parent!) : undefined;
}
