// What the switched-off features make dead in one source, by the decisions of `prune`.
//
// The file is folded once, whatever the number of its flags. Each branch that was dropped is blamed on the features that
// decided its test. The blame then spreads to the declarations that only such branches used.
import type { Node } from '@babel/types';
import { Editor } from '../../ast/editor';
import { hasType, isDeclaration } from '../../ast/node-types';
import { addAncestry, closest, placesIn, walk, type Place } from '../../ast/place';
import { isFunction, isMember, privateMemberOf, privateNameOf } from '../../ast/syntax';
import { planFile } from '../../compile';
import { createSource, type Parsed } from '../../compile/standalone';
import type { Binding } from '../../engine/analysis/bindings';
import type { Modules } from '../../engine/modules';
import { References } from '../../engine/references';
import type { Settings } from '../../options/settings';
import { sweepFor } from '../../prune';
import { pruneBranches } from '../../prune/branches';
import { removeUnused } from '../../prune/unused';
import { inlineDefines } from '../../transforms/define';
import { foldFlags } from '../../transforms/flags';
import { cached, groupBy } from '../../util/collections';
import { importsIn, specifierOf, type Imports } from '../project/imports';
import { findBranches, findGateSides, type Blame } from './branches';
import { findPassedOn, type PassedOn } from './passed-on';

export interface DeadCode {
  /** Those of the file before the fold. */
  readonly references: References;
  readonly branches: Blame;
  /** The declarations that only those branches used. */
  readonly declarations: Blame;
  /** Every node of those branches, and of the declarations that `prune` removes. */
  readonly nodes: Blame;
  /** The nodes of the declarations that `prune` must keep, for what they may run. */
  readonly leftBehind: Blame;
  /** The private members of classes that only those nodes use. */
  readonly members: Blame;
  /** The nodes that the fold leaves. */
  readonly live: readonly Place[];
  /** What the folded file still imports, with and without what is left behind. */
  readonly imports: Record<'folded' | 'withoutLeftovers', Imports['named']>;
  readonly passedOn: readonly PassedOn[];
}

/** Shows which declarations would go if none had a side effect. */
class WithoutSideEffects extends References {
  override isPureFunction(): boolean {
    return true;
  }

  override isAssumedPure(): boolean {
    return true;
  }
}

function findDeadMembers(places: readonly Place[], blame: Blame, live: ReadonlySet<Node>): Blame {
  const reads = groupBy(places, ({ node }) => (isMember(node) ? privateNameOf(node) : undefined));
  const members: Blame = new Map();
  for (const place of places) {
    const name = isFunction(place.node) && live.has(place.node) ? privateMemberOf(place.node) : undefined;
    const causes = ((name && reads.get(name)) || []).map((read) => [...(blame.get(read) ?? [])]);
    if (causes.length > 0 && causes.every(({ length }) => length > 0))
      members.set(place, new Set(causes.flat()));
  }
  return members;
}

/** `isDismissed` tells of a declaration that its author has said is live. */
export function deadCodeOf(
  parsed: Parsed,
  settings: Settings,
  modules: Modules,
  isDismissed: (node: Node) => boolean,
): DeadCode {
  const { program } = parsed.ast;
  const source = createSource(parsed, settings, modules);
  const { t } = source;
  const plan = planFile(source, program, [foldFlags, inlineDefines]);
  const { references: before } = plan;
  const places = placesIn(t, program);
  const gateSides = findGateSides(plan);
  const editor = new Editor(t, program);
  plan.apply(editor);
  const { facts, placeholders } = pruneBranches(editor, plan);

  /** Removes the declarations that lost their last use, and gives what is then left of the file. */
  function sweep(after: References, keeps: (binding: Binding) => boolean): Set<Node> {
    const rules = sweepFor(before, after, placeholders, source);
    removeUnused(editor, after, { ...rules, mayRemove: (each) => rules.mayRemove(each) && !keeps(each) });
    const [left, live] = [new Set<Node>(), new Set<Node>()];
    walk(t, program, (node) => left.add(node));
    for (const place of places)
      if (left.has(place.node) && !placeholders.has(place.node)) addAncestry(live, place);
    // The name of a `var` is hoisted out of its dead branch.
    for (const id of placeholders) if (left.has(id)) live.add(id);
    return live;
  }

  const live = sweep(new References(t, program, before.surroundings), () => false);
  const folded = importsIn(parsed).named;
  const branches = findBranches(places, [facts.dropped, gateSides], live);
  const passedOn = findPassedOn(plan, facts, places);
  // `const result = await save()` is there for what it does.
  const isAction = ({ id }: Binding): boolean =>
    id.parent.node.type === 'VariableDeclarator' &&
    hasType(id.parent.node.init, 'AwaitExpression', 'YieldExpression');
  const needed = sweep(
    new WithoutSideEffects(t, program, before.surroundings),
    (binding) => isAction(binding) || isDismissed(binding.id.node),
  );

  const children = groupBy(places, ({ parent }) => parent);
  const placeOf = new Map(places.map((place) => [place.node, place]));
  const blame: Blame = new Map();
  const declarations: Blame = new Map();
  function spread(place: Place, feature: string): void {
    if (needed.has(place.node) || blame.get(place)?.has(feature)) return;
    cached(blame, place, () => new Set()).add(feature);
    const id = before.scan.references.get(place.node)?.binding?.id.node;
    const declaration =
      id &&
      editor.undeclared.has(id) &&
      closest(placeOf.get(id), ({ node }) => node.type === 'VariableDeclarator' || isDeclaration(node));
    if (declaration) {
      // An import may stay for its other names.
      const isImport = specifierOf(declaration.node) !== undefined;
      cached(isImport ? blame : declarations, declaration, () => new Set()).add(feature);
      if (!isImport) spread(declaration, feature);
    }
    for (const child of children.get(place) ?? []) spread(child, feature);
  }
  for (const [place, features] of branches) for (const feature of features) spread(place, feature);

  const parts = groupBy(blame, ([{ node }]) => live.has(node) && node.type !== 'ImportDeclaration');
  const dead = new Set([...blame.keys()].map(({ node }) => node));
  return {
    references: before,
    branches,
    declarations,
    nodes: new Map(parts.get(false)),
    leftBehind: new Map(parts.get(true)),
    members: findDeadMembers(places, blame, live),
    live: places.filter(({ node }) => live.has(node)),
    imports: { folded, withoutLeftovers: importsIn(parsed).named },
    passedOn: passedOn.filter(({ node }) => !dead.has(node) || live.has(node)),
  };
}
