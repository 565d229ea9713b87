// __DEV__  ->  process.env.NODE_ENV !== 'production'
import type { Expression, Node } from '@babel/types';
import { hasType } from '../ast/node-types';
import { walk, type Types } from '../ast/place';
import { Plan } from '../engine/plan';
import { GlobalInliner } from './shared/global-inliner';

/** Marks the names in the `dev` expression. Babel's `cloneNode` copies the mark along. */
export function markInserted(t: Types, dev: Expression): Expression {
  walk(t, dev, (node) => {
    if (hasType(node, 'Identifier', 'StringLiteral')) node.extra = { ...node.extra, isFlagfoldDev: true };
  });
  return dev;
}

export const isForeignDev = (node: Node): boolean =>
  (node.type === 'Identifier' ? node.name : node.type === 'StringLiteral' && node.value) === '__DEV__' &&
  !node.extra?.isFlagfoldDev;

/** For the reads that another plugin has written since our turn. Those in our own `dev` expression stay. */
export function inlineLateDev(plan: Plan): void {
  for (const node of plan.references.scan.references.keys()) if (node.extra?.isFlagfoldDev) plan.claim(node);
  inlineDev(plan);
}

export function inlineDev(plan: Plan): void {
  const { dev } = plan.settings;
  if (dev.type === 'Identifier' && dev.name === '__DEV__') return;
  new GlobalInliner(plan, [{ path: ['__DEV__'], value: { kind: 'expression', node: dev }, flags: [] }]).run();
}
