// The flag function as a value, as in `names.every(isEnabled)`. Other code then calls it, with any name.
import type { Place } from '../../../ast/place';
import { calleeName, isCallee, type Call } from '../../../ast/syntax';
import type { Scan } from '../../../engine/analysis/bindings';
import { findDestinations, type Destination } from '../../../engine/analysis/destinations';
import { withoutExport } from '../../../engine/analysis/lowered';
import { readExports } from '../../../engine/modules/exports';
import { Plan } from '../../../engine/plan';
import { FlagFinder } from '../../../engine/references/flags';
import { isTest } from '../entries';
import type { UseInFile } from './types';

const REASON =
  'The flag function is handed on here, so it may read any flag at run time. Call it with each name, or put "// flagfold-ignore-next-line" above.';

function handsOn(scan: Scan, use: Destination): boolean {
  if (use.kind === 'member') return ['call', 'apply', 'bind'].includes(use.key ?? '');
  if (use.kind !== 'property') return ['argument', 'prop', 'assigned', 'returned'].includes(use.kind);
  const holder =
    use.place.parent.node.type === 'ArrayExpression' ? use.place.parent : use.place.parent.parent!;
  // A hook only compares its dependencies, and an exported table is followed like a barrel.
  const isHarmless = (outer: Destination): boolean =>
    holder.node.type === 'ArrayExpression'
      ? outer.kind === 'argument' && /^use[A-Z]/.test(calleeName(outer.place.parent.node as Call))
      : outer.kind === 'exported';
  return !findDestinations(scan, holder).every(isHarmless);
}

export function findFunctionValues(plan: Plan, finder: FlagFinder): UseInFile[] {
  const {
    references: { scan, origins },
    settings,
    source,
  } = plan;
  // A test hands the function to its mocks.
  if (isTest('.', source.filename ?? '')) return [];
  const exported = new Set(
    [...readExports(scan, origins).named.values()].flatMap((value) =>
      'node' in value ? withoutExport(value.node) : [],
    ),
  );
  const reads = [...scan.references.values()].filter(({ role, binding }) => role === 'read' && binding);
  return [...reads.map(({ place }): Place => place), ...scan.members]
    .filter(
      (place) =>
        !isCallee(place) &&
        !exported.has(place.node) &&
        !plan.isIgnored(place.node) &&
        finder.isFlagFunction(place.node),
    )
    .filter((place) =>
      findDestinations(scan, place, ({ kind }) => kind !== 'variable').some((use) => handsOn(scan, use)),
    )
    .map(({ node }) => ({
      kind: 'read',
      name: undefined,
      node,
      reason: REASON,
      rule: settings.onComputedName === 'ignore' ? undefined : 'computed-name',
    }));
}
