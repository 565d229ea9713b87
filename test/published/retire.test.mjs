// Each flag of three published code bases, retired in turn and both ways.
import { describe, expect, test } from 'vitest';
import { babel } from '../support/babel.mjs';
import { jsonOf } from '../support/cli.mjs';
import { readFile } from '../support/folders.mjs';
import { APPLICATIONS, copyOf, useRelay } from './applications.mjs';

/** By Babel's own scopes: the names that a file does not declare, and the imports that it does not use. */
function looseEndsOf(code, file) {
  const plugins = ['typescript', 'decorators-legacy', ...(file.endsWith('x') ? ['jsx'] : [])];
  const ast = babel.parseSync(code, {
    configFile: false,
    sourceType: 'unambiguous',
    parserOpts: { plugins },
  });
  const ends = new Set();
  // Babel's scopes do not count each use in a type.
  const typeNames = new Set();
  babel.types.traverseFast(ast, ({ typeName, exprName }) => void typeNames.add((typeName ?? exprName)?.name));
  babel.traverse(ast, {
    Program({ scope }) {
      for (const name of Object.keys(scope.globals)) ends.add(`unbound ${name}`);
      for (const [name, { kind, path, referenced }] of Object.entries(scope.bindings)) {
        const isImport = kind === 'module' || path.node.init?.callee?.name === 'require';
        if (isImport && !referenced && !typeNames.has(name)) ends.add(`unused ${name}`);
      }
    },
  });
  return ends;
}

describe.each(['calypso', 'ember', 'relay'])('%s', (key) => {
  const application = APPLICATIONS[key]();
  const cases = application.names.flatMap((name) => [
    [name, 'enabled'],
    [name, 'disabled'],
  ]);

  test.each(cases)('%s as %s', (name, state) => {
    const folder = copyOf(application, () => 'dynamic');
    const { flags, changed } = jsonOf(folder, 'retire', name, '--as', state, '--write');
    expect(flags).toMatchObject([{ isRemoved: true }]);
    for (const file of changed.filter((other) => !other.endsWith('.json'))) {
      const before = looseEndsOf(readFile(application.root, file), file);
      const after = looseEndsOf(readFile(folder, file), file);
      expect(
        [...after].filter((end) => !before.has(end)),
        file,
      ).toEqual([]);
    }
    if (key === 'relay')
      expect(useRelay(folder)).toEqual(
        useRelay(
          copyOf(application, () => 'dynamic'),
          { [name]: state === 'enabled' },
        ),
      );
  });
});
