// The scope scan: one walk over the raw AST that finds every scope, binding, reference, call and member.
//
// It has two phases. The walk (`Scanner`, driven by the visitors below) opens a scope at each function, block and class,
// declares each name there, and records each identifier as a reference without resolving it. A pattern is walked with a
// `Target`, which says whether its names are declared or assigned. Then `Linker` resolves each reference, so hoisting
// needs no look-ahead, and marks the bindings that `eval`, `with`, an export or another script can reach.
//
// Babel's own scopes would do the same, but they go stale once another plugin has edited the AST, and the bundler
// entries have none.
import type * as T from '@babel/types';
import type { NodeType } from '../../../ast/node-types';
import { childKeys, closest, type Place, type Types } from '../../../ast/place';
import { isFunction, isMember, unwrap, WRAPPERS, type Call, type Member } from '../../../ast/syntax';
import { append, cached } from '../../../util/collections';
import type { Scan, ScannedPlace } from '../bindings';
import { nest, Scanner, type Visitor, type Visitors } from './scanner';

// What the names inside TypeScript's and Flow's types mean.

const RUNTIME_TYPE_SYNTAX = new Set<NodeType>([
  'TSEnumDeclaration',
  'TSEnumBody',
  'TSEnumMember',
  'TSModuleDeclaration',
  'TSModuleBlock',
  'TSParameterProperty',
  'TSImportEqualsDeclaration',
  'TSExportAssignment',
  'EnumDeclaration',
]);
/** The node types that are erased with the types. */
const erasedSyntaxOf = (t: Types): string[] =>
  [...t.TYPESCRIPT_TYPES, ...t.FLOW_TYPES].filter(
    (type) => !WRAPPERS.has(type) && !RUNTIME_TYPE_SYNTAX.has(type as NodeType),
  );

const TYPE_DECLARATIONS: ReadonlySet<string> = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'InterfaceDeclaration',
  'TypeAlias',
]);

const PATTERN = new Set<NodeType>([
  'ObjectPattern',
  'ObjectProperty',
  'ArrayPattern',
  'RestElement',
  'AssignmentPattern',
]);

/** Whether an identifier in a type only labels something there, as `helper` does in `(helper: string) => void`. */
function isLabelInType(place: Place): boolean {
  const { key, parent } = place;
  if (key === 'params' || key === 'parameters' || key === 'name' || key === 'qualifier') return true;
  if (key === 'id') return parent!.node.type === 'ObjectTypeIndexer';
  // In `value is string`, the name is a real variable only where a real function returns that type.
  if (key === 'parameterName') return !isFunction(parent!.parent!.parent!.node);
  return key !== 'key' && PATTERN.has(parent!.node.type) && isLabelInType(parent!);
}

function visitType(scanner: Scanner, place: ScannedPlace): void {
  const outer = scanner.inType;
  scanner.inType = true;
  if (!outer && TYPE_DECLARATIONS.has(place.node.type))
    scanner.visitWithTarget(place, 'id', scanner.declare('type'));
  else scanner.visitChildren(place, place.scope, place.node.type === 'TSQualifiedName' ? 'right' : undefined);
  scanner.inType = outer;
}

/** `declare const a` declares nothing, except as the export of a namespace. */
function visitAmbient(scanner: Scanner, place: ScannedPlace): void {
  const isMember = scanner.merges.membersAround(place.scope) && place.key === 'declaration';
  for (const node of isMember ? Object.values(scanner.t.getOuterBindingIdentifiers(place.node)) : [])
    scanner.declare('let')({ node, parent: place, key: 'id', index: undefined, scope: place.scope });
  visitType(scanner, place);
}

/** An enum or a namespace, which merges with the others of its name. */
function visitMerged(
  scanner: Scanner,
  place: ScannedPlace<T.TSEnumDeclaration | T.TSModuleDeclaration>,
): void {
  let id: ScannedPlace = {
    node: place.node.id,
    parent: place,
    key: 'id',
    index: undefined,
    scope: place.scope,
  };
  // Babel 8 has `namespace A.B` as one declaration.
  while (id.node.type === 'TSQualifiedName') id = { ...id, node: id.node.left };
  if (place.node.declare || id.node.type !== 'Identifier') return visitType(scanner, place);
  scanner.declare('enum')(id as ScannedPlace<T.Identifier>);
  scanner.visitChildren(place, scanner.merges.enter(place), 'id');
}

