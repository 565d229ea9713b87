import { describe, expect, test } from 'vitest';
import { flagfold } from '../../support/cli.mjs';
import { readFile, readFiles } from '../../support/folders.mjs';
import { makeProject } from '../../support/projects.mjs';

const appWith = (files) =>
  makeProject({
    'package.json': {},
    'src/toggles.js': 'export const isFeatureOn = (name) => name; export const gate = isFeatureOn;',
    'src/a.js':
      "import { isFeatureOn, gate } from './toggles'; isFeatureOn('cart'); isFeatureOn('beta'); gate('menu');",
    ...files,
  });
const jsonIn = (folder, name) => JSON.parse(readFile(folder, name));

test('finds the flag function, and lists the names that the code uses as dynamic', () => {
  const folder = appWith({
    'src/a.js': "import { isFeatureOn } from './toggles'; isFeatureOn('cart'); isFeatureOn('beta');",
  });
  expect(flagfold(folder, ['init']).status).toBe(0);
  expect(jsonIn(folder, 'flagfold.config.json').import).toEqual({
    module: './src/toggles.js',
    name: 'isFeatureOn',
  });
  expect(jsonIn(folder, 'flags.json')).toEqual({
    $schema: expect.any(String),
    beta: 'dynamic',
    cart: 'dynamic',
  });
  expect(flagfold(folder, ['check', '--strict']).status).toBe(0);
});

test('takes no "gate" inside a word for one', () => {
  const folder = appWith({
    'src/b.js': "import { navigate } from 'router'; if (navigate('/a')) navigate('/b');",
  });
  expect(flagfold(folder, ['init']).stdout).toMatch(/^(?![^]*navigate)Wrote/);
});

test('takes the function as an argument', () => {
  const folder = appWith();
  flagfold(folder, ['init', 'gate']);
  expect(jsonIn(folder, 'flagfold.config.json').import.name).toBe('gate');
  expect(jsonIn(folder, 'flags.json').menu).toBe('dynamic');
});

test.each([
  [{ next: '16', webpack: '5' }, 'babel-plugin-flagfold/next'],
  [{ vite: '8' }, 'babel-plugin-flagfold/vite'],
  [{}, '"plugins": ["flagfold"]'],
])('prints the lines for %j', (devDependencies, line) => {
  expect(flagfold(appWith({ 'package.json': { devDependencies } }), ['init']).stdout).toContain(line);
});

