// In production:
//   invariant(ok, `No cart ${id}`)    ->  _failWithCode(invariant, ok, "E1h8ugmbq", [id])
//   throw new Error(`No cart ${id}`)  ->  throw new Error(_messageOfCode("E1h8ugmbq", [id]))
// With the library's own helper, the message is `_format("E1h8ugmbq", id)`.
import type * as T from '@babel/types';
import path from 'node:path';
import { findProgram, type Place } from '../../ast/place';
import {
  hasModuleSyntax,
  isCall,
  isFunctionValue,
  isMember,
  isText,
  isThrown,
  staticKey,
  staticString,
  unwrap,
  withWrappers,
  type Call,
} from '../../ast/syntax';
import { literal, member, type BuildExpression } from '../../ast/values';
import { lookUp, scopeOf, type Scan } from '../../engine/analysis/bindings';
import { findDestinations } from '../../engine/analysis/destinations';
import type { Origin } from '../../engine/analysis/origins';
import { mayBeInWorklet } from '../../engine/analysis/worklets';
import type { Plan } from '../../engine/plan';
import { definitionBehind } from '../../engine/references/definitions';
import { hashCode } from '../../options/codes-file';
import type { ErrorCodes, OwnHelper } from '../../options/settings';
import { specifierFrom } from '../../util/paths';
import { quote } from '../../util/quoting';
import { isRelative } from '../../util/specifiers';
import type { Behaviour } from '../invariant/behaviour';
import { helpersFor, MESSAGE_PREFIX, suffixFor, type HelperName } from './helpers';
import { PLACEHOLDER, readMessage } from './message';

const PACKAGE_HELPERS = 'babel-plugin-flagfold/errors';

/** An export of `module`, by `import` or `require`. Undefined where the code at `place` cannot load a module. */
function planImport(plan: Plan, place: Place, module: string, name: string): BuildExpression | undefined {
  const { t } = plan;
  const { program, globals, isPageScript } = plan.references.scan;
  if (isPageScript || mayBeInWorklet(place)) return undefined;
  if (hasModuleSyntax(program) || globals.has('import.meta')) {
    const declare = (id: string): T.Statement =>
      t.importDeclaration([t.importSpecifier(t.identifier(id), t.identifier(name))], t.stringLiteral(module));
    const local = plan.declare(
      findProgram(place),
      name === 'default' ? 'format' : name,
      declare,
      module + name,
    );
    return () => t.identifier(local);
  }
  if (lookUp(scopeOf(place), 'require')) return undefined;
  const load: BuildExpression = () => t.callExpression(t.identifier('require'), [t.stringLiteral(module)]);
  // A CommonJS module may be its own default export.
  return () =>
    name === 'default' ? t.logicalExpression('||', member(t, load(), name), load()) : member(t, load(), name);
}

/** One of flagfold's helpers. A file imports or declares it once. */
function planHelper(
  plan: Plan,
  place: Place,
  { helper, url }: ErrorCodes,
  name: HelperName,
): BuildExpression {
  const { t, source } = plan;
  const module =
    helper === 'inline' ? undefined : (source.errorHelpers ?? (helper === 'shared' && PACKAGE_HELPERS));
  const shared = module ? planImport(plan, place, module, name) : undefined;
  // The package's module does not know the URL, so the file wraps its helper in a function that passes it.
  if (shared && (module !== PACKAGE_HELPERS || url === undefined || !name.endsWith('Code'))) return shared;

  const program = findProgram(place);
  const isInWorklet = mayBeInWorklet(place);
  const scope = scopeOf(isInWorklet ? place : program);
  // A global that the file shadows is reached through `globalThis`. A string, such as the URL, stays as it is.
  const text = helpersFor(suffixFor(url))[name].replace(
    /"(?:[^"\\]|\\.)*"|\b(Error|JSON|Number|String)\b/g,
    (word) => (lookUp(scope, word) ? `globalThis.${word}` : word),
  );
  const parse = (): T.FunctionExpression => unwrap(source.parse(`(${text})`)) as T.FunctionExpression;
  if (isInWorklet) return parse;
  const local = plan.declare(program, name, (id) => {
    const { params, body } = parse();
    const args = [
      ...params.map((param) => t.cloneNode(param as T.Identifier)),
      t.stringLiteral(suffixFor(url)),
    ];
    const wrapper = shared && t.blockStatement([t.returnStatement(t.callExpression(shared(), args))]);
    return t.functionDeclaration(t.identifier(id), params, wrapper ?? body);
  });
  return () => t.identifier(local);
}

