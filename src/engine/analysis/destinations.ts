// "Where does this value go?" It is followed up the AST, and through constant variables, to the nodes that use it.
//
//   const isOn = await read();     The value of `read()` is tested, and is a prop of <Cart>.
//   if (isOn) track();
//   <Cart isNew={isOn} />
import type * as T from '@babel/types';
import { closest, type ChildPlace, type Place } from '../../ast/place';
import {
  attributeName,
  isCallee,
  isDiscarded,
  isFunction,
  isNamed,
  staticKey,
  withWrappers,
} from '../../ast/syntax';
import { lookUp, scopeOf, type Binding, type Scan } from './bindings';
import { isExport } from './timing';

/** What hands a value on. It is a destination only for a caller that chooses to stop there. */
type Passage =
  | { readonly kind: 'awaited' }
  /** An operand of `&&`, `||` or `??`, or a branch of `?:`. */
  | { readonly kind: 'chosen' }
  /** A variable that is never reassigned. */
  | { readonly kind: 'variable'; readonly binding: Binding };

type DestinationKind =
  | Passage
  /** Only its truthiness is read. */
  | { readonly kind: 'tested' }
  | { readonly kind: 'discarded' }
  /** By `==`, `===`, their negations or `switch`. */
  | { readonly kind: 'compared'; readonly others: readonly T.Node[] }
  /** Of any other operator, or of a template literal, which counts as `+`. */
  | { readonly kind: 'operand'; readonly operator: string; readonly other?: T.Node }
  /** The object of a member expression. A computed key is undefined. */
  | { readonly kind: 'member'; readonly key: string | undefined }
  | { readonly kind: 'destructured'; readonly pattern: T.ObjectPattern | T.ArrayPattern }
  | { readonly kind: 'spread' }
  | { readonly kind: 'called' }
  | { readonly kind: 'argument'; readonly callee: T.Node }
  | { readonly kind: 'prop'; readonly name: string | undefined; readonly element: T.JSXElement }
  /** A child of a JSX element or fragment. */
  | { readonly kind: 'child' }
  /** A value in an object literal, or an element of an array literal. */
  | { readonly kind: 'property' }
  /** To a member, a class field, a variable that is reassigned, or as a default. */
  | { readonly kind: 'assigned'; readonly target: T.Node }
  | { readonly kind: 'returned' }
  | { readonly kind: 'exported' }
  /** `typeof value` in a type. */
  | { readonly kind: 'type' }
  | { readonly kind: 'other' };

export type Destination = DestinationKind & {
  /** The expression that has the value there, with its parentheses and casts. Its parent is the node that uses it. */
  readonly place: ChildPlace;
  /** Past the left side of `&&` only a falsy value goes on, and past that of `||` only a truthy one. */
  readonly only?: 'falsy' | 'truthy';
};

function receivedBy(scan: Scan, target: T.Node): DestinationKind {
  if (target.type === 'ObjectPattern' || target.type === 'ArrayPattern')
    return { kind: 'destructured', pattern: target };
  const binding = scan.declarations.get(target);
  return binding && !binding.reassigned ? { kind: 'variable', binding } : { kind: 'assigned', target };
}

