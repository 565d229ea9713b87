// The computed names that a build does not report. Each may read any feature.
import type { Node } from '@babel/types';
import type { Place } from '../../../ast/place';
import { calleeName, isCallee, unwrap, type Call } from '../../../ast/syntax';
import { findRead, type Scan } from '../../../engine/analysis/bindings';
import { findDestinations, functionAround, type Destination } from '../../../engine/analysis/destinations';
import { withoutExport } from '../../../engine/analysis/lowered';
import { readExports } from '../../../engine/modules/exports';
import { Plan } from '../../../engine/plan';
import { FlagFinder } from '../../../engine/references/flags';
import { functionNames, isInWrapper } from '../../../engine/references/flags/wrappers';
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

/** The flag function as a value, as in `names.every(isEnabled)`. Its own file may build other readers from it. */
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
        finder.origins.of(place.node)?.via !== 'declaration' &&
        finder.findFunctionTarget(place.node),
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

export const COMPUTED_NAME =
  'This may read any flag at run time. Use a constant name, or put "// flagfold-ignore-next-line" above.';

/** A call under an `anywhere` target, or in the flag function's own file. A wrapper's callers give the name, and are listed. */
export function findComputedCalls(plan: Plan, finder: FlagFinder, matched: ReadonlySet<Node>): UseInFile[] {
  const { scan } = plan.references;
  return scan.calls.flatMap(({ node: call }) => {
    const target =
      matched.has(call) || plan.isIgnored(call) ? undefined : finder.findFunctionTarget(call.callee);
    const node = target && call.arguments[Number(target.name)];
    const value = node && unwrap(node.type === 'SpreadElement' ? node.argument : node);
    if (!value || finder.textOf(value, true) !== undefined) return [];
    const binding = findRead(scan, value)?.binding;
    const owner = binding?.scope.kind === 'params' ? functionAround(binding.id) : undefined;
    const isWrapper =
      owner &&
      functionNames(owner).some(Boolean) &&
      (owner.key !== 'arguments' || isInWrapper(plan.references, owner, value, plan.settings.flagTargets));
    return isWrapper ? [] : { kind: 'read', name: undefined, node, reason: COMPUTED_NAME };
  });
}
