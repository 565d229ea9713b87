// In production:
//   invariant(ok, `No cart ${id}`)    ->  _failWithCode(invariant, ok, "E1h8ugmbq", [id])
//   throw new Error(`No cart ${id}`)  ->  throw new Error(_messageOfCode("E1h8ugmbq", [id]))
// With the library's own helper, the message is `_format("E1h8ugmbq", id)`.
import type * as T from '@babel/types';
import path from 'node:path';
import { lookUp, type Place } from '../analysis/bindings';
import type { Origin } from '../analysis/origins';
import { mayBeInWorklet } from '../analysis/worklets';
import { hashCode } from '../options/codes-file';
import { isModuleFile, isRelative } from '../options/modules';
import { specifierFrom } from '../options/paths';
import { quote } from '../options/quoting';
import type { ErrorCodes, OwnHelper } from '../options/settings';
import type { Plan } from '../plan';
import { programOf } from '../tree/site';
import {
  hasModuleSyntax,
  isCall,
  isFunctionValue,
  isMember,
  stringOf,
  unwrap,
  wrapped,
  type Call,
} from '../tree/syntax';
import { member } from '../tree/values';
import { helpersFor, MESSAGE_PREFIX, suffixFor, type HelperName } from './error-helpers';
import { isThrown, type Behaviour } from './invariant-behaviour';
import { PLACEHOLDER, readMessage, type Message } from './message';

const PACKAGE_HELPERS = 'babel-plugin-flagfold/errors';

/** Builds new nodes each time that it is called. */
type Build = () => T.Expression;

/** An export of `module`, by `import` or `require`. Undefined where the code at `place` cannot load a module. */
function planImport(plan: Plan, place: Place, module: string, name: string): Build | undefined {
  const { t } = plan;
  const { program, globals, isPageScript } = plan.references.scan;
  if (isPageScript || mayBeInWorklet(place)) return undefined;
  if (hasModuleSyntax(program) || globals.has('import.meta')) {
    const declare = (id: string): T.Statement =>
      t.importDeclaration([t.importSpecifier(t.identifier(id), t.identifier(name))], t.stringLiteral(module));
    const local = plan.declare(
      programOf(place),
      name === 'default' ? 'format' : name,
      declare,
      module + name,
    );
    return () => t.identifier(local);
  }
  if (lookUp(place.scope, 'require')) return undefined;
  const load: Build = () => t.callExpression(t.identifier('require'), [t.stringLiteral(module)]);
  // A CommonJS module may be its own default export.
  return () =>
    name === 'default' ? t.logicalExpression('||', member(t, load(), name), load()) : member(t, load(), name);
}

