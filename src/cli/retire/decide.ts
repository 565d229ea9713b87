// Takes the flags out of one script, with the same decisions as a build makes.
import { isMember, staticKey, unwrap } from '../../ast/syntax';
import { decideExports } from '../../compile/followed';
import { isExport } from '../../engine/analysis/timing';
import { readExports } from '../../engine/modules/exports';
import { Plan, type Followed } from '../../engine/plan';
import type { ExportShapes } from '../../engine/plan/facts';
import type { References } from '../../engine/references';
import type { FlagUse } from '../../engine/references/flags';
import { CALL } from '../../options/patterns';
import { pruneBranches } from '../../prune/branches';
import { foldFlags } from '../../transforms/flags';
import { removeCommas } from './commas';
import { addReviewNotes } from './review-notes';
import type { Script } from './script';
import { tidyFor } from './tidy';

export interface Decisions {
  /** The constants and members through which the script names the flags, as `Cart` in `isEnabled(Flag.Cart)`. */
  readonly keys: readonly string[];
  readonly exports: ExportShapes;
  /** The exports that the script itself read. */
  readonly readInside: readonly string[];
}

export function decideFlags(script: Script, followed: Followed): Decisions {
  const { editor, references, source } = script;
  const tidy = tidyFor(script);
  const plan = new Plan({ ...source, followed }, references);
  const readInside = [...readExports(references.scan, references.origins).named]
    .filter(([, value]) => 'binding' in value && value.binding.references.some((use) => !isExport(use)))
    .map(([name]) => name);
  foldFlags(plan);
  const uses = plan.flagUses.filter(({ name }) => source.settings.features!.has(name ?? ''));
  for (const { kind, node } of plan.findings) if (kind === 'feature') script.found.add(node.start!);
  const problems = new Map(
    plan.findings.filter(({ kind }) => kind === 'problem').map((each) => [each.node, each]),
  );
  const keys = uses.flatMap((use) => accessKeyOf(references, use) ?? []);
  for (const finding of plan.findings) {
    if (finding.kind !== 'feature' || !finding.isLeft) continue;
    const { node, name } = finding;
    const problem = problems.get(node);
    const reason =
      problem?.kind === 'problem'
        ? problem.message
        : plan.isIgnored(node)
          ? 'This line is ignored.'
          : 'The flag is passed on here.';
    script.notes.push({ offset: node.start!, message: reason, flag: name, needsText: true });
  }
  if (plan.isEmpty) return { keys, readInside, exports: decideExports(plan, undefined) };

  assumeFlagHooksPure(plan);
  plan.apply(editor);
  const { facts, placeholders } = pruneBranches(editor, plan, tidy.step);
  const exports = decideExports(plan, facts);
  removeCommas(script, tidy.again);
  addReviewNotes(script, plan, facts, script.cleanUp(placeholders));
  return { keys, readInside, exports };
}

function accessKeyOf({ origins }: References, { node }: FlagUse): string | undefined {
  const name = unwrap(node);
  if (isMember(name)) return staticKey(name);
  return name.type === 'Identifier' ? (origins.of(name)?.path.at(-1) ?? name.name) : undefined;
}

/** A hook on the way to a flag, such as `useFlags()`, is there for the flags alone. */
function assumeFlagHooksPure({ references, settings }: Plan): void {
  const hooks = settings.flagTargets.flatMap(({ module, path: [name = '', next] }) =>
    module && next === CALL && /^use[A-Z]/.test(name) ? { module, path: [name] } : [],
  );
  for (const { place } of hooks.length > 0 ? references.calls(references.matcherFor(hooks)) : [])
    references.surroundings.inert.add(place.node);
}
