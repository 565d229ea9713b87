// Where a folded flag's value goes to code that flagfold does not follow. The branches that it decides there stay.
import type { Node } from '@babel/types';
import type { Place } from '../../ast/place';
import { asFact, fieldsIn, isObject, type Shape } from '../../ast/shapes';
import { isCall, isCallee, itemName, memberOn, staticKey, unwrap, withWrappers } from '../../ast/syntax';
import type { Binding } from '../../engine/analysis/bindings';
import { findDestinations, functionAround, type Destination } from '../../engine/analysis/destinations';
import type { Plan } from '../../engine/plan';
import { UNKNOWN_SHAPE } from '../../engine/plan/facts';
import { isValued } from '../../options/features';
import { CALL } from '../../options/patterns';
import type { Facts } from '../../prune/facts';
import { memoisedBy } from '../../prune/react';
import { exportShapesOf } from '../../prune/shapes';
import { quote } from '../../util/quoting';

export interface PassedOn {
  readonly node: Node;
  /** The read of the flag. */
  readonly from: Node;
  readonly feature: string;
  /** Where the value goes, and the fix. */
  readonly message: string;
}

/** The members and calls that lead from a value to the flag in it: `['()', 'isOn']` for the hook `() => ({ isOn })`. */
type StepsToFlag = readonly string[];

const shapeEntries = (shape: Shape): [string, Shape][] =>
  shape.kind === 'function' ? [[CALL, shape.returns]] : [...fieldsIn(shape)];

