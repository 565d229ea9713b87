// variant('layout').columns  ->  3
import type * as T from '@babel/types';
import { receiverOf } from '../../analysis/receivers';
import { mayBeInWorklet } from '../../analysis/worklets';
import { buildTemplate, type Template } from '../../options/template';
import { Plan } from '../../plan';
import { shapeOfValue } from '../../plan/facts';
import { closest, programOf, type Place } from '../../tree/place';
import { isFunction, isTested, isWriteTarget, keyOf, memberOn } from '../../tree/syntax';
import { member } from '../../tree/values';
import { narrow, partOf } from '../define/parts';

/** Follows the members that are read from a value, as far as the value has them. */
export function partRead(place: Place, value: Template): { end: Place; value: Template } {
  const member = memberOn(place);
  const key = member && keyOf(member.node);
  const part = key === undefined || isWriteTarget(member!) ? undefined : partOf(value, key);
  return part ? partRead(member!, part) : { end: place, value };
}

/**
 * A maker of the value for `place`. With `keepsIdentity`, an object that a function hands on is made only once, since a
 * new one in each render would run every effect that depends on it. A worklet cannot call our helper, so it makes its own.
 */
export function planValue(
  plan: Plan,
  place: Place,
  value: Template,
  feature: string,
  keepsIdentity: boolean,
): () => T.Expression {
  const { t } = plan;
  const pattern = receiverOf(place);
  const isFlat = (part: Template): boolean =>
    part.kind === 'object' && [...part.fields.values()].every(({ kind }) => kind === 'literal');
  const isUsedUp = isTested(place) || (pattern?.type === 'ObjectPattern' && isFlat(narrow(value, pattern)));
  if (
    !keepsIdentity ||
    value.kind === 'literal' ||
    isUsedUp ||
    mayBeInWorklet(place) ||
    !closest(place, ({ node }) => isFunction(node))
  )
    return () => plan.decide(buildTemplate(t, value), [feature]);
  const program = programOf(place);
  // A function is hoisted, so it serves code that runs before the end of the file.
  const name = plan.declare(
    program,
    'value',
    (id) => {
      const slot = (): T.Expression => member(t, t.identifier(id), 'made');
      const made = t.logicalExpression(
        '||',
        slot(),
        t.assignmentExpression('=', slot() as T.MemberExpression, buildTemplate(t, value)),
      );
      return t.functionDeclaration(t.identifier(id), [], t.blockStatement([t.returnStatement(made)]));
    },
    value,
  );
  return () => {
    const call = t.callExpression(t.identifier(name), []);
    plan.shapes.set(call, shapeOfValue(value, [feature]));
    plan.references.surroundings.inert.add(call).add(call.callee);
    return call;
  };
}
