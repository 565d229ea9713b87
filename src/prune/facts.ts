// What this plugin's own values say about other expressions. The user's constants alone decide nothing.
import type * as T from '@babel/types';
import type { References } from '../references';
import type { Binding, Place, Reference } from '../analysis/bindings';
import { constantOf, frozenObject, isReadOnly, propertyOf } from '../analysis/constants';
import { effectsOf, isPure } from '../analysis/effects';
import { isInitialisedAt } from '../analysis/timing';
import { addAncestry, type Types } from '../tree/site';
import { isFunction, isWriteTarget, keyOf, memberOn, resultOf, returnedBy, wrapped } from '../tree/syntax';
import { literalOf, type Known } from '../tree/values';
import { derivedFunctionOf, readsDerived } from './svelte';

/** What is known about an expression's value. Evaluating the expression may still have effects. */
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
  /** The calls and members that do nothing but give a decided value, and are replaced by it. */
  readonly inlined = new Set<T.Node>();
  private readonly facts = new Map<T.Node, Fact>();

  constructor(
    readonly t: Types,
    readonly references: References,
    decided: Iterable<T.Node>,
    private readonly carries: (fact: Fact) => boolean = () => true,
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

  /** Carries what a declaration is known to hold, as in `const fresh = false`, to each read that runs after it. */
  follow(declaration: T.VariableDeclarator | T.FunctionDeclaration): void {
    if (declaration.type === 'FunctionDeclaration') return this.carry(declaration.id, declaration);
    const { id, init } = declaration;
    if (!init || id.type !== 'ObjectPattern') return this.carry(id, init);
    for (const item of id.properties) {
      if (item.type === 'ObjectProperty')
        this.carry(item.value, propertyOf(this.references.scan, init, keyOf(item) ?? ''));
    }
  }

  private carry(id: T.Node | null | undefined, value: T.Node | null | undefined): void {
    const binding = id?.type === 'Identifier' && value && this.references.bindingDeclaredBy(id);
    if (!binding || binding.reassigned) return;
    const fact = this.carriedBy(value);
    const returned = this.returnedBy(value);
    if (!fact && !returned && !this.holdsFacts(value)) return;
    // Svelte lets code set a derived value, with `$.set(d, …)`.
    const isSettable = ({ place }: Reference): boolean => !readsDerived(this.references, place.parent!.node);
    if (derivedFunctionOf(this.references, value) && (binding.escapes || binding.references.some(isSettable)))
      return;
    for (const { role, place } of binding.references) {
      if (role !== 'read' || !isInitialisedAt(binding, place)) continue;
      const isNew = [
        fact && this.learn(place.node, fact),
        returned && this.learnCall(place, value, returned),
        this.learnMember(place, binding, value),
      ].includes(true);
      if (!isNew) continue;
      this.unvisited.add(place.node);
      addAncestry(this.readers, place);
    }
  }

  private carriedBy(value: T.Node): Fact | undefined {
    const fact = this.of(value);
    return fact && this.carries(fact) ? fact : undefined;
  }

  private learn(node: T.Node, fact: Fact): boolean {
    return !this.facts.has(node) && Boolean(this.facts.set(node, fact));
  }

  /** What a function is known to return, where it does nothing else: `() => false`. */
  private returnedBy(value: T.Node): { fact: Fact; isPure: boolean } | undefined {
    const fn = derivedFunctionOf(this.references, value) ?? resultOf(value);
    if (!isFunction(fn) || fn.async || fn.generator || fn.params.some(({ type }) => type !== 'Identifier'))
      return undefined;
    const result = returnedBy(fn);
    const fact = result && this.carriedBy(result);
    return fact && { fact, isPure: this.effects(result).length === 0 };
  }

  private learnCall(read: Place, value: T.Node, returned: { fact: Fact; isPure: boolean }): boolean {
    const { parent, key } = wrapped(read);
    const call = parent!.node;
    if (call.type !== 'CallExpression') return false;
    const isDerived = derivedFunctionOf(this.references, value) !== undefined;
    if (isDerived ? !readsDerived(this.references, call) : key !== 'callee') return false;
    const { fact } = returned;
    const isInert = isDerived || call.arguments.every((argument) => isPure(this.references, argument));
    if (returned.isPure && isInert && fact.known) this.inlined.add(call);
    return this.learn(call, fact);
  }

  private holdsFacts(value: T.Node): boolean {
    const node = resultOf(value);
    const table = frozenObject(this.references.scan, node) ?? node;
    return (
      table.type === 'ObjectExpression' &&
      table.properties.some(
        (item) => item.type === 'ObjectProperty' && (this.of(item.value) ?? this.holdsFacts(item.value)),
      )
    );
  }

  /** `show.cart`, after `const show = { cart: false }` that nothing changes. */
  private learnMember(read: Place, binding: Binding, table: T.Node): boolean {
    const { scan } = this.references;
    let value: T.Node | undefined = table;
    for (let member = memberOn(read), depth = 1; member && value; member = memberOn<Place>(member), depth++) {
      const key = keyOf(member.node);
      value = key === undefined ? undefined : propertyOf(scan, value, key);
      const fact = value && this.carriedBy(value);
      if (!fact?.known) continue;
      if (isWriteTarget(member) || !isReadOnly(scan, binding, table, depth)) return false;
      this.inlined.add(member.node);
      return this.learn(member.node, fact);
    }
    return false;
  }
}
