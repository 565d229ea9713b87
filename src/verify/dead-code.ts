// What the switched-off features make dead in one source, by the decisions of `prune`.
//
// The file is folded once, whatever the number of its flags. Each branch that was dropped is blamed on the features that
// decided its test. The blame then spreads to the declarations that only such branches used.
import type { Node } from '@babel/types';
import type { Binding } from '../analysis/bindings';
import { planFile } from '../compile';
import { jsxFactoriesOf } from '../compile/jsx';
import { sourceOf, type Parsed } from '../compile/standalone';
import type { Modules } from '../modules';
import type { Settings } from '../options/settings';
import type { Plan } from '../plan';
import { featuresOf } from '../plan/facts';
import { importsIn, specifierOf } from '../project/imports';
import { sweepFor } from '../prune';
import { pruneBranches } from '../prune/branches';
import { Exits } from '../prune/exits';
import type { Facts } from '../prune/facts';
import { removeUnused } from '../prune/unused';
import { References } from '../references';
import { inlineDefines } from '../transforms/define';
import { foldFlags } from '../transforms/flags';
import { cached, groupBy } from '../tree/collections';
import { Editor } from '../tree/editor';
import { addAncestry, closest, sitesIn, walk, type Site } from '../tree/site';
import { isCall, isFunction } from '../tree/syntax';
import { findPassedOn, type PassedOn } from './passed-on';

/** The features that switch each node off. */
type Blame = Map<Site, Set<string>>;

export interface DeadCode {
  readonly branches: Blame;
  /** Every node of those branches, and of the declarations that only they used. */
  readonly nodes: Blame;
  /** The nodes of the declarations that only those used, and that `prune` must keep for what they may run. */
  readonly leftBehind: Blame;
  /** The modules that the folded file still loads, with and without what is left behind. */
  readonly imports: Record<'folded' | 'withoutLeftovers', ReadonlySet<string>>;
  readonly passedOn: readonly PassedOn[];
}

/** The features for which `prune` dropped this side of a test. */
function droppedBy(facts: Facts, { node, key, parent }: Site): readonly string[] {
  const outer = parent?.node;
  if (node.type === 'SwitchCase' && outer?.type === 'SwitchStatement')
    return featuresOf([outer.discriminant, node.test ?? node].map((test) => facts.noted(test)?.fact));
  const operator = outer?.type === 'LogicalExpression' ? outer.operator : undefined;
  const test =
    outer?.type === 'LogicalExpression' ? outer.left : outer && 'test' in outer ? outer.test : undefined;
  const fact = test && outer?.type !== 'SwitchCase' ? facts.noted(test)?.fact : undefined;
  if (!fact || !/^(consequent|alternate|body|update|right)$/.test(key)) return [];
  const runsIf = key !== 'alternate' && (operator ?? '&&') === '&&';
  const isTaken = operator === '??' ? fact.known?.value == null && !fact.truthy : fact.truthy === runsIf;
  return isTaken ? [] : (fact.features ?? []);
}

/** The gate to which an attribute, a child or an argument would belong. */
const gateOf = ({ key, parent }: Site): Node | undefined =>
  (key === 'attributes' || key === 'properties'
    ? parent?.parent
    : /^(children|arguments)$/.test(key)
      ? parent
      : undefined
  )?.node;

function findBranches(
  plan: Plan,
  facts: Facts,
  sites: readonly Site[],
  isDead: (site: Site) => boolean,
): Blame {
  const decided = new Set([...facts.editor.predecessors.values()].flat());
  const reads = new Set(plan.flagUses.map(({ node }) => node));
  /** Of the other uses, a gate's name is the only kind that leaves no value in its place. */
  const names = new Map(
    plan.findings.flatMap((each) =>
      each.kind === 'feature' && !each.through && !reads.has(each.node) && !decided.has(each.node)
        ? [[each.node, each.name] as const]
        : [],
    ),
  );
  const gates = new Map<Node | undefined, readonly string[]>();
  /** The parts of gates that name or test a flag, and so are no side. */
  const deciders = new Set<Node>();
  for (const site of sites) {
    const { node } = site;
    const name = names.get(node);
    const test =
      node.type === 'JSXAttribute' &&
      plan.gates.has(gateOf(site) ?? node) &&
      node.value?.type === 'JSXExpressionContainer' &&
      node.value.expression;
    const features = name ? [name] : test ? featuresOf([facts.noted(test)?.fact]) : [];
    const part = features.length > 0 ? closest(site, (each) => gateOf(each) !== undefined) : undefined;
    if (!part || gates.has(gateOf(part))) continue;
    gates.set(gateOf(part), features);
    addAncestry(deciders, site);
  }

  const branches: Blame = new Map();
  /** For each block, the features after whose test it always returns, as in `if (!flag) return`. */
  const ended = new Map<Site | undefined, { readonly end: number; readonly features: readonly string[] }>();
  for (const site of sites) {
    const { node, parent } = site;
    const fact =
      node.type === 'IfStatement' || node.type === 'SwitchStatement'
        ? facts.noted('test' in node ? node.test : node.discriminant)?.fact
        : undefined;
    const taken = !fact
      ? []
      : node.type === 'IfStatement'
        ? [(fact.truthy ? node.consequent : node.alternate) ?? []].flat()
        : node.type === 'SwitchStatement'
          ? node.cases.flatMap(({ consequent }) => consequent).filter(({ type }) => type !== 'BreakStatement')
          : [];
    if (new Exits().ofList(taken))
      for (let block = parent; block && !isFunction(block.node); block = block.parent)
        cached(ended, block, () => ({ end: node.end ?? 0, features: fact?.features ?? [] }));
    if (!isDead(site)) continue;
    const exit = ended.get(parent);
    const features = [
      ...droppedBy(facts, site),
      ...((!deciders.has(node) && gateOf(site) && gates.get(gateOf(site))) || []),
      ...(exit && (node.start ?? 0) >= exit.end && node.type !== 'FunctionDeclaration' ? exit.features : []),
    ];
    if (features.length > 0 && !(node.type === 'JSXText' && !node.value.trim()))
      branches.set(site, new Set(features));
  }
  return branches;
}

