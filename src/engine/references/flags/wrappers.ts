// A listed flag function may hand its own parameter to another. That is a wrapper, and no computed name.
import type * as T from '@babel/types';
import { isClass } from '../../../ast/node-types';
import { closest, type Place } from '../../../ast/place';
import { isCall, isFunction, isMember, staticKey, unwrap, withWrappers } from '../../../ast/syntax';
import { isGate, lastName } from '../../../options/patterns';
import type { FlagPattern } from '../../../options/selectors';
import { isModuleFile } from '../../../util/specifiers';
import { findRead } from '../../analysis/bindings';
import type { References } from '../index';

/** A function's names: its own, and that of the variable, member or export which takes it. */
export function functionNames(fn: Place): (string | undefined)[] {
  const nameIn = (node: T.Node | null | undefined): string | undefined =>
    node?.type === 'Identifier' ? node.name : node && isMember(node) ? staticKey(node) : undefined;
  let { parent } = withWrappers(fn);
  // `const isActive = useCallback((name) => …)`
  if (isCall(parent.node)) ({ parent } = withWrappers(parent));
  return [fn.node, parent.node].map((node) => {
    if (node.type === 'ExportDefaultDeclaration') return 'default';
    if (node.type === 'AssignmentExpression')
      return nameIn(node.left) === 'exports' ? 'default' : nameIn(node.left);
    return 'key' in node ? nameIn(node.key) : 'id' in node ? nameIn(node.id) : undefined;
  });
}

/** Whether the use only passes on the name that a listed function or gate was given. */
export function isInWrapper(
  references: References,
  place: Place,
  argument: T.Node | undefined,
  targets: readonly FlagPattern[],
): boolean {
  const name = argument && unwrap(argument.type === 'SpreadElement' ? argument.argument : argument);
  const binding = name && findRead(references.scan, name)?.binding;
  const owner =
    binding?.scope.kind === 'params' ? closest(binding.id, ({ node }) => isFunction(node)) : undefined;
  // A gate's own code may also take the name from its props.
  return !!closest(
    place,
    (outer) =>
      (isFunction(outer.node) || isClass(outer.node)) &&
      definesOneOf(references, outer, outer.node === owner?.node ? targets : targets.filter(isGate)),
  );
}

function definesOneOf(references: References, fn: Place, targets: readonly FlagPattern[]): boolean {
  const names = functionNames(fn);
  const { filename, follower } = references.surroundings;
  return targets.some(({ module, path }) => {
    if (!module) return names.includes(lastName(path));
    const hops = (follower?.hopsOf({ module, path }) ?? []).filter(({ file }) => file === follower!.realName);
    const isHere = hops.length > 0 || (filename !== undefined && isModuleFile(module, filename));
    return isHere && [path, ...hops.map((hop) => hop.path)].some((steps) => names.includes(lastName(steps)));
  });
}