/** One of flagfold's helpers. A file imports or declares it once. */
function planHelper(plan: Plan, place: Place, { helper, url }: ErrorCodes, name: HelperName): Build {
  const { t, source } = plan;
  const module =
    helper === 'inline' ? undefined : (source.errorHelpers ?? (helper === 'shared' && PACKAGE_HELPERS));
  const shared = module ? planImport(plan, place, module, name) : undefined;
  // The package's module does not know the URL, so the file wraps its helper in a function that passes it.
  if (shared && (module !== PACKAGE_HELPERS || url === undefined || !name.endsWith('Code'))) return shared;

  const program = programOf(place);
  const isInWorklet = mayBeInWorklet(place);
  const { scope } = isInWorklet ? place : program;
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
function planOwnHelper(plan: Plan, place: Place, { module, path: steps }: OwnHelper): Build | undefined {
  const { filename, follower } = plan.references.surroundings;
  let specifier = module.spelling;
  if (isRelative(specifier) && filename !== undefined) {
    const folder = path.dirname(filename);
    const files = follower?.filesOf(module);
    if (files?.length === 0) {
      const message = `The helper's module ${quote(specifier)} cannot be resolved. Correct "errorCodes.helper".`;
      plan.report({ node: place.node, rule: 'unresolved-import', severity: 'warn', message });
    }
    if (isModuleFile(module, filename) || files?.includes(follower!.realName)) return undefined;
    // After tsc, the compiled copy of the module is nearer than its source.
    const [nearest] = [path.resolve(module.folder ?? '', specifier), ...(files?.slice(1) ?? [])]
      .map((file) => specifierFrom(follower ? path.dirname(follower.realName) : folder, file))
      .sort((a, b) => a.split('../').length - b.split('../').length);
    specifier = nearest ?? specifier;
  }
  const [name = 'default', ...keys] = steps;
  const imported = planImport(plan, place, specifier, name);
  return imported && (() => keys.reduce((object, key) => member(plan.t, object, key), imported()));
}

/** Whether an earlier compile, such as a library's own, has made this message from a code. */
export function isCoded({ settings, references }: Plan, message: T.Node): boolean {
  const helper = settings.errorCodes?.helper;
  if (typeof helper !== 'object' || !isCall(message))
    return stringOf(message)?.startsWith(MESSAGE_PREFIX) ?? false;
  const callee = unwrap(message.callee);
  const origin = references.origins.of(callee.type === 'LogicalExpression' ? callee.left : callee);
  return origin !== undefined && references.matcherFor([helper])(origin);
}

/** A message that has a code, and the ways to build it in production. */
class CodedMessage {
  private readonly formatValue: Build | undefined;
  readonly ownHelper: Build | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly place: Place,
    private readonly options: ErrorCodes,
    private readonly code: string,
    private readonly values: Message['values'],
  ) {
    const isFormatted = values.some(({ placeholder, node }) => node && placeholder !== PLACEHOLDER);
    this.formatValue = isFormatted ? this.helper('formatValue') : undefined;
    this.ownHelper =
      typeof options.helper === 'object' ? planOwnHelper(plan, place, options.helper) : undefined;
  }

  /** Whether it is a plain string. A URL at each site would cost more than a helper does. */
  get isLiteral(): boolean {
    return !this.ownHelper && this.values.length === 0 && this.options.url === undefined;
  }

  helper(name: HelperName): Build {
    return planHelper(this.plan, this.place, this.options, name);
  }

  /** The code and the values, as flagfold's helpers take them. */
  buildArguments(): T.Expression[] {
    const { t } = this.plan;
    return [
      t.stringLiteral(this.code),
      ...(this.values.length > 0 ? [t.arrayExpression(this.buildValues())] : []),
    ];
  }

  planText(): Build {
    const { code, ownHelper } = this;
    const { t } = this.plan;
    if (this.isLiteral) return () => t.stringLiteral(MESSAGE_PREFIX + code);
    const helper = ownHelper ?? this.helper('messageOfCode');
    // React, Lexical and MUI give their helpers a number.
    const ownCode: Build = () => (String(+code) === code ? t.numericLiteral(+code) : t.stringLiteral(code));
    return () =>
      t.callExpression(helper(), ownHelper ? [ownCode(), ...this.buildValues()] : this.buildArguments());
  }

  private buildValues(): T.Expression[] {
    const { plan, formatValue } = this;
    const { t } = plan;
    return this.values.map(({ placeholder, node }) => {
      if (!node) return t.stringLiteral(placeholder);
      const copy = t.cloneNode(plan.current(node));
      return formatValue && placeholder !== PLACEHOLDER
        ? t.callExpression(formatValue(), [t.stringLiteral(placeholder), copy])
        : copy;
    });
  }
}

/** Records the message for the codes file. Undefined where it gets no code, or the build is for development. */
function codeMessage(
  plan: Plan,
  place: Place,
  args: readonly T.Node[],
  letters: string,
): CodedMessage | undefined {
  const { errorCodes } = plan.settings;
  const [node] = args;
  if (!errorCodes || !node) return undefined;
  const message = readMessage(plan.t, plan.references.scan, args, letters);
  if (!message) {
    const problem =
      'This message is not known at build time, so it gets no error code. Use a string or a template.';
    plan.report({ node, rule: 'opaque-message', severity: 'note', message: problem });
    return undefined;
  }
  const { template, values } = message;
  const code = errorCodes.numbers.get(template) ?? hashCode(template);
  plan.findings.push({ kind: 'message', node, code, template });
  return plan.knownDev === true ? undefined : new CodedMessage(plan, place, errorCodes, code, values);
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
  if (coded.ownHelper ? keepsMessage || passesMessageOn : keepsMessage && coded.isLiteral) {
    const text = coded.planText();
    return (condition) => call(t.cloneNode(callee), condition, text());
  }
  const text = coded.ownHelper && coded.planText();
  const fail = coded.helper(text ? 'failWithMessage' : 'failWithCode');
  // A method is wrapped, so that it keeps its `this`.
  const names = isMember(unwrap(callee))
    ? ['condition', 'message'].map((hint) => plan.nameFor(hint))
    : undefined;
  const params = (): T.Identifier[] => (names ?? []).map((name) => t.identifier(name));
  const check: Build = () =>
    names
      ? t.functionExpression(
          null,
          params(),
          t.blockStatement([t.returnStatement(call(t.cloneNode(callee), ...params()))]),
        )
      : t.cloneNode(callee as T.Expression);
  return (condition) => call(fail(), check(), condition, ...(text ? [text()] : coded.buildArguments()));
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
  const isListed = (origin: Origin | undefined): boolean =>
    origin !== undefined && (origin.via === 'global' ? matches : matchesOthers)(origin);

  const { scan } = references;
  for (const callee of [...[...scan.references.values()].map(({ place }): Place => place), ...scan.members]) {
    const { key, parent: place } = wrapped<Place>(callee);
    if (key !== 'callee' || !place || !isThrown(place) || !isListed(references.origins.of(callee.node)))
      continue;
    const error = place.node as T.NewExpression | Call;
    const [message] = error.arguments;
    if (
      !t.isExpression(message) ||
      isFunctionValue(unwrap(message)) ||
      isCoded(plan, message) ||
      !plan.claim(error)
    )
      continue;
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
