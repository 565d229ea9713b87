// How Svelte's compiler wraps the test of an `{#if}`: `var d = $.derived(() => test)`, and later `if ($.get(d))`.
import type * as T from '@babel/types';
import type { References } from '../engine/references';

function isRuntimeCall({ origins }: References, node: T.Node, name: RegExp): node is T.CallExpression {
  const origin =
    node.type === 'CallExpression' && node.arguments.length === 1 ? origins.of(node.callee) : undefined;
  return origin?.module === 'svelte/internal/client' && name.test(origin.path.join());
}

/** The function in `$.derived(() => …)`. */
export function derivedFunctionOf(references: References, node: T.Node): T.Node | undefined {
  return isRuntimeCall(references, node, /^derived(_safe_equal)?$/) ? node.arguments[0] : undefined;
}

export const readsDerived = (references: References, call: T.Node): boolean =>
  isRuntimeCall(references, call, /^get$/);

/** The function in `$.untrack(() => …)`, which only calls it. */
export const untrackedFunctionOf = (references: References, call: T.Node): T.Node | undefined =>
  isRuntimeCall(references, call, /^untrack$/) ? call.arguments[0] : undefined;
