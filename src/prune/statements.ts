// `if` and loops with a decided test.
import type * as T from '@babel/types';
import type { Plan } from '../plan';
import { inheritComments } from '../tree/comments';
import type { Editor } from '../tree/editor';
import type { Types } from '../tree/place';
import { holdsStatement, isLexical, type DeadDeclarations } from './dead-declarations';
import type { Exits } from './exits';
import type { Facts } from './facts';

export interface Pruning {
  readonly t: Types;
  readonly editor: Editor;
  readonly facts: Facts;
  readonly exits: Exits;
  readonly deadDeclarations: DeadDeclarations;
  readonly plan: Plan;
  readonly gates: Plan['gates'];
  /** The dead sides of the gates that stay, each with whether it is the first node of its side. */
  readonly deadSides: Map<T.Node, boolean>;
}

export const effectStatements = ({ t, facts }: Pruning, node: T.Expression): T.Statement[] =>
  facts.effects(node).map((effect) => t.expressionStatement(effect));

/** A block's statements, where they mean the same without their braces. */
export function unwrapBlock(t: Types, node: T.Statement | null | undefined): T.Statement[] {
  if (!node || node.type === 'EmptyStatement') return [];
  if (node.type !== 'BlockStatement' || node.body.some((statement) => isLexical(t, statement))) return [node];
  const { body } = node;
  if (body.length === 0) return node.innerComments?.length ? [node] : [];
  inheritComments(node, body[0]!, body.at(-1)!);
  return body;
}

export function foldIf(
  pruning: Pruning,
  { test, consequent, alternate }: T.IfStatement,
  isInList: boolean,
): T.Statement[] | undefined {
  const { t, facts, exits, deadDeclarations } = pruning;
  const fact = facts.of(test);
  if (!fact) return undefined;
  const [live, dead] = fact.truthy ? [consequent, alternate] : [alternate, consequent];
  if (live?.type === 'FunctionDeclaration' || !deadDeclarations.canDrop(dead)) return undefined;
  const start = [...effectStatements(pruning, test), ...deadDeclarations.ofBranch(dead)];
  // As the body of another statement, such as an `else`, a block keeps its braces.
  const kept = live && !isInList && start.length === 0 ? [live] : unwrapBlock(t, live);
  if (!exits.of(dead)) exits.decide(kept);
  return [...start, ...kept];
}

const isJump = ({ type }: T.Node): boolean => type === 'BreakStatement' || type === 'ContinueStatement';

export function foldLoop(
  pruning: Pruning,
  loop: T.WhileStatement | T.ForStatement | T.DoWhileStatement,
): T.Statement[] | undefined {
  const { t, facts, deadDeclarations } = pruning;
  if (!loop.test || facts.of(loop.test)?.truthy !== false) return undefined;
  const test = effectStatements(pruning, loop.test);
  if (loop.type === 'DoWhileStatement')
    return holdsStatement(t, loop.body, isJump) ? undefined : [...unwrapBlock(t, loop.body), ...test];
  if (!deadDeclarations.canDrop(loop.body)) return undefined;
  const init = loop.type === 'ForStatement' ? loop.init : undefined;
  const start = !init ? [] : [init.type === 'VariableDeclaration' ? init : t.expressionStatement(init)];
  return [...unwrapBlock(t, t.blockStatement([...start, ...test])), ...deadDeclarations.ofBranch(loop.body)];
}
