// Our resolver against tsc's own, on generated layouts.
import fc from 'fast-check';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { require } from '../support/babel.mjs';
import { makeFolder } from '../support/folders.mjs';

const { Modules } = require('./build/engine/modules/index.js');
const { TOOLS } = require('./build/compile/standalone.js');

const pkg = (manifest) => ({ 'node_modules/lib/package.json': { name: 'lib', ...manifest } });

/** Each gives the options, further files, a specifier and the stem that it means. `up` leads from the config to the root. */
const WAYS = {
  relative: () => [{}, {}, './flags', 'app/flags'],
  'relative, as .js': () => [{}, {}, './flags.js', 'app/flags'],
  paths: (up) => [{ paths: { '@/*': [`${up}none/*`, `${up}app/*`] } }, {}, '@/flags', 'app/flags'],
  'paths from a slash': (up) => [{ paths: { '/@/*': [`${up}app/*`] } }, {}, '/@/flags', 'app/flags'],
  'the longest path': (up) => [
    { paths: { '~/*': [`${up}other/*`], '~/f*': [`${up}app/f*`] } },
    {},
    '~/flags',
    'app/flags',
  ],
  baseUrl: (up) => [{ baseUrl: up }, {}, 'app/flags', 'app/flags'],
  rootDirs: (up) => [{ rootDirs: [`${up}app`, `${up}made`] }, {}, './flags', 'made/flags'],
  moduleSuffixes: () => [{ moduleSuffixes: ['.tv', ''] }, { 'app/flags.ts': '' }, './flags', 'app/flags.tv'],
  customConditions: () => [
    { customConditions: ['source'] },
    pkg({ exports: { source: './source.js', default: './other.js' } }),
    'lib',
    'node_modules/lib/source',
  ],
  'exports that name .js': () => [
    {},
    pkg({ exports: { './*': './src/*.js' } }),
    'lib/flags',
    'node_modules/lib/src/flags',
  ],
  imports: () => [{}, { 'package.json': { imports: { '#*': './app/*.js' } } }, '#flags', 'app/flags'],
  'imports of what is not built': (up) => [
    { rootDir: `${up}app`, outDir: `${up}dist` },
    { 'package.json': { imports: { '#*': './dist/*.js' } } },
    '#flags',
    'app/flags',
  ],
};

const DECOY = {
  compilerOptions: { paths: { '@/*': ['./other/*'], '/@/*': ['./other/*'] } },
  include: ['other'],
};
const refer = (...paths) => ({ files: [], references: paths.map((each) => ({ path: each })) });

/** Each gives the config that covers app/main.ts, and all the configs. */
const HOMES = {
  root: (options) => ['tsconfig.json', { 'tsconfig.json': { compilerOptions: options('./') } }],
  extended: (options) => [
    'tsconfig.json',
    {
      'tsconfig.json': { extends: ['./config/base'] },
      'config/base.json': { compilerOptions: options('../') },
    },
  ],
  referenced: (options) => [
    'tsconfig.app.json',
    {
      'tsconfig.json': refer('./tsconfig.other.json', './tsconfig.app.json'),
      'tsconfig.other.json': DECOY,
      'tsconfig.app.json': { compilerOptions: options('./'), include: ['app'] },
    },
  ],
  'referenced in a sub-folder': (options) => [
    'config/tsconfig.json',
    {
      'tsconfig.json': refer('./tsconfig.other.json', './config'),
      'tsconfig.other.json': DECOY,
      'config/tsconfig.json': { compilerOptions: options('../'), include: ['../app'] },
    },
  ],
};

test('an import leads where tsc says', () => {
  const layouts = fc.tuple(
    fc.constantFrom(...Object.keys(WAYS)),
    fc.constantFrom(...Object.keys(HOMES)),
    fc.constantFrom('.ts', '.tsx'),
    fc.boolean(),
  );
  let resolved = 0;
  fc.assert(
    fc.property(layouts, ([way, home, extension, hasMark]) => {
      const [, more, specifier, stem] = WAYS[way]('./');
      const [config, configs] = HOMES[home]((up) => ({
        module: 'preserve',
        moduleResolution: 'bundler',
        ...WAYS[way](up)[0],
      }));
      const files = {
        'package.json': {},
        'app/main.ts': '',
        'other/flags.ts': '',
        [stem + extension]: '',
        ...more,
        ...configs,
      };
      const folder = makeFolder(
        Object.fromEntries(
          Object.entries(files).map(([name, value]) => [
            name,
            value && hasMark ? `\ufeff${JSON.stringify(value)}` : value,
          ]),
        ),
      );
      const importer = path.join(folder, 'app/main.ts');
      const { options } = ts.getParsedCommandLineOfConfigFile(path.join(folder, config), {}, ts.sys);
      const theirs = ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule
        ?.resolvedFileName;
      if (!theirs) return;
      resolved++;
      expect(new Modules(TOOLS, new Map()).resolve(specifier, importer)).toBe(theirs);
    }),
    { seed: 17, numRuns: 300 },
  );
  expect(resolved).toBeGreaterThan(280);
});
