// The packages that export an `invariant`, each run as it is published.
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { configWith, flagfold } from '../support/cli.mjs';
import { compile } from '../support/compile.mjs';
import { makeProject } from '../support/projects.mjs';
import { installed } from '../support/published.mjs';
import { run } from '../support/run.mjs';

const cwd = installed(
  'es-toolkit@1.54.0',
  'ts-invariant@0.10.3',
  '@epic-web/invariant@1.0.0',
  'outvariant@1.4.3',
);
const require = createRequire(path.join(cwd, 'package.json'));
const REPORT = 'catch (error) { log(error instanceof Error, error.constructor.name); log(error.message) }';

const sourceFor = (name, call) => `import { invariant } from '${name}'; class NotFound extends Error {}
  invariant(1, 'Fine'); try { ${call} } ${REPORT}`;
const logsOf = (name, call, options) =>
  run(compile(sourceFor(name, call), options, { cwd }), { modules: { [name]: require(name) } });

describe.each(['es-toolkit', 'ts-invariant', '@epic-web/invariant', 'outvariant'])('%s', (name) => {
  const CALL = 'invariant(0, `No cart for ${7}`)';

  test('throws its own kind of error in production, without the message', async () => {
    const [kind, message] = await logsOf(name, CALL, { invariant: false });
    const production = await logsOf(name, CALL, { dev: false });
    expect([kind, message]).toEqual([expect.stringMatching(/^true /), 'No cart for 7']);
    expect(await logsOf(name, CALL, { dev: true })).toEqual([kind, message]);
    expect(production).toEqual([kind, expect.not.stringContaining('cart')]);
  });

  test('throws the same kind with an error code', async () => {
    const [kind] = await logsOf(name, CALL, { invariant: false });
    expect(await logsOf(name, CALL, { dev: false, errorCodes: true })).toEqual([
      kind,
      'Minified error #E1gesmvbt ["7"]',
    ]);
  });
});

test('es-toolkit throws a message that is an error', async () => {
  expect(await logsOf('es-toolkit', "invariant(0, new NotFound('gone'))", { dev: false })).toEqual([
    'true NotFound',
    'gone',
  ]);
});

test("outvariant's other placeholders decode to the text of development", async () => {
  const call = "invariant(0, 'Got %d of %i for %s, %j and %o', '3', 4.5, 'ada', { a: 1 }, [1])";
  const [, expected] = await logsOf('outvariant', call, { invariant: false });
  const [, coded] = await logsOf('outvariant', call, { dev: false, errorCodes: true });
  const folder = makeProject({
    'package.json': {},
    '.babelrc': configWith({ errorCodes: true }),
    'a.js': sourceFor('outvariant', call),
  });
  flagfold(folder, ['errors', 'extract']);
  expect(flagfold(folder, ['errors', 'decode', coded]).stdout).toBe(`${expected}\n`);
});
