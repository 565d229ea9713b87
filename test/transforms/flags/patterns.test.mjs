import { afterEach, describe, expect, test, vi } from 'vitest';
import { testAfterEachCompiler, testCases } from '../../support/cases.mjs';
import { compile, FEATURES } from '../../support/compile.mjs';
import { run } from '../../support/run.mjs';

// At run time every flag answers "live", so each `true` or `false` in a log was folded.
const table = { on: 'live', off: 'live', dyn: 'live', other: 'live' };
let calls = 0;
const sdk = {
  ...table,
  __esModule: true,
  getFlag: () => 'live',
  useFlag: () => ({ value: 'live', ready: 'ready' }),
  useApi: () => (calls++, { isActive: () => 'live' }),
  useFlags: () => (calls++, { ...table }),
  config: { toggles: { ...table } },
  Flags: { on: () => 'live', off: () => 'live' },
};
const modules = { sdk };
const optionsFor = (name) => ({ import: { module: 'sdk', name }, features: FEATURES });
const withPattern = (name, code, logs) => [code, logs, { options: optionsFor(name), modules }];

afterEach(() => vi.restoreAllMocks());

describe('each form', () => {
  testCases(
    {},
    "import * as sdk from 'sdk'; import { getFlag, useFlag, useApi, useFlags, config, Flags, on, dyn } from 'sdk';\n",
    {
      'a later argument': withPattern('getFlag(_, *)', "log(getFlag(log(1), 'off'), getFlag(0, 'dyn'))", [
        '1',
        'false live',
      ]),
      'a member of the result': withPattern(
        'useFlag(*).value',
        "const { value } = useFlag('on'); log(value, useFlag('off').value)",
        ['true false'],
      ),
      'a result whose rest is used': withPattern(
        'useFlag(*).value',
        "const { value, ready } = useFlag('on'); log(value, ready)",
        ['true ready'],
      ),
      "a result's method": withPattern(
        'useApi().isActive(*)',
        "const api = useApi(); log(api.isActive('off'))",
        ['false'],
      ),
      'a member': withPattern(
        'config.toggles.*',
        'const { off } = config.toggles; log(config.toggles.on, off, config.toggles.other)',
        ['true false live'],
      ),
      "a hook's member": withPattern(
        'useFlags().*',
        'const { on: a, dyn: b } = useFlags(); log(a, b, useFlags().off)',
        ['true live false'],
      ),
      'an export': withPattern('*', 'log(on, sdk.off, dyn, sdk.other)', ['true false live live']),
      'a method': withPattern('Flags.*()', 'log(Flags.on(), Flags.off())', ['true false']),
      'a local of the same name': withPattern('*', '((on) => log(on))(1)', ['1']),
    },
  );
  testAfterEachCompiler('an export', optionsFor('*'), [
    "import { on } from 'sdk'; log(on)",
    ['true'],
    { modules },
  ]);
  testAfterEachCompiler("a hook's member", optionsFor('useFlags().*'), [
    "import { useFlags } from 'sdk'; const { off } = useFlags(); log(off)",
    ['false'],
    { modules },
  ]);
});

test('a call on the way still runs', async () => {
  const code = "import { useFlags } from 'sdk'; if (useFlags().off) log('dead')";
  const output = compile(code, { ...optionsFor('useFlags().*'), prune: true });
  calls = 0;
  expect([await run(output, { modules }), calls, output.includes('dead')]).toEqual([[], 1, false]);
});

describe('anywhere', () => {
  testCases(
    { import: { anywhere: 'resolver.isEnabled(*)' }, features: FEATURES },
    'const resolver = { isEnabled: log };',
    {
      'matches each chain with that ending': [
        "const app = { resolver }; log(app.resolver.isEnabled('off'), resolver.isEnabled('on'))",
        ['false true'],
      ],
      'leaves other names without a word': [
        "resolver.isEnabled('other'); ({ isEnabled: log }).isEnabled('on')",
        ['other', 'on'],
      ],
    },
  );
});

