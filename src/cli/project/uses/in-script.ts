// The uses in one script: those that the build has found, and those that it passes over.
import type { Node } from '@babel/types';
import { unwrap, type Call } from '../../../ast/syntax';
import { Plan } from '../../../engine/plan';
import type { Finding } from '../../../engine/plan/findings';
import { FlagFinder, type FlagUse } from '../../../engine/references/flags';
import { stateIn } from '../../../options/features';
import { formatPattern } from '../../../options/patterns';
import { createFlagFinder } from '../../../transforms/flags';
import { valuePlaces } from '../../../transforms/flags/obstacles';
import type { Component } from '../components';
import { subjectFor } from './advice';
import { findAliases } from './aliases';
import { COMPUTED_NAME, findComputedCalls, findFunctionValues } from './computed';
import { findMarkupReason } from './markup';
import type { FileUses, UseInFile } from './types';
import { findUnmatched } from './unmatched';

type FeatureFinding = Extract<Finding, { kind: 'feature' }>;

/** Says why a use that the build has found is left. */
export function reasonFinderFor(plan: Plan): (finding: FeatureFinding) => string | undefined {
  const problems = new Map(
    plan.findings.flatMap((each) => (each.kind === 'problem' ? [[each.node, each.message] as const] : [])),
  );
  return ({ node, name, isLeft }) => {
    if (!isLeft) return undefined;
    if (plan.isIgnored(node)) return 'This line is ignored.';
    const { features, mode, fold } = plan.settings;
    if (!fold || stateIn(features!.get(name)!, mode) === 'dynamic') return 'This flag is left to run time.';
    return problems.get(node) ?? 'The flag is passed on here.';
  };
}

function usesOfBuild(plan: Plan, component: Component | undefined): UseInFile[] {
  const reasonFor = reasonFinderFor(plan);
  const reads = new Map(plan.flagUses.map((use) => [use.node, valuePlaces(use)]));
  // An `anywhere` target also matches the read from the instance that Vue compiles a template to.
  const matchedByName = new Set(plan.flagUses.flatMap(({ node, target }) => (target.module ? [] : node)));
  return plan.findings.flatMap((finding): UseInFile | [] => {
    const { node } = finding;
    if (finding.kind === 'problem' && finding.rule === 'computed-name') {
      return { kind: 'read', name: undefined, node, reason: COMPUTED_NAME };
    }
    if (finding.kind !== 'feature') return [];
    const use = { kind: finding.through ? 'import' : 'read', name: finding.name, node } as const;
    const places = reads.get(node) ?? [plan.references.scan.references.get(node)?.place ?? []].flat();
    const inMarkup = plan.isIgnored(node)
      ? undefined
      : places
          .map((place) => findMarkupReason(plan, component, place, matchedByName.has(node)))
          .find(Boolean);
    return inMarkup
      ? { ...use, reason: inMarkup, rule: 'unmatched-call' }
      : { ...use, reason: reasonFor(finding) };
  });
}

/** A use that only the command finds, since it knows the names under which other modules pass a flag on. */
function asRenamed(
  plan: Plan,
  finder: FlagFinder,
  { node, name, place, target: { name: slot } }: FlagUse,
): UseInFile | [] {
  if (plan.isIgnored(place.node)) return [];
  const target =
    slot !== undefined &&
    subjectFor(plan, finder, (place.node as Call).callee).targetFor((steps) => formatPattern(steps, slot));
  const remedy = target
    ? `Add ${JSON.stringify(target)} to "import".`
    : 'Import the flag under its own name.';
  const reason = `This reads a flag through a module that has renamed it, and nothing in this file shows that, so the build does not fold it. ${remedy}`;
  return { kind: 'read', name, node, reason, rule: name === undefined ? undefined : 'unmatched-call' };
}

export function findUsesInScript(
  plan: Plan,
  component: Component | undefined,
  aliases: readonly string[],
): FileUses {
  const uses = plan.settings.features ? usesOfBuild(plan, component) : [];
  if (!plan.settings.features || plan.settings.flagTargets.length === 0)
    return { uses, ordinarySlots: [], aliases: [] };
  const finder = createFlagFinder(plan, aliases);
  const built = new Set<Node>(plan.flagUses.map(({ place }) => place.node));
  const renamed = aliases.length > 0 ? finder.findUses().filter(({ place }) => !built.has(place.node)) : [];
  const matched = [
    ...plan.flagUses,
    ...renamed,
    ...finder.findGates().filter(({ target }) => target.name !== undefined),
  ];
  const nodes = new Set([
    ...matched.flatMap(({ place, node }) => [place.node, unwrap(node)]),
    ...uses.map(({ node }) => node),
  ]);
  const unmatched = findUnmatched(plan, finder, nodes);
  return {
    uses: [
      ...uses,
      ...renamed.flatMap((use) => asRenamed(plan, finder, use)),
      ...unmatched.uses,
      ...findFunctionValues(plan, finder),
      ...findComputedCalls(plan, finder, nodes),
    ],
    ordinarySlots: unmatched.ordinarySlots,
    aliases: findAliases(plan, finder),
  };
}
