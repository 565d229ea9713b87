// What is known of a value: one type for a constant in the code, a value in the options, and what `prune` derives.
import type { Expression } from '@babel/types';

export type Primitive = string | number | boolean | null | undefined;

export interface Literal {
  readonly kind: 'literal';
  readonly value: Primitive;
}

/** A shape that is known in full, so that it can be written as code. */
export type FullShape =
  | Literal
  | { readonly kind: 'list'; readonly items: readonly FullShape[] }
  | { readonly kind: 'object'; readonly fields: ReadonlyMap<string, FullShape> }
  | { readonly kind: 'expression'; readonly node: Expression };

/** Of an object, only some fields may be known. */
interface Table {
  readonly kind: 'object';
  readonly fields: ReadonlyMap<string, Shape>;
  readonly isFrozen?: boolean;
  /** The members that are functions which do not use `this`. */
  readonly safeMethods?: readonly string[];
}

interface Decision {
  readonly truthy: boolean;
  /** The features that decided it: none for a define. The user's own constants have no list. */
  readonly features: readonly string[];
}

export type Shape = Partial<Decision> &
  (
    | Exclude<FullShape, { kind: 'object' }>
    | Table
    /** With `isInert`, a call does nothing but return. */
    | { readonly kind: 'function'; readonly returns: Shape; readonly isInert: boolean }
    | { readonly kind: 'unknown' }
  );

/** A shape that our own values have decided. Evaluating its expression may still have side effects. */
export type Fact = Shape & Decision;

export const literalShape = (value: Primitive): Literal => ({ kind: 'literal', value });

export const asLiteral = (shape: Shape | undefined): Literal | undefined =>
  shape?.kind === 'literal' ? shape : undefined;

export const asFact = (shape: Shape | undefined): Fact | undefined => shape?.features && (shape as Fact);

export const isObject = (shape: Shape | undefined): boolean =>
  shape?.kind === 'object' || shape?.kind === 'list';

export const fieldsIn = (shape: Shape | undefined): ReadonlyMap<string, Shape> =>
  shape?.kind === 'object' ? shape.fields : new Map();