/** The library's own helper. Undefined in the helper's own file, and where no module can be loaded. */
function planOwnHelper(
  plan: Plan,
  place: Place,
  { module, path: steps }: OwnHelper,
): BuildExpression | undefined {
  const { follower } = plan.references.surroundings;
  let specifier = module.specifier;
  if (follower && isRelative(specifier)) {
    const [source, ...copies] = follower.filesOf(module);
    if (source === undefined) {
      const message = `The helper's module ${quote(specifier)} cannot be resolved. Correct "errorCodes.helper".`;
      plan.report({ node: place.node, rule: 'unresolved-import', severity: 'warn', message });
    }
    if ([source, ...copies].includes(follower.realName)) return undefined;
    // After tsc, the compiled copy of the module is nearer than its source.
    const stepsUp = (way: string): number => way.split('../').length;
    specifier = [path.resolve(module.folder ?? '', specifier), ...copies]
      .map((file) => specifierFrom(path.dirname(follower.realName), file))
      .reduce((nearest, way) => (stepsUp(way) < stepsUp(nearest) ? way : nearest));
  }
  const [name = 'default', ...keys] = steps;
  const imported = planImport(plan, place, specifier, name);
  return imported && (() => keys.reduce((object, key) => member(plan.t, object, key), imported()));
}

/** Whether an earlier compile, such as a library's own, has made this message from a code. */
export function isCoded({ settings, references }: Plan, message: T.Node): boolean {
  const helper = settings.errorCodes?.helper;
  if (typeof helper !== 'object' || !isCall(message))
    return staticString(message)?.startsWith(MESSAGE_PREFIX) ?? false;
  const callee = unwrap(message.callee);
  const origin = references.origins.of(callee.type === 'LogicalExpression' ? callee.left : callee);
  return origin !== undefined && references.matcherFor([helper])(origin);
}

export function reportOpaque(plan: Plan, node: T.Node, reason: string, fix = ''): void {
  const message = `${reason}. It gets no error code.${fix}`;
  if (plan.settings.errorCodes) plan.report({ node, rule: 'opaque-message', severity: 'note', message });
}

/** A message that has a code, as production builds it. */
interface CodedMessage {
  /** A string `literal`, a call of the library's `own` helper, or a call of one of `ours`. */
  readonly kind: 'literal' | 'own' | 'ours';
  readonly planText: () => BuildExpression;
  readonly planHelper: (name: HelperName) => BuildExpression;
  /** The code and the values, as our helpers take them. */
  readonly buildArguments: () => T.Expression[];
}

/** Records the message for the codes file. Undefined where it gets no code, or the build is for development. */
function codeMessage(
  plan: Plan,
  place: Place,
  args: readonly T.Node[],
  letters: string,
): CodedMessage | undefined {
  const { t } = plan;
  const { errorCodes } = plan.settings;
  const [node] = args;
  if (!errorCodes || !node) return undefined;
  const message = readMessage(t, plan.references.scan, args, letters);
  if (!message) {
    reportOpaque(plan, node, 'This message is not known at build time', ' Use a string or a template.');
    return undefined;
  }
  const { template, values } = message;
  const code = errorCodes.numbers.get(template) ?? hashCode(template);
  plan.findings.push({ kind: 'message', node, code, template });
  if (plan.knownDev === true) return undefined;

  const helper = (name: HelperName): BuildExpression => planHelper(plan, place, errorCodes, name);
  const list = values.map(({ placeholder, node: value }): BuildExpression => {
    if (!value) return () => t.stringLiteral(placeholder);
    const copy: BuildExpression = () => t.cloneNode(plan.current(value));
    const format = placeholder !== PLACEHOLDER && helper('formatValue');
    return format ? () => t.callExpression(format(), [t.stringLiteral(placeholder), copy()]) : copy;
  });
  const buildValues = (): T.Expression[] => list.map((build) => build());
  const buildArguments = (): T.Expression[] => [
    t.stringLiteral(code),
    ...(list.length > 0 ? [t.arrayExpression(buildValues())] : []),
  ];
  const own = typeof errorCodes.helper === 'object' && planOwnHelper(plan, place, errorCodes.helper);
  // A URL in each literal would cost more than a helper does.
  const kind = own ? 'own' : list.length === 0 && errorCodes.url === undefined ? 'literal' : 'ours';
  const planText = (): BuildExpression => {
    if (kind === 'literal') return () => t.stringLiteral(MESSAGE_PREFIX + code);
    // React, Lexical and MUI give their helpers a number.
    if (own)
      return () =>
        t.callExpression(own(), [literal(t, String(+code) === code ? +code : code), ...buildValues()]);
    const ours = helper('messageOfCode');
    return () => t.callExpression(ours(), buildArguments());
  };
  return { kind, planText, planHelper: helper, buildArguments };
}

