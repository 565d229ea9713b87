// A value to be written into code: JSON, with room for expressions.
import type { Expression, Node } from '@babel/types';
import type { Types } from '../ast/place';
import { literalShape, type FullShape, type Primitive } from '../ast/shapes';
import { staticKey } from '../ast/syntax';
import { literal, property } from '../ast/values';
import { describeValue, isList, isRecord, OptionError, type KeyPath } from './check';

/** Gives a value a meaning of its own, such as `{ $flag }`. */
type Special = (path: KeyPath, value: unknown) => FullShape | undefined;

/** Copies a value, and refuses whatever JSON cannot hold. */
export function readValue(
  path: KeyPath,
  value: unknown,
  special?: Special,
  outer: readonly unknown[] = [],
): FullShape {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) {
    return literalShape(value as Primitive);
  }
  if (outer.includes(value)) throw new OptionError(path, 'this value contains itself, so it is not JSON.');
  const read = (key: string | number, item: unknown): FullShape =>
    readValue([...path, key], item, special, [...outer, value]);
  if (isList(value)) return { kind: 'list', items: Array.from(value, (item, index) => read(index, item)) };
  const meaning = special?.(path, value);
  if (meaning) return meaning;
  if (!isRecord(value)) throw new OptionError(path, `${describeValue(value)} is not JSON.`);
  return {
    kind: 'object',
    fields: new Map(Object.entries(value).map(([key, item]) => [key, read(key, item)])),
  };
}

/** Builds new nodes on every call. */
export function buildValue(t: Types, value: FullShape): Expression {
  switch (value.kind) {
    case 'literal':
      return literal(t, value.value);
    case 'list':
      return t.arrayExpression(value.items.map((item) => buildValue(t, item)));
    case 'object':
      return t.objectExpression(
        [...value.fields].map(([key, item]) => property(t, key, buildValue(t, item))),
      );
    case 'expression':
      return t.cloneNode(value.node);
  }
}

export function jsonOfValue(value: FullShape): unknown {
  if (value.kind === 'list') return value.items.map(jsonOfValue);
  if (value.kind === 'object')
    return Object.fromEntries([...value.fields].map(([key, item]) => [key, jsonOfValue(item)]));
  return value.kind === 'literal' ? value.value : undefined;
}

// The parts of a defined value.

const UNDEFINED = literalShape(undefined);

/** An inherited member, such as `includes`, is no part: reading it needs the whole value. */
export function partOf(value: FullShape, key: string): FullShape | undefined {
  if (value.kind === 'list')
    return /^(0|[1-9]\d*)$/.test(key) ? (value.items[Number(key)] ?? UNDEFINED) : undefined;
  if (value.kind !== 'object') return undefined;
  return value.fields.get(key) ?? (key in Object.prototype ? undefined : UNDEFINED);
}

/** As much of the value as a pattern takes: `const { cart } = Flags` reads only `cart`. */
export function narrow(value: FullShape, pattern: Node | undefined): FullShape {
  if (value.kind !== 'object' || pattern?.type !== 'ObjectPattern') return value;
  const keys = pattern.properties.map((item) =>
    item.type === 'ObjectProperty' ? staticKey(item) : undefined,
  );
  if (keys.includes(undefined)) return value;
  return { kind: 'object', fields: new Map([...value.fields].filter(([key]) => keys.includes(key))) };
}

export function expressionsIn(value: FullShape): Extract<FullShape, { kind: 'expression' }>[] {
  if (value.kind === 'literal') return [];
  if (value.kind === 'expression') return [value];
  return (value.kind === 'list' ? value.items : [...value.fields.values()]).flatMap(expressionsIn);
}
