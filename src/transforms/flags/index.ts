// isEnabled('new-checkout')  ->  true
import type * as T from '@babel/types';
import type { Expression, Node } from '@babel/types';
import path from 'node:path';
import { closest, containsNode, findProgram, type Place, type Types } from '../../ast/place';
import type { FullShape } from '../../ast/shapes';
import {
  isCall,
  isFunction,
  isMember,
  isTested,
  isWriteTarget,
  memberOn,
  staticKey,
  unwrap,
} from '../../ast/syntax';
import { member, property, sequence } from '../../ast/values';
import { findDestinations, findReceiver, isOnlyTested } from '../../engine/analysis/destinations';
import { extractSideEffects } from '../../engine/analysis/effects';
import { findMutations } from '../../engine/analysis/mutations';
import { mayBeInWorklet } from '../../engine/analysis/worklets';
import { Plan } from '../../engine/plan';
import { decidedBy, mapShape } from '../../engine/plan/facts';
import { FlagFinder, type FlagUse } from '../../engine/references/flags';
import { findNonBooleanUse, isResultIgnored, type FlagRead } from '../../engine/references/flags/results';
import { valueOfState, type Decided } from '../../options/features';
import { CALL, formatPattern } from '../../options/patterns';
import { buildValue, narrow, partOf } from '../../options/values';
import { stemOf } from '../../util/filenames';
import { quote } from '../../util/quoting';
import { foldGates } from '../gates';
import { noteUse, stateAt } from '../shared/flag-states';
import { foldImports } from './imports';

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
    const isFolded = state !== undefined && checkResultKind(plan, use, state);
    if (isFolded) reportObstacle(plan, use, state);
    noteUse(plan, use, !isFolded || use.obstacle !== undefined);
    if (isFolded) for (const read of use.reads) replaceRead(plan, read, use, valueOfState(state));
  }
  foldGates(plan, finder);
  foldImports(plan);
  for (const { node, specifier, fault } of finder.unresolvedImports.values()) {
    const remedy = fault ?? `Add the alias to tsconfig.json's "paths", or list that module under "import".`;
    const message = `This may be the flag function, but ${quote(specifier)} cannot be resolved, so its calls are not folded. ${remedy}`;
    if (!plan.isIgnored(node)) plan.report({ node, rule: 'unresolved-import', severity: 'warn', message });
  }
}

/** Returns false, with a warning, where the code plainly takes the result for another kind of value. */
function checkResultKind(
  plan: Plan,
  { node, place: call, name, target, reads }: FlagUse,
  state: Decided,
): boolean {
  const { scan } = plan.references;
  const { path: steps, name: argument, result } = target;
  const hasFurtherArguments =
    typeof argument === 'number' && isCall(call.node) && call.node.arguments.length > argument + 1;
  if (hasFurtherArguments && result.length === 0 && isResultIgnored(scan, call)) {
    const message = `This call's result is not used, so it may set ${quote(name!)}, and it stays. The build has decided that feature, so no read sees the change. Remove the call, or make the feature dynamic.`;
    plan.report({ node, rule: 'flag-write', severity: 'warn', message });
    return false;
  }
  const places = reads.filter((read) => read.steps.length === 0).map(({ place }) => place);
  const misuse = places.map((place) => findNonBooleanUse(scan, place)).find(Boolean);
  const member = misuse?.member;
  const isPromise = /^(then|catch|finally)$/.test(member ?? '');
  const refuse = (message: string): false => {
    plan.report({ node, rule: 'not-boolean', severity: 'warn', message });
    return false;
  };
  if (typeof state === 'object' && !isPromise) {
    const isText = state.value.kind === 'literal' && typeof state.value.value === 'string';
    // Text such as "off" or "control" is truthy.
    const isMisread =
      isText && places.length > 0 && places.every((place) => isOnlyTested(findDestinations(scan, place)));
    return (
      !isMisread ||
      refuse(
        `The value of ${quote(name!)} is text, but it is only used as a condition here, so it is not folded. Compare it, or make the feature a boolean.`,
      )
    );
  }
  if (!misuse) return true;
  const pattern =
    argument === undefined ? undefined : [formatPattern(steps, argument, true), ...result, member].join('.');
  const remedy = isPromise
    ? 'Await the call, and test its result.'
    : member && pattern
      ? `If that member is the flag, write the target's name as ${quote(pattern)}.`
      : 'If the feature has variants, give it a "value", or make it dynamic.';
  return refuse(
    `The result for ${quote(name!)} is not used as a boolean here, so it is not folded. ${remedy}`,
  );
}

function reportObstacle(plan: Plan, { node, name, obstacle, reads }: FlagUse, state: Decided): void {
  const objects =
    valueOfState(state).kind === 'literal' ? [] : reads.filter(({ steps }) => steps.length === 0);
  const isWritten = findMutations(
    plan.references.scan,
    objects.map(({ place }) => place),
  ).some(({ kind }) => kind === 'write');
  if (obstacle === 'write' || isWritten) {
    const message = `The build has decided ${quote(name!)}, so no read of the flag sees this write. Remove it, or make the feature dynamic.`;
    plan.report({ node, rule: 'flag-write', severity: 'warn', message });
  } else if (obstacle === 'passed-on') {
    const message = `The result for ${quote(name!)} is passed on, so the flag is not folded where it arrives. Read the flag from the result here.`;
    plan.report({ node, rule: 'not-boolean', severity: 'warn', message });
  }
}

/** `isEnabled('on', loadUser())` gives `(loadUser(), true)`, and `useFlags().on` gives `(useFlags(), true)`. */
function replaceRead(plan: Plan, { place, steps }: FlagRead, use: FlagUse, whole: FullShape): void {
  const { t, references } = plan;
  const { node } = place;
  const { end, value } = steps.length === 0 ? partRead(place, whole) : { end: place, value: whole };
  const build = planValue(plan, end, value, use.name!, plan.policy.keepsIdentity && steps.length === 0);
  plan.replace(end, () => {
    const effects = !isCall(node)
      ? sideEffectsInChain(plan, node)
      : [
          ...sideEffectsInChain(plan, node.callee),
          ...node.arguments.flatMap((argument) => {
            if (argument.type === 'SpreadElement') return [t.arrayExpression([argument])];
            // The name is a constant, so only a comma or an assignment in it can be an effect.
            const isInert = argument === use.node && !hidesEffect(t, argument);
            return isInert ? [] : extractSideEffects(references, argument as Expression);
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

/** The side effects in the chain that leads to a flag, such as the call in `useFlags().cart`. Its members are assumed pure. */
function sideEffectsInChain(plan: Plan, chain: Node): Expression[] {
  const { references } = plan;
  const node = unwrap(chain);
  if (isMember(node)) return sideEffectsInChain(plan, node.object);
  if (node.type === 'SequenceExpression') {
    const before = node.expressions.slice(0, -1).flatMap((item) => extractSideEffects(references, item));
    return [...before, ...sideEffectsInChain(plan, node.expressions.at(-1)!)];
  }
  const isName = node.type === 'Identifier' || node.type === 'ThisExpression' || node.type === 'Super';
  return isName || (isCall(node) && references.origins.ofLoad(node))
    ? []
    : extractSideEffects(references, node as Expression);
}

const hidesEffect = (t: Types, node: Node): boolean =>
  containsNode(t, node, ({ type }) => type === 'SequenceExpression' || type === 'AssignmentExpression');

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