/** `places` are from before the fold, and `facts` from after it. */
export function findPassedOn(plan: Plan, facts: Facts, places: readonly Place[]): PassedOn[] {
  const { references, settings, source } = plan;
  const { scan } = references;
  const successors = new Map(
    [...facts.editor.predecessors].flatMap(([node, olds]) => olds.map((old) => [old, node] as const)),
  );
  const shapeAt = (node: Node): Shape | undefined =>
    facts.noted(successors.get(node) ?? node) ?? facts.noted(node);
  const found: PassedOn[] = [];
  let exports: Shape[] | undefined;

  /** After `flag ? 'a' : 'b'`, the text is no longer the flag's value. */
  const pathsIn = (shape: Shape, feature: string): StepsToFlag[] => {
    const entry = settings.features?.get(feature);
    const isValue =
      !isObject(shape) &&
      (shape.kind !== 'literal' || typeof shape.value === 'boolean' || (entry && isValued(entry)));
    const inner = shapeEntries(shape).flatMap(([step, part]) =>
      pathsIn(part, feature).map((path) => [step, ...path]),
    );
    return shape.features?.includes(feature) && isValue ? [[], ...inner] : inner;
  };

  function follow(start: Place, feature: string, steps: StepsToFlag): void {
    const seen = new Set<string>();
    const report = ({ node }: Place, where: string, fix = 'Test the flag where it is needed'): void =>
      void found.push({
        node,
        from: start.node,
        feature,
        message: `Its value is ${where}. ${fix}, or put "// flagfold-ignore-next-line passed-on" above.`,
      });
    const visitReads = ({ references: uses, escapes, id }: Binding, path: StepsToFlag): void => {
      if (escapes) checkExport(id, path);
      for (const { place } of uses) visit(place, path);
    };
    const checkExport = (place: Place, path: StepsToFlag): void => {
      if (!settings.followed.files.has(source.filename ?? ''))
        return report(place, 'exported', 'Add this file to "followExports"');
      exports ??= [...exportShapesOf(facts).values()];
      if (!exports.some((shape) => pathsIn(shape, feature).some((other) => other.join() === path.join())))
        report(place, 'exported in a form that importers cannot fold');
    };
    /** The flag comes out of its object or function here, and `prune` must have known it. */
    const takeOut = (place: Place, path: StepsToFlag): void =>
      path.length === 0 && !shapeAt(place.node)
        ? report(place, 'read here, where it is not known')
        : visit(place, path);

    function visit(place: Place, path: StepsToFlag): void {
      const id = `${place.node.start} ${place.node.end} ${path.join()}`;
      if (seen.has(id)) return;
      seen.add(id);
      // `dynamic || flag` is no longer decided, and `flag && <New />` is rendered or not.
      const passes = ({ kind, place: { parent } }: { kind: string; place: Place }): boolean =>
        kind !== 'chosen' ||
        path.length > 0 ||
        (!!parent && !!asFact(shapeAt(parent.node)) && !isMarkup(parent.node));
      for (const destination of findDestinations(scan, place, passes)) arrive(destination, path);
    }

    function arrive(to: Destination, path: StepsToFlag): void {
      const { place } = to;
      const parent = place.parent ?? place;
      const [step, ...rest] = path;
      if (plan.gates.has(to.kind === 'prop' ? to.element : parent.node)) return;
      switch (to.kind) {
        case 'tested':
        case 'compared':
          if (step === undefined && /^(Unary|Binary|Call)Expression$/.test(parent.node.type))
            takeOut(parent, []);
          return;
        case 'member':
          if (step !== undefined && (to.key ?? step) === step) takeOut(parent, rest);
          return;
        case 'called':
          return step === CALL ? takeOut(parent, rest) : undefined;
        case 'destructured':
          for (const item of to.pattern.type === 'ObjectPattern' ? to.pattern.properties : []) {
            if (item.type === 'ObjectProperty' && staticKey(item) !== step) continue;
            const target = item.type === 'ObjectProperty' ? item.value : item;
            const binding = scan.declarations.get(target.type === 'AssignmentPattern' ? target.left : target);
            if (binding && facts.variables.has(binding)) visitReads(binding, rest);
            else report(place, 'read here, where it is not known');
          }
          return;
        case 'property': {
          const key = itemName(parent.node);
          if (key !== undefined && parent.parent) return visit(parent.parent, [key, ...path]);
          const isHarmless = (step === undefined && to.only) || isDependencyList(references, parent);
          return isHarmless ? undefined : report(place, 'put in a list or a table');
        }
        case 'returned': {
          const fn = functionAround(place) ?? place;
          const binding =
            fn.node.type === 'FunctionDeclaration' && fn.node.id && scan.declarations.get(fn.node.id);
          if (binding) return visitReads(binding, [CALL, ...path]);
          if (fn.node.type === 'ObjectMethod' && fn.parent)
            return visit(fn.parent, [staticKey(fn.node) ?? '', CALL, ...path]);
          return fn.node.type.startsWith('Class')
            ? report(place, "a method's result")
            : visit(fn, [CALL, ...path]);
        }
        case 'argument': {
          const memoised = memoisedBy(references, parent.node);
          if (memoised) return visit(parent, memoised.isCalled ? rest : path);
          return report(place, step === CALL ? "a callback's result" : 'an argument');
        }
        case 'exported':
          return checkExport(place, path);
        case 'prop':
          return report(place, `the prop ${quote(to.name ?? '')}`);
        case 'assigned':
          return report(place, 'kept in a field or a variable that may change');
        case 'spread':
        case 'child':
          return step === undefined ? undefined : report(place, 'passed on');
        case 'operand':
        case 'other':
          return report(place, 'passed on');
      }
    }
    visit(start, steps);
  }

  const readsByName = new Map(
    plan.flagUses.map(({ node, reads }) => [node, reads.map(({ place }) => place)]),
  );
  const placeOf = new Map(places.map((place) => [place.node, place]));
  for (const finding of plan.findings) {
    if (finding.kind !== 'feature' || finding.isLeft) continue;
    for (const read of readsByName.get(finding.node) ?? [placeOf.get(finding.node) ?? []].flat()) {
      // The fold may have replaced a whole chain, as in `show.cart` or `useCart().isOn`.
      let start: Place = read;
      for (
        let link: Place | undefined = read;
        link;
        link = isCallee(link) ? withWrappers(link).parent : memberOn(link)
      )
        if (shapeAt(link.node)) start = link;
      for (const path of pathsIn(shapeAt(start.node) ?? UNKNOWN_SHAPE, finding.name))
        follow(start, finding.name, path);
    }
  }
  return found;
}

const isMarkup = (node: Node): boolean =>
  node.type === 'LogicalExpression' && unwrap(node.right).type.startsWith('JSX');

/** React only compares the items of a hook's last argument. */
const isDependencyList = ({ origins }: Plan['references'], { key, parent }: Place): boolean =>
  key === 'arguments' &&
  !!parent &&
  isCall(parent.node) &&
  /^p?react\b/.test(origins.of(parent.node.callee)?.module ?? '');
