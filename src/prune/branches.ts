// Removes the branches that this plugin's values decided, and the code that they made unreachable.
import type * as T from '@babel/types';
import type { Editor, Replacement } from '../ast/editor';
import { needsJsxBraces } from '../ast/node-types';
import { closest, type Place } from '../ast/place';
import { isFunction, isSurelyStrict } from '../ast/syntax';
import type { Plan } from '../engine/plan';
import { GateRewriter, reportUnfolded } from '../engine/plan/gate-rewriter';
import { readGateUse } from '../engine/references/flags/gates';
import { DeadDeclarations, holdsStatement, walkStatements } from './dead-declarations';
import { Exits } from './exits';
import { foldComparison, foldConditional, foldLogical, foldRead, foldUnary } from './expressions';
import { Facts } from './facts';
import { followDeclaration, followExport } from './shapes';
import { effectStatements, foldIf, foldLoop, foldSwitch, type Pruning } from './statements';

// <When is={false} show={<A />} otherwise={<B />} />  ->  <B />

/** Where a build cannot unwrap the gate, the gate is its own neutral element, since its value is now a constant. */
function foldGate({ plan, facts, gates, deadSides }: Pruning, place: Place): Replacement | undefined {
  const gate = gates.get(place.node);
  const use = gate && readGateUse(place.node, gate);
  const test = use?.slots.get(gate!.test!);
  const fact = test && facts.of(test);
  if (!use || !fact || use.mayOverride) return undefined;
  const rewriter = new GateRewriter(plan, place, use, fact.truthy);
  if (rewriter.needsDeadSide) {
    gates.delete(place.node);
    plan.policy.review(place.node, 'This gate stays, since its dead side may serve the live one too.');
    reportUnfolded(plan, place.node, rewriter.obstacle!);
    return undefined;
  }
  for (const node of rewriter.deadNodes) facts.drop(node, fact.features);
  if (rewriter.unwraps && !rewriter.obstacle && facts.effects(test as T.Expression).length === 0)
    return rewriter.liveSide();
  for (const [index, node] of rewriter.deadNodes.entries()) deadSides.set(node, index === 0);
  return undefined;
}

/** A gate that stays gets `null` for its dead side, since its types may require one. */
function dropDeadSides({ t, editor, facts, deadSides }: Pruning): void {
  if (deadSides.size === 0) return;
  editor.rewrite(
    (node) => !isFunction(node) || facts.isTouched(node) || deadSides.has(node),
    ({ node, parent }) => {
      if (!deadSides.has(node)) return undefined;
      if (!deadSides.get(node)) return [];
      return needsJsxBraces(parent.node) ? t.jsxExpressionContainer(t.nullLiteral()) : t.nullLiteral();
    },
  );
}

/** Records the features of `test` on the enclosing function, if the statement contains a `return`. */
function steering(
  facts: Facts,
  place: Place,
  test: T.Node,
  folded: Replacement | undefined,
): Replacement | undefined {
  const fn = folded && closest(place, ({ node }) => isFunction(node))?.node;
  if (fn && holdsStatement(facts.t, place.node, ({ type }) => type === 'ReturnStatement'))
    facts.steered.set(fn, [...(facts.steered.get(fn) ?? []), ...(facts.noted(test)?.features ?? [])]);
  return folded;
}

