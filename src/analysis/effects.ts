// Whether an expression can be left out unnoticed. When unsure, it cannot.
import type * as T from '@babel/types';
import { isMarkedPure } from '../tree/comments';
import { isMember, unwrap } from '../tree/syntax';
import { literalOf } from '../tree/values';
import { isGlobal, readOf } from './bindings';
import type { References } from '../references';
import { isInitialisedAt } from './timing';

const CONSTANT_GLOBALS = new Set(['undefined', 'NaN', 'Infinity']);
const EMPTY_CONSTRUCTORS = ['Map', 'Set', 'WeakMap', 'WeakSet'];

// The other operators can call `valueOf` or throw.
const NEVER_COERCE = new Set(['!', 'void', 'typeof', '===', '!==']);

export function isPure(references: References, wrapped: T.Node): boolean {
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
      const read = readOf(references.scan, node);
      return read?.binding
        ? isInitialisedAt(read.binding, read.place)
        : CONSTANT_GLOBALS.has(read?.name ?? '');
    }
    case 'MemberExpression':
      // `m.name` on a module is how CommonJS reads an import.
      return isImport(references, node, 1);
    case 'TemplateLiteral':
      return node.expressions.every(literalOf);
    case 'UnaryExpression':
      return NEVER_COERCE.has(node.operator) ? pure(node.argument) : literalOf(node) !== undefined;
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
    case 'CallExpression':
    case 'NewExpression':
      return isMarkedPure(node) || isMarkedPure(wrapped)
        ? node.arguments.every(pure)
        : isBuiltInValue(references, node);
    default:
      return false;
  }
}

function isImport(references: References, node: T.Node, depth: number): boolean {
  const origin = references.origins.of(node);
  let root = node;
  while (isMember(root)) root = root.object;
  return (
    origin?.module !== undefined &&
    origin.path.length <= depth &&
    root.type === 'Identifier' &&
    isPure(references, root)
  );
}

function isArithmetic(node: T.Node): boolean {
  if (node.type !== 'BinaryExpression') return literalOf(node) !== undefined;
  return (
    node.operator !== 'in' &&
    node.operator !== 'instanceof' &&
    isArithmetic(node.left) &&
    isArithmetic(node.right)
  );
}

const hasPlainKey = (member: T.Node): boolean =>
  !('computed' in member && member.computed && 'key' in member) || literalOf(member.key) !== undefined;

const isDecorated = (node: T.Node): boolean =>
  ('decorators' in node && !!node.decorators?.length) ||
  ('params' in node && (node.params as T.Node[]).some(isDecorated));

function isPureClass(references: References, node: T.Class): boolean {
  const { superClass } = node;
  if (isDecorated(node) || (superClass && !isSurelyClass(references, unwrap(superClass)))) return false;
  return node.body.body.every((member) => {
    if (member.type === 'StaticBlock' || isDecorated(member) || !hasPlainKey(member)) return false;
    return !('value' in member && member.static && member.value) || isPure(references, member.value);
  });
}

/** Extending anything else may throw. An import is trusted, as in `extends React.Component`. */
function isSurelyClass(references: References, node: T.Node): boolean {
  if (isImport(references, node, 2) || isGlobal(references.scan, node, 'Error')) return true;
  const binding = readOf(references.scan, node)?.binding;
  return binding?.kind === 'class' && !binding.reassigned && isPure(references, node);
}

function isBuiltInValue(
  { scan }: References,
  { type, callee, arguments: args }: T.CallExpression | T.NewExpression,
): boolean {
  if (type === 'CallExpression') return isGlobal(scan, callee, 'Symbol') && args.every(literalOf);
  return args.length === 0 && EMPTY_CONSTRUCTORS.some((name) => isGlobal(scan, callee, name));
}

/** The parts of an expression that must still run when its value is not needed. */
export function effectsOf(references: References, expression: T.Expression): T.Expression[] {
  const effects = (node: T.Node): T.Expression[] => effectsOf(references, node as T.Expression);
  const node = unwrap(expression);
  if (node.type === 'SequenceExpression') return node.expressions.flatMap(effects);
  if (node.type === 'UnaryExpression' && (node.operator === '!' || node.operator === 'void'))
    return effects(node.argument);
  if (node.type === 'LogicalExpression' && isPure(references, node.right)) return effects(node.left);
  return isPure(references, node) ? [] : [expression];
}
