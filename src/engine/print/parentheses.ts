// When a node that has moved, or is new, needs parentheses to mean the same in its place.
import type { Node } from '@babel/types';
import { hasType, isDeclaration, isOptionalLink, type NodeType } from '../../ast/node-types';
import { closest, type Place } from '../../ast/place';
import { isMember } from '../../ast/syntax';

const OPERATORS = [
  '??',
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== != === !==',
  '< > <= >= in instanceof',
  '<< >> >>>',
  '+ -',
  '* / %',
  '**',
];

const Precedence = { any: 0, assignment: 1, conditional: 2, binary: 3, unary: 20, member: 21 } as const;

function precedenceOf(node: Node): number {
  switch (node.type) {
    case 'TypeCastExpression':
      return Precedence.any - 1;
    case 'SequenceExpression':
      return Precedence.any;
    case 'ArrowFunctionExpression':
    case 'AssignmentExpression':
    case 'YieldExpression':
      return Precedence.assignment;
    // The last three bind more tightly, but `a as T < b`, `f<T> + b` and their kin would be misread.
    case 'ConditionalExpression':
    case 'TSAsExpression':
    case 'TSInstantiationExpression':
    case 'TSSatisfiesExpression':
      return Precedence.conditional;
    case 'BinaryExpression':
    case 'LogicalExpression':
      return Precedence.binary + OPERATORS.findIndex((group) => group.split(' ').includes(node.operator));
    case 'AwaitExpression':
    case 'TSTypeAssertion':
    case 'UnaryExpression':
    case 'UpdateExpression':
      return Precedence.unary;
    default:
      return Precedence.member;
  }
}

/** Whether the expression starts a chain, as `a` does in `a.b`, `a()` and `new a`. */
const isHead = ({ key, parent }: Place): boolean =>
  key === 'callee' ||
  key === 'tag' ||
  (key === 'object' && isMember(parent!.node)) ||
  parent!.node.type === 'TSNonNullExpression';

function minPrecedenceAt(place: Place): number {
  const { key } = place;
  const parent = place.parent!.node;
  if (isHead(place) || key === 'superClass') return Precedence.member;
  switch (parent.type) {
    case 'ExpressionStatement':
    case 'ForStatement':
    case 'ParenthesizedExpression':
      return Precedence.any;
    case 'ConditionalExpression':
      return key === 'test' ? Precedence.binary : Precedence.assignment;
    case 'BinaryExpression':
    case 'LogicalExpression':
      if (parent.operator === '**') return key === 'left' ? Precedence.member : precedenceOf(parent);
      return precedenceOf(parent) + (key === 'left' ? 0 : 1);
    case 'AwaitExpression':
    case 'SpreadElement':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
    case 'UnaryExpression':
      return Precedence.unary;
    case 'TSInstantiationExpression':
    case 'UpdateExpression':
      return Precedence.member;
    default:
      return Precedence.assignment;
  }
}

const holdsCall = (node: Node): boolean =>
  hasType(node, 'CallExpression', 'ImportExpression') ||
  (isMember(node) && holdsCall(node.object)) ||
  (node.type === 'TSNonNullExpression' && holdsCall(node.expression)) ||
  (node.type === 'TaggedTemplateExpression' && holdsCall(node.tag));

const isOptionalChain = (node: Node): boolean =>
  node.type === 'TSNonNullExpression' ? isOptionalChain(node.expression) : isOptionalLink(node);

export function needsParens(place: Place): boolean {
  const { node } = place;
  const parent = place.parent!.node;
  if (precedenceOf(node) < minPrecedenceAt(place)) return true;
  if (node.type === 'LogicalExpression' && parent.type === 'LogicalExpression')
    return node.operator !== parent.operator;
  if (parent.type === 'Decorator') return node.type !== 'Identifier';
  if (!isHead(place)) return false;
  const chain = closest(place, (at) => !isHead(at) || at.key === 'callee')!;
  return (
    isOptionalChain(node) ||
    hasType(node, 'NumericLiteral', 'FunctionExpression', 'JSXElement', 'JSXFragment') ||
    (node.type === 'NewExpression' && node.arguments.length === 0) ||
    // In `new (f()).A`, the parentheses of the call would be taken for those of `new`.
    (chain.key === 'callee' && chain.parent!.node.type === 'NewExpression' && holdsCall(node))
  );
}

const DECLARATION = /^((async\s+)?function|class)(?![\w$])/;

/** Whether an expression with this text would be read as something else here, such as a block. */
export function isMisread({ key, parent }: Place, textOf: () => string): boolean {
  switch (parent!.node.type) {
    case 'ExpressionStatement':
      return /^(\{|let\s*\[)/.test(textOf()) || DECLARATION.test(textOf());
    case 'ExportDefaultDeclaration':
      return DECLARATION.test(textOf());
    default:
      return key === 'body' && textOf().startsWith('{');
  }
}

/** Whether the place is in the first clause of a `for`, where an `in` without parentheses would make the loop a `for…in`. */
export const isInLoopHead = (place: Place): boolean =>
  closest(place, ({ parent }) => !parent || hasType(parent.node, 'ForStatement', 'BlockStatement'))!.key ===
  'init';

/** The statement with which this one ends, as `if (a) b; else c;` ends with `c;`. */
function tailOf(node: Node): Node | undefined {
  if (node.type === 'IfStatement') return node.alternate ?? node.consequent;
  if (
    hasType(
      node,
      'ForStatement',
      'ForInStatement',
      'ForOfStatement',
      'WhileStatement',
      'WithStatement',
      'LabeledStatement',
    )
  )
    return (node as { body: Node }).body;
  const declaration = 'declaration' in node ? node.declaration : undefined;
  return declaration && isDeclaration(declaration) ? declaration : undefined;
}

export function lastStatementIn(node: Node): Node {
  const tail = tailOf(node);
  return tail ? lastStatementIn(tail) : node;
}

const ENDS_WITH_BRACE = new Set<NodeType>([
  'BlockStatement',
  'TryStatement',
  'SwitchStatement',
  'FunctionDeclaration',
  'ClassDeclaration',
  'EnumDeclaration',
  'TSEnumDeclaration',
  'InterfaceDeclaration',
  'TSInterfaceDeclaration',
  'TSModuleDeclaration',
]);

export const takesSemicolon = (statement: Node): boolean =>
  !ENDS_WITH_BRACE.has(lastStatementIn(statement).type);

/** Whether an `else` after this statement would go to an `if` inside it. */
export function takesElse(node: Node | undefined): boolean {
  return !!node && ((node.type === 'IfStatement' && !node.alternate) || takesElse(tailOf(node)));
}
