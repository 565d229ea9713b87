// The nodes that declare a name, or open a scope.
import type * as T from '@babel/types';
import { childKeys } from '../../tree/place';
import type { ScannedPlace } from '../bindings';
import { nest, type Visitor, type Visitors } from './scanner';
import { visitAmbient, visitMerged, visitType } from './type-syntax';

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

export const DECLARATION_VISITORS: Visitors = {
  VariableDeclaration: (scanner, place) =>
    place.node.declare ? visitAmbient(scanner, place) : scanner.visitChildren(place, place.scope),
  VariableDeclarator(scanner, place) {
    const { kind } = place.parent!.node as T.VariableDeclaration;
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
