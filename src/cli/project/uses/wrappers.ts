// Whether a function or a component may do more than follow its flag. The command then does not offer it as a target.
import type * as T from '@babel/types';
import { closest, containsNode, placesIn, type Types } from '../../../ast/place';
import { isCall, isNamed, unwrap } from '../../../ast/syntax';
import { findDefinition, findRead, type Scan } from '../../../engine/analysis/bindings';
import type { Origin } from '../../../engine/analysis/origins';
import type { Plan } from '../../../engine/plan';
import { definitionBehind } from '../../../engine/references/definitions';

/** Picks the files to read, and the imports that could have to do with flags. */
export const FLAG_WORD =
  /[fF](lag|eature)|[tT]oggle|[eE]xperiment|FLAG|FEATURE|TOGGLE|EXPERIMENT|(?<![a-zA-Z])(gate|GATE)|Gate|[iI]s\w*Enabled/;
/** It takes a feature's name, but may give the opposite of the flag, or something else about it. */
const OTHER_MEANING =
  /(Off|Disabled|Not?|Without|Unless|Hidden|Hide|Value|Variant|Payload|Exists|Override|Provider)(?![a-z])/;

/** What a variable holds, or else the expression itself. */
function valueOf(scan: Scan, expression: T.Node): T.Node {
  const binding = findRead(scan, unwrap(expression))?.binding;
  return unwrap((binding && findDefinition(binding)) ?? expression);
}

/** Whether the expression is true while a flag is on, or while it is off. A method is no sign: `client && client.isEnabled(name)`. */
function senseOf(scan: Scan, expression: T.Node, isNegated = false): 'on' | 'off' | undefined {
  const node = valueOf(scan, expression);
  if (node.type === 'UnaryExpression' && node.operator === '!' && !isNegated)
    return senseOf(scan, node.argument, true);
  if (!isCall(node) || node.callee.type !== 'Identifier' || !FLAG_WORD.test(node.callee.name))
    return undefined;
  return isNegated ? 'off' : 'on';
}

/** `isEnabled(name) ? null : children`, or the same by `if`, `&&` or `||`. */
function hidesChildren(t: Types, scan: Scan, node: T.Node): boolean {
  const [test, ...sides] = t.isConditional(node)
    ? [node.test, node.consequent, node.alternate]
    : t.isLogicalExpression(node)
      ? [node.left, ...(node.operator === '&&' ? [node.right, null] : [null, node.right])]
      : [];
  const sense = test && senseOf(scan, test);
  const [on, off] = (sense === 'on' ? sides : sides.reverse()).map(
    (side) => side && containsNode(t, side, (each) => isNamed(each, 'children')),
  );
  return !!sense && (on === false || off === true);
}

/**
 * A function may return `!isEnabled(name)` or `isEnabled(name) && isAdmin`. A component may show its children while the
 * flag is off, on both sides, or inside markup of its own.
 */
export function mayDifferFromFlag(
  { t, references }: Plan,
  origin: Origin | undefined,
  name: string,
  isGate: boolean,
): boolean {
  if (OTHER_MEANING.test(name)) return true;
  const { node: definition, scan = references.scan } = (origin && definitionBehind(references, origin)) ?? {};
  // `memo(Feature)` is read as `Feature`.
  const code =
    t.isCallExpression(definition) && definition.arguments[0]
      ? valueOf(scan, definition.arguments[0])
      : definition;
  const places = code ? placesIn(t, code) : [];
  const results = places
    .filter(
      ({ node, key, parent }) =>
        t.isReturnStatement(parent?.node) || (key === 'body' && t.isExpression(node)),
    )
    .map(({ node }) => unwrap(node));
  if (!isGate)
    return results.some((node) =>
      node.type === 'LogicalExpression'
        ? node.operator !== '??' &&
          !t.isLiteral(node.right) &&
          [node.left, node.right].some((side) => senseOf(scan, side))
        : senseOf(scan, node) === 'off',
    );
  const uses = results
    .flatMap((result) => placesIn(t, result))
    .filter(({ node }) => isNamed(node, 'children'));
  return (
    uses.length > 1 ||
    uses.some((use) => closest(use, ({ node }) => t.isJSXElement(node))) ||
    places.some(({ node }) => hidesChildren(t, scan, node))
  );
}
