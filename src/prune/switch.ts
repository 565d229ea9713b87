// A switch on a decided value, or with decided cases as in `switch (true)`.
import type * as T from '@babel/types';
import { holdsStatement, isLexical } from './dead-declarations';
import { effectStatements, unwrapBlock, type Pruning } from './statements';

const isPlainBreak = (node: T.Node | undefined): boolean => node?.type === 'BreakStatement' && !node.label;

/** For each case, whether the switch jumps to it: surely, never, or undefined for perhaps. */
function choose(
  { facts }: Pruning,
  { discriminant, cases }: T.SwitchStatement,
): (boolean | undefined)[] | undefined {
  const isOurs = facts.noted(discriminant)?.fact !== undefined;
  if (!isOurs && !cases.some(({ test }) => test && facts.of(test))) return undefined;
  const subject = facts.operand(discriminant);
  if (!subject) return undefined;
  let isFound = false;
  let isOpen = false;
  const choices = cases.map(({ test }) => {
    if (!test || isFound) return false;
    const known =
      (isOurs || facts.of(test)) && facts.effects(test).length === 0 ? facts.operand(test) : undefined;
    isFound = !!known && known.value === subject.value;
    isOpen ||= !known;
    return known && isFound;
  });
  // A default is chosen once all the tests have failed, wherever it stands.
  return choices.map((choice, index) =>
    cases[index]!.test ? choice : isFound ? false : isOpen ? undefined : true,
  );
}

export function foldSwitch(pruning: Pruning, node: T.SwitchStatement): T.Statement[] | undefined {
  const { t, editor, exits, deadDeclarations } = pruning;
  const choices = choose(pruning, node);
  if (!choices || choices.every((choice) => choice === undefined)) return undefined;

  const kept: T.SwitchCase[] = [];
  const dead: T.Statement[] = [];
  /** Adds statements to the last case that is kept. */
  const extend = (statements: T.Statement[]): void => {
    if (statements.length === 0) return;
    const last = kept.pop()!;
    kept.push(t.inheritsComments(t.switchCase(last.test, [...last.consequent, ...statements]), last));
  };
  node.cases.forEach((clause, index) => {
    const previous = kept.at(-1)?.consequent;
    if (choices[index] !== false) kept.push(clause);
    else if (previous && !exits.ofList(previous)) extend(clause.consequent);
    else dead.push(...clause.consequent);
  });
  if (!deadDeclarations.canDrop(...dead)) return undefined;

  // All cases share one scope, so the dead ones leave their names in it.
  const names = dead.flatMap((statement) => deadDeclarations.ofUnreachable(statement) ?? [statement]);
  const [vars, lexical] = [false, true].map((wanted) =>
    names.filter((name) => isLexical(t, name) === wanted),
  );
  const start = [...effectStatements(pruning, node.discriminant), ...vars!];
  if (kept.length === 0) return start;

  const body = kept.at(-1)!.consequent;
  if (kept.length === 1 && choices.includes(true) && lexical!.length === 0) {
    const block = t.blockStatement(isPlainBreak(body.at(-1)) ? body.slice(0, -1) : body);
    if (!holdsStatement(t, block, isPlainBreak)) {
      const statements = unwrapBlock(t, block);
      exits.decide(statements);
      return [...start, ...statements];
    }
  }
  if (kept.length === node.cases.length) return undefined;
  if (lexical!.length > 0) extend([...(exits.ofList(body) ? [] : [t.breakStatement()]), ...lexical!]);
  return [
    ...vars!,
    kept.every((clause) => node.cases.includes(clause))
      ? editor.revise(node, { cases: kept, leadingComments: null, trailingComments: null })
      : t.switchStatement(node.discriminant, kept),
  ];
}
