// The code that error codes need at run time: as functions for each file, or as one module that files share.
// It is ES5, since nothing may compile it after us.

/** How a production message starts. `flagfold errors decode` looks for it. */
export const MESSAGE_PREFIX = 'Minified error #';

export const suffixFor = (url: string | undefined): string => (url === undefined ? '' : ` See ${url}`);

// Calls the project's own function, which decides what fails and which error to throw. Where that drops or rewrites
// the message, as tiny-invariant does, the error gets the message back.
const FAIL = `try {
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
  }`;

// What outvariant makes of a value for `%d`, `%i`, `%j` and `%o`.
const FORMAT = `function (placeholder, value) {
  try {
    if (placeholder === "%d" || placeholder === "%i") return Number(value);
    var json = JSON.stringify(value);
    return placeholder === "%o" && (typeof value === "string" || json === "{}" || json === "[]") ? value : json;
  } catch (error) { return value; }
}`;

export type HelperName = 'failWithCode' | 'failWithMessage' | 'messageOfCode' | 'formatValue';

/** Each helper's source. Without `suffix`, those that make a message take it as a last argument. */
export function helpersFor(suffix?: string): Record<HelperName, string> {
  const params = suffix === undefined ? 'code, values, suffix' : 'code, values';
  const ending = suffix === undefined ? ' + (suffix || "")' : suffix && ` + ${JSON.stringify(suffix)}`;
  const message = `"${MESSAGE_PREFIX}" + code + (values ? " " + JSON.stringify(values.map(function (value) {
    try { return String(value); } catch (error) { return "[" + typeof value + "]"; }
  })) : "")${ending}`;
  return {
    failWithCode: `function (check, condition, ${params}) {\n  var message = ${message};\n  ${FAIL}\n}`,
    failWithMessage: `function (check, condition, message) {\n  ${FAIL}\n}`,
    messageOfCode: `function (${params}) {\n  return ${message};\n}`,
    formatValue: FORMAT,
  };
}

// In one module the helpers can call each other, so that a bundle holds each text once.
const SHARED_FAIL = `function (check, condition, code, values, suffix) {
  return failWithMessage(check, condition, messageOfCode(code, values, suffix));
}`;

/** The shared module. A bundler entry writes the URL into it, and under Babel each file passes it. */
export const helperModule = (declare: (name: string) => string, url?: string): string =>
  Object.entries({ ...helpersFor(url && suffixFor(url)), failWithCode: SHARED_FAIL })
    .map(([name, text]) => `${declare(name)} = ${text};\n`)
    .join('');
