// A macro reads the code that it is given. Lingui's, for one, make a message's id from it, so an edit loses translations.
import type { Node } from '@babel/types';
import { closest, walk, type Place, type Types } from '../../ast/place';
import { isFunction } from '../../ast/syntax';
import { CALL } from '../../options/patterns';
import type { Scan } from '../analysis/bindings';
import { Origins } from '../analysis/origins';

/** The naming rule of babel-plugin-macros. */
const MACRO_MODULE = /[./]macro(\.[cm]?js)?$/;
const CHAIN_KEYS = new Set(['object', 'callee', 'tag', 'name', 'openingElement']);

export const MACRO_ORDER = "In a Babel config, list the macro's plugin before flagfold.";

/** The nodes that are handed to a macro which has yet to run. A function among them is run-time code like any other. */
export function findMacroInputs(t: Types, scan: Scan): Set<Node> {
  const inputs = new Set<Node>();
  const importsMacro = (node: Node): boolean =>
    node.type === 'ImportDeclaration' && MACRO_MODULE.test(node.source.value);
  if (!scan.program.body.some(importsMacro)) return inputs;
  // Through calls, as in `const { t } = useLingui()`.
  const origins = new Origins(scan, true);
  for (const binding of scan.bindings) {
    const origin = origins.ofBinding(binding);
    const isResult = binding.kind !== 'import' && origin?.path.at(-1) === CALL;
    if (isResult || !MACRO_MODULE.test(origin?.module ?? '')) continue;
    for (const { place } of binding.references) {
      const use = closest<Place>(place, ({ key }) => !CHAIN_KEYS.has(key))!.node;
      walk(t, use, (node) => {
        if (node !== use) inputs.add(node);
        return !isFunction(node);
      });
    }
  }
  return inputs;
}
