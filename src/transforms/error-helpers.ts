// The code that error codes need at run time: as functions for each file, or as one module that files share.

/** How a production message starts. `flagfold errors decode` looks for it. */
export const MESSAGE_PREFIX = 'Minified error #';

export const suffixFor = (url: string | undefined): string => (url === undefined ? '' : ` See ${url}`);

// ES5, since nothing may compile it after us. It calls the project's own function, which decides what fails and which
// error to throw. Where that drops or rewrites the message, as tiny-invariant does, the error gets the message back.
const FAIL = `function (check, condition, code, values, suffix) {
  var message = ${JSON.stringify(MESSAGE_PREFIX)} + code + (values ? " " + JSON.stringify(values.map(function (value) {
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
}`;

// What outvariant makes of a value for `%d`, `%i`, `%j` and `%o`.
const FORMAT = `function (placeholder, value) {
  try {
    if (placeholder === "%d" || placeholder === "%i") return Number(value);
    var json = JSON.stringify(value);
    return placeholder === "%o" && (typeof value === "string" || json === "{}" || json === "[]") ? value : json;
  } catch (error) { return value; }
}`;

export const HELPERS = { failWithCode: FAIL, formatValue: FORMAT };

/** A helper for one file. `globalOf` spells each global that it needs. */
export const inlineHelper = (
  name: keyof typeof HELPERS,
  url: string | undefined,
  globalOf: (name: string) => string,
): string =>
  HELPERS[name]
    .replace(', suffix)', ')')
    .replace(/\b(Error|JSON|Number|String)\b| \+ SUFFIX/g, (word, global?: string) =>
      global ? globalOf(global) : url === undefined ? '' : ` + ${JSON.stringify(suffixFor(url))}`,
    );

/** The shared module. A bundler entry writes the URL into it, and under Babel each call passes it. */
export const helperModule = (declare: (name: string) => string, url?: string): string =>
  Object.entries(HELPERS)
    .map(
      ([name, text]) =>
        `${declare(name)} = ${text.replace('SUFFIX', () => (url === undefined ? '(suffix || "")' : JSON.stringify(suffixFor(url))))};\n`,
    )
    .join('');
