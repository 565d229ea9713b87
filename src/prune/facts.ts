// What this plugin's own values say about other expressions. The user's constants alone decide nothing.
import type * as T from '@babel/types';
import type { References } from '../references';
import { constantOf } from '../analysis/constants';
import { effectsOf, isPure } from '../analysis/effects';
import { isInitialisedAt } from '../analysis/timing';
import { addAncestry, type Types } from '../tree/site';
import { resultOf } from '../tree/syntax';
import { literalOf, type Known } from '../tree/values';

/** True of an expression's value. Evaluating it may still have effects. */
export interface Fact {
  readonly truthy: boolean;
  readonly known?: Known;
  readonly isObject?: true;
}

export const factOfValue = (known: Known): Fact => ({ truthy: Boolean(known.value), known });

function factOfLiteral(node: T.Node): Fact | undefined {
  if (node.type === 'ObjectExpression' || node.type === 'ArrayExpression')
    return { truthy: true, isObject: true };
  const known = literalOf(node);
  return known && factOfValue(known);
}

export class Facts {
  /** Reads of decided variables that the current round has yet to reach. */
  readonly unvisited = new Set<T.Node>();
  /** Every node with a read of a decided variable at or below it. */
  readonly readers = new Set<T.Node>();
  private readonly facts = new Map<T.Node, Fact>();
  private readonly followed = new Set<T.Node>();

  constructor(
    readonly t: Types,
    readonly references: References,
    decided: Iterable<T.Node>,
  ) {
    for (const node of decided) this.decide(node);
  }

  get isEmpty(): boolean {
    return this.facts.size === 0;
  }

  of(node: T.Node): Fact | undefined {
    return this.facts.get(node) ?? this.facts.get(resultOf(node));
  }

  set(node: T.Node, fact: Fact | undefined): void {
    if (fact) this.facts.set(node, fact);
  }

  /** Our values chose this expression, so it counts as one of them. */
  decide(node: T.Node): void {
    this.set(node, this.of(node) ?? factOfLiteral(resultOf(node)));
  }

  /** The value of what one of ours is compared with, which may be the user's own constant. */
  operand(node: T.Node): Known | undefined {
    return (
      this.of(node)?.known ??
      (isPure(this.references, node) ? constantOf(this.references.scan, node) : undefined)
    );
  }

  effects(node: T.Expression): T.Expression[] {
    return effectsOf(this.references, node);
  }

  /** Carries the fact of `const fresh = false` to each read that runs after it. */
  follow({ id, init }: T.VariableDeclarator): void {
    const fact = init && this.of(init);
    const binding = fact && !this.followed.has(id) && this.references.bindingDeclaredBy(id);
    if (!binding || binding.reassigned) return;
    this.followed.add(id);
    for (const { role, place } of binding.references) {
      if (role !== 'read' || !isInitialisedAt(binding, place)) continue;
      this.facts.set(place.node, fact);
      this.unvisited.add(place.node);
      addAncestry(this.readers, place);
    }
  }
}
