// Where a folded flag's value goes to code that flagfold does not follow. The branches that it decides there stay.
import type { Node } from '@babel/types';
import { hasType, isJsxElement } from '../../ast/node-types';
import type { Place } from '../../ast/place';
import { asFact, fieldsIn, isObject, type Shape } from '../../ast/shapes';
import { isCall, isCallee, itemName, memberOn, staticKey, unwrap, withWrappers } from '../../ast/syntax';
import type { Binding, Scan } from '../../engine/analysis/bindings';
import { findDestinations, functionAround, type Destination } from '../../engine/analysis/destinations';
import type { Plan } from '../../engine/plan';
import { UNKNOWN_SHAPE } from '../../engine/plan/facts';
import { isValued } from '../../options/features';
import { CALL } from '../../options/patterns';
import type { Facts } from '../../prune/facts';
import { memoisedBy } from '../../prune/react';
import { exportShapesOf } from '../../prune/shapes';
import { quote } from '../../util/quoting';
import { COMPONENT } from '../project/components';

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

/** What the fold of one file knows about its flags' values. */
class FoldedValues {
  private readonly successors: Map<Node, Node>;
  private exports: Shape[] | undefined;

  constructor(
    readonly plan: Plan,
    readonly facts: Facts,
  ) {
    this.successors = new Map(
      [...facts.editor.predecessors].flatMap(([node, olds]) => olds.map((old) => [old, node] as const)),
    );
  }

  shapeAt(node: Node): Shape | undefined {
    return this.facts.noted(this.successors.get(node) ?? node) ?? this.facts.noted(node);
  }

  /** After `flag ? 'a' : 'b'`, the text is no longer the flag's value. */
  stepsIn(shape: Shape, feature: string): StepsToFlag[] {
    const entry = this.plan.settings.features?.get(feature);
    const isValue =
      !isObject(shape) &&
      (shape.kind !== 'literal' || typeof shape.value === 'boolean' || (entry && isValued(entry)));
    const inner = shapeEntries(shape).flatMap(([step, part]) =>
      this.stepsIn(part, feature).map((path) => [step, ...path]),
    );
    return shape.features?.includes(feature) && isValue ? [[], ...inner] : inner;
  }

  /** Whether importers can fold the flag at these steps of an export. */
  isFoldableExport(feature: string, path: StepsToFlag): boolean {
    this.exports ??= [...exportShapesOf(this.facts).values()];
    return this.exports.some((shape) =>
      this.stepsIn(shape, feature).some((other) => other.join() === path.join()),
    );
  }

  /** The fold may have replaced a whole chain that starts at a read, as in `show.cart` or `useCart().isOn`. */
  foldedChainAt(read: Place): Place {
    let chain = read;
    for (
      let link: Place | undefined = read;
      link;
      link = isCallee(link) ? withWrappers(link).parent : memberOn(link)
    )
      if (this.shapeAt(link.node)) chain = link;
    return chain;
  }
}

const UNKNOWN_READ = 'read here, where it is not known';

/** Follows the value of one read of a flag. */
class ValueTrail {
  readonly found: PassedOn[] = [];
  private readonly seen = new Set<string>();
  private readonly scan: Scan;

  constructor(
    private readonly values: FoldedValues,
    private readonly feature: string,
    private readonly from: Node,
  ) {
    this.scan = values.plan.references.scan;
  }

  visit(place: Place, path: StepsToFlag): void {
    const id = `${place.node.start} ${place.node.end} ${path.join()}`;
    if (this.seen.has(id)) return;
    this.seen.add(id);
    // `dynamic || flag` is no longer decided, and `flag && <New />` is rendered or not.
    const passes = ({ kind, place: { parent } }: { kind: string; place: Place }): boolean =>
      kind !== 'chosen' ||
      path.length > 0 ||
      (!!parent && !!asFact(this.values.shapeAt(parent.node)) && !isMarkup(parent.node));
    for (const destination of findDestinations(this.scan, place, passes)) this.arrive(destination, path);
  }

