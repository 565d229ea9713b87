// In production: invariant(ok, `No cart ${id}`)  ->  _failWithCode(invariant, ok, "E1h8ugmbq", [id])
import type * as T from '@babel/types';
import { hashCode } from '../options/codes-file';
import type { Place } from '../analysis/bindings';
import { closest } from '../tree/site';
import { isMember, unwrap, type Call } from '../tree/syntax';
import { PLACEHOLDER, readMessage } from './message';
import type { Plan } from '../compile/plan';

/** How a production message starts. `flagfold errors decode` looks for it. */
export const MESSAGE_PREFIX = 'Minified error #';

// ES5, since nothing may compile it after us. It calls the project's own function, which decides what fails and which
// error to throw; only where that drops the message, as tiny-invariant does, is the error ours.
const HELPER = `(function (check, condition, code, values) {
  var message = PREFIX + code + (values ? " " + JSON.stringify(values.map(function (value) {
    try { return String(value); } catch (error) { return "[" + typeof value + "]"; }
  })) : "") + SUFFIX;
  try {
    return check(condition, message);
  } catch (error) {
    throw error instanceof Error && error.message.indexOf(message) < 0 ? new Error(message) : error;
  }
})`;

function buildHelper({ t, source }: Plan, name: string, url: string | undefined): T.Statement {
  const suffix = url === undefined ? '' : ` See ${url}`;
  const text = HELPER.replace('PREFIX', JSON.stringify(MESSAGE_PREFIX)).replace(
    ' + SUFFIX',
    () => suffix && ` + ${JSON.stringify(suffix)}`,
  );
  const { params, body } = unwrap(source.parse(text)) as T.FunctionExpression;
  return t.functionDeclaration(t.identifier(name), params, body);
}

/** A maker of the call that fails in production, given the condition's value. */
export function planCodedFailure(
  plan: Plan,
  place: Place<Call>,
): ((condition: T.Expression) => T.Expression) | undefined {
  const { t, settings, references } = plan;
  const { errorCodes } = settings;
  if (!errorCodes) return undefined;
  const call = place.node;
  const node = call.arguments[1]!;
  const message = readMessage(t, references.scan, call.arguments.slice(1));
  if (!message) {
    const problem =
      'This message is not known at build time, so it gets no error code. Use a string or a template.';
    plan.findings.push({ kind: 'problem', node, rule: 'opaque-message', severity: 'note', message: problem });
    return undefined;
  }
  const { template, values } = message;
  const code = errorCodes.numbers.get(template) ?? hashCode(template);
  plan.findings.push({ kind: 'message', node, code, template });
  if (plan.knownDev === true) return undefined;

  const program = closest<Place>(place, ({ parent }) => !parent) as Place<T.Program>;
  const helper = plan.declare(program, 'failWithCode', (name) => buildHelper(plan, name, errorCodes.url));
  const names = isMember(unwrap(call.callee))
    ? ['condition', 'message'].map((hint) => plan.nameFor(hint))
    : [];
  return (condition) => {
    const list = values.map((value) =>
      value ? t.cloneNode(plan.current(value)) : t.stringLiteral(PLACEHOLDER),
    );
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
