// Which calls `invariant` and `warning` take where no option lists them.
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.mjs';
import { makeFolder } from '../support/folders.mjs';
import { run } from '../support/run.mjs';
import { testCases } from '../support/cases.mjs';

// `run` gives each of these packages a `warning` that logs its arguments.
const TOAST = "import * as toast from 'toast-checks';\n";
const inDevelopment = (...logs) => ({ dev: logs, prod: [] });

describe("a third party's warning", () => {
  testCases({}, TOAST, {
    'stays with options': ["toast.warning(String(1), { title: 't' })", ['warning 1 {"title":"t"}']],
    'stays with a title': ["toast.warning(String(1), 'Title')", ['warning 1 Title']],
    'stays when imported by name': [
      "import { warning } from 'toast-checks'; warning(String(1), 'Title')",
      ['warning 1 Title'],
    ],
    'goes where it is given a test': ["toast.warning(1 > 2, 'slow')", inDevelopment('warning false slow')],
  });
  testCases({}, "import warning from 'tiny-warning';", {
    'goes where the package is named for it': ["warning(Number(0), 'slow')", inDevelopment('Warning: slow')],
  });
});

describe("the project's own warning", () => {
  testCases({}, "import { warning } from './checks'; const n = Number(1);\n", {
    'stays with text that is joined by +': ["warning('Saved ' + n, 'Title')", ['warning Saved 1 Title']],
    'stays with text that is joined by concat': [
      "warning('Saved '.concat(n), 'Title')",
      ['warning Saved 1 Title'],
    ],
    'stays with any other value, where its file cannot be read': ["warning(n, 'slow')", ['warning 1 slow']],
  });

  test.each([
    ['tests it', 'export function warning(ok, text) { if (!ok) log(text) }', []],
    ['tests it by ||', 'export const warning = (ok, text) => { ok || log(text) }', []],
    ['returns on it', 'export function warning(ok, text) { if (ok) return; log(text) }', []],
    ['returns its report', 'export function warning(ok, text) { if (!ok) return log(text) }', []],
    ['is compiled', 'exports.warning = warning; function warning(ok, text) { if (!ok) log(text) }', []],
    ['passes tiny-warning on', "export { default as warning } from 'tiny-warning'", []],
    ['shows it', 'export const warning = (text, title) => log(title + text)', ['Failed0']],
    ['tests it and shows it', 'export const warning = (text, title) => log(text ? text : title)', ['Failed']],
    ['never reads it', 'export const warning = (text, title) => log(title)', ['Failed']],
    ['is made by other code', 'export const warning = ((show) => show)(log)', ['0 Failed']],
  ])('its first argument, where the function %s', async (_, source, logs) => {
    const cwd = makeFolder({ 'src/toast.js': source });
    const output = compile("import { warning } from './toast'; warning(Number(0), 'Failed');", {}, { cwd });
    expect(await run(output, { sources: { './toast': source } })).toEqual(logs);
  });

  test.each(['if (show) log(text)', 'if (!show) return; log(text)'])(
    'stays where it acts on a truthy value: %s',
    async (body) => {
      const source = `export function warning(show, text) { ${body} }`;
      const cwd = makeFolder({ 'src/toast.js': source });
      const output = compile(
        "import { warning } from './toast'; warning(95 > 90, 'Nearly full');",
        {},
        { cwd },
      );
      expect(await run(output, { sources: { './toast': source } })).toEqual(['Nearly full']);
    },
  );
});

describe('a message that is an error', () => {
  const modules = {
    './checks': {
      invariant: (ok, error) =>
        ok ||
        (() => {
          throw error;
        })(),
    },
  };
  testCases({}, "import { invariant } from './checks'; class NotFound extends Error {}\n", {
    'is thrown': ["invariant(0, new NotFound('gone'))", ['threw gone'], { modules }],
    'is thrown from a variable': [
      "const lost = new NotFound('gone'); invariant(0, lost)",
      ['threw gone'],
      { modules },
    ],
    'is thrown from a function': [
      "function makeError() { return new NotFound('gone') } invariant(0, makeError())",
      ['threw gone'],
      { modules },
    ],
    'is thrown from a function that was replaced': [
      "function makeError() { return 'text' } makeError = () => new NotFound('gone'); invariant(0, makeError())",
      ['threw gone'],
      { modules },
    ],
  });
  const logs = { dev: ['threw No path a'], prod: ['threw no message'] };
  testCases({}, "import { invariant } from './checks';\n", {
    'is none where a function of that name returns text': [
      "function pathError(to) { return 'No path ' + to } invariant(0, pathError('a'))",
      logs,
    ],
    'is none where an arrow of that name returns text': [
      "const pathError = (to) => `No path ${to}`; invariant(0, pathError('a'))",
      logs,
    ],
  });
});

describe("a dependency's file", () => {
  const file = 'node_modules/native/index.js';
  const CODE =
    "import { invariant, warning } from './checks'; warning(false, 'slow'); log(__DEV__); invariant(0, 'not found')";
  const logs = (...prod) => ({ dev: ['warning false slow', 'true', 'threw not found'], prod });
  testCases({}, CODE, {
    'keeps its messages, and gets the other options': [
      '',
      logs('warning false slow', 'false', 'threw not found'),
      { file },
    ],
    'loses them where the names are listed': [
      '',
      logs('false', 'threw no message'),
      { file, options: { invariant: ['invariant'], warning: ['warning'] } },
    ],
    'is none where the config lies in node_modules too': [
      '',
      logs('false', 'threw no message'),
      { cwd: '/project/node_modules/native', file: 'index.js' },
    ],
  });
});
