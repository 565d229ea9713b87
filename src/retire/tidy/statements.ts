// if (a) {}  ->  nothing,  a last `return;`  ->  nothing
import type * as T from '@babel/types';
import { isInList } from '../../prune/branches';
import { holdsStatement } from '../../prune/dead-declarations';
import { effectStatements } from '../../prune/statements';
import type { Replacement } from '../../tree/editor';
import type { Types } from '../../tree/place';
import type { Site } from '../../tree/site';
import { calleeName, isCall, isFunction } from '../../tree/syntax';
import type { Tidying } from './tidying';

export const isEmptied = (
  { editor, isNew }: Pick<Tidying, 'editor' | 'isNew'>,
  node: T.Node | null | undefined,
): boolean =>
  node?.type === 'BlockStatement' && node.body.length === 0 && (isNew(node) || editor.changed.has(node));

export const returnsValue = (t: Types, body: T.Node): boolean =>
  holdsStatement(t, body, (node) => node.type === 'ReturnStatement' && !!node.argument);

/** React takes an effect that returns nothing. */
const isEffect = ({ parent }: Site): boolean =>
  isCall(parent!.node) && /^use\w*Effect$/.test(calleeName(parent!.node));

/** tsc takes a function that returns no value for `void`, and refuses each use of its result. */
function returningUndefined({ t, editor, exits }: Tidying, block: T.BlockStatement): T.Node | undefined {
  const end = t.returnStatement(t.identifier('undefined'));
  const bare = block.body.find(({ type }) => type === 'ReturnStatement');
  if (!bare) return exits.of(block) ? undefined : t.blockStatement([...block.body, end]);
  editor.predecessors.set(end, editor.lineageOf(bare));
  return editor.revise(block, {
    body: block.body.map((statement) => (statement === bare ? end : statement)),
  });
}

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
  if (tidying.typedResults.has(node) && !returnsValue(tidying.t, node) && !isEffect(parent!))
    return returningUndefined(tidying, node);
  const last = node.body.at(-1);
  if (last?.type !== 'ReturnStatement' || last.argument || !tidying.isNew(last)) return undefined;
  return tidying.editor.revise(node, { body: node.body.slice(0, -1) });
}
