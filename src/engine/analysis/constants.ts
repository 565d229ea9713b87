// Values that are provably constant. Whether computing one has side effects is a separate question.
import type * as T from '@babel/types';
import type { Place } from '../../ast/place';
import { literalShape, type Literal } from '../../ast/shapes';
import { enumMembers, identifierName, isCall, isMember, resultExpression, staticKey } from '../../ast/syntax';
import { evaluateLiteral } from '../../ast/values';
import { cached } from '../../util/collections';
import { findInitialiser, isGlobal, type Binding, type Scan } from './bindings';
import { loweredEnumOf, membersSetBy, outsideEnumArgument, withoutExport } from './lowered';
import { affects, builtInName, findMutations, type Mutation } from './mutations';
import { isExport, isInitialisedAt } from './timing';

/** The value at `keys` in what `node` imports, if it is an import and a constant of the other file. */
export type ImportedConstants = (node: T.Node, keys: readonly string[]) => Literal | undefined;

/** The key for an element of a list. No code can write it, so a build never folds a read from a list. */
export const elementKey = (index: number): string => `\0${index}`;

interface ValueSource {
  readonly init: T.Node | null | undefined;
  readonly keys: readonly string[];
}

/**
 * Follows `keys` into the value of an expression. `imported` is given for a feature's name, which may come from
 * another file. A table of names is then trusted even though it is exported.
 */
export function evaluateConstant(
  scan: Scan,
  expression: T.Node,
  keys: readonly string[] = [],
  imported?: ImportedConstants,
  seen: readonly object[] = [],
): Literal | undefined {
  const node = imported ? withoutExport(expression) : resultExpression(expression);
  const follow = (next: T.Node | null | undefined, rest: readonly string[] = []): Literal | undefined =>
    next && !seen.includes(next) ? evaluateConstant(scan, next, rest, imported, [...seen, next]) : undefined;

  if (isMember(node)) {
    const key = staticKey(node);
    if (key === undefined) return undefined;
    if (!isGlobal(scan, node.object, 'exports')) return follow(node.object, [key, ...keys]);
    return keys.length === 0 || imported ? follow(exportedValue(scan, key), keys) : undefined;
  }
  if (node.type === 'Identifier') {
    const reference = scan.references.get(node);
    if (reference?.role !== 'read' && !(imported && reference && isExport(reference))) return undefined;
    const { binding, place, name } = reference;
    if (!binding) return name === 'undefined' && keys.length === 0 ? literalShape(undefined) : undefined;
    const source = findValueSource(
      scan,
      binding,
      isExport(reference) ? undefined : place,
      keys,
      imported !== undefined,
    );
    return follow(source?.init, source?.keys) ?? imported?.(node, keys);
  }
  if (node.type === 'ArrayExpression' && keys.length === 1)
    return follow(node.elements.find((_, index) => elementKey(index) === keys[0]));
  const parts = imported && keys.length > 0 ? tableParts(scan, node) : undefined;
  if (parts) return evaluateMember(parts, keys, follow);
  if (keys.length > 0)
    return (
      follow(
        findProperty(scan, node, keys[0]!) ?? (imported && membersSetBy(node)?.get(keys[0]!)),
        keys.slice(1),
      ) ?? imported?.(node, keys)
    );

  const isSum = node.type === 'BinaryExpression' && node.operator === '+';
  const operands = isSum
    ? [node.left, node.right]
    : node.type === 'TemplateLiteral'
      ? interleave(node)
      : undefined;
  if (!operands)
    return node.type === 'AssignmentExpression' && node.operator === '='
      ? follow(node.right)
      : evaluateLiteral(node);
  const values = operands.map((part) => (typeof part === 'string' ? literalShape(part) : follow(part)));
  const isText = values.every(Boolean) && values.some((known) => typeof known?.value === 'string');
  return isText ? literalShape(values.map((known) => String(known?.value)).join('')) : undefined;
}

/** The value of a key that a table is known to lack, as against one that it may have. */
const ABSENT = literalShape(undefined);

/** A table's properties and the objects that it spreads, in order. A compiler turns a spread into `Object.assign`. */
function tableParts(scan: Scan, expression: T.Node): T.Node[] | undefined {
  const node = frozenObject(scan, expression) ?? expression;
  if (node.type === 'ObjectExpression')
    return node.properties.map((item) => (item.type === 'SpreadElement' ? item.argument : item));
  const [target, ...sources] =
    isCall(node) && builtInName(scan, node.callee) === 'assign' ? node.arguments : [];
  const own = target && tableParts(scan, target);
  return own && [...own, ...sources];
}

function evaluateMember(
  parts: readonly T.Node[],
  [key = '', ...rest]: readonly string[],
  follow: (node: T.Node, keys: readonly string[]) => Literal | undefined,
): Literal | undefined {
  // A method or a getter may change any member.
  if (parts.some((part) => part.type === 'ObjectMethod')) return undefined;
  for (const part of parts.toReversed()) {
    const isProperty = part.type === 'ObjectProperty';
    if (isProperty && staticKey(part) === undefined) return undefined;
    const member = isProperty ? undefined : follow(part, [key]);
    if (isProperty ? staticKey(part) !== key : member === ABSENT) continue;
    const value = isProperty
      ? follow(part.value, rest)
      : rest.length > 0
        ? follow(part, [key, ...rest])
        : member;
    return value === ABSENT ? undefined : value;
  }
  return rest.length === 0 && !(key in Object.prototype) ? ABSENT : undefined;
}

