// `if`, loops and `switch` with a decided test.
import type * as T from '@babel/types';
import { inheritComments } from '../ast/comments';
import type { Editor } from '../ast/editor';
import type { Types } from '../ast/place';
import { asFact } from '../ast/shapes';
import type { Plan } from '../engine/plan';
import { featuresOf } from '../engine/plan/facts';
import { isJestStatement } from '../engine/plan/mocks';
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
function unwrapBlock(t: Types, node: T.Statement | null | undefined): T.Statement[] {
  if (!node || node.type === 'EmptyStatement') return [];
  const needsBraces = (statement: T.Statement): boolean =>
    isLexical(t, statement) || isJestStatement(statement);
  if (node.type !== 'BlockStatement' || node.body.some(needsBraces)) return [node];
  const { body } = node;
  if (body.length === 0) return node.innerComments?.length ? [node] : [];
  inheritComments(node, body[0]!, body.at(-1)!);
  return body;
}

export function foldIf(pruning: Pruning, node: T.IfStatement, isInList: boolean): T.Statement[] | undefined {
  const { t, editor, facts, exits, deadDeclarations } = pruning;
  const { test, consequent, alternate } = node;
  const fact = facts.of(test);
  if (!fact) return undefined;
  const [live, dead] = fact.truthy ? [consequent, alternate] : [alternate, consequent];
  if (live?.type === 'FunctionDeclaration' || !deadDeclarations.canDrop(dead)) return undefined;
  const start = [...effectStatements(pruning, test), ...deadDeclarations.ofBranch(dead)];
  // As the body of another statement, such as an `else`, a block keeps its braces.
  const kept = live && !isInList && start.length === 0 ? [live] : unwrapBlock(t, live);
  if (!exits.of(dead)) exits.decide(kept, fact.features);
  // An `else if` may be gone already.
  facts.drop(fact.truthy ? editor.originalOf(node).alternate : dead, fact.features);
  return [...start, ...kept];
}

const isJump = ({ type }: T.Node): boolean => type === 'BreakStatement' || type === 'ContinueStatement';

export function foldLoop(
  pruning: Pruning,
  loop: T.WhileStatement | T.ForStatement | T.DoWhileStatement,
): T.Statement[] | undefined {
  const { t, facts, deadDeclarations } = pruning;
  const fact = loop.test && facts.of(loop.test);
  if (!loop.test || fact?.truthy !== false) return undefined;
  const test = effectStatements(pruning, loop.test);
  if (loop.type === 'DoWhileStatement')
    return holdsStatement(t, loop.body, isJump) ? undefined : [...unwrapBlock(t, loop.body), ...test];
  if (!deadDeclarations.canDrop(loop.body)) return undefined;
  facts.drop(loop.body, fact.features);
  if (loop.type === 'ForStatement') facts.drop(loop.update, fact.features);
  const init = loop.type === 'ForStatement' ? loop.init : undefined;
  const start = !init ? [] : [init.type === 'VariableDeclaration' ? init : t.expressionStatement(init)];
  return [...unwrapBlock(t, t.blockStatement([...start, ...test])), ...deadDeclarations.ofBranch(loop.body)];
}

// A switch on a decided value, or with decided cases as in `switch (true)`.

const isPlainBreak = (node: T.Node | undefined): boolean => node?.type === 'BreakStatement' && !node.label;

type Jump = 'always' | 'never' | 'maybe';

/** For each case, whether the switch jumps to it. */
function choose({ facts }: Pruning, { discriminant, cases }: T.SwitchStatement): Jump[] | undefined {
  const isOurs = asFact(facts.noted(discriminant)) !== undefined;
  if (!isOurs && !cases.some(({ test }) => test && facts.of(test))) return undefined;
  const subject = facts.operand(discriminant);
  if (!subject) return undefined;
  let isFound = false;
  let isOpen = false;
  const choices = cases.map(({ test }): Jump => {
    if (!test || isFound) return 'never';
    const known =
      (isOurs || facts.of(test)) && facts.effects(test).length === 0 ? facts.operand(test) : undefined;
    isFound = !!known && known.value === subject.value;
    isOpen ||= !known;
    return !known ? 'maybe' : isFound ? 'always' : 'never';
  });
  // A default is chosen once all the tests have failed, wherever it is.
  return choices.map((choice, index) =>
    cases[index]!.test ? choice : isFound ? 'never' : isOpen ? 'maybe' : 'always',
  );
}

export function foldSwitch(pruning: Pruning, node: T.SwitchStatement): T.Statement[] | undefined {
  const { t, editor, facts, exits, deadDeclarations } = pruning;
  const choices = choose(pruning, node);
  if (!choices || choices.every((choice) => choice === 'maybe')) return undefined;

  const kept: T.SwitchCase[] = [];
  const skipped: T.SwitchCase[] = [];
  /** Adds statements to the last case that is kept. */
  const extend = (statements: T.Statement[]): void => {
    if (statements.length === 0) return;
    const last = kept.pop()!;
    kept.push(t.inheritsComments(t.switchCase(last.test, [...last.consequent, ...statements]), last));
  };
  node.cases.forEach((clause, index) => {
    const previous = kept.at(-1)?.consequent;
    if (choices[index] !== 'never') kept.push(clause);
    else if (previous && !exits.ofList(previous)) extend(clause.consequent);
    else skipped.push(clause);
  });
  const dead = skipped.flatMap(({ consequent }) => consequent);
  if (!deadDeclarations.canDrop(...dead)) return undefined;
  /** A `default`, or a case after the chosen one, is decided by the other cases' tests. */
  const featuresFor = (clause: T.SwitchCase): string[] => {
    const clauses = clause.test && facts.of(clause.test)?.truthy === false ? [clause] : node.cases;
    const tests = [node.discriminant, ...clauses.flatMap(({ test }) => test ?? [])];
    return featuresOf(tests.map((test) => asFact(facts.noted(test))));
  };
  for (const clause of skipped) facts.drop(clause, featuresFor(clause));

  // All cases share one scope, so the dead ones leave their names in it.
  const names = dead.flatMap((statement) => deadDeclarations.ofUnreachable(statement) ?? [statement]);
  const lexical = names.filter((name) => isLexical(t, name));
  const vars = names.filter((name) => !lexical.includes(name));
  const start = [...effectStatements(pruning, node.discriminant), ...vars];
  if (kept.length === 0) return start;

  const body = kept.at(-1)!.consequent;
  if (kept.length === 1 && choices.includes('always') && lexical.length === 0) {
    const block = t.blockStatement(isPlainBreak(body.at(-1)) ? body.slice(0, -1) : body);
    if (!holdsStatement(t, block, isPlainBreak)) {
      const statements = unwrapBlock(t, block);
      exits.decide(statements, featuresFor(kept[0]!));
      return [...start, ...statements];
    }
  }
  if (kept.length === node.cases.length) return undefined;
  if (lexical.length > 0) extend([...(exits.ofList(body) ? [] : [t.breakStatement()]), ...lexical]);
  return [
    ...vars,
    kept.every((clause) => node.cases.includes(clause))
      ? editor.revise(node, { cases: kept, leadingComments: null, trailingComments: null })
      : t.switchStatement(node.discriminant, kept),
  ];
}
