// Each read of a global is followed through members, aliases and destructuring, as far as a define covers it.
import type * as T from '@babel/types';
import { hasType } from '../../ast/node-types';
import type { Place, Types } from '../../ast/place';
import type { FullShape } from '../../ast/shapes';
import { isDiscarded, isWriteTarget, memberOn, staticKey, withWrappers } from '../../ast/syntax';
import { member, property, type BuildExpression } from '../../ast/values';
import { lookUp, type Binding } from '../../engine/analysis/bindings';
import { aliasDeclaredBy, findReceiver, patternTarget } from '../../engine/analysis/destinations';
import type { Origin } from '../../engine/analysis/origins';
import { isInitialisedAt } from '../../engine/analysis/timing';
import type { Plan } from '../../engine/plan';
import { MACRO_ORDER } from '../../engine/plan/macros';
import { allowedInMock } from '../../engine/plan/mocks';
import { startsWith, type Define } from '../../options/define';
import type { Path } from '../../options/patterns';
import { buildValue, expressionsIn, narrow, partOf } from '../../options/values';
import { replaceTag } from './jsx-tags';

/** The replacement for a value that a pattern or an alias takes. With `isWhole`, it no longer reads the global at all. */
interface StandIn {
  readonly build: BuildExpression;
  readonly isWhole: boolean;
}

const isProcess = (origin: Origin | undefined): origin is Origin =>
  /^(node:)?process$/.test(origin?.module ?? '');

/** `globalThis.X` is `X`, and the default export of `node:process` is `process`. */
function normaliseGlobalPath(path: Path): Path {
  if (path[0] === 'globalThis') return normaliseGlobalPath(path.slice(1));
  return path[0] === 'process' && path[1] === 'default' ? ['process', ...path.slice(2)] : path;
}

/** The member that is read from `place`, in code or in a JSX tag, and its key. */
function stepFrom(place: Place): [Place, string | undefined] | undefined {
  const { parent, key } = place;
  if (parent!.node.type === 'JSXMemberExpression' && key === 'object')
    return [parent!, parent!.node.property.name];
  const next = memberOn(place);
  return next && [next, staticKey(next.node)];
}

/** The value of `({ PORT } = process.env)` is the whole object, and other code may use it. */
function isTakenWhole(value: Place): boolean {
  const { parent } = withWrappers(value);
  return parent.node.type === 'AssignmentExpression' && !isDiscarded(parent);
}

const isDeclared = (t: Types, name: T.Expression): T.Expression =>
  t.binaryExpression('!==', t.unaryExpression('typeof', name), t.stringLiteral('undefined'));

export class GlobalInliner {
  private readonly defines: readonly Define[];
  private readonly visited = new Set<Binding>();

  constructor(
    private readonly plan: Plan,
    defines: readonly Define[],
  ) {
    this.defines = defines.map((define) => ({
      ...define,
      path: define.path.length > 1 ? normaliseGlobalPath(define.path) : define.path,
    }));
  }

  run(): void {
    const { references } = this.plan;
    const roots = new Set(this.defines.map(({ path }) => path[0]!));
    for (const root of new Set([...roots, 'globalThis']))
      for (const place of references.reads(root)) this.visit(place, normaliseGlobalPath([root]));
    if (!roots.has('process')) return;
    const pathOf = ({ path }: Origin): Path => normaliseGlobalPath(['process', ...path]);
    for (const binding of references.scan.bindings) {
      const origin = binding.kind === 'import' ? references.origins.ofBinding(binding) : undefined;
      if (isProcess(origin)) this.visitAlias(binding, pathOf(origin));
    }
    for (const place of references.scan.calls) {
      const origin = references.origins.ofLoad(place.node);
      if (isProcess(origin)) this.visit(place, pathOf(origin));
    }
  }

  /** Whether a define lies strictly below `path`. */
  private leadsOn(path: Path): boolean {
    return this.defines.some((define) => define.path.length > path.length && startsWith(define.path, path));
  }

  /** The define that covers `path`, the part of its value that is read, and the length of that part's path. */
  private defineAt(path: Path): { define: Define; value: FullShape; depth: number } | undefined {
    const define = this.defines.find((candidate) => startsWith(path, candidate.path));
    if (!define) return undefined;
    let { value } = define;
    let depth = define.path.length;
    for (let part; depth < path.length && (part = partOf(value, path[depth]!)); depth++) value = part;
    return { define, value, depth };
  }

