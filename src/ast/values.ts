import type { Expression, Node, ObjectProperty } from '@babel/types';
import type { Types } from './place';
import { literalShape, type Literal, type Primitive } from './shapes';
import { staticString, unwrap } from './syntax';

export function evaluateLiteral(wrapped: Node): Literal | undefined {
  const node = unwrap(wrapped);
  switch (node.type) {
    case 'BooleanLiteral':
    case 'NumericLiteral':
      return literalShape(node.value);
    case 'NullLiteral':
      return literalShape(null);
    case 'UnaryExpression':
      if (node.argument.type !== 'NumericLiteral') return undefined;
      if (node.operator === '-') return literalShape(-node.argument.value);
      return node.operator === 'void' ? literalShape(undefined) : undefined;
    default: {
      const value = staticString(node);
      return value === undefined ? undefined : literalShape(value);
    }
  }
}

/** Unlike `t.valueToNode`, never writes the name `undefined`, which a local could capture. */
export function literal(t: Types, value: Primitive): Expression {
  return value === undefined ? t.unaryExpression('void', t.numericLiteral(0)) : t.valueToNode(value);
}

export function property(t: Types, key: string, value: Expression): ObjectProperty {
  // Only a computed `__proto__` is an ordinary key.
  const computed = key === '__proto__';
  const name = !computed && t.isValidIdentifier(key) ? t.identifier(key) : t.stringLiteral(key);
  return t.objectProperty(name, value, computed);
}

/** `a, b, c`, or just `a`. */
export function sequence(t: Types, expressions: Expression[]): Expression {
  return expressions.length === 1 ? expressions[0]! : t.sequenceExpression(expressions);
}

/** `object.key`, or `object['a key']`. */
export function member(t: Types, object: Expression, key: string): Expression {
  const isName = t.isValidIdentifier(key, false);
  return t.memberExpression(object, isName ? t.identifier(key) : t.stringLiteral(key), !isName);
}

/** Builds new nodes each time that it is called. */
export type BuildExpression = () => Expression;
