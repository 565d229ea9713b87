// What becomes of a flag call's result: where the flag is read from it, and whether it is used as a boolean at all.
import type * as T from '@babel/types';
import type { Place, Scan } from '../../analysis/bindings';
import { constantOf } from '../../analysis/constants';
import { aliasDeclaredBy, receiverOf, targetOf } from '../../analysis/receivers';
import { isInitialisedAt } from '../../analysis/timing';
import { CALL } from '../../options/patterns';
import {
  isCallee,
  isDiscarded,
  isNamed,
  isTested,
  isWrapper,
  isWriteTarget,
  keyOf,
  memberOn,
  wrapped,
} from '../../tree/syntax';

export interface FlagRead {
  readonly place: Place;
  /** The keys between this expression and the flag. With `['value']`, the expression is replaced by `{ value: true }`. */
  readonly steps: readonly string[];
}

/** Follows a call's result along `steps`. The call is among the reads only if nothing else of its result is used. */
export function readsOfResult(
  call: Place,
  steps: readonly string[],
): { reads: FlagRead[]; isPassedOn: boolean } {
  const reads: FlagRead[] = [];
  let isRestUsed = false;
  /** The flag reaches a variable whose reads cannot all be replaced. */
  let isStored = false;
  let isPassedOn = false;

  function visit(place: Place, [step, ...rest]: readonly string[]): void {
    if (step === undefined) {
      if (isWriteTarget(place)) isPassedOn = true;
      else reads.push({ place, steps: [] });
      return;
    }
    const { parent } = wrapped(place);
    const member = memberOn(place);
    const receiver = receiverOf(place);
    if (parent!.node.type === 'AwaitExpression') visit(parent!, [step, ...rest]);
    else if (step === CALL && isCallee(place)) visit(parent!, rest);
    else if (member && keyOf(member.node) === step) visit(member, rest);
    else if (member && keyOf(member.node) !== undefined) isRestUsed = true;
    else if (receiver && (parent!.node.type !== 'AssignmentExpression' || isDiscarded(parent!)))
      receive(receiver, place, [step, ...rest]);
    else if (!isDiscarded(place)) isPassedOn = true;
  }

  function receive(target: T.Node, value: Place, path: readonly string[]): void {
    if (target.type === 'ObjectPattern' && path.length > 0) {
      for (const item of target.properties) {
        if (item.type === 'RestElement' || keyOf(item) !== path[0]) isRestUsed = true;
        else receive(targetOf(item), value, path.slice(1));
      }
      return;
    }
    const alias = aliasDeclaredBy(target, value);
    const plain = alias?.references.filter(
      ({ role, place }) => role === 'read' && (path.length > 0 || isInitialisedAt(alias, place)),
    );
    for (const { place } of plain ?? []) visit(place, path);
    if (alias && !alias.escapes && plain!.length === alias.references.length) return;
    if (path.length === 0) isStored = true;
    else isPassedOn = true;
  }

  visit(call, steps);
  const goes = steps.length > 0 && !isRestUsed && !isPassedOn;
  return {
    reads: goes ? [{ place: call, steps }, ...reads] : reads,
    isPassedOn: isPassedOn || (isStored && !goes),
  };
}

const OF_ANY_VALUE = new Set(['toString', 'valueOf']);

const FITS_BOOLEAN =
  /^(TS(Boolean|Any|Unknown|Undefined|Null)Keyword|(Boolean(Literal)?|Any|Mixed|Void|NullLiteral)TypeAnnotation)$/;

function fitsBoolean(type: T.Node): boolean {
  if ('types' in type) return type.types.every(fitsBoolean);
  if (type.type === 'TSLiteralType') return type.literal.type === 'BooleanLiteral';
  if (/^(TypeAnnotation|NullableTypeAnnotation|TSParenthesizedType)$/.test(type.type))
    return fitsBoolean((type as T.TypeAnnotation).typeAnnotation);
  return (
    FITS_BOOLEAN.test(type.type) ||
    (type.type === 'TSTypeReference' &&
      /^(const|Boolean|Promise)$/.test((type.typeName as T.Identifier).name))
  );
}

/** `useFlag('a') as Variant` */
function isCastToOther({ parent }: Place): boolean {
  if (!parent || !isWrapper(parent.node)) return false;
  const type =
    'typeAnnotation' in parent.node && parent.node.type !== 'TSSatisfiesExpression'
      ? parent.node.typeAnnotation
      : undefined;
  return (!!type && !fitsBoolean(type)) || isCastToOther(parent);
}

/** Whether only the value's truth is ever read, at once or through a variable. */
export function isOnlyTested(place: Place, depth = 0): boolean {
  const { parent, key } = wrapped(place);
  const outer = parent!.node;
  if (isTested(place) || (outer.type === 'CallExpression' && isNamed(outer.callee, 'Boolean'))) return true;
  if (outer.type === 'AwaitExpression') return isOnlyTested(parent!, depth);
  if (outer.type === 'LogicalExpression' && outer.operator === '&&')
    return key === 'left' || isOnlyTested(parent!, depth);
  const receiver = depth < 8 ? receiverOf(place) : undefined;
  const alias = receiver && aliasDeclaredBy(receiver, place);
  return (
    !!alias &&
    !alias.escapes &&
    alias.references.length > 0 &&
    alias.references.every((use) => use.role === 'read' && isOnlyTested(use.place, depth + 1))
  );
}

/** Undefined where the value may be a boolean. Otherwise the member that the code reads from it, or '' if it reads none. */
export function nonBooleanUseOf(scan: Scan, place: Place): string | undefined {
  const { parent, key } = wrapped(place);
  const outer = parent!.node;
  const isText = (node: T.Node | null | undefined): boolean =>
    !!node && typeof constantOf(scan, node)?.value === 'string';
  if (isCastToOther(place)) return '';
  if (outer.type === 'AwaitExpression') return nonBooleanUseOf(scan, parent!);
  const member = memberOn(place);
  if (member) return OF_ANY_VALUE.has(keyOf(member.node) ?? '') ? undefined : (keyOf(member.node) ?? '');
  if (isCallee(place)) return '';
  if (outer.type === 'BinaryExpression' && /^[!=]==?$/.test(outer.operator))
    return isText(key === 'left' ? outer.right : outer.left) ? '' : undefined;
  if (outer.type === 'SwitchStatement') return outer.cases.some(({ test }) => isText(test)) ? '' : undefined;
  const receiver = receiverOf(place);
  if (receiver?.type === 'ArrayPattern') return '0';
  if (receiver?.type === 'ObjectPattern') {
    const [first] = receiver.properties;
    return (first?.type === 'ObjectProperty' && keyOf(first)) || '';
  }
  for (const reference of (receiver && aliasDeclaredBy(receiver, place))?.references ?? []) {
    // `const a = a` must not lead round in a circle.
    const isLater = reference.role === 'read' && receiverOf(reference.place)?.type !== 'Identifier';
    const use = isLater ? nonBooleanUseOf(scan, reference.place) : undefined;
    if (use !== undefined) return use;
  }
  return undefined;
}