  /**
   * Inlines the defines that are read through `start`, an expression for `startPath`. Returns whether the global is no
   * longer needed there.
   */
  private visit(start: Place, startPath: Path): boolean {
    /** The expression that reads each part of the path, by that part's length. */
    const chain: Place[] = [];
    let [place, path] = [start, startPath];
    for (;;) {
      // In `process.env || {}`, a define below the left side says that the left side is there.
      const { parent, key } = withWrappers(place);
      const isFallback =
        parent.node.type === 'LogicalExpression' && parent.node.operator !== '&&' && key === 'left';
      if (isFallback && !this.defineAt(path) && this.leadsOn(path)) {
        place = parent!;
        continue;
      }
      chain[path.length] = place;
      const [next, step] = stepFrom(place) ?? [];
      if (!next || step === undefined) break;
      [place, path] = [next, normaliseGlobalPath([...path, step])];
    }
    if (this.leadsOn(path) && !this.plan.isIgnored(start.node)) {
      const isWhole = this.takeApart(place, path);
      if (isWhole !== undefined) return isWhole;
    }
    const found = this.defineAt(path);
    if (!found || !chain[found.depth] || !this.plan.claim(start.node)) return false;
    const { define, value, depth } = found;
    let end = place;
    for (let step = stepFrom(end); step; step = stepFrom(end)) [end] = step;
    if (!isWriteTarget(value.kind === 'expression' ? chain[depth]! : end))
      return this.inline(chain[depth]!, define, value);
    if (end !== chain[define.path.length]) this.guardWrite(chain.slice(0, define.path.length + 1), define);
    return false;
  }

  private inline(place: Place, define: Define, value: FullShape): true {
    const build = this.valueAt(
      place,
      define,
      narrow(value, isTakenWhole(place) ? undefined : findReceiver(place)),
    );
    // The global does not exist at run time, so it cannot stay for a macro's sake.
    if (
      this.plan.macroInputs.has(place.node) &&
      hasType(place.parent?.node, 'TemplateLiteral', 'JSXExpressionContainer')
    ) {
      const message = `A macro reads this value, and replacing it may change a message's id. Put it into a variable first. ${MACRO_ORDER}`;
      this.plan.report({ node: place.node, rule: 'macro-input', severity: 'warn', message });
    }
    if (this.plan.t.isJSX(place.node)) replaceTag(this.plan, place, build);
    else this.plan.replace(place, build);
    return true;
  }

  private valueAt(place: Place, { flags }: Define, value: FullShape): BuildExpression {
    const { plan } = this;
    for (const expression of expressionsIn(value)) plan.protect(place, expression.node);
    for (const name of flags) plan.findings.push({ kind: 'feature', node: place.node, name });
    return () => plan.decide(allowedInMock(plan.t, place, buildValue(plan.t, value)), flags);
  }

  /** `CFG.a = 1` gives `(typeof CFG !== 'undefined' && CFG || { … }).a = 1`, since the global may be missing. */
  private guardWrite(chain: readonly Place[], define: Define): void {
    const { t } = this.plan;
    const steps = chain.filter(Boolean).map(({ node }) => node as T.Expression);
    const place = chain[define.path.length];
    if (!place || define.value.kind === 'literal') return;
    const fallback = this.valueAt(place, define, define.value);
    this.plan.replace(place, () => {
      const [root] = steps;
      const reads = steps.map((step) => t.cloneNode(step));
      const existing = [
        ...(root!.type === 'Identifier' ? [isDeclared(t, t.cloneNode(root))] : []),
        ...reads,
      ].reduce((a, b) => t.logicalExpression('&&', a, b));
      return t.logicalExpression('||', existing, fallback());
    });
  }

  /** Visits each read of a variable that contains `path`. Returns whether no code in this file needs it any more. */
  private visitAlias(alias: Binding, path: Path): boolean {
    if (this.visited.has(alias)) return false;
    this.visited.add(alias);
    const results = alias.references.map(({ role, place }) =>
      role === 'read' || place.node.type === 'JSXIdentifier'
        ? this.visit(place, path)
        : hasType(place.parent.node, 'TSTypeQuery', 'TSQualifiedName'),
    );
    const isFree = results.length > 0 && !results.includes(false);
    if (isFree) this.plan.released.add(alias);
    return isFree;
  }

