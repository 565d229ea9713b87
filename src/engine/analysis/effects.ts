// Whether an expression is free of side effects, and so can be removed. When unsure, it is not.
import type * as T from '@babel/types';
import { isMarkedPure } from '../../ast/comments';
import { enumMembers, unwrap } from '../../ast/syntax';
import { evaluateLiteral } from '../../ast/values';
import { findRead, isGlobal, type Scan } from './bindings';
import { frozenObject } from './constants';
import { membersSetBy } from './lowered';
import { isInitialisedAt } from './timing';

/** What purity depends on, beyond the file's own scopes. */
export interface Purity {
  readonly scan: Scan;
  /** Whether `node` reads an import, or a member of one at most `depth` levels down. */
  isImport(node: T.Node, depth: number): boolean;
  /** Whether the function is known to do nothing but make a value, as React's `memo` does. */
  isPureFunction(callee: T.Node): boolean;
  /** Whether the expression is taken to run no code, though the language alone does not promise that. */
  isAssumedPure(node: T.Node): boolean;
}

// Every engine has these, so reading one cannot throw.
const CONSTANT_GLOBALS = new Set(
  'undefined NaN Infinity Array Boolean Date Function Number Object String'.split(' '),
);
const EMPTY_CONSTRUCTORS = ['Map', 'Set', 'WeakMap', 'WeakSet'];

// The other operators can call `valueOf` or throw.
const NEVER_COERCE = new Set(['!', 'void', 'typeof', '===', '!==']);

export const isPure = (references: Purity, node: T.Node): boolean =>
  isSurelyPure(references, node) || references.isAssumedPure(unwrap(node));

function isSurelyPure(references: Purity, wrapped: T.Node): boolean {
  const pure = (node: T.Node | null | undefined): boolean => !node || isPure(references, node);
  const node = unwrap(wrapped);
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'NullLiteral':
    case 'BigIntLiteral':
    case 'RegExpLiteral':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
    case 'ArrowFunctionExpression':
      return true;
    case 'Identifier': {
      const read = findRead(references.scan, node);
      return read?.binding
        ? isInitialisedAt(read.binding, read.place)
        : CONSTANT_GLOBALS.has(read?.name ?? '');
    }
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      // `m.name` on a module is how CommonJS reads an import.
      return references.isImport(node, 1);
    case 'TSEnumDeclaration':
      return enumMembers(node).every(({ initializer }) => !initializer || isArithmetic(initializer));
    case 'TemplateLiteral':
      return node.expressions.every(evaluateLiteral);
    case 'UnaryExpression':
      return NEVER_COERCE.has(node.operator) ? pure(node.argument) : evaluateLiteral(node) !== undefined;
    case 'BinaryExpression':
      return NEVER_COERCE.has(node.operator) ? pure(node.left) && pure(node.right) : isArithmetic(node);
    case 'LogicalExpression':
      return pure(node.right) && pure(node.left);
    case 'ConditionalExpression':
      return pure(node.test) && pure(node.consequent) && pure(node.alternate);
    case 'SequenceExpression':
      return node.expressions.every(pure);
    case 'ArrayExpression':
      return node.elements.every(pure);
    case 'ObjectExpression':
      return node.properties.every(
        (item) =>
          item.type !== 'SpreadElement' &&
          hasPlainKey(item) &&
          (item.type === 'ObjectMethod' || pure(item.value)),
      );
    case 'ClassDeclaration':
    case 'ClassExpression':
      return isPureClass(references, node);
    case 'TaggedTemplateExpression':
      return references.isPureFunction(node.tag) && node.quasi.expressions.every(pure);
    case 'CallExpression':
    case 'NewExpression':
      if (isBuiltInValue(references, node)) return true;
      return (
        (isMarkedPure(node) || isMarkedPure(wrapped) || references.isPureFunction(node.callee)) &&
        node.arguments.every(pure)
      );
    default:
      return false;
  }
}

function isArithmetic(node: T.Node): boolean {
  if (node.type !== 'BinaryExpression') return evaluateLiteral(node) !== undefined;
  return (
    node.operator !== 'in' &&
    node.operator !== 'instanceof' &&
    isArithmetic(node.left) &&
    isArithmetic(node.right)
  );
}

const hasPlainKey = (member: T.Node): boolean =>
  !('computed' in member && member.computed && 'key' in member) || evaluateLiteral(member.key) !== undefined;

const isDecorated = (node: T.Node): boolean =>
  ('decorators' in node && !!node.decorators?.length) ||
  ('params' in node && (node.params as T.Node[]).some(isDecorated));

function isPureClass(references: Purity, node: T.Class): boolean {
  const { superClass } = node;
  if (isDecorated(node) || (superClass && !isSurelyClass(references, unwrap(superClass)))) return false;
  return node.body.body.every((member) => {
    if (member.type === 'StaticBlock' || isDecorated(member) || !hasPlainKey(member)) return false;
    // A class's `prototype` cannot be defined again.
    if (
      'key' in member &&
      'static' in member &&
      member.static &&
      evaluateLiteral(member.key)?.value === 'prototype'
    )
      return false;
    return !('value' in member && member.static && member.value) || isPure(references, member.value);
  });
}

/** Extending anything else may throw. An import is trusted, as in `extends React.Component`. */
function isSurelyClass(references: Purity, node: T.Node): boolean {
  if (references.isImport(node, 2) || isGlobal(references.scan, node, 'Error')) return true;
  const binding = findRead(references.scan, node)?.binding;
  return binding?.kind === 'class' && !binding.reassigned && isPure(references, node);
}

/** An enum of plain values, as a compiler has lowered it. */
export const isEnumValue = (call: T.Node): boolean => {
  const members = membersSetBy(call);
  const start = members && unwrap((call as T.CallExpression).arguments[0]!);
  return !!members && isFreshTable(start!) && [...members.values()].every(isArithmetic);
};

/** `{}`, `E || {}` or `E || (E = {})`. */
function isFreshTable(expression: T.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'LogicalExpression' || node.type === 'AssignmentExpression')
    return node.left.type === 'Identifier' && isFreshTable(node.right);
  return node.type === 'ObjectExpression' && node.properties.length === 0;
}

function isBuiltInValue(references: Purity, node: T.CallExpression | T.NewExpression): boolean {
  const { scan } = references;
  const { type, callee, arguments: args } = node;
  const frozen = frozenObject(scan, node);
  if (frozen) return frozen.type === 'ObjectExpression' && args.every((item) => isPure(references, item));
  if (type === 'CallExpression') return isGlobal(scan, callee, 'Symbol') && args.every(evaluateLiteral);
  return args.length === 0 && EMPTY_CONSTRUCTORS.some((name) => isGlobal(scan, callee, name));
}

/** The parts of an expression that must still run when its value is not needed. */
export function extractSideEffects(references: Purity, expression: T.Expression): T.Expression[] {
  const effects = (node: T.Node): T.Expression[] => extractSideEffects(references, node as T.Expression);
  const node = unwrap(expression);
  if (node.type === 'SequenceExpression') return node.expressions.flatMap(effects);
  if (node.type === 'UnaryExpression' && (node.operator === '!' || node.operator === 'void'))
    return effects(node.argument);
  if (node.type === 'LogicalExpression' && isPure(references, node.right)) return effects(node.left);
  return isPure(references, node) ? [] : [expression];
}