test('never overwrites', () => {
  const folder = appWith({ 'flags.json': '{ "cart": true } // ours' });
  expect(flagfold(folder, ['init']).stdout).toMatch(/Kept flags.json. Add these features to it: "beta"/);
  const before = readFiles(folder);
  expect(flagfold(folder, ['init'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('never overwrites'),
  });
  expect(readFiles(folder)).toEqual({ ...before, 'flags.json': '{ "cart": true } // ours' });
});

test('says what to do where it finds no function', () => {
  const folder = appWith({ 'src/a.js': '' });
  expect(flagfold(folder, ['init'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--module'),
  });
});

test('ranks by what decides branches, lists what a pattern reads, and shows the runners-up', () => {
  const folder = appWith({
    'src/a.js':
      "import features from './features'; if (features.cart) a(); const { beta } = features; beta && b(features.menu);",
    'src/b.js':
      "import { trackFeature } from './log'; trackFeature('a'); trackFeature('b'); trackFeature('c');",
  });
  expect(flagfold(folder, ['init']).stdout).toContain('{"module":"./src/log","name":"trackFeature"}');
  expect(jsonIn(folder, 'flagfold.config.json').import).toEqual({
    module: './src/features',
    name: 'default.*',
  });
  expect(Object.keys(jsonIn(folder, 'flags.json'))).toEqual(['$schema', 'beta', 'cart', 'menu']);
});

test("at a workspace's root, names each app's own config file", () => {
  const { stdout } = flagfold(
    appWith({
      'package.json': { workspaces: ['apps/*'] },
      'apps/shop/package.json': { devDependencies: { vite: '8' } },
      'apps/shop/vite.config.mts': '',
      'apps/site/package.json': { dependencies: { nuxt: '4' } },
      'apps/site/nuxt.config.ts': '',
      'apps/site/tsconfig.json': {},
    }),
    ['init'],
  );
  expect(stdout).toMatch(
    /In apps\/shop\/vite.config.mts:[^]*In apps\/site\/nuxt.config.ts:[^]*nitro[^]*flagfold types/,
  );
});

describe('the toolchain', () => {
  const adviceOf = (manifest, files) =>
    flagfold(appWith({ 'package.json': manifest, ...files }), ['init']).stdout;
  const ALL = { devDependencies: { next: '16', vite: '8', webpack: '5', '@rsbuild/core': '2' } };

  test.each([
    [
      'the build script',
      { build: 'tsc && rsbuild build' },
      { 'rsbuild.config.ts': '', 'vite.config.ts': '' },
      /In rsbuild.config.ts:\n.*\/rspack'/,
    ],
    [
      'a script that it runs',
      { build: 'npm run pack', pack: 'webpack -c tools/prod.js' },
      { 'tools/prod.js': '', 'webpack.config.js': '' },
      /In tools\/prod.js:\n.*\/webpack'/,
    ],
    [
      'the config file that is there',
      { build: 'node build.js' },
      { 'webpack.config.cjs': '' },
      /In webpack.config.cjs:/,
    ],
    ['a Babel build', { build: 'babel src -d lib' }, { 'vite.config.ts': '' }, /In the Babel config,/],
  ])('goes by %s', (_, scripts, files, advice) => {
    const stdout = adviceOf({ ...ALL, scripts }, files);
    expect(stdout).toMatch(advice);
    expect(stdout.match(/^In /gm)).toHaveLength(1);
  });

  test.each([
    ['vite build', /There is no vite.config file/],
    ['react-scripts build', /react-scripts, which takes no plugin. Eject/],
    ['craco build', /There is no craco.config file[^]*plugins: \{ add:/],
  ])('names no config that "%s" lacks', (build, advice) => {
    const stdout = adviceOf({ ...ALL, scripts: { build } }, {});
    expect(stdout).toMatch(advice);
    expect(stdout).not.toMatch(/^In /m);
  });

  test("is that of the package which reads flags, from a repository's root", () => {
    const stdout = adviceOf(
      { scripts: { build: 'tsup' } },
      {
        'src/a.js': '',
        'web/package.json': { scripts: { build: 'vite build' } },
        'web/vite.config.js': '',
        'web/a.js': "import { isEnabled } from 'flags'; if (isEnabled('cart')) show();",
      },
    );
    expect(stdout).toMatch(/^(?![^]*tsup)[^]*In web\/vite.config.js:/);
  });
});

describe('the targets', () => {
  const FLAGS = `export const useFlag = (name) => ask(name), isEnabled = useFlag.bind(), setFlag = ask.bind();
    export const isFlagOff = ask.bind(), hasAdminFeature = (name) => isEnabled(name) && isAdmin();
    export const Feature = ({ name, children, fallback }) => (useFlag(name) ? children : fallback);
    const Badge = ({ name, children }) => <b>{children}{useFlag(name) && 'New'}</b>;
    export const FeatureBadge = memo(Badge);`;
  const HOOK = "if (useFlag('cart') && useFlag('menu') && useFlag('beta')) show();";
  function initWith(code, files) {
    const names = 'useFlag, isEnabled, setFlag, isFlagOff, hasAdminFeature, Feature, FeatureBadge';
    const folder = appWith({
      'src/flags.jsx': FLAGS,
      'src/a.js': `import { ${names} } from './flags'; ${HOOK} ${code}`,
      ...files,
    });
    const { stdout } = flagfold(folder, ['init']);
    const targets = [jsonIn(folder, 'flagfold.config.json').import].flat();
    return { folder, stdout, targets, features: Object.keys(jsonIn(folder, 'flags.json')).slice(1) };
  }

  test.each([
    ['return useFlag(name) ? null : children', false],
    ['const isOn = useFlag(name); return !isOn && children', false],
    ['if (useFlag(name)) return null; return children', false],
    ['if (!useFlag(name)) return children; return null', false],
    ['return useFlag(name) || children', false],
    ['if (!useFlag(name)) return null; return children', true],
    ['const isOn = useFlag(name); return isOn && children', true],
    ['if (isLoading()) return null; return !useFlag(name) ? null : children', true],
  ])('include a gate that does "%s": %s', (body, isListed) => {
    const { folder, targets } = initWith('', {
      'src/gate.jsx': `import { useFlag } from './flags'; export function FeatureGate({ name, children }) { ${body} }`,
      'src/b.jsx': "import { FeatureGate } from './gate'; <FeatureGate name='cart'>Cart</FeatureGate>;",
    });
    expect(targets).toHaveLength(isListed ? 2 : 1);
    expect(flagfold(folder, ['check']).stdout).not.toContain('to "import"');
  });

  test.each([
    ['isDisabled = (name) => ask(name)', false],
    ['lacks = (name) => !useFlag(name)', false],
    ['lacks = (name) => { const isOn = useFlag(name); return !isOn }', false],
    ['allows = (name) => useFlag(name)', true],
  ])('"check" offers %s: %s', (declaration, isOffered) => {
    const [name] = declaration.split(' ');
    const { folder } = initWith('', {
      'src/more.js': `import { useFlag } from './flags'; export const ${declaration};`,
      'src/b.js': `import { ${name} } from './more'; if (${name}('cart')) show();`,
    });
    const { stdout } = flagfold(folder, ['check']);
    expect(stdout).toContain('unmatched-call');
    expect(stdout.includes("If it only gives the flag's value, add")).toBe(isOffered);
    expect(stdout.includes('to "import"')).toBe(isOffered);
  });

  test.each([
    ["const features = require('./features'); if (features.isOn('beta')) show();", 'isOn'],
    ["import { enabled } from './features'; if (enabled('beta')) show();", 'enabled'],
    ["import { toggles } from './client'; if (toggles.isActive('beta')) show();", 'toggles.isActive'],
  ])('include a plain name whose object or module speaks of flags: %s', (code, name) => {
    const lookAlike = "import { lamp } from './lamp'; if (lamp.isOn('beta') && lamp.isOn('hall')) show();";
    expect(initWith('', { 'src/a.js': code, 'src/flags.js': lookAlike }).targets).toMatchObject([{ name }]);
  });

  test('name the file that each form of an import leads to', () => {
    const { targets, features } = initWith('', {
      'src/a.js': '',
      'web/tsconfig.json': { compilerOptions: { baseUrl: 'src' } },
      'web/src/hooks/useFlag.ts': 'export const useFlag = (name) => ask(name);',
      'web/src/hooks/index.ts': "export * from './useFlag';",
      'web/src/a.ts': "import { useFlag } from 'hooks/useFlag'; if (useFlag('a')) show();",
      'web/src/b.ts': "import { useFlag } from 'hooks/useFlag.js'; if (useFlag('b')) show();",
      'web/src/c.ts': "import { useFlag } from 'hooks'; if (useFlag('c')) show();",
      'web/src/d.ts': "import { useFlag } from '~/hooks/useFlag'; if (useFlag('d')) show();",
    });
    expect(targets.map(({ module }) => module)).toEqual(['./web/src/hooks/useFlag.ts', '~/hooks/useFlag']);
    expect(features).toEqual(['a', 'b', 'c', 'd']);
  });

  test('take in a function, a global and a gate that read the same flags', () => {
    const { folder, stdout, targets, features } = initWith(
      `if (isEnabled('cart') || isEnabled('plain') || Utils.hasFeature('beta')) show();
       show(<Feature name="menu">a</Feature>, <Feature name="gated" fallback="b">a</Feature>);`,
    );
    expect(targets.map(({ name, anywhere }) => name ?? anywhere)).toEqual([
      'useFlag',
      'isEnabled',
      'Utils.hasFeature(*)',
      '<Feature name={*} children={$on} fallback={$off} />',
    ]);
    expect(features).toEqual(['beta', 'cart', 'gated', 'menu', 'plain']);
    expect(stdout).not.toContain('delete');
    expect(flagfold(folder, ['check', '--strict']).status).toBe(0);
  });

  test.each([
    "setFlag('cart', true);",
    "if (isFlagOff('cart')) show();",
    "if (hasAdminFeature('cart')) show();",
    'show(<FeatureBadge name="cart">a</FeatureBadge>);',
    "if (isEnabled('other')) show();",
  ])('leave out %s', (code) => {
    expect(initWith(code).targets).toEqual([{ module: './src/flags.jsx', name: 'useFlag' }]);
  });

  test('may be a gate alone', () => {
    const { targets } = initWith('', {
      'src/a.js': `import { Feature, setFlag } from './flags'; setFlag('menu'); show(<Feature name="cart">a</Feature>);`,
    });
    expect(targets).toEqual([{ module: './src/flags.jsx', name: '<Feature name={*} children={$on} />' }]);
  });

  test('come with the features that need a value', () => {
    const { stdout } = initWith("show(useFlag('limit') > 3, useFlag('page') ?? 500, useFlag('shown'));");
    expect(stdout).toMatch(/need a { "value": … } instead: "limit", "page".\n.*: "shown".\n/);
  });
});

test.each([
  ['DEBUG', 'if (DEBUG) log(1); log(DEBUG);', '*', 2],
  ['DEBUG', "if (DEBUG('cart')) log(1);", 'DEBUG', 1],
  ['DEBUG', 'if (DEBUG.cart) log(1);', 'DEBUG.*', 1],
  ['DEBUG', "const on = DEBUG('cart'); if (on.value) log(1);", 'DEBUG(*).value', 1],
  ['DEBIG', 'if (DEBUG) log(1);', 'DEBIG', 0],
])('given %s and its module, fits the target to %s, and counts the uses', (name, code, pattern, uses) => {
  const folder = appWith({ 'src/a.js': `import { DEBUG } from '@glimmer/env'; ${code}` });
  const { stdout } = flagfold(folder, ['init', name, '--module', '@glimmer/env']);
  expect(jsonIn(folder, 'flagfold.config.json').import).toEqual({ module: '@glimmer/env', name: pattern });
  expect(stdout).toContain(uses > 0 ? `matches ${uses} use` : 'matches no use');
});

test.each(['value', 'current', 'length'])('takes no .%s for a feature', (key) => {
  const folder = appWith({ 'src/a.js': `import { flags } from './state'; if (flags.${key}) log(1);` });
  expect(flagfold(folder, ['init']).status).toBe(2);
});

test('reads the value of the ref that a flag function gives', () => {
  const folder = appWith({
    'src/a.js': "import { useFlag } from 'sdk'; const on = useFlag('cart'); if (on.value) log(1);",
  });
  flagfold(folder, ['init']);
  expect(jsonIn(folder, 'flagfold.config.json').import.name).toBe('useFlag(*).value');
  expect(Object.keys(jsonIn(folder, 'flags.json'))).toEqual(['$schema', 'cart']);
});
