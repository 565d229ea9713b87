// Questions about syntax alone: none of them needs to know what a name refers to.
import type * as T from '@babel/types';
import { isExportDeclaration } from './node-types';
import type { ChildPlace, Place } from './place';

type Wrapper = T.Node & { expression: T.Expression };
export type Member = T.MemberExpression | T.OptionalMemberExpression;
export type Call = T.CallExpression | T.OptionalCallExpression;

/** Parentheses and type assertions: nothing at run time. */
export const WRAPPERS: ReadonlySet<string> = new Set([
  'ParenthesizedExpression',
  'TSAsExpression',
  'TSInstantiationExpression',
  'TSNonNullExpression',
  'TSSatisfiesExpression',
  'TSTypeAssertion',
  'TypeCastExpression',
]);

export const isWrapper = (node: T.Node): node is Wrapper => WRAPPERS.has(node.type);

export const isMember = (node: T.Node): node is Member =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';

export const isCall = (node: T.Node): node is Call =>
  node.type === 'CallExpression' || node.type === 'OptionalCallExpression';

export const isFunctionValue = (node: T.Node): node is T.FunctionExpression | T.ArrowFunctionExpression =>
  node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression';

export const isFunction = (node: T.Node): node is T.Function =>
  isFunctionValue(node) ||
  node.type === 'FunctionDeclaration' ||
  node.type === 'ObjectMethod' ||
  node.type === 'ClassMethod' ||
  node.type === 'ClassPrivateMethod';