/** Builds the call that fails in production, given the condition's value. */
export function planCodedFailure(
  plan: Plan,
  place: Place<Call>,
  { specifiers, keepsMessage, passesMessageOn }: Behaviour,
): ((condition: T.Expression) => T.Expression) | undefined {
  const { t } = plan;
  const { callee, loc, arguments: args } = place.node;
  const coded = codeMessage(plan, place, args.slice(1), specifiers);
  if (!coded) return undefined;
  const call = (fn: T.Node, ...list: T.Expression[]): T.Expression =>
    Object.assign(t.callExpression(fn as T.Expression, list), { loc });
  if (coded.kind === 'own' ? keepsMessage || passesMessageOn : coded.kind === 'literal' && keepsMessage) {
    const text = coded.planText();
    return (condition) => call(t.cloneNode(callee), condition, text());
  }
  const text = coded.kind === 'own' && coded.planText();
  const fail = coded.planHelper(text ? 'failWithMessage' : 'failWithCode');
  // A method is wrapped, so that it keeps its `this`.
  const names = isMember(unwrap(callee))
    ? ['condition', 'message'].map((hint) => plan.nameFor(hint))
    : undefined;
  const params = (): T.Identifier[] => (names ?? []).map((name) => t.identifier(name));
  const check: BuildExpression = () =>
    names
      ? t.functionExpression(
          null,
          params(),
          t.blockStatement([t.returnStatement(call(t.cloneNode(callee), ...params()))]),
        )
      : t.cloneNode(callee as T.Expression);
  return (condition) => call(fail(), check(), condition, ...(text ? [text()] : coded.buildArguments()));
}

/** Whether the value goes to `super(…)` or to `this.message` alone, also as a part of a longer text. */
function becomesMessage(scan: Scan, value: Place): boolean {
  const uses = findDestinations(scan, value).filter(({ kind }) => kind !== 'tested');
  return (
    uses.length > 0 &&
    uses.every((use) => {
      const { parent } = use.place;
      if (use.kind === 'assigned') return isMember(use.target) && staticKey(use.target) === 'message';
      if (use.kind === 'operand') return use.operator === '+' && !!parent && becomesMessage(scan, parent);
      return use.kind === 'argument' && use.callee.type === 'Super' && use.place.index === 0;
    })
  );
}

/** The project's own constructor is read. For any other, a later text may be the message: `new Failure('E_CART', 'No cart')`. */
function takesMessageFirst({ t, references }: Plan, origin: Origin, others: readonly T.Node[]): boolean {
  const { node, scan = references.scan } = definitionBehind(references, origin) ?? {};
  const constructor = t.isClass(node)
    ? node.body.body.find((item) => t.isClassMethod(item, { kind: 'constructor' }))
    : node;
  if (t.isFunction(constructor)) {
    const [param] = constructor.params;
    const binding = param && scan.declarations.get(t.isAssignmentPattern(param) ? param.left : param);
    return !!binding && becomesMessage(scan, binding.id);
  }
  // DOMException takes its name second.
  return origin.path.join() === 'DOMException' || !others.some(isText);
}

/** Gives a code to each `throw new Error(message)` whose class is among `errorCodes.constructors`. */
export function codeThrownErrors(plan: Plan): void {
  const { t, references, settings } = plan;
  const constructors = settings.errorCodes?.constructors ?? [];
  if (constructors.length === 0) return;
  const matches = references.matcherFor(constructors);
  // The name of a built-in class means that class, and not an import or a class of the file that shadows it.
  const matchesOthers = references.matcherFor(
    constructors.filter((each) => 'module' in each || !(each.name.join() in globalThis)),
  );

  const { scan } = references;
  for (const callee of [...[...scan.references.values()].map(({ place }): Place => place), ...scan.members]) {
    const { key, parent: place } = withWrappers(callee);
    if (key !== 'callee' || !place || !isThrown(place)) continue;
    const origin = references.origins.of(callee.node);
    if (!origin || !(origin.via === 'global' ? matches : matchesOthers)(origin)) continue;
    const error = place.node as T.NewExpression | Call;
    const [message] = error.arguments;
    if (
      !t.isExpression(message) ||
      isFunctionValue(unwrap(message)) ||
      isCoded(plan, message) ||
      !plan.claim(error)
    )
      continue;
    if (!takesMessageFirst(plan, origin, error.arguments.slice(1))) {
      reportOpaque(plan, message, "This first argument may be more than the error's message, so it stays");
      continue;
    }
    const text = codeMessage(plan, place, [message], 's')?.planText();
    if (!text) continue;
    const dev = plan.knownDev === false ? undefined : plan.devAt(place);
    plan.replace(place, () => {
      const [current, ...others] = error.arguments;
      const first = dev ? t.conditionalExpression(dev(), current as T.Expression, text()) : text();
      const build = error.type === 'NewExpression' ? t.newExpression : t.callExpression;
      return build(error.callee as T.Expression, [first, ...others]);
    });
  }
}