test.each([
  [
    'config.toggles.*',
    'config.toggles.off = 1; log(config.toggles.off)',
    ['false'],
    'no read of the flag sees this write',
  ],
  ['useFlag', "const { value } = useFlag('on'); log(value)", ['live'], 'name as "useFlag(*).value"'],
  ['getFlag', "log(getFlag('on') === 'live')", ['true'], 'not used as a boolean'],
  ['getFlag', "if (!log) getFlag('on').then(log)", [], 'Await the call'],
  ['getFlag', "log(getFlag('off') ?? 500)", ['live'], 'not used as a boolean'],
  ['getFlag', "log(getFlag('off') || 500)", ['live'], 'not used as a boolean'],
  ['getFlag', "const most = getFlag('off'); log(10 < most)", ['false'], 'not used as a boolean'],
  ['getFlag', "log((getFlag('off') ?? log.most) * 2)", ['NaN'], 'not used as a boolean'],
  ['getFlag', "log(getFlag('on') === 1)", ['false'], 'not used as a boolean'],
  ['config.toggles.*', 'log(config.toggles.on + 1)', ['live1'], 'not used as a boolean'],
  ['getFlag', "getFlag('on', log('set'))", ['set'], 'It may set "on"'],
  ['getFlag', "const set = (value) => getFlag('on', value); set(1)", [], 'It may set "on"'],
  ['getFlag', "log({ onChange: (value) => getFlag('on', value) }.onChange())", ['live'], 'It may set "on"'],
  ['getFlag(_, *)', "if (log) void getFlag(0, 'on', false)", [], 'It may set "on"'],
])('%s gives a warning in: %s', async (name, code, logs, warning) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const output = compile(`import { config, getFlag, useFlag } from 'sdk'; ${code}`, optionsFor(name));
  expect(await run(output, { modules })).toEqual(logs);
  expect(warn.mock.calls).toEqual([[expect.stringContaining(warning)]]);
});

test.each([
  ["log(getFlag('off') ?? false, getFlag('off') ?? null)", ['false false']],
  ["log(getFlag('off') || 'Soon', `${getFlag('on')}`, 'is ' + getFlag('on'))", ['Soon true is true']],
  ["const size = getFlag('on') && 20; log(size > 10)", ['true']],
  ["const mode = log ? getFlag('on') : 'none'; log(mode === 'none')", ['false']],
  ["const has = (user) => getFlag('on', user); has(1); log(has(2))", ['true']],
  ["const unread = getFlag('on', false); getFlag('on', false) && log('on')", ['on']],
])('a boolean use folds without a warning: %s', async (code, logs) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const output = compile(`import { getFlag } from 'sdk'; ${code}`, optionsFor('getFlag'));
  expect([await run(output, { modules }), output.includes('getFlag('), warn.mock.calls]).toEqual([
    logs,
    false,
    [],
  ]);
});

test('a call that may set the flag stays in an event handler', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const code =
    "import { getFlag } from 'sdk'; <a onClick={() => getFlag('on', true)} show={() => getFlag('off', true)} />";
  expect(compile(code, optionsFor('getFlag'), { file: 'a.jsx' }).match(/getFlag\(.\w+/g)).toEqual([
    "getFlag('on",
  ]);
  expect(warn).toHaveBeenCalledOnce();
});

describe('leaving flags to run time', () => {
  testCases(optionsFor('getFlag'), "import { getFlag } from 'sdk';\n", {
    'an ignored line': [
      "// flagfold-ignore-next-line\nlog(getFlag('on'), getFlag('typo'));\nlog(getFlag('on'))",
      ['live live', 'true'],
      { modules },
    ],
    'fold: false': [
      "log(getFlag('on'), __FLAGFOLD_FEATURES__)",
      ['live {"on":true,"off":false,"dyn":{}}'],
      { modules, options: { fold: false } },
    ],
  });
});
