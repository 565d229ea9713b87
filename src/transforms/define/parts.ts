// The parts of a defined value.
import type { Node } from '@babel/types';
import type { Template } from '../../options/template';
import { keyOf } from '../../tree/syntax';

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
