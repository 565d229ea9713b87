// For the command alone: notes what could be a flag that no target matches. It changes nothing.
import type { Node } from '@babel/types';
import path from 'node:path';
import type { Place } from '../analysis/bindings';
import type { Plan, Transform } from '../compile/plan';
import { exportsOf } from '../modules/exports';
import { isRelative, lastSegment } from '../options/modules';
import { withSlashes } from '../options/paths';
import { CALL, formatPattern, keywordOf, NAME } from '../options/patterns';
import type { FlagFinder, FlagUse } from '../references/flags';
import { endingsOf } from '../references/flags/anywhere';
import { exportPath } from '../references/matchers';
import { isMember, isText, unwrap, type Call } from '../tree/syntax';
import { finderFor, foldFlags } from './flags';

/** Folds the flags, as a build does, and notes the rest. */
function surveyFlags(plan: Plan): void {
  const { source, settings, references } = plan;
  const built = foldFlags(plan);
  if (!settings.features || settings.flagTargets.length === 0) return;
  const finder = finderFor(plan, { ...settings, aliases: source.aliases });
  const uses = source.aliases?.length ? finder.find() : built;
  const seen = new Set(built.map(({ place }) => place.node));
  for (const use of uses) if (!seen.has(use.place.node)) reportRenamed(plan, finder, use);
  const matched = new Set(uses.map(({ place }) => place.node));
  for (const place of references.scan.calls) if (!matched.has(place.node)) noteCall(plan, finder, place);
  noteAliases(plan, finder);
}

function reportRenamed(plan: Plan, finder: FlagFinder, { node, name, place, target }: FlagUse): void {
  if (name === undefined || plan.isIgnored(place.node)) return;
  if (plan.settings.features!.has(name)) plan.findings.push({ kind: 'feature', node, name, isLeft: true });
  const remedy =
    target.argument === undefined
      ? 'Import the flag under its own name.'
      : `Add ${JSON.stringify(targetFor(plan, finder, (place.node as Call).callee, target.argument).target)} to "import".`;
  const message = `This reads a flag through a module that has renamed it, and nothing in this file shows that, so the build does not fold it. ${remedy}`;
  plan.report({ node, rule: 'unmatched-call', severity: 'note', message });
}

/** A specifier as the config must spell it. */
export function moduleFromConfig({ source: { filename, settings } }: Plan, specifier: string): string {
  if (!isRelative(specifier) || !filename) return specifier;
  const way = withSlashes(
    path.relative(settings.written.folderOf('import'), path.resolve(path.dirname(filename), specifier)),
  );
  return isRelative(way) ? way : `./${way}`;
}

/** A name for the function that is the same in every file, and the target that would match it. */
function targetFor(
  plan: Plan,
  finder: FlagFinder,
  callee: Node,
  argument: number,
): { callee: string; target: object } {
  const origin = finder.origins.of(callee);
  if (origin?.module === undefined) {
    const steps = endingsOf(plan.references, callee, 2).find((ending) => ending[0] !== CALL) ?? [];
    const spelt =
      isMember(unwrap(callee)) && steps.length > 0 ? steps : (endingsOf(plan.references, callee, 1)[0] ?? []);
    return { callee: spelt.join('.'), target: { anywhere: formatPattern(spelt, argument, true) } };
  }
  const steps = exportPath(origin);
  const module = moduleFromConfig(plan, origin.module);
  const named = steps.map((step) => (step === 'default' ? lastSegment(module) : step));
  return { callee: named.slice(-2).join('.'), target: { module, name: formatPattern(steps, argument) } };
}

/** An imported constant is looked up only where it is spelt as one, as `Flag.Cart` and `CART` are. */
export function isSpeltAsConstant(argument: Node): boolean {
  const node = unwrap(argument);
  return isMember(node)
    ? isSpeltAsConstant(node.object)
    : node.type === 'Identifier' && /^[A-Z]/.test(node.name);
}

function noteCall(plan: Plan, finder: FlagFinder, { node: call }: Place<Call>): void {
  if (call.callee.type === 'Import' || plan.isIgnored(call) || finder.origins.ofLoad(call)) return;
  call.arguments.forEach((node, argument) => {
    const text = finder.textOf(node, isSpeltAsConstant(node));
    if (text === undefined && !isText(node)) return;
    const feature = text !== undefined && plan.settings.features?.has(text) ? text : undefined;
    const { callee, target } = targetFor(plan, finder, call.callee, argument);
    if (callee !== '') plan.findings.push({ kind: 'call', node, callee, argument, feature, target });
  });
}

/** Notes each export that is a flag or its function under a name of its own. */
function noteAliases(plan: Plan, finder: FlagFinder): void {
  const { scan, surroundings } = plan.references;
  const { follower } = surroundings;
  if (!follower) return;
  const { flagTargets, features } = plan.settings;
  for (const [name, value] of exportsOf(scan, finder.origins).named) {
    const origin = finder.origins.ofExport(value);
    const last = origin?.path.at(-1);
    if (!origin || last === undefined || last === name || name === 'default') continue;
    const isRenamed = flagTargets.some(({ module, path: steps }) => {
      const isNamed = steps.includes(NAME)
        ? features!.has(last)
        : last === keywordOf(steps) || last === 'default';
      const exported = { module: follower.filename, via: 'import', path: [name], aliases: [] } as const;
      return (
        module &&
        (isNamed || plan.source.aliases?.includes(last)) &&
        follower.match(exported, { module, path: steps }) !== undefined
      );
    });
    if (isRenamed) plan.findings.push({ kind: 'alias', node: scan.program, name });
  }
}

export const withSurvey = (transforms: readonly Transform[]): Transform[] =>
  transforms.map((step) => (step === foldFlags ? surveyFlags : step));
