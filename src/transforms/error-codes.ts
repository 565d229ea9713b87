// In production: invariant(ok, `No cart ${id}`)  ->  _failWithCode(invariant, ok, "E1h8ugmbq", [id])
import type * as T from '@babel/types';
import { lookUp, type Place } from '../analysis/bindings';
import { hashCode } from '../options/codes-file';
import type { Plan } from '../plan';
import { programOf } from '../tree/site';
import { hasModuleSyntax, isMember, unwrap, type Call } from '../tree/syntax';
import { member } from '../tree/values';
import { HELPERS, inlineHelper, MESSAGE_PREFIX, suffixFor } from './error-helpers';
import type { Behaviour } from './invariant-behaviour';
import { PLACEHOLDER, readMessage } from './message';

const PACKAGE_HELPERS = 'babel-plugin-flagfold/errors';

/** The module from which the file takes the helpers. Undefined where it gets its own, as a page's script must. */
function sharedModuleOf({ settings, source, references }: Plan): string | undefined {
  const { helper } = settings.errorCodes!;
  if (helper === 'inline' || references.scan.isPageScript) return undefined;
  return source.errorHelpers ?? (helper === 'shared' ? PACKAGE_HELPERS : undefined);
}

/** A maker of the expression for a helper. The file declares or imports that once. */
function planHelper(plan: Plan, place: Place, helper: keyof typeof HELPERS): () => T.Expression {
  const { t } = plan;
  const program = programOf(place);
  const module = sharedModuleOf(plan);
  const isCommonJs = !hasModuleSyntax(program.node) && !plan.references.scan.globals.has('import.meta');
  if (module !== undefined && isCommonJs && !lookUp(place.scope, 'require'))
    return () => member(t, t.callExpression(t.identifier('require'), [t.stringLiteral(module)]), helper);
  const name = plan.declare(program, helper, (id) => {
    if (module !== undefined && !isCommonJs)
      return t.importDeclaration(
        [t.importSpecifier(t.identifier(id), t.identifier(helper))],
        t.stringLiteral(module),
      );
    // A global that the file hides is reached through `globalThis`.
    const code = inlineHelper(helper, plan.settings.errorCodes!.url, (global) =>
      lookUp(program.scope, global) ? `globalThis.${global}` : global,
    );
    const { params, body } = unwrap(plan.source.parse(`(${code})`)) as T.FunctionExpression;
    return t.functionDeclaration(t.identifier(id), params, body);
  });
  return () => t.identifier(name);
}

/** A maker of the call that fails in production, given the condition's value. */
export function planCodedFailure(
  plan: Plan,
  place: Place<Call>,
  { specifiers, keepsMessage }: Behaviour,
): ((condition: T.Expression) => T.Expression) | undefined {
  const { t, settings, references } = plan;
  const { errorCodes } = settings;
  if (!errorCodes) return undefined;
  const call = place.node;
  const node = call.arguments[1]!;
  const message = readMessage(t, references.scan, call.arguments.slice(1), specifiers);
  if (!message) {
    const problem =
      'This message is not known at build time, so it gets no error code. Use a string or a template.';
    plan.report({ node, rule: 'opaque-message', severity: 'note', message: problem });
    return undefined;
  }
  const { template, values } = message;
  const code = errorCodes.numbers.get(template) ?? hashCode(template);
  plan.findings.push({ kind: 'message', node, code, template });
  if (plan.knownDev === true) return undefined;

  const { url } = errorCodes;
  // A URL at each site would cost more than the helper does.
  if (keepsMessage && values.length === 0 && url === undefined)
    return (condition) =>
      Object.assign(
        t.callExpression(t.cloneNode(call.callee), [condition, t.stringLiteral(MESSAGE_PREFIX + code)]),
        { loc: call.loc },
      );
  const helper = planHelper(plan, place, 'failWithCode');
  const isFormatted = values.some(({ placeholder, node: value }) => value && placeholder !== PLACEHOLDER);
  const format = isFormatted ? planHelper(plan, place, 'formatValue') : undefined;
  const passesUrl = url !== undefined && sharedModuleOf(plan) === PACKAGE_HELPERS;
  const names = isMember(unwrap(call.callee))
    ? ['condition', 'message'].map((hint) => plan.nameFor(hint))
    : [];
  return (condition) => {
    const list = values.map(({ placeholder, node: value }) => {
      if (!value) return t.stringLiteral(placeholder);
      const copy = t.cloneNode(plan.current(value));
      return placeholder === PLACEHOLDER
        ? copy
        : t.callExpression(format!(), [t.stringLiteral(placeholder), copy]);
    });
    const args = [asFunction(plan, call, names), condition, t.stringLiteral(code)];
    if (list.length > 0 || passesUrl) args.push(list.length > 0 ? t.arrayExpression(list) : t.nullLiteral());
    if (passesUrl) args.push(t.stringLiteral(suffixFor(url)));
    return Object.assign(t.callExpression(helper(), args), { loc: call.loc });
  };
}

/** The callee as a value. A method is wrapped, with parameters called `names`, so that it keeps its `this`. */
function asFunction({ t }: Plan, call: Call, names: string[]): T.Expression {
  const callee = t.cloneNode(call.callee as T.Expression);
  if (names.length === 0) return callee;
  const params = (): T.Identifier[] => names.map((name) => t.identifier(name));
  return t.functionExpression(
    null,
    params(),
    t.blockStatement([t.returnStatement(t.callExpression(callee, params()))]),
  );
}
