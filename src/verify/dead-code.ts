// What the switched-off features make dead in one source, by the decisions of `prune`.
import type { File, Node } from '@babel/types';
import { applyPlan, planFile } from '../compile';
import { jsxFactoriesOf } from '../compile/jsx';
import { print, sourceOf, TOOLS } from '../compile/standalone';
import { Modules } from '../modules';
import { stateIn } from '../options/features';
import { withStates, type Settings } from '../options/settings';
import { ignoredLinesOf } from '../plan';
import { textOf } from '../print';
import { specifierOf } from '../project/imports';
import { ProjectFile } from '../project/project-file';
import { inlineDefines } from '../transforms/define';
import { foldFlags } from '../transforms/flags';
import { addAncestry, closest, sitesIn, type Site } from '../tree/site';
import { piecesOf, writtenTextOf } from './texts';

/** A dead piece of the source, and the features that make it dead. */
export type Dead<V> = V & { readonly offset: number; readonly features: readonly string[] };

export interface DeadCode {
  /** The source without it. */
  readonly text: string;
  readonly texts: readonly Dead<{ readonly text: string }>[];
  readonly branches: readonly Dead<{ readonly end: number }>[];
  readonly imports: readonly Dead<{ readonly specifier: string }>[];
}

/** A feature that is decided and not enabled has a side that must not ship. */
export const switchedOffIn = ({ features, mode }: Settings): string[] =>
  [...(features ?? [])]
    .filter(([, feature]) => stateIn(feature, mode) !== 'enabled' && stateIn(feature, mode) !== 'dynamic')
    .map(([name]) => name);

const narrowed = new WeakMap<Settings, Map<string, Settings>>();

/** The settings under which these features alone are decided. */
function deciding(settings: Settings, names: readonly string[]): Settings {
  const known = narrowed.get(settings) ?? new Map<string, Settings>();
  narrowed.set(settings, known);
  const key = JSON.stringify(names);
  if (!known.has(key))
    known.set(key, {
      ...withStates(settings, (name, state) => (names.includes(name) ? state : 'dynamic')),
      defines: settings.defines.filter(
        ({ flags }) => flags.length > 0 && flags.every((name) => names.includes(name)),
      ),
    });
  return known.get(key)!;
}

interface Folded {
  readonly used: string[];
  readonly dead: Site[];
  readonly text: () => string;
  readonly isIgnored: (node: Node) => boolean;
}

function fold(subject: ProjectFile, settings: Settings, modules: Modules): Folded {
  const parsed = {
    filename: subject.file,
    code: subject.original,
    ast: subject.parseWhole(subject.original),
  };
  const source = sourceOf(parsed, settings, modules);
  const plan = planFile(source, parsed.ast.program, [foldFlags, inlineDefines]);
  const used = plan.findings.flatMap((each) => (each.kind === 'feature' && !each.isLeft ? each.name : []));
  const isIgnored = (node: Node): boolean => plan.isIgnored(node);
  if (plan.isEmpty) return { used, dead: [], text: () => subject.original, isIgnored };
  const before = sitesIn(TOOLS.t, parsed.ast.program);
  const editor = applyPlan(plan, () => jsxFactoriesOf(source, []));
  const after = new Set(sitesIn(TOOLS.t, parsed.ast.program).map(({ node }) => node));
  const live = new Set<Node>();
  for (const site of before) if (after.has(site.node)) addAncestry(live, site);
  return {
    used,
    dead: before.filter(({ node }) => !live.has(node)),
    text: () => textOf(print(editor, parsed)),
    isIgnored,
  };
}

function isBranch({ node, key, parent }: Site): boolean {
  if (node.type.endsWith('Statement') || /^(SwitchCase|ConditionalExpression|JSXElement)$/.test(node.type))
    return true;
  const isSide =
    key === 'consequent' ||
    key === 'alternate' ||
    (key === 'right' && parent!.node.type === 'LogicalExpression');
  return isSide && node.type !== 'BooleanLiteral';
}

const idOf = ({ start, end }: Node): string => `${start} ${end}`;

export function deadCodeOf(subject: ProjectFile, settings: Settings, modules: Modules): DeadCode {
  const names = switchedOffIn(settings);
  const { used, dead, text, isIgnored } = fold(subject, deciding(settings, names), modules);
  const own = [...new Set(used)];
  // Code that needs several features to be off, as after `a || b`, is laid to all that the file uses.
  const alone = (own.length > 1 && dead.length > 0 ? own : []).map((name) => ({
    name,
    ids: new Set(fold(subject, deciding(settings, [name]), modules).dead.map(({ node }) => idOf(node))),
  }));
  const describe = <V>(node: Node, more: V): Dead<V> => {
    const causes = alone.filter(({ ids }) => ids.has(idOf(node))).map(({ name }) => name);
    return { ...more, offset: node.start!, features: causes.length > 0 ? causes : own };
  };
  const branches: Node[] = [];
  const deadNodes = new Set(dead.map(({ node }) => node));
  for (const site of dead) {
    const isInDeclaration = closest(
      site,
      ({ node }) => node.type.endsWith('Declaration') && deadNodes.has(node),
    );
    if (site.node.start! >= (branches.at(-1)?.end ?? 0) && isBranch(site) && !isInDeclaration)
      branches.push(site.node);
  }
  return {
    text: text(),
    branches: branches.map((node) => describe(node, { end: node.end! })),
    imports: dead.flatMap(({ node }) =>
      specifierOf(node) === undefined ? [] : describe(node, { specifier: specifierOf(node)! }),
    ),
    texts: dead.flatMap((site) =>
      isIgnored(site.node) ? [] : textsAt(site).map((each) => describe(site.node, { text: each })),
    ),
  };
}

/** Neither a type nor a module's path reaches the build. */
const textsAt = ({ node, parent }: Site): string[] =>
  parent && parent.node.type !== 'TSLiteralType' && specifierOf(parent.node) === undefined
    ? piecesOf(writtenTextOf(node) ?? '')
    : [];

/** The texts of a whole file. With `skipsIgnored`, not those under `flagfold-ignore-next-line`. */
export function textsOf(ast: File, skipsIgnored = false): { text: string; offset: number }[] {
  const ignored = ignoredLinesOf(skipsIgnored ? ast.comments : []);
  return sitesIn(TOOLS.t, ast.program)
    .filter(({ node }) => !ignored.has(node.loc?.start.line ?? 0))
    .flatMap((site) => textsAt(site).map((text) => ({ text, offset: site.node.start! })));
}
