// "What code does this name stand for?", in the file itself or at the end of an import.
import type { Node } from '@babel/types';
import { resultExpression } from '../../ast/syntax';
import { findDefinition, lookUp, type Scan } from '../analysis/bindings';
import type { Origin } from '../analysis/origins';
import type { References } from './index';

interface Definition {
  readonly node: Node;
  /** That of the file which contains the node. */
  readonly scan: Scan;
  /** Whether another platform has a file of its own for it, such as `name.native.ts`. */
  readonly hasVariants: boolean;
}

export function definitionBehind(references: References, origin: Origin): Definition | undefined {
  const route = origin.module === undefined ? undefined : references.surroundings.follower?.routeOf(origin);
  const { module, value, keys = [] } = route?.end ?? {};
  const { scan } = module ?? references;
  const exported = value && 'node' in value ? value.node : undefined;
  const local = exported ? module?.origins.of(exported) : origin;
  const top = scan.bindings.find(({ scope }) => !scope.parent)?.scope;
  const binding =
    value && 'binding' in value
      ? value.binding
      : local?.via === 'declaration' && lookUp(top, local.path.join('.'));
  const node = !binding
    ? exported
    : binding.kind === 'class'
      ? binding.id.parent?.node
      : findDefinition(binding);
  return node && keys.length === 0
    ? { node: resultExpression(node), scan, hasVariants: !!route?.others?.length }
    : undefined;
}