export function unwrap(node: T.Node): T.Node {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** The expression that supplies the value: `(count++, x as T)` gives `x`. */
export function resultExpression(node: T.Node): T.Node {
  const inner = unwrap(node);
  return inner.type === 'SequenceExpression' ? resultExpression(inner.expressions.at(-1)!) : inner;
}

/** An expression together with the parentheses and casts around it. */
export function withWrappers(place: Place): ChildPlace {
  return place.parent && isWrapper(place.parent.node) ? withWrappers(place.parent) : (place as ChildPlace);
}

export function staticString(node: T.Node | null | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  const isPlainTemplate = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlainTemplate ? (node.quasis[0]!.value.cooked ?? undefined) : undefined;
}

export const identifierName = (node: T.Identifier | T.StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value;

/** The key of `a.b`, `a['b']`, `a[0]` or `{ b: … }`, where it is written out. */
export function staticKey(node: Member | T.ObjectProperty | T.ObjectMethod): string | undefined {
  const key = unwrap(isMember(node) ? node.property : node.key);
  if (key.type === 'Identifier') return node.computed ? undefined : key.name;
  return key.type === 'NumericLiteral' ? String(key.value) : staticString(key);
}

/** The member expression that reads from `place`, if there is one. */
export function memberOn(place: Place): ChildPlace<Member> | undefined {
  const { parent, key } = withWrappers(place);
  return key === 'object' && isMember(parent.node) ? (parent as ChildPlace<Member>) : undefined;
}

export function isWriteTarget(place: Place): boolean {
  const { parent, key } = withWrappers(place);
  switch (parent.node.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return key === 'left';
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    case 'UnaryExpression':
      return parent.node.operator === 'delete';
    case 'ObjectProperty':
      return key === 'value' && parent.parent?.node.type === 'ObjectPattern';
    default:
      return false;
  }
}

/** Whether the expression is called, so that a member expression there would supply `this`. */
export function isCallee(place: Place): boolean {
  const { parent, key } = withWrappers(place);
  return key === 'tag' || (key === 'callee' && isCall(parent.node));
}

/** Whether the expression's value is thrown away on the spot. */
export function isDiscarded(place: Place): boolean {
  const { node, parent, key } = withWrappers(place);
  switch (parent.node.type) {
    case 'ExpressionStatement':
      return true;
    case 'UnaryExpression':
      return parent.node.operator === 'void';
    case 'ForStatement':
      return key !== 'test';
    case 'SequenceExpression':
      if (parent.node.expressions.at(-1) !== node) return true;
  }
  const outer = forwardsValue(place);
  return outer !== undefined && isDiscarded(outer);
}

/** The expression whose value is this one's, as `a && b` has that of `b`. */
export function forwardsValue(place: Place): Place | undefined {
  const { node, parent, key } = withWrappers(place);
  const outer = parent.node;
  const forwards =
    (outer.type === 'LogicalExpression' && key === 'right') ||
    (outer.type === 'ConditionalExpression' && key !== 'test') ||
    (outer.type === 'SequenceExpression' && outer.expressions.at(-1) === node);
  return forwards ? parent : undefined;
}

/** The statement that consists of this expression alone. */
export function expressionStatementAround(place: Place): Place | undefined {
  const { parent } = withWrappers(place);
  return parent.node.type === 'ExpressionStatement' ? parent : undefined;
}

/** The one expression that a function returns, where it does nothing else. */
export function returnedBy({ body }: T.Function): T.Expression | undefined {
  if (body.type !== 'BlockStatement') return body;
  const [only] = body.body;
  return (body.body.length === 1 && only!.type === 'ReturnStatement' && only.argument) || undefined;
}

export const isNamed = (node: T.Node | null | undefined, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name;

/** The name under which a function is called: `f` in `f()`, `a.f()` and `(0, a.f)()`. */
export function calleeName(call: Call | T.NewExpression): string {
  const callee = resultExpression(call.callee);
  return (
    (isMember(callee) ? staticKey(callee) : callee.type === 'Identifier' ? callee.name : undefined) ?? ''
  );
}

const COMPARISONS = new Set(['==', '===', '!=', '!==', '<', '<=', '>', '>=', 'in', 'instanceof']);

/** Whether the expression gives `true` or `false`, whatever its operands are. */
export function isBoolean(expression: T.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'LogicalExpression') return isBoolean(node.left) && isBoolean(node.right);
  if (node.type === 'BinaryExpression') return COMPARISONS.has(node.operator);
  return node.type === 'BooleanLiteral' || (node.type === 'UnaryExpression' && node.operator === '!');
}

/** Whether the expression gives a string, whatever its operands are. */
export function isText(expression: T.Node): boolean {
  const node = resultExpression(expression);
  if (node.type === 'BinaryExpression')
    return node.operator === '+' && (isText(node.left) || isText(node.right));
  if (node.type === 'ConditionalExpression') return isText(node.consequent) && isText(node.alternate);
  if (node.type === 'CallExpression' && isMember(node.callee))
    return staticKey(node.callee) === 'concat' && isText(node.callee.object);
  return node.type === 'StringLiteral' || node.type === 'TemplateLiteral';
}

/** Babel 8 keeps an enum's members in a body. */
export const enumMembers = (declaration: T.TSEnumDeclaration): T.TSEnumMember[] =>
  ((declaration as { body?: { members: T.TSEnumMember[] } }).body ?? declaration).members;

export const hasModuleSyntax = (program: T.Program): boolean =>
  program.body.some((node) => node.type === 'ImportDeclaration' || isExportDeclaration(node));

/** Babel calls every file a module by default, so `sourceType` proves nothing. */
export const isSurelyStrict = (program: T.Program): boolean =>
  hasModuleSyntax(program) || program.directives.some(({ value }) => value.value === 'use strict');

/** Whether only the expression's truth is read. */
export function isTested(place: Place): boolean {
  const { parent, key } = withWrappers(place);
  const outer = parent.node;
  if (outer.type === 'LogicalExpression') return outer.operator !== '??' && isTested(parent);
  return outer.type === 'UnaryExpression'
    ? outer.operator === '!'
    : key === 'test' && outer.type !== 'SwitchCase';
}

/** White space between JSX children that renders as nothing. */
export const isBlankText = (node: T.Node): boolean =>
  node.type === 'JSXText' && /^[ \t]*[\r\n][ \t\r\n]*$/.test(node.value);

/** Undefined for a spread, and for a name with a namespace. */
export const attributeName = (node: T.Node): string | undefined =>
  node.type === 'JSXAttribute' && node.name.type === 'JSXIdentifier' ? node.name.name : undefined;

/** The name under which an attribute or a plain property gives its value. */
export const itemName = (node: T.Node): string | undefined =>
  node.type === 'ObjectProperty' ? staticKey(node) : attributeName(node);

/** The name in `this.name` or `any.#name`. */
export const privateNameOf = ({ property, computed, object }: Member): string | undefined =>
  property.type === 'PrivateName'
    ? `#${property.id.name}`
    : object.type === 'ThisExpression' && !computed
      ? (property as T.Identifier).name
      : undefined;

/** The name of a class's member that only that class can read. */
export function privateMemberOf(node: T.Node): string | undefined {
  if ('key' in node && node.key?.type === 'PrivateName') return `#${node.key.id.name}`;
  if (!('accessibility' in node) || node.accessibility !== 'private') return undefined;
  const id = 'key' in node ? node.key : node.parameter;
  return id.type === 'Identifier' ? id.name : undefined;
}

/** Whether the expression is what a `throw` throws, also as one side of `?:`, `||` or a comma. */
export function isThrown(place: Place): boolean {
  const outer = forwardsValue(place);
  return outer ? isThrown(outer) : withWrappers(place).parent?.node.type === 'ThrowStatement';
}
