// A call that already stands under a test of `dev` needs no second one.
import { expect, test } from 'vitest';
import { compile } from '../support/compile.mjs';
import { run } from '../support/run.mjs';

const DEV = "process.env.NODE_ENV !== 'production'";
const IMPORTS = "import invariant from 'tiny-invariant'; import warning from 'tiny-warning';";
const CALLS = "{ warning(1 > 2, 'Slow'); invariant(1 < 2, 'No cart'); }";
const guardsIn = (code) => code.match(/NODE_ENV/g).length;

test.each([`if (${DEV}) ${CALLS}`, `if (__DEV__) ${CALLS}`, "__DEV__ && warning(1 > 2, 'Slow');"])(
  '%s gains no guard',
  (code) => expect(guardsIn(compile(IMPORTS + code, {}))).toBe(1),
);

test.each([
  `if (${DEV}) {} else ${CALLS}`,
  `if (__DEV__ || true) ${CALLS}`,
  `const __DEV__ = true; if (__DEV__) ${CALLS}`,
  `if (process.env.NODE_ENV !== 'test') ${CALLS}`,
])('%s does', async (code) => {
  const output = compile(IMPORTS + code, {});
  expect(output.split(/NODE_ENV !== .production./).length).toBeGreaterThan(2);
  expect(await run(output)).toEqual([]);
});

test('compiling twice gives what compiling once does', () => {
  const once = compile(`${IMPORTS} ${CALLS}`, {});
  expect(compile(once, {})).toBe(once);
});
