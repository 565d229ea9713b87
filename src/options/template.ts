// A value to be written into code: JSON, with room for expressions.
import type { Expression, Node } from '@babel/types';
import type { Types } from '../tree/place';
import { keyOf } from '../tree/syntax';
import { literal, property, type Primitive } from '../tree/values';
import { describe, isList, isRecord, OptionError, type KeyPath } from './check';

export type Template =
  | { readonly kind: 'literal'; readonly value: Primitive }
  | { readonly kind: 'list'; readonly items: readonly Template[] }
  | { readonly kind: 'object'; readonly fields: ReadonlyMap<string, Template> }
  | { readonly kind: 'expression'; readonly node: Expression };

/** Gives an object a meaning of its own, such as `{ $flag }`. */
type Special = (path: KeyPath, value: Record<string, unknown>) => Template | undefined;

/** Copies a value, and refuses whatever JSON cannot hold. */
export function readTemplate(
  path: KeyPath,
  value: unknown,
  special?: Special,
  outer: readonly unknown[] = [],
): Template {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) {
    return { kind: 'literal', value: value as Primitive };
  }
  if (outer.includes(value)) throw new OptionError(path, 'this value contains itself, so it is not JSON.');
  const read = (key: string | number, item: unknown): Template =>
    readTemplate([...path, key], item, special, [...outer, value]);
  if (isList(value)) return { kind: 'list', items: Array.from(value, (item, index) => read(index, item)) };
  if (!isRecord(value)) throw new OptionError(path, `${describe(value)} is not JSON.`);
  return (
    special?.(path, value) ?? {
      kind: 'object',
      fields: new Map(Object.entries(value).map(([key, item]) => [key, read(key, item)])),
    }
  );
}

/** Builds new nodes on every call. */
export function buildTemplate(t: Types, template: Template): Expression {
  switch (template.kind) {
    case 'literal':
      return literal(t, template.value);
    case 'list':
      return t.arrayExpression(template.items.map((item) => buildTemplate(t, item)));
    case 'object':
      return t.objectExpression(
        [...template.fields].map(([key, item]) => property(t, key, buildTemplate(t, item))),
      );
    case 'expression':
      return t.cloneNode(template.node);
  }
}

export function jsonOfTemplate(template: Template): unknown {
  if (template.kind === 'list') return template.items.map(jsonOfTemplate);
  if (template.kind === 'object')
    return Object.fromEntries([...template.fields].map(([key, item]) => [key, jsonOfTemplate(item)]));
  return template.kind === 'literal' ? template.value : undefined;
}

// The parts of a defined value.

const UNDEFINED: Template = { kind: 'literal', value: undefined };

/** An inherited member, such as `includes`, is no part: reading it needs the whole value. */
export function partOf(value: Template, key: string): Template | undefined {
  if (value.kind === 'list')
    return /^(0|[1-9]\d*)$/.test(key) ? (value.items[Number(key)] ?? UNDEFINED) : undefined;
  if (value.kind !== 'object') return undefined;
  return value.fields.get(key) ?? (key in Object.prototype ? undefined : UNDEFINED);
}

/** As much of the value as a pattern takes: `const { cart } = Flags` reads only `cart`. */
export function narrow(value: Template, pattern: Node | undefined): Template {
  if (value.kind !== 'object' || pattern?.type !== 'ObjectPattern') return value;
  const keys = pattern.properties.map((item) => (item.type === 'ObjectProperty' ? keyOf(item) : undefined));
  if (keys.includes(undefined)) return value;
  return { kind: 'object', fields: new Map([...value.fields].filter(([key]) => keys.includes(key))) };
}

export function expressionsIn(value: Template): Extract<Template, { kind: 'expression' }>[] {
  if (value.kind === 'literal') return [];
  if (value.kind === 'expression') return [value];
  return (value.kind === 'list' ? value.items : [...value.fields.values()]).flatMap(expressionsIn);
}
