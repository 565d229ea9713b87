// Pruning and retiring keep the trace of a program whose flags pass through exports, gates and values.
import fc from 'fast-check';
import path from 'node:path';
import ts from 'typescript';
import { expect, onTestFinished, test, vi } from 'vitest';
import { require } from '../support/babel.mjs';
import { compile } from '../support/compile.mjs';
import { makeFolder } from '../support/folders.mjs';
import { choices, FEATURES, SDK_TYPES, TARGETS, traceOfModules, writeModules } from './modules.mjs';

const { settingsFrom } = require('./build/compile/standalone.js');
const { SourceFile } = require('./build/cli/project/source-file.js');
const { Retirement } = require('./build/cli/retire/retirement.js');

const SEEDED = {
  seed: Number(process.env.SEED ?? 19),
  numRuns: Number(process.env.RUNS ?? 60),
  endOnFailure: true,
};
const OPTIONS = { import: TARGETS, features: FEATURES, followExports: ['./state'], prune: true };
const folderOf = (files) => makeFolder({ ...files, 'sdk.ts': 'export const isEnabled = ask;' });
const mapFiles = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(name, text)]));
const show = (...versions) =>
  versions.map((files) => Object.values(files).join('// ----\n')).join('\n// ==== gives\n');
const importsIn = (files) => files['main.tsx'].match(/\be\d\b/g)?.length ?? 0;

test('a build', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  let folded = 0;
  fc.assert(
    fc.property(choices, (numbers) => {
      const files = writeModules(numbers);
      const cwd = folderOf(files);
      const output = mapFiles(files, (file, text) => compile(text, { ...OPTIONS }, { cwd, file }));
      expect(traceOfModules(output), show(files, output)).toEqual(traceOfModules(files));
      folded += importsIn(output) < importsIn(files);
    }),
    SEEDED,
  );
  expect(folded).toBeGreaterThan(SEEDED.numRuns / 6);
});

const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  jsx: ts.JsxEmit.Preserve,
  lib: ['lib.es5.d.ts', 'lib.es2015.core.d.ts'],
  types: [],
};

/** The first type error of each program. They are checked together, since tsc is slow to start. */
function typeErrorsOf(programs) {
  const files = programs.flatMap((each, index) =>
    Object.entries({ ...each, 'sdk.ts': "export * from '../sdk';" }).map(([name, text]) => [
      `${index}/${name}`,
      text,
    ]),
  );
  const folder = makeFolder({ ...Object.fromEntries(files), 'sdk.d.ts': SDK_TYPES });
  const errors = ts.getPreEmitDiagnostics(
    ts.createProgram(
      files.map(([name]) => path.join(folder, name)),
      COMPILER_OPTIONS,
    ),
  );
  return programs.map((_, index) => {
    const error = errors.find(({ file }) => file.fileName.startsWith(`${folder}/${index}/`));
    return (
      error &&
      `${ts.flattenDiagnosticMessageText(error.messageText, ' ')} At: ${error.file.text.slice(error.start, error.start + 40)}`
    );
  });
}

test('retire, which also keeps the types right and writes no comma expression', () => {
  const pairs = fc.sample(choices, SEEDED).map((numbers) => {
    const files = writeModules(numbers);
    const folder = folderOf(files);
    const settings = settingsFrom(OPTIONS, { folder, envName: 'production', watch() {} });
    const sources = mapFiles(files, (name, text) => new SourceFile(path.join(folder, name), text));
    const workspace = {
      sources: new Map(Object.values(sources).map((source) => [source.file, source])),
      settingsOf: () => settings,
      isWritable: () => true,
      aliases: [],
    };
    const states = [...settings.features]
      .filter(([name]) => name !== 'dyn')
      .map(([name, { state }]) => [name, state]);
    new Retirement(workspace, new Map(states)).removeUses(Object.values(sources));
    const output = mapFiles(sources, (_, { text }) => text);
    expect(traceOfModules(output), show(files, output)).toEqual(traceOfModules(files));
    for (const source of Object.values(sources))
      expect(
        JSON.stringify(source.parse().ast.program).includes('"SequenceExpression"'),
        show(files, output),
      ).toBe(false);
    return [files, output];
  });
  const errors = typeErrorsOf(pairs.flat());
  const sound = pairs
    .map((pair, index) => ({ pair, before: errors[2 * index], after: errors[2 * index + 1] }))
    .filter(({ before }) => !before);
  expect(sound.length).toBeGreaterThan(SEEDED.numRuns / 2);
  for (const { pair, after } of sound) expect(after, show(...pair)).toBeUndefined();
});
