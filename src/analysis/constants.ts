// Values that are provably constant in the file. Whether computing one has side effects is a separate question.
import type * as T from '@babel/types';
import {
  isCallee,
  isMember,
  isWriteTarget,
  keyOf,
  memberOn,
  nameOf,
  resultOf,
  wrapped,
} from '../tree/syntax';
import { literalOf, type Known } from '../tree/values';
import { initialiserOf, isGlobal, readOf, type Binding, type Reference, type Scan } from './bindings';
import { isInitialisedAt } from './timing';

/** Follows `keys` into the value of an expression. */
export function constantOf(
  scan: Scan,
  expression: T.Node,
  keys: readonly string[] = [],
  seen: readonly object[] = [],
): Known | undefined {
  const node = resultOf(expression);
  const follow = (next: T.Node | null | undefined, rest: readonly string[] = []): Known | undefined =>
    next && !seen.includes(next) ? constantOf(scan, next, rest, [...seen, next]) : undefined;

  if (isMember(node)) {
    const key = keyOf(node);
    if (key === undefined) return undefined;
    if (keys.length === 0 && isGlobal(scan, node.object, 'exports')) return follow(exportedValue(scan, key));
    return follow(node.object, [key, ...keys]);
  }
  if (node.type === 'Identifier') {
    const reference = readOf(scan, node);
    if (!reference?.binding)
      return reference?.name === 'undefined' && keys.length === 0 ? { value: undefined } : undefined;
    const source = sourceOf(scan, reference, reference.binding, keys);
    return follow(source?.init, source?.keys);
  }
  if (keys.length > 0) return follow(propertyOf(frozenObject(scan, node) ?? node, keys[0]!), keys.slice(1));

  const isSum = node.type === 'BinaryExpression' && node.operator === '+';
  const parts = isSum
    ? [node.left, node.right]
    : node.type === 'TemplateLiteral'
      ? interleave(node)
      : undefined;
  if (!parts)
    return node.type === 'AssignmentExpression' && node.operator === '='
      ? follow(node.right)
      : literalOf(node);
  const values = parts.map((part) => (typeof part === 'string' ? { value: part } : follow(part)));
  const isText = values.every(Boolean) && values.some((known) => typeof known!.value === 'string');
  return isText ? { value: values.map((known) => String(known!.value)).join('') } : undefined;
}

/** A template's pieces of text and its expressions, in order. */
export const interleave = ({ quasis, expressions }: T.TemplateLiteral): (string | T.Node)[] =>
  quasis.flatMap(({ value }, index) => [value.cooked ?? '', ...expressions.slice(index, index + 1)]);

function sourceOf(
  scan: Scan,
  reference: Reference,
  binding: Binding,
  keys: readonly string[],
): { init?: T.Node | null; keys: readonly string[] } | undefined {
  const declaration = binding.id.parent!.node;
  if (declaration.type === 'TSEnumDeclaration' && keys.length === 1)
    return { init: enumMember(declaration, keys[0]!), keys: [] };
  const initialiser = initialiserOf(binding);
  // Read too early, a `const` throws, but a `var` is quietly undefined.
  if (!initialiser || (binding.kind === 'var' && !isInitialisedAt(binding, reference.place)))
    return undefined;
  if (keys.length > 0 && !isReadOnly(scan, binding, initialiser.init, keys.length)) return undefined;
  return { init: initialiser.init, keys: [...initialiser.keys, ...keys] };
}

const readOnlyDepths = new WeakMap<Binding, Map<number, boolean>>();

/** Whether an object is declared unchangeable, or nothing in the file could change it `depth` levels down. */
function isReadOnly(scan: Scan, binding: Binding, init: T.Node, depth: number): boolean {
  if (isConstAssertion(init) || (depth === 1 && frozenObject(scan, resultOf(init)))) return true;
  const answers = readOnlyDepths.get(binding) ?? new Map<number, boolean>();
  readOnlyDepths.set(binding, answers);
  if (!answers.has(depth))
    answers.set(depth, !binding.escapes && binding.references.every((use) => onlyReads(use, depth)));
  return answers.get(depth)!;
}

function onlyReads({ place }: Reference, depth: number): boolean {
  let at: Reference['place']['parent'] = place;
  for (let level = 0; level < depth; level++) {
    const member: Reference['place']['parent'] = memberOn(at);
    if (!member) {
      const { node } = wrapped(at).parent!;
      const isDestructured = node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern';
      return node.type === 'TSTypeQuery' || (isDestructured && level === depth - 1);
    }
    if (isWriteTarget(member) || isCallee(member)) return false;
    at = member;
  }
  return true;
}

function isConstAssertion(node: T.Node): boolean {
  if (node.type === 'TSSatisfiesExpression') return isConstAssertion(node.expression);
  const type = node.type === 'TSAsExpression' ? node.typeAnnotation : undefined;
  return (
    type?.type === 'TSTypeReference' && type.typeName.type === 'Identifier' && type.typeName.name === 'const'
  );
}

function frozenObject(scan: Scan, node: T.Node): T.Node | undefined {
  if (node.type !== 'CallExpression' || !isMember(node.callee) || !node.arguments[0]) return undefined;
  const freezes = isGlobal(scan, node.callee.object, 'Object') && keyOf(node.callee) === 'freeze';
  return freezes ? resultOf(node.arguments[0]) : undefined;
}

function propertyOf(object: T.Node, key: string): T.Node | undefined {
  if (object.type !== 'ObjectExpression') return undefined;
  // A spread or a computed key may override any property, and a method or getter may change it.
  const isPlain = (item: T.Node): item is T.ObjectProperty =>
    item.type === 'ObjectProperty' && keyOf(item) !== undefined;
  return object.properties.every(isPlain)
    ? object.properties.findLast((item) => keyOf(item) === key)?.value
    : undefined;
}

function enumMember(declaration: T.TSEnumDeclaration, key: string): T.Node | null | undefined {
  // Babel 8 keeps the members in a body.
  const { members } = (declaration as { body?: { members: T.TSEnumMember[] } }).body ?? declaration;
  return members.find(({ id }) => nameOf(id) === key)?.initializer;
}

/** tsc compiles `export const A = 'a'` to `exports.A = void 0; exports.A = 'a'`, and each read to `exports.A`. */
function exportedValue(scan: Scan, key: string): T.Node | undefined {
  const writes = scan.memberWrites
    .filter(({ node }) => isGlobal(scan, node.object, 'exports') && (keyOf(node) ?? key) === key)
    .map(({ parent }) => parent!)
    .filter(({ node }) => !isReset(node));
  const [write] = writes;
  const isTopLevel = write?.parent?.parent?.node.type === 'Program';
  return writes.length === 1 && isTopLevel ? write.node : undefined;
}

const isReset = (node: T.Node): boolean =>
  node.type === 'AssignmentExpression'
    ? isReset(node.right)
    : node.type === 'UnaryExpression' && node.operator === 'void';
