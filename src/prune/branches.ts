// Removes the branches that this plugin's values decided, and the code that they made unreachable.
import type * as T from '@babel/types';
import type { References } from '../references';
import type { Editor, Replacement } from '../tree/editor';
import type { Site } from '../tree/site';
import { isFunction, isSurelyStrict } from '../tree/syntax';
import { Exits } from './exits';
import { foldComparison, foldConditional, foldLogical, foldUnary } from './expressions';
import { Facts } from './facts';
import { Residue } from './residue';
import { effectStatements, foldIf, foldLoop, type Pruning } from './statements';
import { foldSwitch } from './switch';

function fold(pruning: Pruning, site: Site): Replacement | undefined {
  const { facts } = pruning;
  const { node } = site;
  switch (node.type) {
    case 'Identifier':
      return void facts.unvisited.delete(node);
    case 'VariableDeclarator':
      return void facts.follow(node);
    case 'UnaryExpression':
      return foldUnary(facts, node);
    case 'BinaryExpression':
      return foldComparison(facts, node);
    case 'LogicalExpression':
      return foldLogical(facts, site as Site<T.LogicalExpression>);
    case 'ConditionalExpression':
      return foldConditional(facts, node);
    case 'ExpressionStatement': {
      const effects = facts.of(node.expression) && effectStatements(pruning, node.expression);
      const isSame =
        effects?.length === 1 && (effects[0] as T.ExpressionStatement).expression === node.expression;
      return isSame ? undefined : effects;
    }
    case 'IfStatement':
      return foldIf(pruning, node);
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
      return foldLoop(pruning, node);
    case 'SwitchStatement':
      return foldSwitch(pruning, node);
    default:
      return undefined;
  }
}

/** Returns the identifiers of the declarations that it left in place of dead code. */
export function pruneBranches(
  editor: Editor,
  references: References,
  decided: Iterable<T.Node>,
): ReadonlySet<T.Node> {
  const { t, program } = editor;
  const facts = new Facts(t, references, decided);
  const exits = new Exits();
  const residue = new Residue(t, isSurelyStrict(program));
  const pruning: Pruning = { t, facts, exits, residue };
  /** The blocks in which an earlier statement has come to leave for good. */
  const ended = new Set<Site>();

  const rewrite = (site: Site): Replacement | undefined => {
    const { node, parent } = site;
    const isListed = site.key === 'body' || site.key === 'consequent' ? holdsList(parent!.node) : false;
    if (isListed && ended.has(parent!)) return residue.ofUnreachable(node as T.Statement);
    const replacement = fold(pruning, site);
    if (
      isListed &&
      (replacement ?? editor.changed.has(node)) &&
      exits.ofList([replacement ?? node].flat()) === 'decided'
    ) {
      ended.add(parent!);
    }
    return replacement;
  };

  // An edit may wrap or move a function, but the function's own node stays.
  const mayHoldFacts = (node: T.Node): boolean =>
    !isFunction(node) || editor.changed.has(node) || facts.readers.has(node);

  // A function may read a decided constant that is declared further down, and then needs another round.
  for (let isDue = !facts.isEmpty; isDue; isDue = facts.unvisited.size > 0) {
    facts.unvisited.clear();
    editor.rewrite(mayHoldFacts, rewrite);
  }
  return residue.placeholders;
}

const holdsList = ({ type }: T.Node): boolean =>
  type === 'BlockStatement' || type === 'SwitchCase' || type === 'Program' || type === 'StaticBlock';