  private arrive(to: Destination, path: StepsToFlag): void {
    const { gates, references } = this.values.plan;
    const { place } = to;
    const { parent } = place;
    const [step, ...rest] = path;
    if (gates.has(to.kind === 'prop' ? to.element : parent.node)) return;
    switch (to.kind) {
      case 'tested':
      case 'compared':
        if (
          step === undefined &&
          hasType(parent.node, 'UnaryExpression', 'BinaryExpression', 'CallExpression')
        )
          this.takeOut(parent, []);
        return;
      case 'member':
        if (step !== undefined && (to.key ?? step) === step) this.takeOut(parent, rest);
        return;
      case 'called':
        if (step === CALL) this.takeOut(parent, rest);
        return;
      case 'destructured':
        return this.destructure(place, to.pattern, path);
      case 'property': {
        const key = itemName(parent.node);
        if (key !== undefined && parent.parent) return this.visit(parent.parent, [key, ...path]);
        const isHarmless = (step === undefined && to.only) || isDependencyList(references, parent);
        if (!isHarmless) this.report(place, 'put in a list or a table');
        return;
      }
      case 'returned':
        return this.visitCallers(place, [CALL, ...path]);
      case 'argument': {
        const memoised = memoisedBy(references, parent.node);
        if (memoised) return this.visit(parent, memoised.isCalled ? rest : path);
        return this.report(place, step === CALL ? "a callback's result" : 'an argument');
      }
      case 'exported':
        return this.checkExport(place, path);
      case 'prop':
        return this.report(place, `the prop ${quote(to.name ?? '')}`);
      case 'assigned':
        return this.report(place, 'kept in a field or a variable that may change');
      case 'spread':
      case 'child':
        if (step !== undefined) this.report(place, 'passed on');
        return;
      case 'operand':
      case 'other':
        return this.report(place, 'passed on');
    }
  }

  /** The flag comes out of its object or function here, and `prune` must have known it. */
  private takeOut(place: Place, path: StepsToFlag): void {
    if (path.length === 0 && !this.values.shapeAt(place.node)) this.report(place, UNKNOWN_READ);
    else this.visit(place, path);
  }

  private destructure(place: Place, pattern: Node, [step, ...rest]: StepsToFlag): void {
    for (const item of pattern.type === 'ObjectPattern' ? pattern.properties : []) {
      if (item.type === 'ObjectProperty' && staticKey(item) !== step) continue;
      const target = item.type === 'ObjectProperty' ? item.value : item;
      const binding = this.scan.declarations.get(target.type === 'AssignmentPattern' ? target.left : target);
      if (binding && this.values.facts.variables.has(binding)) this.visitReads(binding, rest);
      else this.report(place, UNKNOWN_READ);
    }
  }

  private visitCallers(result: Place, path: StepsToFlag): void {
    const fn = functionAround(result) ?? result;
    const { node, parent } = fn;
    const binding = node.type === 'FunctionDeclaration' && node.id && this.scan.declarations.get(node.id);
    if (binding) this.visitReads(binding, path);
    else if (node.type === 'ObjectMethod' && parent) this.visit(parent, [staticKey(node) ?? '', ...path]);
    else if (hasType(node, 'ClassMethod', 'ClassPrivateMethod')) this.report(result, "a method's result");
    else this.visit(fn, path);
  }

  private visitReads({ references, escapes, id }: Binding, path: StepsToFlag): void {
    if (escapes) this.checkExport(id, path);
    for (const { place } of references) this.visit(place, path);
  }

  private checkExport(place: Place, path: StepsToFlag): void {
    const { settings, source } = this.values.plan;
    const { filename = '' } = source;
    if (!this.values.isFoldableExport(this.feature, path))
      this.report(place, 'exported in a form that importers cannot fold');
    else if (COMPONENT.test(filename))
      this.report(
        place,
        'exported by a component',
        'Move the export to a script, and add that to "followExports"',
      );
    else if (!settings.followed.files.has(filename))
      this.report(place, 'exported', 'Add this file to "followExports"');
  }

  private report({ node }: Place, where: string, fix = 'Test the flag where it is needed'): void {
    const message = `Its value is ${where}. ${fix}, or put the comment "flagfold-ignore-next-line passed-on" above.`;
    this.found.push({ node, from: this.from, feature: this.feature, message });
  }
}

/** `places` are from before the fold, and `facts` from after it. */
export function findPassedOn(plan: Plan, facts: Facts, places: readonly Place[]): PassedOn[] {
  const values = new FoldedValues(plan, facts);
  const readsByName = new Map(
    plan.flagUses.map(({ node, reads }) => [node, reads.map(({ place }) => place)]),
  );
  const placeOf = new Map(places.map((place) => [place.node, place]));
  return plan.findings.flatMap((finding) => {
    if (finding.kind !== 'feature' || finding.isLeft) return [];
    const reads = readsByName.get(finding.node) ?? [placeOf.get(finding.node) ?? []].flat();
    return reads.flatMap((read) => {
      const start = values.foldedChainAt(read);
      const trail = new ValueTrail(values, finding.name, start.node);
      for (const path of values.stepsIn(values.shapeAt(start.node) ?? UNKNOWN_SHAPE, finding.name))
        trail.visit(start, path);
      return trail.found;
    });
  });
}

const isMarkup = (node: Node): boolean =>
  node.type === 'LogicalExpression' && isJsxElement(unwrap(node.right));

/** React only compares the items of a hook's last argument. */
const isDependencyList = ({ origins }: Plan['references'], { key, parent }: Place): boolean =>
  key === 'arguments' &&
  !!parent &&
  isCall(parent.node) &&
  /^p?react\b/.test(origins.of(parent.node.callee)?.module ?? '');
