// A library may run flagfold on what tsc emits. That must log the same, and lose the same code, as its source does.
import { isDeepStrictEqual } from 'node:util';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { babel } from '../support/babel.mjs';
import { babelOptions, compile } from '../support/compile.mjs';
import { CATALOGUE, readFixtures, silenceWarnings } from '../support/fixtures.mjs';

// A name in `prune.pure` does not match a default import once tsc has turned it into `widgets_1.default`.
const PURE_NAME = {
  'prune/pure-option': {
    left: ['./widgets', 'chart'],
    logs: ['loaded ./widgets', './widgets default chart', 'old'],
  },
};

/** By target and fixture: the strings that are `left` or `lost` only after tsc, and the `logs` if they differ. */
const KNOWN_DIFFERENCES = {
  ES2022: PURE_NAME,
  ES5: {
    ...PURE_NAME,
    // `const { on } = useFlags()` still reads the member. The `useFlags().on` that tsc makes of it does not.
    'flags/pattern-member-of-a-hook': { logs: ['useFlags', 'true'] },
    // The value is not followed through the state machine that replaces `await`.
    'prune/through-await': { left: ['new'] },
  },
};

const lower = (code, file, target) =>
  ts.transpileModule(code, {
    fileName: file,
    compilerOptions: { target, module: 'commonjs', jsx: 'react', esModuleInterop: true },
  }).outputText;

/** The text in a program: it shows which branches, messages and imports are left. */
function stringsIn(code, file) {
  const strings = new Set();
  babel.types.traverseFast(babel.parseSync(code, babelOptions({ file })), (node) => {
    if (babel.types.isStringLiteral(node) || babel.types.isJSXText(node)) strings.add(node.value);
    if (babel.types.isTemplateElement(node)) strings.add(node.value.cooked);
  });
  return strings;
}

async function differencesOf(fixture, target) {
  const { code, file, options } = fixture;
  const settings = { file, envName: 'production' };
  const lowered = lower(code, file, target);
  const [direct, afterTsc] = [code, lowered].map((text) => compile(text, options, settings));
  const [inSource, inLowered, inDirect, inAfterTsc] = [
    code,
    lowered,
    lower(direct, file, target),
    afterTsc,
  ].map((text) => stringsIn(text, file));
  // What tsc itself adds or removes says nothing about flagfold.
  const shared = [...inSource].filter((text) => inLowered.has(text));
  const left = shared.filter((text) => inAfterTsc.has(text) && !inDirect.has(text));
  const lost = shared.filter((text) => inDirect.has(text) && !inAfterTsc.has(text));
  const logs = await fixture.run(afterTsc);
  return {
    ...(left.length > 0 && { left }),
    ...(lost.length > 0 && { lost }),
    ...(!isDeepStrictEqual(logs, fixture.logs) && { logs }),
  };
}

silenceWarnings();

describe.each(['ES5', 'ES2022'])('CommonJS at %s', (target) => {
  test.each(readFixtures(CATALOGUE).map((fixture) => [fixture.name, fixture]))(
    '%s',
    async (name, fixture) => {
      expect(await differencesOf(fixture, target)).toEqual(KNOWN_DIFFERENCES[target][name] ?? {});
    },
  );
});
