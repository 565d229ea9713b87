// One walk over raw nodes that finds every scope, declaration, reference and call.
import type * as T from '@babel/types';
import { childKeys, fieldsOf, type Types } from '../tree/site';
import { isMember, unwrap, type Call, type Member } from '../tree/syntax';
import type { BindingKind, Place, Reference, Scan, Scope } from './bindings';
import { isExported, Linker } from './link';
import { Merges } from './merges';
import { erasedSyntaxOf, isLabelInType, TYPE_DECLARATIONS } from './type-syntax';

/** What to do with a name in a pattern. */
type Target = (id: Place<T.Identifier>) => void;

/** The fields through which a pattern leads on to its names. */
const PATTERN_KEYS = new Set([
  'properties',
  'value',
  'elements',
  'left',
  'argument',
  'parameter',
  'expression',
]);

const nest = (parent: Scope | undefined, kind: Scope['kind']): Scope => ({
  parent,
  kind,
  bindings: undefined,
});

/** `b` in `a.b` or `{ b: 1 }`, and labels: names that refer to no binding. */
const isLabelOrKey = (node: T.Node, key: string): boolean =>
  key === 'label' || ((key === 'key' || key === 'property') && !(node as Member).computed);

export function scanProgram(t: Types, program: T.Program): Scan {
  const typeSyntax = erasedSyntaxOf(t);
  const linker = new Linker(program);
  const { scan } = linker;
  const merges = new Merges();
  let inType = false;

  const refer = (place: Place, name: string, role: Reference['role']): void =>
    linker.refer(place as Reference['place'], name, inType ? 'mention' : role);
  const write: Target = (id) => refer(id, id.node.name, 'write');
  const mention: Target = (id) => refer(id, id.node.name, 'mention');
  const declare =
    (kind: BindingKind): Target =>
    (id) => {
      linker.declare(id, kind);
      const members = merges.membersAround(id.scope);
      if (members && isExported(id)) linker.share(id, members);
    };

  function visitField(parent: Place, key: string, scope: Scope, target?: Target): void {
    const field = fieldsOf(parent.node)[key];
    if (Array.isArray(field)) visitList(field, parent, key, scope, target);
    else if (field && !isLabelOrKey(parent.node, key))
      visit({ node: field, parent, key, index: -1, scope }, target);
  }

  function visitList(
    list: (T.Node | null)[],
    parent: Place,
    key: string,
    scope: Scope,
    target?: Target,
  ): void {
    for (let index = 0; index < list.length; index++) {
      const node = list[index];
      if (node) visit({ node, parent, key, index, scope }, target);
    }
  }

  function visitNode(node: T.Node | null | undefined, parent: Place, key: string, target?: Target): void {
    if (node) visit({ node, parent, key, index: -1, scope: parent.scope }, target);
  }

  /** Visits the children in `scope`, all but the field `except`. */
  function visitChildren(place: Place, scope: Scope, except?: string, target?: Target): void {
    for (const key of childKeys(t, place.node)) {
      if (key !== except) visitField(place, key, scope, target && PATTERN_KEYS.has(key) ? target : undefined);
    }
  }

  function visitWithTarget(place: Place, key: string, target: Target, inner = place.scope): void {
    visitField(place, key, place.scope, target);
    visitChildren(place, inner, key);
  }

  function visitType(place: Place): void {
    const outer = inType;
    const declares = !outer && TYPE_DECLARATIONS.has(place.node.type);
    inType = true;
    if (declares) visitWithTarget(place, 'id', declare('type'));
    else visitChildren(place, place.scope, place.node.type === 'TSQualifiedName' ? 'right' : undefined);
    inType = outer;
  }

  /** `declare const a` declares nothing, except as the export of a namespace. */
  function visitAmbient(place: Place): void {
    const isMember = merges.membersAround(place.scope) && place.key === 'declaration';
    const ids = isMember ? Object.values(t.getOuterBindingIdentifiers(place.node)) : [];
    for (const node of ids) declare('let')({ node, parent: place, key: 'id', index: -1, scope: place.scope });
    visitType(place);
  }

  function visitMerged(place: Place<T.TSEnumDeclaration | T.TSModuleDeclaration>): void {
    let id: Place = { node: place.node.id, parent: place, key: 'id', index: -1, scope: place.scope };
    // Babel 8 has `namespace A.B` as one declaration.
    while (id.node.type === 'TSQualifiedName') id = { ...id, node: id.node.left };
    if (id.node.type !== 'Identifier') return visitType(place);
    declare('enum')(id as Place<T.Identifier>);
    visitChildren(place, merges.enter(place), 'id');
  }

  function visitFunction(place: Place): void {
    const isNamedValue = place.node.type === 'FunctionExpression' && place.node.id;
    const outer = isNamedValue ? nest(place.scope, 'block') : place.scope;
    const params = nest(outer, 'params');
    for (const key of childKeys(t, place.node)) {
      if (key === 'id') visitField(place, key, outer, declare(isNamedValue ? 'other' : 'function'));
      else if (key === 'params') visitField(place, key, params, declare('other'));
      else visitField(place, key, key === 'body' || key === 'returnType' ? params : place.scope);
    }
  }

  function visit(place: Place, target?: Target): void {
    const { node, scope } = place;
    if (inType && node.type !== 'Identifier') return visitType(place);
    // The commonest nodes come first, and name their fields: looking each one up by its key is slower.
    switch (node.type) {
      case 'Identifier':
        if (target) target(place as Place<T.Identifier>);
        else if (!inType || !isLabelInType(place)) refer(place, node.name, 'read');
        if (node.typeAnnotation || node.decorators) visitChildren(place, scope);
        return;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        (target ? scan.memberWrites : scan.members).push(place as Place<Member>);
        visitNode(node.object, place, 'object');
        return node.computed ? visitNode(node.property, place, 'property') : undefined;
      case 'CallExpression':
      case 'OptionalCallExpression':
        scan.calls.push(place as Place<Call>);
        visitNode(node.callee, place, 'callee');
        visitNode(node.typeParameters, place, 'typeParameters');
        visitNode(node.typeArguments, place, 'typeArguments');
        return visitList(node.arguments, place, 'arguments', scope);
      case 'StringLiteral':
      case 'ThisExpression':
      case 'NumericLiteral':
      case 'BooleanLiteral':
      case 'NullLiteral':
        return;
      case 'ExpressionStatement':
        return visitNode(node.expression, place, 'expression');
      case 'ReturnStatement':
        return visitNode(node.argument, place, 'argument');
      case 'BinaryExpression':
      case 'LogicalExpression':
        visitNode(node.left, place, 'left');
        return visitNode(node.right, place, 'right');
      case 'IfStatement':
      case 'ConditionalExpression':
        visitNode(node.test, place, 'test');
        visitNode(node.consequent, place, 'consequent');
        return visitNode(node.alternate, place, 'alternate');
      case 'BlockStatement':
        return visitList(node.body, place, 'body', nest(scope, scope.kind === 'params' ? 'body' : 'block'));
      case 'VariableDeclaration':
        return node.declare ? visitAmbient(place) : visitChildren(place, scope);
      case 'VariableDeclarator': {
        const { kind } = place.parent!.node as T.VariableDeclaration;
        return visitWithTarget(
          place,
          'id',
          declare(kind === 'const' || kind === 'let' || kind === 'var' ? kind : 'other'),
        );
      }
      case 'AssignmentExpression':
        return visitWithTarget(place, 'left', write);
      case 'UpdateExpression':
      case 'UnaryExpression': {
        const operand = unwrap(node.argument);
        const isTarget = operand.type === 'Identifier' || isMember(operand);
        const writes = isTarget && (node.type === 'UpdateExpression' || node.operator === 'delete');
        return visitField(place, 'argument', scope, writes ? write : undefined);
      }
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'ObjectMethod':
      case 'ClassMethod':
      case 'ClassPrivateMethod':
        return visitFunction(place);
      case 'ClassDeclaration':
        return node.declare
          ? visitType(place)
          : visitWithTarget(place, 'id', declare('class'), nest(scope, 'block'));
      case 'ClassExpression':
        return visitWithTarget({ ...place, scope: nest(scope, 'block') }, 'id', declare('other'));
      case 'CatchClause':
        return visitWithTarget({ ...place, scope: nest(scope, 'block') }, 'param', declare('other'));
      case 'ForInStatement':
      case 'ForOfStatement':
        return visitWithTarget({ ...place, scope: nest(scope, 'block') }, 'left', write);
      case 'ForStatement':
        return visitChildren(place, nest(scope, 'block'));
      case 'SwitchStatement':
        visitField(place, 'discriminant', scope);
        return visitField(place, 'cases', nest(scope, 'block'));
      case 'WithStatement':
        linker.hasWith = true;
        visitField(place, 'object', scope);
        return visitField(place, 'body', nest(scope, 'with'));
      case 'StaticBlock':
      case 'TSModuleBlock':
        return visitChildren(place, nest(scope, 'body'));
      case 'Decorator':
        // A parameter's decorator runs outside the function.
        return visitChildren(place, scope.kind === 'params' ? scope.parent! : scope);
      case 'ImportDeclaration':
        return visitField(place, 'specifiers', scope);
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier':
        return visitField(place, 'local', scope, declare('import'));
      case 'TSImportEqualsDeclaration':
        return visitWithTarget(place, 'id', declare('import'));
      case 'ExportNamedDeclaration':
        return node.source ? undefined : visitChildren(place, scope);
      case 'ExportSpecifier':
        return visitField(place, 'local', scope, mention);
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        return node.declare ? visitType(place) : visitMerged(place as Place<typeof node>);
      case 'TSEnumMember':
        return visitWithTarget(place, 'id', declare('other'));
      case 'EnumDeclaration':
        return visitField(place, 'id', scope, declare('other'));
      case 'MetaProperty':
        return node.meta.name === 'import' ? refer(place, 'import.meta', 'read') : undefined;
      case 'JSXIdentifier':
        if (place.key === 'object' || isComponentTag(place, node.name)) refer(place, node.name, 'mention');
        return;
      case 'JSXNamespacedName':
        // Solid compiles `use:tooltip` to a call of `tooltip`.
        if (node.namespace.name === 'use')
          refer({ node: node.name, parent: place, key: 'name', index: -1, scope }, node.name.name, 'mention');
        return;
      case 'JSXElement':
      case 'JSXFragment':
        scan.hasJsx = true;
        if (node.type === 'JSXElement') scan.elements.push(place as Place<T.JSXElement>);
        return visitChildren(place, scope);
      case 'PrivateName':
        return;
      default:
        return typeSyntax.has(node.type) ? visitType(place) : visitChildren(place, scope, undefined, target);
    }
  }

  const top = nest(undefined, 'body');
  visitField({ node: program, parent: undefined, key: 'program', index: -1, scope: top }, 'body', top);
  return linker.finish();
}

const isComponentTag = ({ parent }: Place, name: string): boolean =>
  (parent!.node.type === 'JSXOpeningElement' || parent!.node.type === 'JSXClosingElement') &&
  !/^[a-z]/.test(name);
