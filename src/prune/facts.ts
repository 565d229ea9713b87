// What this plugin's own values say about other expressions. The user's constants alone decide nothing.
import type * as T from '@babel/types';
import { Editor } from '../ast/editor';
import { addAncestry, type Place, type Types } from '../ast/place';
import { asFact, asLiteral, literalShape, type Fact, type Literal, type Shape } from '../ast/shapes';
import { isCall, isMember, resultExpression, staticKey, type Call, type Member } from '../ast/syntax';
import { evaluateLiteral } from '../ast/values';
import { isGlobal, type Binding, type Scan } from '../engine/analysis/bindings';
import { evaluateConstant } from '../engine/analysis/constants';
import { extractSideEffects, isPure } from '../engine/analysis/effects';
import { Plan } from '../engine/plan';
import { ANY_OBJECT, decidedBy, factsIn, memberAt } from '../engine/plan/facts';
import { References } from '../engine/references';
import { readsDerived } from './svelte';

function shapeOfLiteral(scan: Scan, node: T.Node): Shape | undefined {
  if (isGlobal(scan, node, 'undefined')) return literalShape(undefined);
  return node.type === 'ObjectExpression' || node.type === 'ArrayExpression'
    ? ANY_OBJECT
    : evaluateLiteral(node);
}

export class Facts {
  readonly references: References;
  /** Reads of decided variables that the current round has yet to reach. */
  readonly unvisited = new Set<T.Node>();
  /** Every node with a read of a decided variable at or below it. */
  readonly readers = new Set<T.Node>();
  /** What each variable holds, as long as no importer changes a member of it. */
  readonly variables = new Map<Binding, Shape>();
  /** The functions in which these features have chosen which `return` runs. */
  readonly steered = new Map<T.Node, readonly string[]>();
  /** The code that was dropped, as it stood in the source, with the features that decided so. */
  readonly dropped = new Map<T.Node, readonly string[]>();
  private readonly shapes = new Map<T.Node, Shape>();
  /** The reads whose value only decides whether it equals another. */
  private readonly comparedOnly = new Set<T.Node>();

  constructor(
    readonly editor: Editor,
    { references, decided, shapes }: Plan,
  ) {
    this.references = references;
    for (const [node, features] of decided) this.decide(node, features);
    for (const [subject, shape] of shapes) {
      if ('type' in subject) this.shapes.set(subject, shape);
      else this.learn(subject, shape);
    }
  }

  get t(): Types {
    return this.editor.t;
  }

  get isEmpty(): boolean {
    return this.shapes.size === 0;
  }

  /** What has been noted for the expression. */
  noted(node: T.Node): Shape | undefined {
    return this.shapes.get(node) ?? this.shapes.get(resultExpression(node));
  }

  of(node: T.Node): Fact | undefined {
    return this.comparedOnly.has(resultExpression(node)) ? undefined : asFact(this.noted(node));
  }

  /** The decided value of an expression, if it is a primitive. */
  literalAt(node: T.Node): Literal | undefined {
    return asLiteral(this.of(node));
  }

  set(node: T.Node, fact: Fact | undefined): void {
    if (fact) this.shapes.set(node, fact);
  }

  /** These features chose this expression, so it counts as one of our values. */
  decide(node: T.Node, features: readonly string[] = []): void {
    const shape = asFact(this.noted(node)) ?? shapeOfLiteral(this.references.scan, resultExpression(node));
    this.set(node, shape && decidedBy(shape, features));
  }

  /** Records that these features have dropped `side`, and whatever it has taken the place of. */
  drop(side: T.Node | null | undefined, features: readonly string[]): void {
    for (const node of side ? this.editor.lineageOf(side) : [])
      this.dropped.set(node, [...(this.dropped.get(node) ?? []), ...features]);
  }

  /** The value of what one of ours is compared with, which may be the user's own constant. */
  operand(node: T.Node): Literal | undefined {
    return (
      asLiteral(this.noted(node)) ??
      (isPure(this.references, node) ? evaluateConstant(this.references.scan, node) : undefined)
    );
  }

  effects(node: T.Expression): T.Expression[] {
    return extractSideEffects(this.references, node);
  }

  /** Whether anything of ours lies in the node. */
  isTouched(node: T.Node): boolean {
    return this.editor.changed.has(node) || this.readers.has(node);
  }

  /** Notes what a member or a call gives, from what is known of its object or its function. */
  derive(node: Member | Call): void {
    const { references } = this;
    const derived = isCall(node) && readsDerived(references, node) ? node.arguments[0] : undefined;
    const outer = this.noted(isMember(node) ? node.object : (derived ?? node.callee));
    const fn = outer?.kind === 'function' ? outer : undefined;
    const shape = isMember(node) ? memberAt(outer, [staticKey(node)]) : fn?.returns;
    if (!shape) return;
    this.note(node, shape);
    if (isMember(node) || fn?.isInert) references.surroundings.inert.add(node);
  }

  /** Records the shape of a read, if it has more facts than the one on record. */
  learn(place: Place, shape: Shape): void {
    const known = this.shapes.get(place.node);
    if (factsIn(shape).length <= (known ? factsIn(known).length : 0)) return;
    this.note(place.node, shape);
    if (place.node.type === 'Identifier') this.unvisited.add(place.node);
    addAncestry(this.readers, place);
  }

  private note(node: T.Node, shape: Shape): void {
    this.shapes.set(node, shape);
    const fact = asFact(shape);
    if (fact && !this.references.policy.inlinesValue(fact)) this.comparedOnly.add(node);
  }
}