function useAt(scan: Scan, place: ChildPlace): DestinationKind {
  const { node, key } = place;
  const parent = place.parent.node;
  const reference = scan.references.get(node);
  if (reference && isExport(reference)) return { kind: 'exported' };
  if (scan.declarations.has(node)) return receivedBy(scan, node);
  if (isCallee(place)) return { kind: 'called' };
  if (key === 'test' && parent.type !== 'SwitchCase') return { kind: 'tested' };
  switch (parent.type) {
    case 'AwaitExpression':
      return { kind: 'awaited' };
    case 'LogicalExpression':
    case 'ConditionalExpression':
      return { kind: 'chosen' };
    case 'SequenceExpression':
    case 'ExpressionStatement':
    case 'ForStatement':
      return { kind: 'discarded' };
    case 'UnaryExpression':
      if (parent.operator === '!') return { kind: 'tested' };
      return parent.operator === 'void'
        ? { kind: 'discarded' }
        : { kind: 'operand', operator: parent.operator };
    case 'BinaryExpression': {
      const other = key === 'left' ? parent.right : parent.left;
      return /^[!=]=/.test(parent.operator)
        ? { kind: 'compared', others: [other] }
        : { kind: 'operand', operator: parent.operator, other };
    }
    case 'TemplateLiteral':
      return place.parent.key === 'quasi' ? { kind: 'other' } : { kind: 'operand', operator: '+' };
    case 'SwitchStatement':
      return { kind: 'compared', others: parent.cases.flatMap(({ test }) => test ?? []) };
    case 'SwitchCase':
      return { kind: 'compared', others: [(place.parent.parent!.node as T.SwitchStatement).discriminant] };
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return key === 'object' ? { kind: 'member', key: staticKey(parent) } : { kind: 'other' };
    case 'JSXMemberExpression':
      return { kind: 'member', key: parent.property.name };
    case 'JSXOpeningElement':
    case 'JSXClosingElement':
      return { kind: 'called' };
    case 'SpreadElement':
    case 'JSXSpreadAttribute':
      return { kind: 'spread' };
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      if (key === 'callee') return { kind: 'called' };
      return isNamed(parent.callee, 'Boolean') && !scan.references.get(parent.callee)?.binding
        ? { kind: 'tested' }
        : { kind: 'argument', callee: parent.callee };
    case 'JSXExpressionContainer': {
      const { node: holder, parent: opening } = place.parent.parent!;
      return holder.type === 'JSXAttribute'
        ? { kind: 'prop', name: attributeName(holder), element: opening!.parent!.node as T.JSXElement }
        : { kind: 'child' };
    }
    case 'ArrayExpression':
    case 'ObjectProperty':
      return { kind: key === 'key' ? 'other' : 'property' };
    case 'VariableDeclarator':
      return receivedBy(scan, parent.id);
    case 'AssignmentExpression':
      // The value of `({ a } = value)` is the whole object, which other code may go on to use.
      return isDiscarded(place.parent)
        ? receivedBy(scan, parent.left)
        : { kind: 'assigned', target: parent.left };
    case 'AssignmentPattern':
      return parent.left.type === 'Identifier'
        ? { kind: 'assigned', target: parent.left }
        : receivedBy(scan, parent.left);
    case 'ClassProperty':
    case 'ClassPrivateProperty':
    case 'ClassAccessorProperty':
      return { kind: 'assigned', target: parent.key };
    case 'ReturnStatement':
    case 'ArrowFunctionExpression':
      return { kind: 'returned' };
    case 'ForInStatement':
      return { kind: 'operand', operator: 'in' };
    case 'ExportDefaultDeclaration':
    case 'TSExportAssignment':
      return { kind: 'exported' };
    case 'TSTypeQuery':
    case 'TSTypeReference':
    case 'TypeofTypeAnnotation':
    case 'GenericTypeAnnotation':
    case 'TSQualifiedName':
      return { kind: 'type' };
    default:
      return { kind: 'other' };
  }
}

/** The expression with the parentheses, casts and comma expressions whose value it is: `(log(), value as T)`. */
function outermost(place: Place): ChildPlace {
  const outer = withWrappers(place);
  const { node } = outer.parent;
  return node.type === 'SequenceExpression' && node.expressions.at(-1) === outer.node
    ? outermost(outer.parent)
    : outer;
}

/**
 * Every use of the value at `start`, an expression or a declaration's name. It is followed through each `await`, `&&`, `||`, `??`, `?:` and constant variable,
 * unless `passes` refuses that step. A variable that nothing reads has no destination.
 */
