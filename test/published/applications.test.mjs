// Published code that reads its flags in other ways than by a plain call.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { expect, test } from 'vitest';
import { babel, flagfold } from '../support/babel.mjs';
import { jsonOf } from '../support/cli.mjs';
import { babelOptions, compile } from '../support/compile.mjs';
import { readFile } from '../support/folders.mjs';
import { installed } from '../support/published.mjs';
import { APPLICATIONS, copyOf, scriptsIn, useRelay } from './applications.mjs';

function compileInPlace(cwd) {
  const plugins = [[flagfold, {}]];
  for (const file of scriptsIn(cwd)) {
    const parserOpts = { plugins: ['typescript', 'decorators-legacy'] };
    const { code } = babel.transformSync(
      readFile(cwd, file),
      babelOptions({ cwd, file, plugins, parserOpts, comments: false }),
    );
    fs.writeFileSync(path.join(cwd, file), code);
  }
  return cwd;
}

const usesIn = (folder) => jsonOf(folder, 'list').features.flatMap(({ uses }) => uses).length;
const textOf = (folder) =>
  scriptsIn(folder)
    .map((file) => readFile(folder, file))
    .join('\n');

test.each([
  ['relay', 29, (names) => new RegExp(`RelayFeatureFlags'?\\)?\\.(${names})\\b`)],
  ['ember', 84, (names) => new RegExp(`(\\(|!|&& |\\|\\| |= )(${names})\\b`)],
  ['superset', 3, () => /isFeatureEnabled\(Feature/],
])('%s: no use is left', (name, least, patternOf) => {
  const application = APPLICATIONS[name]();
  const folder = copyOf(application, (_, index) => index % 2 === 0);
  const use = patternOf(application.names.join('|'));
  expect(usesIn(folder)).toBeGreaterThanOrEqual(least);
  expect(textOf(folder)).toMatch(use);
  compileInPlace(folder);
  expect([usesIn(folder), use.exec(textOf(folder))?.[0]]).toEqual([0, undefined]);
});

test.each([true, false])("Relay's store behaves as it does with the flag set to %s", (isOn) => {
  const relay = APPLICATIONS.relay();
  const flags = { ENABLE_READER_FRAGMENTS_LOGGING: isOn };
  const copy = () => copyOf(relay, (name) => flags[name] ?? relay.defaults[name]);
  const expected = useRelay(copy(), flags);
  expect([expected.includes('reader.fragmentSpread'), expected.includes('now Grace')]).toEqual([isOn, true]);
  expect(useRelay(compileInPlace(copy()), { ENABLE_READER_FRAGMENTS_LOGGING: !isOn })).toEqual(expected);
});

test("Carbon's RadioTile renders as it does with the flag set", () => {
  const project = installed('@carbon/react@1.117.0', 'react@19.3.1', 'react-dom@19.3.1', 'react-is@19');
  const cwd = path.join(project, 'node_modules/@carbon/react/lib/components');
  const require = createRequire(path.join(cwd, 'RadioTile/RadioTile.js'));
  const { createElement } = require('react');
  const render = (Tile, enableV12TileRadioIcons) =>
    require('react-dom/server').renderToString(
      createElement(
        require('../FeatureFlags').FeatureFlags,
        { enableV12TileRadioIcons },
        createElement(Tile, { id: 'a', value: 'a' }),
      ),
    );
  const markups = [true, false].map((isOn) => {
    const options = {
      import: { module: './FeatureFlags', name: 'useFeatureFlag' },
      features: { 'enable-v12-tile-radio-icons': isOn },
      prune: true,
    };
    const code = compile(readFile(cwd, 'RadioTile/RadioTile.js'), options, {
      cwd,
      file: 'RadioTile/RadioTile.js',
    });
    const exports = {};
    vm.compileFunction(code, ['exports', 'require'])(exports, require);
    const expected = render(require('./RadioTile').default, isOn);
    expect(render(exports.default, !isOn)).toBe(expected);
    return expected;
  });
  expect(markups[0]).not.toBe(markups[1]);
});
