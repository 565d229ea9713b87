// isEnabled('new-checkout')  ->  true
import type * as T from '@babel/types';
import type { Expression } from '@babel/types';
import path from 'node:path';
import { closest, findProgram, type Place } from '../../ast/place';
import type { FullShape } from '../../ast/shapes';
import { isCall, isFunction, isTested, isWriteTarget, memberOn, staticKey } from '../../ast/syntax';
import { member, property, sequence } from '../../ast/values';
import { findReceiver } from '../../engine/analysis/destinations';
import { extractSideEffects } from '../../engine/analysis/effects';
import { mayBeInWorklet } from '../../engine/analysis/worklets';
import { Plan } from '../../engine/plan';
import { sideEffectsInChain, sideEffectsInName } from '../../engine/plan/chain-effects';
import { decidedBy, mapShape } from '../../engine/plan/facts';
import { FlagFinder, type FlagUse } from '../../engine/references/flags';
import type { FlagRead } from '../../engine/references/flags/results';
import { valueOfState } from '../../options/features';
import { CALL } from '../../options/patterns';
import { buildValue, narrow, partOf } from '../../options/values';
import { stemOf } from '../../util/filenames';
import { foldGates } from '../gates';
import { noteUse, stateAt } from '../shared/flag-states';
import { foldImports } from './imports';
import { findObstacle, findPartialObstacle } from './obstacles';
import { reportUnfollowed } from './unfollowed';

export function createFlagFinder(
  { references, settings, source }: Plan,
  aliases = references.policy.aliases,
): FlagFinder {
  const { flagTargets: targets, features, followed } = settings;
  const stem = stemOf(path.basename(source.filename ?? ''));
  const mayDeclare = followed.targetFiles.some((file) => stemOf(path.basename(file)) === stem);
  return new FlagFinder(references, {
    targets,
    isFeature: (name) => features?.has(name) ?? false,
    aliases,
    mayDeclare,
  });
}

export function foldFlags(plan: Plan): void {
  if (plan.settings.flagTargets.length === 0) return;
  const finder = createFlagFinder(plan);
  plan.flagUses = finder.findUses();
  for (const use of plan.flagUses) {
    const state = stateAt(plan, use);
    const obstacle = state && findObstacle(plan, use, state);
    const warning = obstacle ?? (state && findPartialObstacle(plan, use, state));
    if (warning) plan.report({ node: use.node, severity: 'warn', ...warning });
    noteUse(plan, use, !state || !!warning || use.obstacle !== undefined);
    if (state && !obstacle) for (const read of use.reads) replaceRead(plan, read, use, valueOfState(state));
  }
  foldGates(plan, finder);
  foldImports(plan);
  reportUnfollowed(plan, finder);
}

/** `isEnabled('on', loadUser())` gives `(loadUser(), true)`, and `useFlags().on` gives `(useFlags(), true)`. */
function replaceRead(plan: Plan, { place, steps }: FlagRead, use: FlagUse, whole: FullShape): void {
  const { t, references } = plan;
  const { node } = place;
  const { end, value } = steps.length === 0 ? partRead(place, whole) : { end: place, value: whole };
  const build = planValue(plan, end, value, use.name!, plan.policy.keepsIdentity && steps.length === 0);
  plan.replace(end, () => {
    const effects = !isCall(node)
      ? sideEffectsInChain(references, node)
      : [
          ...sideEffectsInChain(references, node.callee),
          ...node.arguments.flatMap((argument) => {
            if (argument.type === 'SpreadElement') return [t.arrayExpression([argument])];
            return argument === use.node
              ? sideEffectsInName(t, references, argument)
              : extractSideEffects(references, argument as Expression);
          }),
        ];
    const result = steps.reduceRight<Expression>(
      (inner, step) =>
        step === CALL ? t.arrowFunctionExpression([], inner) : t.objectExpression([property(t, step, inner)]),
      Object.assign(build(), { loc: node.loc }),
    );
    return sequence(t, [...effects, result]);
  });
}

// variant('layout').columns  ->  3

/** Follows the members that are read from a value, as far as the value has them. */
function partRead(place: Place, value: FullShape): { end: Place; value: FullShape } {
  const member = memberOn(place);
  const key = member && staticKey(member.node);
  const part = key === undefined || isWriteTarget(member!) ? undefined : partOf(value, key);
  return part ? partRead(member!, part) : { end: place, value };
}

/**
 * A maker of the value for `place`. With `keepsIdentity`, an object that may be read again is made only once, since a
 * new one in each render would run every effect that depends on it. A worklet cannot call our helper, so it makes its own.
 */
function planValue(
  plan: Plan,
  place: Place,
  value: FullShape,
  feature: string,
  keepsIdentity: boolean,
): () => T.Expression {
  const { t } = plan;
  const pattern = findReceiver(place);
  const isFlat = (part: FullShape): boolean =>
    part.kind === 'object' && [...part.fields.values()].every(({ kind }) => kind === 'literal');
  const isReadOnce =
    !closest(place, ({ node }) => isFunction(node)) &&
    plan.flagUses.filter(({ name }) => name === feature).length === 1;
  const isUsedUp = isTested(place) || (pattern?.type === 'ObjectPattern' && isFlat(narrow(value, pattern)));
  if (!keepsIdentity || value.kind === 'literal' || isUsedUp || mayBeInWorklet(place) || isReadOnce)
    return () => plan.decide(buildValue(t, value), [feature]);
  const program = findProgram(place);
  // A function is hoisted, so it serves code that runs before the end of the file.
  const name = plan.declare(
    program,
    'value',
    (id) => {
      const slot = (): T.Expression => member(t, t.identifier(id), 'made');
      const made = t.logicalExpression(
        '||',
        slot(),
        t.assignmentExpression('=', slot() as T.MemberExpression, buildValue(t, value)),
      );
      return t.functionDeclaration(t.identifier(id), [], t.blockStatement([t.returnStatement(made)]));
    },
    value,
  );
  return () => {
    const call = t.callExpression(t.identifier(name), []);
    plan.shapes.set(
      call,
      mapShape(value, (part) => decidedBy(part, [feature]))!,
    );
    plan.references.surroundings.inert.add(call).add(call.callee);
    return call;
  };
}