export function findDestinations(
  scan: Scan,
  start: Place,
  passes: (step: Passage & { readonly place: ChildPlace }) => boolean = () => true,
): Destination[] {
  const found: Destination[] = [];
  const seen = { any: new Set<Binding>(), falsy: new Set<Binding>(), truthy: new Set<Binding>() };

  function visit(value: Place, only?: Destination['only']): void {
    const place = outermost(value);
    const use = { ...useAt(scan, place), place, only };
    const isPassage = use.kind === 'awaited' || use.kind === 'chosen' || use.kind === 'variable';
    if (!isPassage || !passes(use)) {
      found.push(use);
      return;
    }
    const parent = place.parent;
    if (use.kind === 'variable') {
      const { id, references, escapes, isLookedUp } = use.binding;
      if (seen[only ?? 'any'].has(use.binding)) return;
      seen[only ?? 'any'].add(use.binding);
      if (escapes) found.push({ kind: isLookedUp ? 'other' : 'exported', place: id, only });
      for (const reference of references) visit(reference.place, only);
    } else if (
      parent.node.type === 'LogicalExpression' &&
      place.key === 'left' &&
      parent.node.operator !== '??'
    ) {
      const survivor = parent.node.operator === '&&' ? 'falsy' : 'truthy';
      found.push({ kind: 'tested', place, only });
      if ((only ?? survivor) === survivor) visit(parent, survivor);
    } else visit(parent, only);
  }

  visit(start);
  return found;
}

/** Whether the value is only tested. Being the result of `value && b` counts, since only a falsy value gets there. */
export const isOnlyTested = (destinations: readonly Destination[]): boolean =>
  destinations.length > 0 && destinations.every(({ kind, only }) => kind === 'tested' || only === 'falsy');

/** The function that a `returned` value leaves. */
export const functionAround = (place: Place): Place | undefined =>
  closest(place.parent, ({ node }) => isFunction(node));

// "Which name or pattern takes this value?"

/** The left side of `const left = value`, `left = value`, or a default such as `(left = value) => …`. */
export function findReceiver(value: Place): T.Node | undefined {
  const { parent, key } = withWrappers(value);
  const { node } = parent;
  if (node.type === 'VariableDeclarator') return key === 'init' ? node.id : undefined;
  const assigns =
    node.type === 'AssignmentPattern' || (node.type === 'AssignmentExpression' && node.operator === '=');
  return assigns && key === 'right' ? node.left : undefined;
}

/** The variable that `target` declares with `value`, unless it is ever reassigned. */
export function aliasDeclaredBy(target: T.Node, value: Place): Binding | undefined {
  if (target.type !== 'Identifier' || withWrappers(value).parent.node.type !== 'VariableDeclarator')
    return undefined;
  const binding = lookUp(scopeOf(value), target.name);
  return binding?.id.node === target && !binding.reassigned ? binding : undefined;
}

/** `b` in `{ a: b }` and in `{ a: b = 1 }`. */
export const patternTarget = ({ value }: T.ObjectProperty): T.Node =>
  value.type === 'AssignmentPattern' ? value.left : value;

// "Would anything notice if this call gave undefined?"

/** What a function is known to return. */
export type CallResult = 'nothing' | 'promise' | 'value';

export function isResultUsed(scan: Scan, call: Place, result: CallResult, seen = new Set<T.Node>()): boolean {
  return findDestinations(scan, call, ({ kind, place }) => kind === 'chosen' && place.key !== 'left').some(
    ({ kind, place }) => {
      if (kind === 'awaited')
        return isResultUsed(scan, place.parent, result === 'promise' ? 'nothing' : result, seen);
      const fn = kind === 'returned' ? functionAround(place) : undefined;
      if (!fn) return kind !== 'discarded';
      const { async, generator } = fn.node as T.Function;
      if (result === 'nothing' || (result === 'promise' && async) || seen.has(fn.node)) return false;
      seen.add(fn.node);
      return (
        generator === true ||
        (callersOf(fn)?.some((caller) => isResultUsed(scan, caller, result, seen)) ?? true)
      );
    },
  );
}

/** Every call of a function, where the file has them all. */
function callersOf(fn: Place): Place[] | undefined {
  const { parent } = withWrappers(fn);
  const id =
    fn.node.type === 'FunctionDeclaration'
      ? fn.node.id
      : parent.node.type === 'VariableDeclarator' && parent.node.id;
  const binding = id && id.type === 'Identifier' ? lookUp(scopeOf(fn), id.name) : undefined;
  if ((fn.node.type === 'FunctionExpression' && fn.node.id) || binding?.escapes || binding?.reassigned)
    return undefined;
  const callees: Place[] = binding?.references.map(({ place }) => place) ?? [fn];
  return callees.every(isCallee) ? callees.map((callee) => withWrappers(callee).parent) : undefined;
}
