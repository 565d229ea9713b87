// import { isNew } from './state';  isNew  ->  false
import type { Place } from '../../ast/place';
import { asFact, type Shape } from '../../ast/shapes';
import {
  forwardsValue,
  isCall,
  isCallee,
  isWriteTarget,
  memberOn,
  staticKey,
  withWrappers,
} from '../../ast/syntax';
import { literal } from '../../ast/values';
import { findReceiver } from '../../engine/analysis/destinations';
import { isPure } from '../../engine/analysis/effects';
import { extendOrigin, type Origin } from '../../engine/analysis/origins';
import { agreedOn, type Route } from '../../engine/modules';
import type { Plan } from '../../engine/plan';
import { factsIn, featuresOf, memberAt, withoutMutated, withoutSafeCalls } from '../../engine/plan/facts';
import { showsWord } from '../../engine/references/follower';
import { CALL } from '../../options/patterns';
import { groupBy } from '../../util/collections';
import { quote } from '../../util/quoting';
import { IN_MACRO } from './obstacles';

interface ImportedShape {
  readonly shape: Shape;
  /** The exports by which it has come, nearest first, each with the keys from that export to the value. */
  readonly through: readonly {
    readonly file: string;
    readonly name: string;
    readonly keys: readonly string[];
  }[];
}

/** What the flags decide about an import, where it leads through a followed file. */
export function findImportedShape(
  { references, source: { followed } }: Plan,
  origin: Origin,
): ImportedShape | undefined {
  const { follower } = references.surroundings;
  if (!follower || !followed || references.isOverwritten(origin)) return undefined;
  const find = ({ hops }: Route): ImportedShape | undefined => {
    const through: ImportedShape['through'][number][] = [];
    let found: Shape | undefined;
    for (const { specifier, file, path } of hops) {
      const [name, ...keys] = path;
      // With an empty path it is the module's namespace, and not its default export.
      if (specifier === undefined || file === undefined || name === undefined) continue;
      if (path.includes(CALL)) break;
      const shape = memberAt(followed.shapesOf(file)?.get(name), keys);
      if (shape) through.push({ file, name, keys });
      found ??= shape;
    }
    return found && { shape: found, through };
  };
  const describe = ({ shape }: ImportedShape): string =>
    JSON.stringify(shape, (_, value: unknown) => (value instanceof Map ? [...value] : value));
  const route = follower.routeOf(origin);
  return route.others ? agreedOn(route, find, describe) : find(route);
}

/** The keys that code takes from an expression at once, as a member or in a pattern. */
function keysReadAt(place: Place): (string | undefined)[] | undefined {
  const [member, pattern] = [memberOn(place), findReceiver(place)];
  if (member) return [staticKey(member.node)];
  return pattern?.type === 'ObjectPattern'
    ? pattern.properties.map((item) => (item.type === 'ObjectProperty' ? staticKey(item) : undefined))
    : undefined;
}

/** Follows members and calls from a read, as far as their shapes are known. `isInert`: none of them does anything. */
function endOfChain(
  plan: Plan,
  place: Place,
  shape: Shape,
  isInert = true,
): { end: Place; shape: Shape; isInert: boolean } | undefined {
  const member = memberOn(place);
  const part = member && memberAt(shape, [staticKey(member.node)]);
  if (part) return endOfChain(plan, member, part, isInert);
  // Compiled to CommonJS, a call is `(0, state.isNew)()`.
  const callee = forwardsValue(place)?.node.type === 'SequenceExpression' ? forwardsValue(place)! : place;
  const call = withWrappers(callee).parent;
  if (shape.kind === 'function' && isCall(call.node) && isCallee(callee)) {
    const isCallInert =
      isInert &&
      shape.isInert &&
      [call.node.callee, ...call.node.arguments].every(
        (each, index) => (index === 0 && callee === place) || isPure(plan.references, each),
      );
    return endOfChain(plan, call, shape.returns, isCallInert);
  }
  return shape.features || (shape.kind === 'object' && !member) ? { end: place, shape, isInert } : undefined;
}