export function deadCodeOf(parsed: Parsed, settings: Settings, modules: Modules): DeadCode {
  const { program } = parsed.ast;
  const source = sourceOf(parsed, settings, modules);
  const { t } = source;
  const plan = planFile(source, program, [foldFlags, inlineDefines]);
  const { references: before } = plan;
  const sites = sitesIn(t, program);
  const editor = new Editor(t, program);
  plan.apply(editor);
  const { facts, placeholders } = pruneBranches(editor, plan);

  const context = { prune: settings.prune, jsxFactories: () => jsxFactoriesOf(source, []) };
  /** Removes the declarations that lost their last use, and gives what is then left of the file. */
  function sweep(assumesPure: boolean): { live: Set<Node>; imports: Set<string> } {
    const isAssumedPure = (node: Node): boolean =>
      assumesPure && (isCall(node) || node.type === 'NewExpression');
    const after = new References(t, program, { ...before.surroundings, isAssumedPure });
    const rules = sweepFor(before, after, placeholders, context);
    const mayRemove = (binding: Binding): boolean =>
      rules.mayRemove(binding) && !(assumesPure && binding.scope.parent);
    removeUnused(editor, after, { ...rules, mayRemove });
    const [left, live] = [new Set<Node>(), new Set<Node>()];
    walk(t, program, (node) => void left.add(node));
    for (const site of sites)
      if (left.has(site.node) && !placeholders.has(site.node)) addAncestry(live, site);
    const loaded = [...importsIn(parsed).named].filter(([, { isRuntime }]) => isRuntime);
    return { live, imports: new Set(loaded.map(([specifier]) => specifier)) };
  }
  const folded = sweep(false);
  const branches = findBranches(plan, facts, sites, ({ node }) => !folded.live.has(node));
  const passedOn = findPassedOn(plan, facts, sites);
  const stripped = sweep(true);

  const children = groupBy(sites, ({ parent }) => parent);
  const siteOf = new Map(sites.map((site) => [site.node, site]));
  const blame: Blame = new Map();
  function spread(site: Site | undefined, feature: string): void {
    if (!site || stripped.live.has(site.node) || blame.get(site)?.has(feature)) return;
    cached(blame, site, () => new Set()).add(feature);
    const id = before.scan.references.get(site.node)?.binding?.id;
    if (id && editor.undeclared.has(id.node)) {
      const declaration = closest(siteOf.get(id.node), ({ node }) => /Declarat(ion|or)$/.test(node.type));
      // An import may stay for its other names.
      if (declaration && specifierOf(declaration.node) !== undefined)
        cached(blame, declaration, () => new Set()).add(feature);
      else spread(declaration, feature);
    }
    for (const child of children.get(site) ?? []) spread(child, feature);
  }
  for (const [site, features] of branches) for (const feature of features) spread(site, feature);

  const parts = groupBy(blame, ([{ node }]) => folded.live.has(node) && specifierOf(node) === undefined);
  const isNested = (site: Site, features: Set<string>): boolean =>
    !!closest(site.parent, (outer) => [...features].every((name) => branches.get(outer)?.has(name)));
  return {
    branches: new Map([...branches].filter(([site, features]) => !isNested(site, features))),
    nodes: new Map(parts.get(false)),
    leftBehind: new Map(parts.get(true)),
    imports: { folded: folded.imports, withoutLeftovers: stripped.imports },
    passedOn: passedOn,
  };
}
