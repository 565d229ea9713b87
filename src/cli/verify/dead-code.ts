// What the switched-off features make dead in one source, by the decisions of `prune`.
//
// The file is folded once, whatever the number of its flags. Each branch that was dropped is blamed on the features that
// decided its test. The blame then spreads to the declarations that only such branches used.
import type { Node } from '@babel/types';
import { Editor } from '../../ast/editor';
import { addAncestry, closest, placesIn, walk, type Place } from '../../ast/place';
import { isCall, isFunction, isMember, privateMemberOf, privateNameOf } from '../../ast/syntax';
import { planFile } from '../../compile';
import { createSource, type Parsed } from '../../compile/standalone';
import type { Binding } from '../../engine/analysis/bindings';
import type { Modules } from '../../engine/modules';
import { BUILD_POLICY, References } from '../../engine/references';
import type { Settings } from '../../options/settings';
import { sweepFor } from '../../prune';
import { pruneBranches } from '../../prune/branches';
import { removeUnused } from '../../prune/unused';
import { inlineDefines } from '../../transforms/define';
import { foldFlags } from '../../transforms/flags';
import { cached, groupBy } from '../../util/collections';
import { importsIn, specifierOf } from '../project/imports';
import { branchFinder, type Blame } from './branches';
import { findPassedOn, type PassedOn } from './passed-on';

export interface DeadCode {
  readonly branches: Blame;
  /** Every node of those branches, and of the declarations that only they used. */
  readonly nodes: Blame;
  /** The nodes of the declarations that only those used, and that `prune` must keep for what they may run. */
  readonly leftBehind: Blame;
  /** The private members of classes that only those nodes use. */
  readonly members: Blame;
  /** The modules that the folded file still loads, with and without what is left behind. */
  readonly imports: Record<'folded' | 'withoutLeftovers', ReadonlySet<string>>;
  readonly passedOn: readonly PassedOn[];
}

export function deadCodeOf(parsed: Parsed, settings: Settings, modules: Modules): DeadCode {
  const { program } = parsed.ast;
  const source = createSource(parsed, settings, modules);
  const { t } = source;
  const plan = planFile(source, program, [foldFlags, inlineDefines]);
  const { references: before } = plan;
  const places = placesIn(t, program);
  const findBranches = branchFinder(plan, places);
  const editor = new Editor(t, program);
  plan.apply(editor);
  const { facts, placeholders } = pruneBranches(editor, plan);

  /** Removes the declarations that lost their last use, and gives what is then left of the file. */
  function sweep(assumesPure: boolean): { live: Set<Node>; imports: Set<string> } {
    const isAssumedPure = (node: Node): boolean =>
      assumesPure && (isCall(node) || node.type === 'NewExpression');
    const after = new References(t, program, {
      ...before.surroundings,
      policy: { ...BUILD_POLICY, isAssumedPure },
    });
    const rules = sweepFor(before, after, placeholders, source);
    const mayRemove = (binding: Binding): boolean =>
      rules.mayRemove(binding) && !(assumesPure && binding.scope.parent);
    removeUnused(editor, after, { ...rules, mayRemove });
    const [left, live] = [new Set<Node>(), new Set<Node>()];
    walk(t, program, (node) => void left.add(node));
    for (const place of places)
      if (left.has(place.node) && !placeholders.has(place.node)) addAncestry(live, place);
    const loaded = [...importsIn(parsed).named].filter(([, { isRuntime }]) => isRuntime);
    return { live, imports: new Set(loaded.map(([specifier]) => specifier)) };
  }
  const folded = sweep(false);
  const branches = findBranches(facts, (node) => !folded.live.has(node));
  const passedOn = findPassedOn(plan, facts, places);
  const stripped = sweep(true);

  const children = groupBy(places, ({ parent }) => parent);
  const placeOf = new Map(places.map((place) => [place.node, place]));
  const blame: Blame = new Map();
  function spread(place: Place | undefined, feature: string): void {
    if (!place || stripped.live.has(place.node) || blame.get(place)?.has(feature)) return;
    cached(blame, place, () => new Set()).add(feature);
    const id = before.scan.references.get(place.node)?.binding?.id;
    if (id && editor.undeclared.has(id.node)) {
      const declaration = closest(placeOf.get(id.node), ({ node }) => /Declarat(ion|or)$/.test(node.type));
      // An import may stay for its other names.
      if (declaration && specifierOf(declaration.node) !== undefined)
        cached(blame, declaration, () => new Set()).add(feature);
      else spread(declaration, feature);
    }
    for (const child of children.get(place) ?? []) spread(child, feature);
  }
  for (const [place, features] of branches) for (const feature of features) spread(place, feature);

  const parts = groupBy(blame, ([{ node }]) => folded.live.has(node) && specifierOf(node) === undefined);
  const dead = new Set([...blame.keys()].map(({ node }) => node));
  const reads = groupBy(places, ({ node }) => (isMember(node) ? privateNameOf(node) : undefined));
  const members = places.flatMap((place): [Place, Set<string>][] => {
    const name =
      isFunction(place.node) && folded.live.has(place.node) ? privateMemberOf(place.node) : undefined;
    const causes = ((name && reads.get(name)) || []).map((read) => [...(blame.get(read) ?? [])]);
    return causes.length > 0 && causes.every(({ length }) => length > 0)
      ? [[place, new Set(causes.flat())]]
      : [];
  });
  return {
    branches,
    members: new Map(members),
    nodes: new Map(parts.get(false)),
    leftBehind: new Map(parts.get(true)),
    imports: { folded: folded.imports, withoutLeftovers: stripped.imports },
    passedOn: passedOn.filter(({ node }) => !dead.has(node) || folded.live.has(node)),
  };
}
