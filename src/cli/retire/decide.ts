// Takes the flags out of one script, with the same decisions as a build makes.
import type { Node } from '@babel/types';
import type { Place } from '../../ast/place';
import { isMember, staticKey, unwrap } from '../../ast/syntax';
import { decideExports } from '../../compile/followed';
import { findDestinations } from '../../engine/analysis/destinations';
import { isExported } from '../../engine/analysis/scan/link';
import { isExport } from '../../engine/analysis/timing';
import { readExports } from '../../engine/modules/exports';
import { Plan, type Followed } from '../../engine/plan';
import type { ExportShapes } from '../../engine/plan/facts';
import type { References } from '../../engine/references';
import type { FlagUse } from '../../engine/references/flags';
import { CALL } from '../../options/patterns';
import { pruneBranches } from '../../prune/branches';
import { createFlagFinder, foldFlags } from '../../transforms/flags';
import { valuePlaces } from '../../transforms/flags/obstacles';
import { reasonFinderFor } from '../project/uses/in-script';
import { findMarkupReason } from '../project/uses/markup';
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
  const inMarkup = leaveUsesForMarkup(script, plan);
  foldFlags(plan);
  const uses = plan.flagUses.filter(({ name }) => source.settings.features!.has(name ?? ''));
  for (const { kind, node } of plan.findings) if (kind === 'feature') script.found.add(node.start!);
  const reasonFor = reasonFinderFor(plan);
  const keys = uses.flatMap((use) => accessKeyOf(references, use) ?? []);
  for (const finding of plan.findings) {
    if (finding.kind !== 'feature' || !finding.isLeft) continue;
    const { node, name } = finding;
    const reason = inMarkup.has(node) ? FOR_MARKUP : reasonFor(finding)!;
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

const FOR_MARKUP =
  "The markup or the component's instance reads this value, and only scripts are rewritten. Edit both by hand.";

/** `const atlas = false` would hide that `v-if="atlas"` is still to be edited. So such a use stays, and is found again. */
function leaveUsesForMarkup({ component }: Script, plan: Plan): Set<Node> {
  const { scan } = plan.references;
  const isReadElsewhere = (read: Place): boolean =>
    findMarkupReason(plan, component, read) !== undefined ||
    (!!component &&
      findDestinations(scan, read).some(({ kind, place }) => kind === 'exported' && !isExported(place)));
  const uses = createFlagFinder(plan)
    .findUses()
    .filter((use) => valuePlaces(use).some(isReadElsewhere));
  for (const { place } of uses) plan.claim(place.node);
  return new Set(uses.map(({ node }) => node));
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
