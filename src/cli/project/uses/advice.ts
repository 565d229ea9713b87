// Which target would match a call or an element, and what to tell the user about it.
import type { Node } from '@babel/types';
import path from 'node:path';
import { hasType } from '../../../ast/node-types';
import type { Place } from '../../../ast/place';
import { isCallee, isFunctionValue, isMember, unwrap, withWrappers, type Call } from '../../../ast/syntax';
import { findReceiver } from '../../../engine/analysis/destinations';
import { Plan } from '../../../engine/plan';
import { FlagFinder } from '../../../engine/references/flags';
import { isResultIgnored } from '../../../engine/references/flags/results';
import { chainEndings, exportPath } from '../../../engine/references/matchers';
import { CALL, formatPattern, formatSteps } from '../../../options/patterns';
import { adviceForGuard } from '../../../transforms/flags/obstacles';
import { specifierFrom } from '../../../util/paths';
import { isRelative, lastSegment } from '../../../util/specifiers';
import { mayDifferFromFlag } from './wrappers';

/** A specifier as the config must give it. */
export function moduleFromConfig({ source: { filename, settings } }: Plan, specifier: string): string {
  if (!isRelative(specifier) || !filename) return specifier;
  return specifierFrom(settings.written.folderOf('import'), path.resolve(path.dirname(filename), specifier));
}

export interface Subject {
  /** The same in every file. */
  readonly name: string;
  /** The target that would match it, given the pattern for its path. */
  readonly targetFor: (pattern: (steps: readonly string[], inFull: boolean) => string) => object;
}

export function subjectFor(plan: Plan, finder: FlagFinder, callee: Node): Subject {
  const origin = finder.origins.of(callee);
  if (origin?.module === undefined) {
    const steps = chainEndings(plan.references.scan, callee, 2).find((ending) => ending[0] !== CALL) ?? [];
    const written =
      isMember(unwrap(callee)) && steps.length > 0
        ? steps
        : (chainEndings(plan.references.scan, callee, 1)[0] ?? []);
    return { name: written.join('.'), targetFor: (pattern) => ({ anywhere: pattern(written, true) }) };
  }
  const steps = exportPath(origin);
  const module = moduleFromConfig(plan, origin.module);
  const named = steps.map((step) => (step === 'default' ? lastSegment(module) : step));
  return {
    name: named.slice(-2).join('.'),
    targetFor: (pattern) => ({ module, name: pattern(steps, false) }),
  };
}

export const BY_HAND = 'Test the flag itself here, or put "// flagfold-ignore-next-line" above.';

/** A component, an element or a callback, which a boolean could not stand for. */
const isSide = (node: Node): boolean =>
  isFunctionValue(unwrap(node)) ||
  hasType(unwrap(node), 'JSXElement', 'JSXFragment', 'ClassExpression') ||
  /^[A-Z][a-z]|^[A-Z]$/.test((unwrap(node) as { name?: string }).name ?? '');

export function adviceForCall(
  plan: Plan,
  place: Place<Call>,
  subject: Subject,
  argument: number,
  feature: string,
): string {
  const args = place.node.arguments;
  const sides = args.flatMap((node, index) => (index !== argument && isSide(node) ? index : []));
  if (sides.length === 2) {
    const roles = args.map((_, index) =>
      index === argument ? '*' : (['$on', '$off'][sides.indexOf(index)] ?? '_'),
    );
    const target = subject.targetFor((steps) => `${formatSteps(steps)}(${roles.join(', ')})`);
    return `If it gives the first of the two while the feature is on, and else the second, add ${JSON.stringify(target)} to "import".`;
  }
  const receiver = findReceiver(place);
  const isComponent = receiver?.type === 'Identifier' && /^[A-Z][a-z]/.test(receiver.name);
  const isHandedOn = hasType(withWrappers(place).parent.node, 'ExportDefaultDeclaration', 'Decorator');
  if (sides.length > 0 || isComponent || isHandedOn || isCallee(place)) return BY_HAND;
  // As a target, a guard would stay all the same, and a setter that gives a value would be deleted.
  if (
    isResultIgnored(plan.references.scan, place, false) ||
    /(^|\.)(set|mock|override|stub|(en|dis)able)([A-Z_]|$)/.test(subject.name)
  )
    return `It may set the flag, or guard code. ${adviceForGuard(feature)}`;
  if (mayDifferFromFlag(plan, plan.references.origins.of(place.node.callee), subject.name, false))
    return BY_HAND;
  const target = JSON.stringify(subject.targetFor((steps, inFull) => formatPattern(steps, argument, inFull)));
  return `If it only gives the flag's value, add ${target} to "import".`;
}
