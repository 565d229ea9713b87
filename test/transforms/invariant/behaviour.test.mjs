// What reading a project's own `invariant` shows.
import { describe, expect, test } from 'vitest';
import { testCases } from '../../support/cases.mjs';
import { compile } from '../../support/compile.mjs';
import { makeFolder } from '../../support/folders.mjs';

const USE = "invariant(log(0), 'Zero'); log('passed')";
const THROWS = { dev: ['0', 'threw Zero'], prod: ['0', 'threw Failed'] };
const FAIL = "throw new Error(message || 'Failed')";

describe('the condition', () => {
  const kept = (declaration) => [`${declaration}\n${USE}`, ['0', 'passed'], { has: ['_condition'] }];
  const dropped = (declaration, more) => [
    `${declaration}\n${USE}`,
    THROWS,
    { lacks: ['_condition'], ...more },
  ];
  testCases({ invariant: ['invariant'] }, 'export {};\n', {
    'needs no variable where only its truth is read': dropped(
      `function invariant(ok, message) { if (!ok) ${FAIL} }`,
    ),
    'needs none in an arrow that returns early': dropped(
      `const invariant = (ok, message) => { if (ok) return; ${FAIL} };`,
    ),
    'needs none behind overloads': dropped(
      `function invariant(ok: false, message?: string): never;
       function invariant(ok: unknown, message?: string): asserts ok;
       function invariant(ok: unknown, message?: string): asserts ok { if (!ok) ${FAIL} }`,
      { file: 'app.ts' },
    ),
    'is kept where it is compared': kept(`function invariant(ok, message) { if (ok === false) ${FAIL} }`),
    'is kept where "arguments" reads it': kept(
      `function invariant(ok, message) { if (!ok && arguments[0] !== 0) ${FAIL} }`,
    ),
    'is kept where it is passed on': kept(
      `const isBad = (value) => value === false; function invariant(ok, message) { if (isBad(ok)) ${FAIL} }`,
    ),
    'is kept where the function is replaced': kept(
      `function invariant(ok, message) { if (!ok) ${FAIL} } invariant = (ok, message) => { if (ok === false) ${FAIL} };`,
    ),
  });

  const TRUTH = `(ok, message) => { if (!ok) ${FAIL} }`;
  test.each([
    [{ 'src/invariant.js': `export default ${TRUTH}` }, false],
    [{ 'src/invariant.js': `const check = ${TRUTH}; export default check;` }, false],
    [{ 'src/invariant.js': `module.exports = ${TRUTH}` }, false],
    [{ 'src/invariant.js': `export default wrap(${TRUTH})` }, true],
    [
      {
        'src/invariant.js': `export default ${TRUTH}`,
        'src/invariant.native.js': 'export default (ok) => report(ok)',
      },
      true,
    ],
  ])('of an import of %j is kept: %s', (files, isKept) => {
    const cwd = makeFolder({ 'package.json': {}, ...files });
    expect(compile(`import invariant from './invariant'; ${USE}`, {}, { cwd }).includes('_condition')).toBe(
      isKept,
    );
  });
});

describe('tiny-warning under the name invariant', () => {
  const logs = { dev: ['0', 'Warning: Zero', 'passed'], prod: ['0', 'passed'] };
  const more = { unshipped: ['Zero'], lacks: ['Invariant failed', '_condition', 'Minified'] };
  testCases({}, "import invariant from 'tiny-warning';", {
    'only runs its condition in production': [USE, logs, more],
    'gets no error code': [USE, logs, { ...more, options: { errorCodes: true } }],
  });
});

describe('a call without a message', () => {
  const CALL = "invariant(log(0)); log('passed')";
  const stays = { has: ['invariant(log('] };
  testCases({ invariant: ['invariant'] }, '', {
    'passes false where only the truth is read': [
      `export {}; function invariant(ok, message) { if (!ok) ${FAIL} } ${CALL}`,
      ['0', 'threw Failed'],
      { has: ['if (!log(0)) invariant(false);'] },
    ],
    'stays where the condition is compared': [
      `export {}; function invariant(ok, message) { if (ok === false) ${FAIL} } ${CALL}`,
      ['0', 'passed'],
      stays,
    ],
    'stays for the package that demands a message': [
      "import invariant from 'invariant'; invariant(log(1))",
      { dev: ['1', 'threw invariant requires an error message argument'], prod: ['1'] },
      stays,
    ],
  });
});

describe('the message and the arguments after it', () => {
  const declared = (params, failure, args) =>
    `function invariant(ok, ${params}) { if (!ok) throw ${failure} } invariant(0, ${args})`;
  const FILLS = 'new Error(message.replace(/%s/g, () => values.shift()))';
  const dropped = (prod) => [
    { dev: ['threw No cart 7'], prod: [`threw ${prod}`] },
    { unshipped: ['No cart'] },
  ];
  const STAYING = {
    'stay for a status code': [
      declared('message, status', 'new Error(message + status)', "'No cart ', 403"),
      ['threw No cart 403'],
    ],
    'stay where there are more than the placeholders take': [
      declared('message, ...values', `new Error(${FILLS}.message + values)`, "'No %s ', 'cart', 403"),
      ['threw No cart 403'],
    ],
    'stay where the message is always called': [
      declared('message', 'new Error(message())', "() => 'No cart'"),
      ['threw No cart'],
    ],
    'stay where the message is an object': [
      declared('{ text }', 'new Error(text)', "{ text: 'No cart' }"),
      ['threw No cart'],
    ],
  };
  const options = { invariant: ['invariant'] };
  describe('with error codes', () => testCases({ ...options, errorCodes: true }, 'export {};\n', STAYING));
  testCases(options, 'export {};\n', {
    ...STAYING,
    'become a short text where a method of the message is called': [
      declared('message, ...values', FILLS, "'No cart %s', 7"),
      ...dropped('Invariant failed'),
    ],
    'become a short text where the message goes to other code': [
      `const trim = (text) => text.trim(); ${declared('message', 'new Error(trim(message))', "'No cart 7 '")}`,
      ...dropped('Invariant failed'),
    ],
    'go where the message is tested first': [
      declared('message, ...values', `message ? ${FILLS} : new Error('Failed')`, "'No cart %s', 7"),
      ...dropped('Failed'),
    ],
    'go where only a function is called': [
      declared(
        'message',
        "new Error(typeof message === 'function' ? message() : 'Failed')",
        "() => 'No cart 7'",
      ),
      ...dropped('Failed'),
    ],
  });
});
