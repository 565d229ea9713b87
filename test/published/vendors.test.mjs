// The vendors' targets in the docs: each must fit its package's types, and fold.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/babel.mjs';
import { compile } from '../support/compile.mjs';
import { makeFolder, readFile } from '../support/folders.mjs';
import { exec } from '../support/projects.mjs';
import { installed } from '../support/published.mjs';
import { run } from '../support/run.mjs';

const packages = installed(
  ...[
    '@openfeature/react-sdk@1.4.1',
    '@openfeature/server-sdk@1.23.0',
    '@openfeature/web-sdk@1',
    '@openfeature/core@1',
  ],
  ...['launchdarkly-react-client-sdk@3.9.4', '@launchdarkly/node-server-sdk@9.13.7'],
  ...['@unleash/proxy-client-react@5.1.0', 'unleash-client@6.12.2', '@growthbook/growthbook-react@1.8.0'],
  ...['@statsig/react-bindings@3.33.5', 'posthog-js@1.455.2', '@posthog/react@1.11.1', '@types/react@19'],
);

const table = readFile(ROOT, 'docs/finding-flags.md').split('## Flag vendors')[1];
const FEATURES = { cart: true, layout: { value: 'grid' }, limits: { value: { rows: 3 } } };
// The type of what a row's code gives, and what it logs, by a word in that code.
const KINDS = [
  // A gate that is passed to a function leaves a neutral element around its live side.
  ['<b />', 'unknown', '["_Gate",["b"]]'],
  ['cart', 'boolean | undefined', 'true'],
  ['layout', 'string | boolean | undefined', 'grid'],
  ['limits', 'unknown', '{"rows":3}'],
];
const rows = [...table.matchAll(/^\| [A-Z]\w+ \| `(.+?)` \| `(.+?)` \| `(.+?)` \|$/gm)].map(
  ([, module, name, read]) => {
    const [root] = /\w+/.exec(read.replace('await ', ''));
    const [, type, logged] = KINDS.find(([word]) => read.includes(word));
    const code = `import ${name.startsWith('default') ? root : `{ ${root} }`} from '${module}';
    declare const log: (value: ${type}) => void;
    void (async () => log(${read}))();`;
    return { module, name, code, logged };
  },
);

test("the code in each row fits its package's types", () => {
  const files = Object.fromEntries(rows.map(({ code }, index) => [`row${index}.tsx`, code]));
  const compilerOptions = {
    strict: true,
    jsx: 'react-jsx',
    noEmit: true,
    skipLibCheck: true,
    module: 'preserve',
    target: 'es2022',
    types: [],
  };
  const wrong = rows[0].code.replace("'cart', false", "false, 'cart'");
  const folder = makeFolder({ ...files, 'wrong.ts': wrong, 'tsconfig.json': { compilerOptions } });
  fs.symlinkSync(path.join(packages, 'node_modules'), path.join(folder, 'node_modules'));
  expect(rows).toHaveLength(26);
  expect(exec(folder, ['tsc']).stdout).toMatch(/^wrong.ts\(.*\n$/);
});

test.each(rows)('$name from $module folds', async ({ module, name, code, logged }) => {
  const output = compile(
    code,
    { import: { module, name }, features: FEATURES },
    { cwd: packages, file: 'a.tsx' },
  );
  // Only the calls on the way to the flag are left to make.
  const sdk = () => ({});
  const exports = {
    __esModule: true,
    default: sdk,
    init: sdk,
    useFlags: sdk,
    OpenFeature: { getClient: sdk },
  };
  expect(await run(output, { file: 'a.tsx', modules: { [module]: exports } })).toEqual([logged]);
});
