// "Can this object change?" Every use of it is either a read, or a mutation of the members at some path:
//
//   show.cart = true        ['cart']
//   use(show), show.open()  [any]          Other code has the object.
//   { ...show }             [any, any]     Other code has the objects inside it.
//
// `as const` changes nothing at run time, so it proves nothing here.
import type * as T from '@babel/types';
import type { Place } from '../../ast/place';
import {
  isCallee,
  isFunction,
  isMember,
  isNamed,
  isWriteTarget,
  resultExpression,
  staticKey,
} from '../../ast/syntax';
import { findDefinition, findRead, isGlobal, type Scan } from './bindings';
import { findDestinations, patternTarget, type Destination } from './destinations';
import { isInteropCall } from './lowered';

/** A path of members. Undefined stands for any key. */
export type Keys = readonly (string | undefined)[];

export type Mutation = { readonly keys: Keys; readonly place: Place } & (
  | { readonly kind: 'write' }
  /** The object is handed to code that may write to it. */
  | { readonly kind: 'escape' }
  | { readonly kind: 'export' }
  /** The object is `this` in a call of its member `method`. */
  | { readonly kind: 'call'; readonly method: string | undefined }
);

export const overlaps = (a: Keys, b: Keys): boolean =>
  a.every((key, index) => key === undefined || key === (b[index] ?? key));

/** Whether the mutation may change the value at `keys`. */
export const affects = (mutation: Pick<Mutation, 'keys'>, keys: Keys): boolean =>
  mutation.keys.length <= keys.length && overlaps(mutation.keys, keys);

/** `assign`, for the callee `Object.assign` and for tsc's stand-in. */
export function builtInName(scan: Scan, expression: T.Node): string {
  const callee = resultExpression(expression);
  if (isNamed(callee, '__assign') || (isMember(callee) && staticKey(callee) === '__assign')) return 'assign';
  const isBuiltIn =
    isMember(callee) && ['Object', 'Reflect'].some((name) => isGlobal(scan, callee.object, name));
  return (isBuiltIn && staticKey(callee)) || '';
}

const ONLY_READS = new Set<Destination['kind']>([
  'tested',
  'discarded',
  'compared',
  'type',
  'operand',
  'called',
]);

/** The mutations of the object that each of `places` gives or declares. */
export function findMutations(scan: Scan, places: readonly Place[]): Mutation[] {
  const found: Mutation[] = [];
  const seen = new Set<T.Node>();

  function visit(start: Place, path: Keys): void {
    const any = [...path, undefined];
    if (seen.has(start.node)) {
      found.push({ kind: 'escape', keys: any, place: start });
      return;
    }
    seen.add(start.node);
    for (const use of findDestinations(scan, start)) {
      const { place } = use;
      const parent = place.parent;
      const builtIn = use.kind === 'argument' ? builtInName(scan, use.callee) : '';
      const isTarget = place.index === 0 && /^(assign|definePropert\w+|set|deleteProperty)$/.test(builtIn);
      if (use.only === 'falsy' || isInteropCall(parent.node)) continue;
      if (use.kind === 'member') {
        const keys = [...path, use.key];
        if (isWriteTarget(parent)) found.push({ kind: 'write', keys, place: parent });
        else if (isCallee(parent)) found.push({ kind: 'call', method: use.key, keys: any, place: parent });
        else visit(parent, keys);
      } else if (use.kind === 'destructured') visitPattern(use.pattern, path, place);
      else if (use.kind === 'exported') found.push({ kind: 'export', keys: any, place });
      else if (isTarget) found.push({ kind: 'write', keys: any, place });
      else if (use.kind === 'spread' || /^(values|entries|assign)$/.test(builtIn))
        found.push({ kind: 'escape', keys: [...any, undefined], place });
      else if (!ONLY_READS.has(use.kind) && !/^(keys|hasOwn)$/.test(builtIn))
        found.push({ kind: 'escape', keys: any, place });
    }
  }

  function visitPattern(target: T.Node, path: Keys, place: Place): void {
    const binding = scan.declarations.get(target);
    if (binding) visit(binding.id, path);
    else if (target.type !== 'ObjectPattern')
      found.push({ kind: 'escape', keys: [...path, undefined], place });
    else
      for (const item of target.properties)
        if (item.type === 'RestElement') visitPattern(item, [...path, undefined], place);
        else visitPattern(patternTarget(item), [...path, staticKey(item)], place);
  }

  for (const place of places) visit(place, []);
  return found;
}

/** Each `this` and `super` of a function, given as itself or by name. Undefined where the value is no known function. */
export function findThisUses(scan: Scan, expression: T.Node): Place[] | undefined {
  const binding = findRead(scan, resultExpression(expression))?.binding;
  const fn = resultExpression((binding && findDefinition(binding)) ?? expression);
  return isFunction(fn) ? (scan.thisUses.get(fn) ?? []) : undefined;
}
