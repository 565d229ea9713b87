// if (a) {}  ->  nothing,  a last `return;`  ->  nothing
import type * as T from '@babel/types';
import { isInList } from '../../prune/branches';
import { effectStatements } from '../../prune/statements';
import type { Replacement } from '../../tree/editor';
import type { Site } from '../../tree/site';
import { isFunction } from '../../tree/syntax';
import type { Tidying } from './index';

export const isEmptied = (
  { editor, isNew }: Pick<Tidying, 'editor' | 'isNew'>,
  node: T.Node | null | undefined,
): boolean =>
  node?.type === 'BlockStatement' && node.body.length === 0 && (isNew(node) || editor.changed.has(node));

export function tidyStatement(tidying: Tidying, site: Site): Replacement | undefined {
  const { node, parent, key } = site;
  if (key === 'alternate' && isEmptied(tidying, node)) {
    Object.assign(node, { leadingComments: null, trailingComments: null });
    return [];
  }
  if (node.type === 'IfStatement' && !node.alternate && isEmptied(tidying, node.consequent)) {
    const effects = effectStatements(tidying, node.test);
    return effects.length === 0 || isInList(site) ? effects : undefined;
  }
  if (node.type !== 'BlockStatement' || !isFunction(parent!.node)) return undefined;
  const last = node.body.at(-1);
  if (last?.type !== 'ReturnStatement' || last.argument || !tidying.isNew(last)) return undefined;
  return tidying.editor.revise(node, { body: node.body.slice(0, -1) });
}