  /** `const { PORT, HOST } = process.env` gives `const { PORT, HOST } = { PORT: 80, HOST: process.env.HOST }`. */
  private takeApart(place: Place, path: Path): boolean | undefined {
    const { t } = this.plan;
    const receiver = findReceiver(place);
    const covered = this.defineAt(path);
    const original: BuildExpression = covered
      ? () =>
          path
            .slice(covered.depth)
            .reduce((object, key) => member(t, object, key), buildValue(t, covered.value))
      : () => t.cloneNode(place.node as T.Expression);
    const standIn = receiver && this.standIn(receiver, place, path, original, isTakenWhole(place));
    if (!standIn) return undefined;
    for (const expression of covered ? expressionsIn(covered.value) : [])
      this.plan.protect(place, expression.node);
    this.plan.replace(place, standIn.build);
    return standIn.isWhole;
  }

  private standIn(
    target: T.Node,
    place: Place,
    path: Path,
    original: BuildExpression,
    keepsAll = false,
  ): StandIn | undefined {
    const { t } = this.plan;
    if (target.type !== 'ObjectPattern') {
      const alias = aliasDeclaredBy(target, place);
      if (!alias || !this.visitAlias(alias, path)) return undefined;
      const build = alias.escapes ? this.sharedValue(alias, path, original) : () => t.objectExpression([]);
      return build && { build, isWhole: true };
    }
    const fields = new Map<string, StandIn>();
    let hasDefine = false;
    for (const item of target.properties) {
      const key = item.type === 'ObjectProperty' ? staticKey(item) : undefined;
      keepsAll ||= key === undefined;
      if (key === undefined || item.type !== 'ObjectProperty') continue;
      const read: BuildExpression = () => member(t, original(), key);
      const isRepeated = target.properties.some(
        (other) => other !== item && other.type === 'ObjectProperty' && staticKey(other) === key,
      );
      const field = this.fieldFor(item, place, normaliseGlobalPath([...path, key]), read, isRepeated);
      hasDefine ||= field !== undefined;
      fields.set(key, field ?? { build: read, isWhole: false });
    }
    if (!hasDefine) return undefined;
    const build: BuildExpression = () =>
      t.objectExpression([
        ...(keepsAll ? [t.spreadElement(original())] : []),
        ...[...fields].map(([key, field]) => property(t, key, field.build())),
      ]);
    return { build, isWhole: !keepsAll && [...fields.values()].every(({ isWhole }) => isWhole) };
  }

  /** Another script of the page may read the alias, so it keeps its value where the global is there. */
  private sharedValue(alias: Binding, path: Path, original: BuildExpression): BuildExpression | undefined {
    const { t, references } = this.plan;
    const root = path[0] ?? 'globalThis';
    if (!references.scan.isPageScript || alias.isLookedUp || this.defineAt(path) || lookUp(alias.scope, root))
      return undefined;
    return () =>
      t.conditionalExpression(isDeclared(t, t.identifier(root)), original(), t.objectExpression([]));
  }

  /** The value for one property of a pattern, where a define has a part in it. */
  private fieldFor(
    item: T.ObjectProperty,
    place: Place,
    path: Path,
    read: BuildExpression,
    isRepeated: boolean,
  ): StandIn | undefined {
    const { t } = this.plan;
    const target = patternTarget(item);
    if (this.leadsOn(path)) {
      // Under `{ env: { A, B } = {} }`, a read of `env.B` must not throw where `env` is missing.
      const { value } = item;
      const safely: BuildExpression =
        value.type === 'AssignmentPattern'
          ? () => t.logicalExpression('||', read(), t.cloneNode(value.right))
          : read;
      const standIn = this.standIn(target, place, path, safely, isRepeated);
      return isRepeated && target.type !== 'ObjectPattern' ? undefined : standIn;
    }
    const found = this.defineAt(path);
    if (found?.depth !== path.length) return undefined;
    const { define, value } = found;
    // A minifier does not look into a pattern, so the reads get the value too.
    const alias =
      value.kind === 'literal' && value.value !== undefined ? aliasDeclaredBy(target, place) : undefined;
    for (const reference of alias?.references ?? []) {
      if (
        reference.role === 'read' &&
        isInitialisedAt(alias!, reference.place) &&
        this.plan.claim(reference.place.node)
      )
        this.inline(reference.place, { ...define, flags: [] }, value);
    }
    return { build: this.valueAt(place, define, isRepeated ? value : narrow(value, target)), isWhole: true };
  }
}
