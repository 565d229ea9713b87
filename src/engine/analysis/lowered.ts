// The shapes that tsc, Babel, swc, esbuild and Rolldown give to imports and enums when they compile them away.
import type * as T from '@babel/types';
import { hasType } from '../../ast/node-types';
import { closest, type Place } from '../../ast/place';
import {
  calleeName,
  expressionStatementAround,
  isFunctionValue,
  isMember,
  isNamed,
  isWriteTarget,
  memberOn,
  resultExpression,
  returnedBy,
  staticKey,
  unwrap,
} from '../../ast/syntax';
import { scopeOf, type Binding } from './bindings';

// Interop helpers are known by their names, since their bodies change between releases.
const INTEROP_HELPER =
  /^(__import(Default|Star)|_?interopRequire(Default|Wildcard)\d*|_interop_require_(default|wildcard)\d*|__toESM[\d$]*|_interop(Default|Namespace)\w*)$/;

export function isInteropCall(node: T.Node): node is T.CallExpression {
  if (node.type !== 'CallExpression') return false;
  // swc's external helpers are called as `_interop_require_default._(…)`.
  const callee = resultExpression(node.callee);
  const holder = isMember(callee) && staticKey(callee) === '_' ? callee.object : undefined;
  return INTEROP_HELPER.test(holder?.type === 'Identifier' ? holder.name : calleeName(node));
}

/** A variable's one value, where statements beside its declaration give it. */
interface Assembly {
  readonly value: T.Node;
  readonly statements: readonly Place[];
}

/** `var assert; assert = require('assert')`, or Rolldown's `let m = require('m'); m = __toESM(m)`. */
export function assignedOnce(binding: Binding): Assembly | undefined {
  const declarator = binding.id.parent.node;
  if (binding.isVolatile || declarator.type !== 'VariableDeclarator') return undefined;
  const values = declarator.init ? [declarator.init] : [];
  const statements: Place[] = [];
  for (const { role, place } of binding.references) {
    if (role !== 'write') continue;
    const write = place.parent.node;
    const statement = expressionStatementAround(place.parent);
    const isUnconditional = statement?.index !== undefined && scopeOf(statement) === binding.scope;
    if (!isUnconditional || write.type !== 'AssignmentExpression' || write.operator !== '=') return undefined;
    const isRewrap = isInteropCall(write.right) && isNamed(write.right.arguments[0], binding.id.node.name);
    if (!isRewrap) values.push(write.right);
    statements.push(statement);
  }
  return values.length === 1 && statements.length > 0 ? { value: values[0]!, statements } : undefined;
}

/** The `require` in Babel's `function _m() { const data = require('m'); _m = () => data; return data }`. */
export function lazyImportOf({ id, kind, references }: Binding): T.Node | undefined {
  const fn = id.parent.node;
  if (kind !== 'function' || fn.type !== 'FunctionDeclaration' || fn.body.body.length !== 3) return undefined;
  const [load, keep, give] = fn.body.body;
  if (load?.type !== 'VariableDeclaration' || give?.type !== 'ReturnStatement') return undefined;
  const { id: data, init } = load.declarations[0]!;
  const writes = references.filter(({ role }) => role === 'write');
  const keepsIt = writes.length === 1 && expressionStatementAround(writes[0]!.place.parent)?.node === keep;
  return keepsIt && data.type === 'Identifier' && isNamed(give.argument, data.name)
    ? (init ?? undefined)
    : undefined;
}

/** The `require` in `Promise.resolve().then(() => require('m'))`, which stands for `import('m')`. */
export function loweredImportOf(node: T.Node): T.Node | undefined {
  if (node.type !== 'CallExpression' || !isMember(node.callee) || staticKey(node.callee) !== 'then')
    return undefined;
  const start = node.callee.object;
  const [callback] = node.arguments;
  const isResolved =
    start.type === 'CallExpression' &&
    isMember(start.callee) &&
    isNamed(start.callee.object, 'Promise') &&
    staticKey(start.callee) === 'resolve';
  return isResolved && callback && isFunctionValue(callback) ? returnedBy(callback) : undefined;
}

/** `exports.A = value` gives `value`. */
export function withoutExport(expression: T.Node): T.Node {
  const node = resultExpression(expression);
  const isExport =
    node.type === 'AssignmentExpression' && isMember(node.left) && isNamed(node.left.object, 'exports');
  return isExport ? withoutExport(node.right) : node;
}

/** The members that `(function (E) { E.A = 'a'; E[E.B = 0] = 'B' })(…)` sets. */
export function membersSetBy(call: T.Node): Map<string, T.Node> | undefined {
  const fn = call.type === 'CallExpression' && call.arguments.length === 1 ? unwrap(call.callee) : undefined;
  if (!fn || !isFunctionValue(fn) || fn.body.type !== 'BlockStatement') return undefined;
  const [param] = fn.params;
  if (param?.type !== 'Identifier') return undefined;
  const members = new Map<string, T.Node>();
  const note = (node: T.Node): boolean => {
    if (node.type !== 'AssignmentExpression' || node.operator !== '=') return false;
    if (!isMember(node.left) || !isNamed(node.left.object, param.name)) return false;
    const key = staticKey(node.left);
    return key === undefined ? note(unwrap(node.left.property)) : Boolean(members.set(key, node.right));
  };
  const isEnum = fn.body.body.every((statement) =>
    statement.type === 'ExpressionStatement'
      ? note(statement.expression)
      : statement.type === 'ReturnStatement' && isNamed(statement.argument, param.name),
  );
  return isEnum ? members : undefined;
}

/** From inside `E || (E = {})`, the place that takes that whole expression. */
export const outsideEnumArgument = (place: Place): Place | undefined =>
  closest(
    place,
    ({ node }) => !hasType(node, 'AssignmentExpression', 'LogicalExpression', 'ParenthesizedExpression'),
  );

/** The call that fills an enum: the variable's initialiser, or in tsc's output a statement after `var E`. */
export function loweredEnumOf({ id, ids, references }: Binding): Assembly | undefined {
  const declarator = id.parent.node;
  if (declarator.type !== 'VariableDeclarator' || ids.length > 1) return undefined;
  const writes = references.filter(({ role }) => role === 'write').map(({ place }) => place);

  const call = writes.length === 1 ? outsideEnumArgument(writes[0]!.parent) : undefined;
  const statement = call && expressionStatementAround(call);
  const value = declarator.init
    ? writes.length === 0 && withoutExport(declarator.init)
    : statement && call.node;
  if (!value || !membersSetBy(value)) return undefined;
  const isChanged = references.some(({ place }) => {
    const member = memberOn(place);
    return member && isWriteTarget(member);
  });
  return isChanged ? undefined : { value, statements: statement ? [statement] : [] };
}
