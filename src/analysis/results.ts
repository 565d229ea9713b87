// "Would anything notice if this call gave undefined?"
import type * as T from '@babel/types';
import type { Place } from '../tree/place';
import { isCallee, wrapped } from '../tree/syntax';
import { lookUp, scopeOf, type Scan } from './bindings';
import { destinationsOf, functionAround } from './destinations';

/** What a function is known to return. */
export type Result = 'nothing' | 'promise' | 'value';

export function isResultUsed(scan: Scan, call: Place, result: Result, seen = new Set<T.Node>()): boolean {
  return destinationsOf(scan, call, ({ kind, place }) => kind === 'chosen' && place.key !== 'left').some(
    ({ kind, place }) => {
      if (kind === 'awaited')
        return isResultUsed(scan, place.parent!, result === 'promise' ? 'nothing' : result, seen);
      const fn = kind === 'returned' ? functionAround(place) : undefined;
      if (!fn) return kind !== 'discarded';
      const { async, generator } = fn.node as T.Function;
      if (result === 'nothing' || (result === 'promise' && async) || seen.has(fn.node)) return false;
      seen.add(fn.node);
      return (
        generator === true ||
        (callersOf(fn)?.some((caller) => isResultUsed(scan, caller, result, seen)) ?? true)
      );
    },
  );
}

/** Every call of a function, where the file has them all. */
function callersOf(fn: Place): Place[] | undefined {
  const { parent } = wrapped(fn);
  const id =
    fn.node.type === 'FunctionDeclaration'
      ? fn.node.id
      : parent!.node.type === 'VariableDeclarator' && parent!.node.id;
  const binding = id && id.type === 'Identifier' ? lookUp(scopeOf(fn), id.name) : undefined;
  if ((fn.node.type === 'FunctionExpression' && fn.node.id) || binding?.escapes || binding?.reassigned)
    return undefined;
  const callees: Place[] = binding?.references.map(({ place }) => place) ?? [fn];
  return callees.every(isCallee) ? callees.map((callee) => wrapped(callee).parent!) : undefined;
}