// The nodes that read, write or call something, and the commonest of those that only lead on.

const visitMember: Visitor<Member> = (scanner, place, target) => {
  (target ? scanner.scan.memberWrites : scanner.scan.members).push(place);
  scanner.visitChildren(place, place.scope);
};

const visitCall: Visitor<Call> = (scanner, place) => {
  scanner.scan.calls.push(place);
  scanner.visitChildren(place, place.scope);
};

const visitUnary: Visitor<T.UnaryExpression | T.UpdateExpression> = (scanner, place) => {
  const { node } = place;
  const operand = unwrap(node.argument);
  const isTarget = operand.type === 'Identifier' || isMember(operand);
  const writes = isTarget && (node.type === 'UpdateExpression' || node.operator === 'delete');
  scanner.visitField(place, 'argument', place.scope, writes ? scanner.write : undefined);
};

const visitThis: Visitor = (scanner, place) => {
  const owner = closest(place, ({ node }) => isFunction(node) && node.type !== 'ArrowFunctionExpression');
  append(scanner.scan.thisUses, owner?.node, place);
};

const isComponentTag = ({ node, parent }: ScannedPlace<T.JSXIdentifier>): boolean =>
  (parent.node.type === 'JSXOpeningElement' || parent.node.type === 'JSXClosingElement') &&
  !/^[a-z]/.test(node.name);

const visitJsx: Visitor<T.JSXElement | T.JSXFragment> = (scanner, place) => {
  scanner.scan.hasJsx = true;
  if (place.node.type === 'JSXElement') scanner.scan.elements.push(place as ScannedPlace<T.JSXElement>);
  scanner.visitChildren(place, place.scope);
};

const EXPRESSION_VISITORS: Visitors = {
  Identifier(scanner, place, target) {
    const { node } = place;
    if (target) target(place);
    else if (!scanner.inType || !isLabelInType(place)) scanner.refer(place, node.name, 'read');
    if (node.typeAnnotation || node.decorators) scanner.visitChildren(place, place.scope);
  },
  MetaProperty(scanner, place) {
    if (place.node.meta.name === 'import') scanner.refer(place, 'import.meta', 'read');
  },
  MemberExpression: visitMember,
  OptionalMemberExpression: visitMember,
  CallExpression: visitCall,
  OptionalCallExpression: visitCall,
  AssignmentExpression: (scanner, place) => scanner.visitWithTarget(place, 'left', scanner.write),
  UnaryExpression: visitUnary,
  UpdateExpression: visitUnary,
  ThisExpression: visitThis,
  Super: visitThis,
  PrivateName() {},
  JSXElement: visitJsx,
  JSXFragment: visitJsx,
  JSXIdentifier(scanner, place) {
    if (place.key === 'object' || isComponentTag(place)) scanner.refer(place, place.node.name, 'mention');
  },
  // Solid compiles `use:tooltip` to a call of `tooltip`.
  JSXNamespacedName(scanner, place) {
    const { namespace, name } = place.node;
    if (namespace.name === 'use')
      scanner.refer(
        { node: name, parent: place, key: 'name', index: undefined, scope: place.scope },
        name.name,
        'mention',
      );
  },
};

// The nodes that declare a name, or open a scope.

const inBlock = (place: ScannedPlace): ScannedPlace => ({ ...place, scope: nest(place.scope, 'block') });

const visitFunction: Visitor = (scanner, place) => {
  const isNamedValue = place.node.type === 'FunctionExpression' && place.node.id;
  const outer = isNamedValue ? nest(place.scope, 'block') : place.scope;
  const params = nest(outer, 'params');
  for (const key of childKeys(scanner.t, place.node)) {
    if (key === 'id')
      scanner.visitField(place, key, outer, scanner.declare(isNamedValue ? 'other' : 'function'));
    else if (key === 'params') scanner.visitField(place, key, params, scanner.declare('other'));
    else scanner.visitField(place, key, key === 'body' || key === 'returnType' ? params : place.scope);
  }
};

const visitForEach: Visitor = (scanner, place) =>
  scanner.visitWithTarget(inBlock(place), 'left', scanner.write);
