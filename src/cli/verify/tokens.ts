// Which nodes a minifier leaves a mapping for, and which it may merge into their neighbours or drop.
import type { Node } from '@babel/types';
import { hasType } from '../../ast/node-types';
import { containsNode, walk, type Place } from '../../ast/place';
import { isCall, isFunction, isMember } from '../../ast/syntax';
import { TOOLS } from '../../compile/standalone';
import { evaluateConstant, type ImportedConstants } from '../../engine/analysis/constants';
import { extendOrigin } from '../../engine/analysis/origins';
import type { References } from '../../engine/references';
import { COMPONENT } from '../project/components';
import { textAt } from './texts';

export const isJumpStatement = (node: Node): boolean =>
  hasType(node, 'ReturnStatement', 'ThrowStatement', 'BreakStatement', 'ContinueStatement');

/** A minifier may merge any other node with a live one, but a mapping to one of these shows that its code is there. */
export const isToken = (place: Place): boolean =>
  (isJumpStatement(place.node) ||
    hasType(place.node, 'Identifier', 'JSXIdentifier', 'ThisExpression', 'JSXText', 'TemplateElement') ||
    hasType(place.node, 'StringLiteral', 'NumericLiteral', 'BigIntLiteral', 'RegExpLiteral')) &&
  textAt(place)?.trim() !== '';

/** Whether a branch has only literals, and constants that a minifier may write in as literals. */
export function hasOnlyLiterals({ scan, origins, surroundings }: References, branch: Node): boolean {
  const { follower, filename = '' } = surroundings;
  const imported: ImportedConstants = (node, keys) => {
    const origin = origins.of(node);
    return origin?.module === undefined
      ? undefined
      : follower?.modules.evaluateImport(extendOrigin(origin, keys), filename);
  };
  // A component's outline has `new p` for `<p>`, which its compiler may turn into text.
  const isHtmlTag = (node: Node): boolean =>
    node.type === 'NewExpression' &&
    node.callee.type === 'Identifier' &&
    /^[a-z]/.test(node.callee.name) &&
    COMPONENT.test(filename);
  let hasCode = false;
  walk(TOOLS.t, branch, (node) => {
    if (hasCode || isHtmlTag(node)) return false;
    const isRead = isMember(node) || scan.references.has(node);
    hasCode = isRead
      ? !evaluateConstant(scan, node, [], imported)
      : isCall(node) || isFunction(node) || hasType(node, 'JSXElement', 'ThisExpression', 'ImportExpression');
    return !isRead;
  });
  return !hasCode;
}

/** Whether a bundler must keep the statement though nothing uses it, because it runs code as its module loads. */
export function runsCode(statement: Node): boolean {
  let runs = false;
  walk(TOOLS.t, statement, (node) => {
    runs ||=
      isCall(node) ||
      hasType(node, 'NewExpression', 'TaggedTemplateExpression', 'AssignmentExpression', 'Decorator');
    return !runs && !isFunction(node);
  });
  return runs;
}

export const holdsFunction = (node: Node): boolean => containsNode(TOOLS.t, node, isFunction);
