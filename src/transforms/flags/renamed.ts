// A flag or its function that a module passes on under another name.
import { exportsOf } from '../../modules/exports';
import { formatPattern, keywordOf, NAME } from '../../options/patterns';
import { Plan } from '../../plan';
import { FlagFinder, type FlagUse } from '../../references/flags';
import type { Call } from '../../tree/syntax';
import { subjectFor } from './advice';

export function reportRenamed(plan: Plan, finder: FlagFinder, { node, name, place, target }: FlagUse): void {
  if (name === undefined || plan.isIgnored(place.node)) return;
  if (plan.settings.features!.has(name)) plan.findings.push({ kind: 'feature', node, name, isLeft: true });
  const remedy =
    target.argument === undefined
      ? 'Import the flag under its own name.'
      : `Add ${JSON.stringify(subjectFor(plan, finder, (place.node as Call).callee).targetFor((steps) => formatPattern(steps, target.argument!)))} to "import".`;
  const message = `This reads a flag through a module that has renamed it, and nothing in this file shows that, so the build does not fold it. ${remedy}`;
  plan.report({ node, rule: 'unmatched-call', severity: 'note', message });
}

/** Notes each export that is a flag or its function under a name of its own. */
export function noteAliases(plan: Plan, finder: FlagFinder): void {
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