const visitBody: Visitor = (scanner, place) => scanner.visitChildren(place, nest(place.scope, 'body'));
const visitImport: Visitor = (scanner, place) =>
  scanner.visitField(place, 'local', place.scope, scanner.declare('import'));

const DECLARATION_VISITORS: Visitors = {
  VariableDeclaration: (scanner, place) =>
    place.node.declare ? visitAmbient(scanner, place) : scanner.visitChildren(place, place.scope),
  VariableDeclarator(scanner, place) {
    const { kind } = place.parent.node as T.VariableDeclaration;
    const isPlain = kind === 'const' || kind === 'let' || kind === 'var';
    scanner.visitWithTarget(place, 'id', scanner.declare(isPlain ? kind : 'other'));
  },
  FunctionDeclaration: visitFunction,
  FunctionExpression: visitFunction,
  ArrowFunctionExpression: visitFunction,
  ObjectMethod: visitFunction,
  ClassMethod: visitFunction,
  ClassPrivateMethod: visitFunction,
  ClassDeclaration(scanner, place) {
    if (place.node.declare) visitType(scanner, place);
    else scanner.visitWithTarget(place, 'id', scanner.declare('class'), nest(place.scope, 'block'));
  },
  ClassExpression: (scanner, place) =>
    scanner.visitWithTarget(inBlock(place), 'id', scanner.declare('other')),
  // A parameter's decorator runs outside the function.
  Decorator: (scanner, place) =>
    scanner.visitChildren(place, place.scope.kind === 'params' ? place.scope.parent! : place.scope),

  BlockStatement(scanner, place) {
    const scope = nest(place.scope, place.scope.kind === 'params' ? 'body' : 'block');
    scanner.visitList(place.node.body, place, 'body', scope);
  },
  StaticBlock: visitBody,
  TSModuleBlock: visitBody,
  CatchClause: (scanner, place) => scanner.visitWithTarget(inBlock(place), 'param', scanner.declare('other')),
  ForInStatement: visitForEach,
  ForOfStatement: visitForEach,
  ForStatement: (scanner, place) => scanner.visitChildren(place, nest(place.scope, 'block')),
  SwitchStatement(scanner, place) {
    scanner.visitField(place, 'discriminant', place.scope);
    scanner.visitField(place, 'cases', nest(place.scope, 'block'));
  },
  WithStatement(scanner, place) {
    scanner.linker.hasWith = true;
    scanner.visitField(place, 'object', place.scope);
    scanner.visitField(place, 'body', nest(place.scope, 'with'));
  },

  ImportDeclaration: (scanner, place) => scanner.visitField(place, 'specifiers', place.scope),
  ImportSpecifier: visitImport,
  ImportDefaultSpecifier: visitImport,
  ImportNamespaceSpecifier: visitImport,
  TSImportEqualsDeclaration: (scanner, place) =>
    scanner.visitWithTarget(place, 'id', scanner.declare('import')),
  ExportNamedDeclaration(scanner, place) {
    if (!place.node.source) scanner.visitChildren(place, place.scope);
  },
  ExportSpecifier: (scanner, place) => scanner.visitField(place, 'local', place.scope, scanner.mention),

  TSEnumDeclaration: visitMerged,
  TSModuleDeclaration: visitMerged,
  TSEnumMember: (scanner, place) => scanner.visitWithTarget(place, 'id', scanner.declare('other')),
  EnumDeclaration: (scanner, place) => scanner.visitField(place, 'id', place.scope, scanner.declare('other')),
};

/** A process may hold Babel 7 and Babel 8, whose nodes differ. */
const visitorsByBabel = new WeakMap<object, Map<string, Visitor>>();

const visitorsFor = (t: Types): Map<string, Visitor> =>
  cached(visitorsByBabel, t.VISITOR_KEYS, () => {
    const ofTypes = Object.fromEntries(erasedSyntaxOf(t).map((type) => [type, visitType]));
    return new Map(
      Object.entries({ ...ofTypes, ...EXPRESSION_VISITORS, ...DECLARATION_VISITORS } as Record<
        string,
        Visitor
      >),
    );
  });

export function scanProgram(t: Types, program: T.Program): Scan {
  const scanner = new Scanner(t, program, visitorsFor(t));
  const scope = nest(undefined, 'body');
  const root = { node: program, parent: undefined, key: 'program', scope };
  scanner.visitField(root, 'body', scope);
  return scanner.linker.finish();
}
