// The nodes that read, write or call something, and the commonest of those that only lead on.
import type * as T from '@babel/types';
import { append } from '../../tree/collections';
import { closest } from '../../tree/place';
import { isFunction, isMember, unwrap, type Call, type Member } from '../../tree/syntax';
import type { ScannedPlace } from '../bindings';
import type { Visitor, Visitors } from './scanner';
import { isLabelInType } from './type-syntax';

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
  (parent!.node.type === 'JSXOpeningElement' || parent!.node.type === 'JSXClosingElement') &&
  !/^[a-z]/.test(node.name);

const visitJsx: Visitor<T.JSXElement | T.JSXFragment> = (scanner, place) => {
  scanner.scan.hasJsx = true;
  if (place.node.type === 'JSXElement') scanner.scan.elements.push(place as ScannedPlace<T.JSXElement>);
  scanner.visitChildren(place, place.scope);
};

export const EXPRESSION_VISITORS: Visitors = {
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
