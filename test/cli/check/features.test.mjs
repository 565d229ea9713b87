// flagfold list, check and types.
import { describe, expect, test } from 'vitest';
import { require } from '../../support/babel.mjs';
import { configWith, flagfold, jsonOf, problemsOf } from '../../support/cli.mjs';
import { readFile, writeFiles } from '../../support/folders.mjs';
import { exec, makeProject } from '../../support/projects.mjs';

const OPTIONS = {
  import: { module: './src/flags', name: 'isEnabled' },
  features: './flags.json',
  assert: true,
};
const IMPORT = "import { isEnabled as has } from './flags';\n";

const projectWith = (files, packages) =>
  makeProject(
    {
      'package.json': {},
      '.babelrc': configWith(OPTIONS),
      'flags.json': {
        cart: { state: false, modes: { staging: true }, owner: 'shop', expires: '2999-01-01' },
      },
      'src/app.tsx': `${IMPORT}export const App = (): unknown => <p>{has('cart')}</p>;`,
      ...files,
    },
    packages,
  );

describe('the command', () => {
  const folder = projectWith();
  test('has a version and help', () => {
    expect(flagfold(folder, ['--version'])).toMatchObject({
      status: 0,
      stdout: `${require('./package.json').version}\n`,
    });
    expect(flagfold(folder, ['check', '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--strict'),
    });
  });

  test.each([
    [['chek'], 'Did you mean check?'],
    [['check', '--strcit'], 'Did you mean --strict?'],
    [['check', 'nowhere'], 'there is no file or folder "nowhere"'],
    [['list', '--config-file', 'nowhere'], 'there is no config file'],
    [['errors', 'extract'], 'the errorCodes option is off'],
  ])('cannot run %j', (args, message) => {
    expect(flagfold(folder, args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test.each([
    [{ '.babelrc': {} }, /no Babel config here lists/],
    [{ '.babelrc': configWith({ prnue: true }) }, /^flagfold: prnue: unknown option/],
    [{ 'flags.json': '{ "a": 1,, }' }, /^flagfold: \S+flags.json:1:10: syntax error/],
  ])('cannot run with %j', (files, message) => {
    expect(flagfold(projectWith(files), ['check'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('list', () => {
  test('prints a table, in which text stays text', () => {
    const folder = projectWith({
      'src/b.js': `${IMPORT}log(has('cart'))`,
      'flags.json': { cart: true, '\x1b[2J': null },
    });
    expect(flagfold(folder, ['list'], { env: { FORCE_COLOR: '1' } })).toEqual({
      status: 0,
      stderr: '',
      stdout: String.raw`feature    development  production  owner  expires  used at           folded
cart       enabled      enabled     -      -        src/app.tsx:2:43  2 of 2
                                                    src/b.js:2:9
\u001b[2J  dynamic      dynamic     -      -        unused            -
`,
    });
  });

  test('prints JSON, for the mode that is given', () => {
    expect(jsonOf(projectWith(), 'list', '--mode', 'staging')).toEqual({
      mode: 'staging',
      computed: [],
      features: [
        {
          name: 'cart',
          state: 'enabled',
          modes: { staging: 'enabled', production: 'disabled' },
          description: null,
          owner: 'shop',
          expires: '2999-01-01',
          uses: [{ file: 'src/app.tsx', line: 2, column: 43, folded: true, reason: null }],
        },
      ],
    });
  });

  test.each([
    [{ 'other.json': configWith(OPTIONS) }, ['--config-file', 'other.json']],
    [{ '.babelrc': { env: { production: configWith(OPTIONS) } } }, ['--mode', 'production']],
    [{ 'babel.config.mjs': `export default ${JSON.stringify(configWith(OPTIONS))}` }, []],
    [
      {
        '.babelrc': { presets: ['./preset.js'] },
        'preset.js': `module.exports = () => (${JSON.stringify(configWith(OPTIONS))})`,
      },
      [],
    ],
  ])('finds the plugin wherever the config has it, case %#', (files, args) => {
    expect(jsonOf(projectWith({ '.babelrc': {}, ...files }), 'list', ...args).features[0].uses).toHaveLength(
      1,
    );
  });

  test("parses as the project's config says", () => {
    const config = { ...configWith(OPTIONS), parserOpts: { plugins: ['doExpressions'] } };
    const folder = projectWith({ '.babelrc': config, 'src/b.js': `${IMPORT}let a = do { has('cart') }` });
    expect(jsonOf(folder, 'list').features[0].uses).toHaveLength(2);
  });
});

describe('check', () => {
  test('reports every problem in one run', () => {
    const folder = projectWith({
      'flags.json': '{\n"cart": true,\n"old": { "state": true, "expires": "2020-01-01" }\n}',
      'src/a.js': `${IMPORT}has('cart' +* 1)`,
      'src/b.js': `${IMPORT}has('crat');\nhas(name);\nassert(count++);`,
    });
    expect(problemsOf(folder, 'check')).toEqual([
      'flags.json:3:1 error expired',
      'flags.json:3:1 warning unused',
      'src/a.js:2:13 error syntax-error',
      'src/b.js:2:5 error unknown-feature',
      'src/b.js:3:5 error computed-name',
      'src/b.js:4:8 warning side-effect',
    ]);
    expect(flagfold(folder, ['check'])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /^src\/b.js:2:5: error: Unknown feature "crat"[^]*^4 errors and 2 warnings in 3 files/m,
      ),
    });
  });

  test('fails on warnings only with --strict', () => {
    const folder = projectWith({ 'src/app.tsx': '' });
    expect([flagfold(folder, ['check']).status, flagfold(folder, ['check', '--strict']).status]).toEqual([
      0, 1,
    ]);
  });

  test('leaves out node_modules and what git ignores, and parses no file without a use', () => {
    const faulty = `${IMPORT}has('crat')`;
    const folder = projectWith({
      '.gitignore': 'src/made*',
      'src/made.js': faulty,
      'src/node_modules/a.js': faulty,
      'src/broken.js': 'not JavaScript',
    });
    expect(jsonOf(folder, 'check')).toEqual({ files: 2, errors: 0, warnings: 0, problems: [] });
    expect(problemsOf(folder, 'check', 'src/made.js')).toEqual(['src/made.js:2:5 error unknown-feature']);
  });
});

test('types gives tsc the globals', () => {
  const define = {
    VERSION: '1',
    Flags: { cart: { on: { $flag: 'cart' } } },
    'process.env.REGION': 'eu',
    'import.meta.env.TIER': 1,
  };
  const folder = projectWith(
    {
      '.babelrc': configWith({ ...OPTIONS, define }),
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          noEmit: true,
          module: 'preserve',
          target: 'es2022',
          skipDefaultLibCheck: true,
        },
        include: ['types'],
      },
      'types/use.ts': `export const all: [boolean, string, boolean, string, number] =
        [__DEV__, VERSION, Flags.cart.on, process.env.REGION, import.meta.env.TIER];`,
    },
    ['@types/node'],
  );
  expect(flagfold(folder, ['types', '--out', 'types/flagfold.d.ts']).status).toBe(0);
  expect(flagfold(folder, ['types']).stdout).toBe(readFile(folder, 'types/flagfold.d.ts'));
  writeFiles(folder, { 'types/typo.ts': 'Flags.crat;' });
  expect(exec(folder, ['tsc']).stdout).toMatch(/^types\/typo.ts\(1,7\): error TS\d+: Property 'crat'.*\n$/);
});