/** What this file leaves unchanged of an import. Other importers would still fold what it changes, so each change is reported. */
function unchangedPartOf(plan: Plan, origin: Origin, { shape, through }: ImportedShape): Shape {
  const depth = origin.path.length - through[0]!.keys.length;
  const mutations = withoutSafeCalls(shape, plan.references.mutationsOfImport(origin, depth));
  for (const mutation of mutations) {
    const kept = factsIn(withoutMutated(shape, [mutation]));
    const [feature] = featuresOf(factsIn(shape).filter((fact) => !kept.includes(fact)));
    if (feature === undefined) continue;
    for (const { file, name, keys } of through)
      plan.source.followed!.onMutation?.(file, [name, ...keys, ...mutation.keys]);
    const { node } = mutation.place;
    if (plan.isIgnored(node) || plan.findings.some((each) => each.kind === 'problem' && each.node === node))
      continue;
    const isWrite = mutation.kind === 'write';
    const message = `This ${isWrite ? 'changes' : 'lets other code change'} an import that ${quote(feature)} decides, and other files fold it as it was exported. ${isWrite ? 'Remove the write' : 'Export it with Object.freeze, pass a copy'}, or make the feature dynamic.`;
    plan.report({ node, rule: 'flag-write', severity: isWrite ? 'warn' : 'note', message });
  }
  return withoutMutated(shape, mutations);
}

function foldReads(
  plan: Plan,
  places: readonly Place[],
  known: Shape,
  through: ImportedShape['through'],
): void {
  for (const place of places) {
    const chain = endOfChain(plan, place, known);
    if (!chain) continue;
    const { end, shape, isInert } = chain;
    const fact = asFact(shape);
    const keys = fact ? undefined : keysReadAt(end);
    const parts =
      keys && !keys.includes(undefined) ? keys.flatMap((key) => memberAt(shape, [key]) ?? []) : [shape];
    const isOurs = plan.claim(end.node);
    const features = featuresOf(parts.flatMap(factsIn));
    const isInMacro = plan.macroInputs.has(place.node);
    for (const name of features)
      plan.findings.push({
        kind: 'feature',
        node: place.node,
        name,
        through,
        isLeft: isInMacro || plan.isIgnored(end.node),
      });
    if (!isOurs || features.length === 0) continue;
    if (isInMacro) {
      plan.report({ node: place.node, severity: 'warn', ...IN_MACRO });
      continue;
    }
    const isInlined =
      fact?.kind === 'literal' && isInert && !isWriteTarget(end) && plan.policy.inlinesValue(fact);
    if (isInlined) plan.replace(end, () => plan.decide(literal(plan.t, fact.value), features));
    else if (plan.settings.prune) plan.shapes.set(place, known);
  }
}

export function foldImports(plan: Plan): void {
  const { scan, origins } = plan.references;
  const words = plan.source.followed?.words;
  if (!words?.size) return;
  const list = [...words];
  const consider = (origin: Origin, places: readonly Place[]): void => {
    const name = origin.path.at(-1);
    const isNamed =
      name === 'default'
        ? showsWord(origin, list) || NAMES_NO_FILE.test(origin.module!)
        : words.has(name ?? '');
    const readsWord = places.some((place) => keysReadAt(place)?.some((key) => words.has(key ?? '')));
    const imported =
      (isNamed || readsWord) && name !== undefined && places.length > 0
        ? findImportedShape(plan, origin)
        : undefined;
    if (imported) return foldReads(plan, places, unchangedPartOf(plan, origin, imported), imported.through);
    // It may be a namespace, as after `import * as F` or `export * as F`.
    const members = name === undefined || readsWord ? places.flatMap((place) => memberOn(place) ?? []) : [];
    for (const [key, reads] of groupBy(members, ({ node }) => staticKey(node)))
      if (key !== undefined) consider(extendOrigin(origin, [key]), reads);
  };
  for (const binding of scan.bindings) {
    const origin = origins.ofBinding(binding);
    // What is taken from another variable is for `prune` to carry, unless that variable is a whole module.
    if (origin?.module === undefined || origin.aliases.slice(0, -1).some(({ depth }) => depth > 0)) continue;
    const places = binding.references.filter(({ role }) => role === 'read').map(({ place }): Place => place);
    consider(origin, places);
  }
}

const NAMES_NO_FILE = /^[./]*(index(\.\w+)?)?$/;
