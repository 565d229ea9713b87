// The rules for statements.
import type * as T from '@babel/types';
import type { Place } from '../../../ast/place';
import { calleeName, isCall, isFunction } from '../../../ast/syntax';
import { isInList } from '../../../prune/branches';
import { effectStatements } from '../../../prune/statements';
import { returnsValue, type Tidying, type TidyRule } from './tidying';

export const isEmptiedBlock = (
  { editor, isNew }: Pick<Tidying, 'editor' | 'isNew'>,
  node: T.Node | null | undefined,
): boolean =>
  node?.type === 'BlockStatement' && node.body.length === 0 && (isNew(node) || editor.changed.has(node));

/** React takes an effect that returns nothing. */
const isEffect = ({ parent }: Place): boolean =>
  !!parent && isCall(parent.node) && /^use\w*Effect$/.test(calleeName(parent.node));

/** tsc takes a function that returns no value for `void`, and refuses each use of its result. */
export const returnUndefined: TidyRule = ({ t, editor, exits, typedResults }, { node: block, parent }) => {
  if (
    block.type !== 'BlockStatement' ||
    !typedResults.has(block) ||
    returnsValue(t, block) ||
    isEffect(parent!)
  )
    return undefined;
  const end = t.returnStatement(t.identifier('undefined'));
  const bare = block.body.find(({ type }) => type === 'ReturnStatement');
  if (!bare) return exits.of(block) ? undefined : t.blockStatement([...block.body, end]);
  editor.predecessors.set(end, editor.lineageOf(bare));
  return editor.revise(block, {
    body: block.body.map((statement) => (statement === bare ? end : statement)),
  });
};

export const dropEmptyBranch: TidyRule = (tidying, place, old) => {
  const { node, key } = place;
  if (node !== old) return undefined;
  if (key === 'alternate' && isEmptiedBlock(tidying, node)) {
    Object.assign(node, { leadingComments: null, trailingComments: null });
    return [];
  }
  if (node.type !== 'IfStatement' || node.alternate || !isEmptiedBlock(tidying, node.consequent))
    return undefined;
  const effects = effectStatements(tidying, node.test);
  return effects.length === 0 || isInList(place) ? effects : undefined;
};

export const dropLastReturn: TidyRule = ({ editor, isNew }, { node, parent }) => {
  if (node.type !== 'BlockStatement' || !isFunction(parent!.node)) return undefined;
  const last = node.body.at(-1);
  const isNeedless = last?.type === 'ReturnStatement' && !last.argument && isNew(last);
  return isNeedless ? editor.revise(node, { body: node.body.slice(0, -1) }) : undefined;
};
