// In production: invariant(ok, `No cart ${id}`)  ->  _failWithCode(invariant, ok, "E1h8ugmbq", [id])
import type * as T from '@babel/types';
import { hashCode } from '../options/codes-file';
import { lookUp, type Place } from '../analysis/bindings';
import { closest } from '../tree/site';
import { isMember, unwrap, type Call } from '../tree/syntax';
import type { Habits } from './invariant-habits';
import { PLACEHOLDER, readMessage } from './message';
import type { Plan } from '../compile/plan';

/** How a production message starts. `flagfold errors decode` looks for it. */
export const MESSAGE_PREFIX = 'Minified error #';

// ES5, since nothing may compile it after us. It calls the project's own function, which decides what fails and which
// error to throw. Where that drops or rewrites the message, as tiny-invariant does, the error gets the message back.
const FAIL = `(function (check, condition, code, values) {
  var message = PREFIX + code + (values ? " " + JSON.stringify(values.map(function (value) {
    try { return String(value); } catch (error) { return "[" + typeof value + "]"; }
  })) : "") + SUFFIX;
  try {
    return check(condition, message);
  } catch (error) {
    if (error instanceof Error && String(error.message).indexOf(message) < 0) {
      try {
        var stack = String(error.stack), heading = String(error);
        error.message = message;
        if (stack.indexOf(heading) === 0) error.stack = String(error) + stack.slice(heading.length);
      } catch (frozen) {}
    }
    throw error;
  }
})`;

// What outvariant makes of a value for `%d`, `%i`, `%j` and `%o`.
const FORMAT = `(function (placeholder, value) {
  try {
    if (placeholder === "%d" || placeholder === "%i") return Number(value);
    var json = JSON.stringify(value);
    return placeholder === "%o" && (typeof value === "string" || json === "{}" || json === "[]") ? value : json;
  } catch (error) { return value; }
})`;

/** Declares a helper once in the file. A global that the file hides is reached through `globalThis`. */
function declareHelper(
  plan: Plan,
  place: Place,
  hint: string,
  text: string,
  fields: Record<string, string> = {},
): string {
  const program = closest<Place>(place, ({ parent }) => !parent) as Place<T.Program>;
  return plan.declare(program, hint, (name) => {
    const code = text.replace(
      /\b(Error|JSON|Number|String|PREFIX)\b| \+ SUFFIX/g,
      (word) => fields[word] ?? (lookUp(program.scope, word) ? `globalThis.${word}` : word),
    );
    const { params, body } = unwrap(plan.source.parse(code)) as T.FunctionExpression;
    return plan.t.functionDeclaration(plan.t.identifier(name), params, body);
  });
}

/** A maker of the call that fails in production, given the condition's value. */
export function planCodedFailure(
  plan: Plan,
  place: Place<Call>,
  { specifiers }: Habits,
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
  const helper = declareHelper(plan, place, 'failWithCode', FAIL, {
    PREFIX: JSON.stringify(MESSAGE_PREFIX),
    ' + SUFFIX': url === undefined ? '' : ` + ${JSON.stringify(` See ${url}`)}`,
  });
  const isFormatted = values.some(({ placeholder, node: value }) => value && placeholder !== PLACEHOLDER);
  const format = isFormatted ? declareHelper(plan, place, 'formatValue', FORMAT) : '';
  const names = isMember(unwrap(call.callee))
    ? ['condition', 'message'].map((hint) => plan.nameFor(hint))
    : [];
  return (condition) => {
    const list = values.map(({ placeholder, node: value }) => {
      if (!value) return t.stringLiteral(placeholder);
      const copy = t.cloneNode(plan.current(value));
      return placeholder === PLACEHOLDER
        ? copy
        : t.callExpression(t.identifier(format), [t.stringLiteral(placeholder), copy]);
    });
    const args = [asFunction(plan, call, names), condition, t.stringLiteral(code)];
    if (list.length > 0) args.push(t.arrayExpression(list));
    return Object.assign(t.callExpression(t.identifier(helper), args), { loc: call.loc });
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