/** The value at `keys` in a variable that its module exports. */
export function evaluateExportedConstant(
  scan: Scan,
  binding: Binding,
  keys: readonly string[],
  imported: ImportedConstants,
): Literal | undefined {
  const source = findValueSource(scan, binding, undefined, keys, true);
  return source?.init ? evaluateConstant(scan, source.init, source.keys, imported) : undefined;
}

/** A template's pieces of text and its expressions, in order. */
export const interleave = ({ quasis, expressions }: T.TemplateLiteral): (string | T.Node)[] =>
  quasis.flatMap(({ value }, index) => [value.cooked ?? '', ...expressions.slice(index, index + 1)]);

/** Where a variable's value is written. Without `place` it is read from outside, once the module has loaded. */
function findValueSource(
  scan: Scan,
  binding: Binding,
  place: Place | undefined,
  keys: readonly string[],
  ignoresImporters: boolean,
): ValueSource | undefined {
  if (binding.kind === 'enum') {
    const members = binding.ids.flatMap(({ parent }) =>
      parent.node.type === 'TSEnumDeclaration' ? enumMembers(parent.node) : [],
    );
    return {
      init: members.find(({ id }) => identifierName(id) === keys[0])?.initializer,
      keys: keys.slice(1),
    };
  }
  const lowered = keys.length > 0 && cached(loweredEnums, binding, () => loweredEnumOf(binding));
  if (lowered) return { init: membersSetBy(lowered.value)!.get(keys[0]!), keys: keys.slice(1) };
  const initialiser = findInitialiser(binding);
  // Read too early, a `const` throws, but a `var` is quietly undefined.
  if (!initialiser || (binding.kind === 'var' && place && !isInitialisedAt(binding, place))) return undefined;
  const isFixed =
    keys.length === 0 ||
    (keys.length === 1 &&
      initialiser.keys.length === 0 &&
      frozenObject(scan, withoutExport(initialiser.init)));
  const changes = isFixed ? [] : cached(mutations, binding, () => findMutations(scan, [binding.id]));
  if (changes.some((each) => affects(each, keys) && !(ignoresImporters && each.kind === 'export')))
    return undefined;
  return { init: initialiser.init, keys: [...initialiser.keys, ...keys] };
}

const loweredEnums = new WeakMap<Binding, ReturnType<typeof loweredEnumOf>>();
const mutations = new WeakMap<Binding, Mutation[]>();

export function isConstAssertion(node: T.Node): boolean {
  if (node.type === 'TSSatisfiesExpression') return isConstAssertion(node.expression);
  const type = node.type === 'TSAsExpression' ? node.typeAnnotation : undefined;
  return (
    type?.type === 'TSTypeReference' && type.typeName.type === 'Identifier' && type.typeName.name === 'const'
  );
}

export function frozenObject(scan: Scan, node: T.Node): T.Node | undefined {
  if (node.type !== 'CallExpression' || !isMember(node.callee) || !node.arguments[0]) return undefined;
  const freezes = isGlobal(scan, node.callee.object, 'Object') && staticKey(node.callee) === 'freeze';
  return freezes ? resultExpression(node.arguments[0]) : undefined;
}

/** What an object literal, frozen or not, has at `key`. */
export function findProperty(scan: Scan, expression: T.Node, key: string): T.Node | undefined {
  const node = resultExpression(expression);
  const object = frozenObject(scan, node) ?? node;
  if (object.type !== 'ObjectExpression') return undefined;
  // A spread or a computed key may override any property, and a method or getter may change it.
  const isPlain = (item: T.Node): item is T.ObjectProperty =>
    item.type === 'ObjectProperty' && staticKey(item) !== undefined;
  return object.properties.every(isPlain)
    ? object.properties.findLast((item) => staticKey(item) === key)?.value
    : undefined;
}

/** tsc compiles `export const A = 'a'` to `exports.A = void 0; exports.A = 'a'`, and each read to `exports.A`. */
export function exportedValue(scan: Scan, key: string): T.Node | undefined {
  const isBelow = (node: T.Node): boolean =>
    isMember(node) &&
    (isGlobal(scan, node.object, 'exports') ? (staticKey(node) ?? key) === key : isBelow(node.object));
  const writes = scan.memberWrites.filter(({ node, parent }) => isBelow(node) && !isReset(parent.node));
  const [write] = writes;
  if (writes.length !== 1 || !isGlobal(scan, write!.node.object, 'exports')) return undefined;
  const assignment = write!.parent;
  // Babel writes `var A = exports.A = 'a'`.
  const statement = assignment.key === 'init' ? assignment.parent!.parent : assignment.parent;
  if (statement?.parent?.node.type === 'Program') return assignment.node;
  // tsc fills an enum in `(function (E) { … })(E || (exports.E = E = {}))`, or `(E = exports.E || (exports.E = {}))`.
  const call = outsideEnumArgument(assignment)!;
  return call.parent?.parent?.node.type === 'Program' && membersSetBy(call.node) ? call.node : undefined;
}

export const isReset = (node: T.Node): boolean =>
  node.type === 'AssignmentExpression'
    ? isReset(node.right)
    : node.type === 'UnaryExpression' && node.operator === 'void';
