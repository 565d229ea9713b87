import { expect, test } from 'vitest';
import { compile, FEATURES, FLAGS } from '../support/compile.mjs';
import { run } from '../support/run.mjs';

const cycle = {};
cycle.self = cycle;

test.each([
  [{ feature: {} }, 'unknown option "feature". Did you mean "features"?'],
  [{ features: { a: 'enabeld' } }, 'features.a: unknown state "enabeld". Did you mean "enabled"?'],
  [{ features: { a: { state: true, mode: {} } } }, 'Did you mean "modes"?'],
  [{ features: { a: { owner: 'ada' } } }, 'needs a "state"'],
  [{ features: { a: { criteria: { percent: 120 } } } }, 'percent: expected a number from 0 to 100'],
  [{ features: { a: { criteria: { users: 'ff1.7.5.nT' } } } }, 'a whole gate'],
  [{ import: 'flags' }, 'import: expected { "module"'],
  [{ import: { modul: 'flags' } }, 'Did you mean "module"?'],
  [{ invariant: [{ module: 'checks', name: '*' }] }, 'only in import, devOnly and prune.pure'],
  [{ import: { module: 'flags', name: 'useFlags().cart' } }, 'has no "*"'],
  [{ import: { module: 'flags', name: 'get(*, *)' } }, 'more than one "*"'],
  [{ import: { module: 'flags', name: 'get(state, *)' } }, 'the argument "state"'],
  [{ import: { module: 'flags', name: 'get(*' } }, 'is malformed'],
  [{ import: { anywhere: '*' } }, 'would match any code'],
  [{ config: './nowhere.json' }, 'there is no such file'],
  [{ onUnknownFeature: 'warning' }, 'Use one of "error", "warn", "ignore"'],
  [{ dev: 'production' }, 'Write dev: false'],
  [{ dev: 'development' }, 'Write dev: true'],
  [{ dev: 'a +' }, 'dev: "a +" does not parse'],
  [{ invariant: 'ensure' }, 'invariant: expected true, false, or a list'],
  [{ assert: 'yes' }, 'assert: expected true, false or "remove"'],
  [{ devOnly: ['a b'] }, 'devOnly[0]: "a b" is not a name'],
  [{ prune: { keepImport: [] } }, 'Did you mean "keepImports"?'],
  [{ errorCodes: { URL: 'x' } }, 'Did you mean "url"?'],
  [{ define: { A: () => 1 } }, 'define.A: a function is not JSON'],
  [{ define: { A: { b: [NaN] } } }, 'define.A.b[0]: NaN is not JSON'],
  [{ define: { A: NaN } }, 'define.A: NaN is not JSON'],
  [{ define: { A: new Date(0) } }, 'define.A: an instance of Date'],
  [{ define: { A: cycle } }, 'define.A.self: this value contains itself'],
  [{ define: { A: { $expression: 'a) + (b' } } }, 'define.A.$expression: "a) + (b" does not parse'],
  [{ define: { A: { $flags: 'on' } } }, 'Did you mean "$flag"?'],
  [{ define: { A: { $flag: 'dym' } }, features: FEATURES }, 'Did you mean "dyn"?'],
  [{ define: { A: { $flag: 'dyn' } }, features: FEATURES }, '"dyn" is dynamic'],
  [{ define: { 'typeof window': 'object' } }, 'is not a name or a dotted path'],
  [{ features: { '\x1b[2J': 1 } }, String.raw`features["\u001b[2J"]`],
])('refuses bad options before any source, case %#', (options, message) => {
  expect(() => compile('', options)).toThrow(message);
});

test('options are never changed', async () => {
  const freeze = (value) => (
    Object.values(value).forEach((item) => item instanceof Object && freeze(item)),
    Object.freeze(value)
  );
  const features = [{ id: 'on', enabled: true }];
  const options = freeze({
    ...FLAGS,
    features,
    define: { A: { b: [1] } },
    devOnly: ['a'],
    prune: { keepImports: ['m'] },
  });
  const code = "import { isEnabled } from 'flags'; log(isEnabled('on'), A)";
  expect(await run(compile(code, options))).toEqual(['true {"b":[1]}']);
});

test.each([
  [{}, 'production', 'false'],
  [{}, 'development', 'true'],
  [{ mode: 'staging' }, 'development', 'asked a,true'],
])('%j under the env %s picks its mode', async (more, envName, expected) => {
  const features = { a: { state: 'disabled', modes: { development: 'enabled', staging: 'dynamic' } } };
  const code = "import { isEnabled } from 'flags'; log(isEnabled('a'))";
  expect(String(await run(compile(code, { ...FLAGS, features, ...more }, { envName })))).toBe(expected);
});