function fold(pruning: Pruning, place: Place): Replacement | undefined {
  const { facts } = pruning;
  const { node } = place;
  switch (node.type) {
    case 'Identifier':
      facts.unvisited.delete(node);
      return undefined;
    case 'VariableDeclarator':
    case 'FunctionDeclaration':
      followDeclaration(facts, node);
      return undefined;
    case 'AssignmentExpression':
      followExport(facts, place as Place<typeof node>);
      return undefined;
    case 'JSXElement':
      return foldGate(pruning, place);
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return foldGate(pruning, place) ?? foldRead(facts, place as Place<typeof node>);
    case 'AwaitExpression':
      // Only a primitive is known after `await`, since an object may have a `then`. The `await` itself stays, as an
      // effect.
      if (facts.literalAt(node.argument)) facts.set(node, facts.of(node.argument));
      return undefined;
    case 'UnaryExpression':
      return foldUnary(facts, node);
    case 'BinaryExpression':
      return foldComparison(facts, node);
    case 'LogicalExpression':
      return foldLogical(facts, place as Place<T.LogicalExpression>);
    case 'ConditionalExpression':
      return foldConditional(facts, node);
    case 'ExpressionStatement': {
      const effects = facts.of(node.expression) && effectStatements(pruning, node.expression);
      const isSame =
        effects?.length === 1 && (effects[0] as T.ExpressionStatement).expression === node.expression;
      return isSame ? undefined : effects;
    }
    case 'IfStatement':
      return steering(facts, place, node.test, foldIf(pruning, node, isInList(place)));
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
      return foldLoop(pruning, node);
    case 'SwitchStatement':
      return steering(facts, place, node.discriminant, foldSwitch(pruning, node));
    default:
      return undefined;
  }
}

interface Pruned {
  readonly facts: Facts;
  /** The identifiers of the declarations that were left in place of dead code. */
  readonly placeholders: ReadonlySet<T.Node>;
}

/** A further step for each node. It gets `prune`'s replacement for that node, and returns the one to use. */
export type Tidy = (
  pruning: Pruning,
  place: Place,
  folded: Replacement | undefined,
) => Replacement | undefined;

export function pruneBranches(editor: Editor, plan: Plan, tidy?: Tidy): Pruned {
  const { t, program } = editor;
  const facts = new Facts(editor, plan);
  const exits = new Exits();
  const deadDeclarations = new DeadDeclarations(t, isSurelyStrict(program));
  const pruning: Pruning = {
    t,
    editor,
    facts,
    exits,
    deadDeclarations,
    plan,
    gates: plan.gates,
    deadSides: new Map(),
  };
  /** The blocks in which features have made an earlier statement always exit, so that the rest is unreachable. */
  const ended = new Map<Place, readonly string[]>();
  const rewrite = (place: Place): Replacement | undefined => {
    const { node, parent } = place;
    const isListed = isInList(place);
    if (isListed && ended.has(parent!)) {
      const remains = deadDeclarations.ofUnreachable(node as T.Statement);
      if (remains) facts.drop(node, ended.get(parent!)!);
      return remains;
    }
    const folded = fold(pruning, place);
    const replacement = tidy ? tidy(pruning, place, folded) : folded;
    if (
      isListed &&
      (replacement ?? editor.changed.has(node)) &&
      exits.ofList([replacement ?? node].flat()) === 'decided'
    ) {
      const features: string[] = [];
      for (const statement of [replacement ?? node].flat())
        walkStatements(t, statement, (inner) => features.push(...(exits.decided.get(inner) ?? [])));
      ended.set(parent!, features);
    }
    return replacement;
  };

  // An edit may wrap or move a function, but the function's own node stays.
  const mayHoldFacts = (node: T.Node): boolean =>
    !isFunction(node) || facts.isTouched(node) || editor.added.has(node);

  // A function may read a decided constant that is declared further down, and then needs another round.
  for (let isDue = !facts.isEmpty || !!tidy; isDue; isDue = facts.unvisited.size > 0) {
    facts.unvisited.clear();
    editor.rewrite(mayHoldFacts, rewrite);
  }
  dropDeadSides(pruning);
  return { facts, placeholders: deadDeclarations.placeholders };
}

export const isInList = ({ key, parent }: Place): boolean =>
  (key === 'body' || key === 'consequent') && holdsList(parent!.node);

const holdsList = ({ type }: T.Node): boolean =>
  type === 'BlockStatement' ||
  type === 'SwitchCase' ||
  type === 'Program' ||
  type === 'StaticBlock' ||
  type === 'TSModuleBlock';
