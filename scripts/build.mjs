// dist/ is what users get: a few bundled files with source maps. build/ has each module apart, for tests of the parts.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'rolldown';

const require = createRequire(import.meta.url);
const BUNDLERS = ['cache', 'esbuild', 'loader', 'next', 'rolldown', 'rollup', 'rspack', 'vite', 'webpack'];
const TYPED = ['index', 'gate', ...BUNDLERS.map((name) => `bundlers/${name}`)];
const ENTRIES = [...TYPED, 'babel/plugin', 'cli/index'];

/** What several entries share. Each chunk also takes what it imports, unless an earlier one has that. */
const SHARED = {
  checks: /options\/check|runtime\/bloom/,
  compile: /compile\/(followed|mentions|caller)|transforms\/index|engine\/plan\/|ast\/parse/,
  standalone: /compile\/standalone|options\/filter/,
  bundlers: /bundlers\/(entry|rollup-plugins|esbuild-plugin|webpack-plugin)/,
};
const groups = Object.entries(SHARED).map(([name, pattern], index) => ({
  name,
  test: (id) => pattern.test(id.replaceAll('\\', '/')),
  priority: 10 - index,
}));

/** tsc needs `export =` to declare `module.exports`, and Rolldown needs a default export to write it. */
const exportAssignments = {
  name: 'export-assignments',
  transform: (code) => ({ code: code.replace(/^export = /m, 'export default '), map: null }),
};

const bundle = (entries, output) =>
  build({
    input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
    platform: 'node',
    external: /^[@a-z](?!rc\/|:)/,
    transform: { target: 'node20.19' },
    plugins: [exportAssignments],
    output: { format: 'cjs', strict: true, comments: false, ...output },
  });

/** Copies a declaration file, and those that it imports. */
function publishTypes(file) {
  const text = fs.readFileSync(`build/${file}.d.ts`, 'utf8');
  fs.mkdirSync(path.dirname(`dist/${file}`), { recursive: true });
  fs.writeFileSync(`dist/${file}.d.ts`, text);
  for (const [, specifier] of text.matchAll(/(?:from |import\()['"](\.[^'"]*)/g))
    publishTypes(path.join(path.dirname(file), specifier));
}

/** The error codes' helpers exist as text, since the plugin also writes them into files. */
function writeErrorHelpers() {
  const { helperModule, helpersFor } = require('../build/transforms/error-codes/helpers.js');
  const types = Object.keys(helpersFor()).map(
    (name) => `export declare function ${name}(...args: unknown[]): unknown;\n`,
  );
  fs.writeFileSync(
    'dist/errors.mjs',
    helperModule((name) => `export var ${name}`),
  );
  fs.writeFileSync(
    'dist/errors.js',
    `'use strict';\n${helperModule((name) => `var ${name} = exports.${name}`)}`,
  );
  for (const file of ['errors.d.ts', 'errors.d.mts']) fs.writeFileSync(`dist/${file}`, types.join(''));
}

process.chdir(path.join(import.meta.dirname, '..'));
for (const folder of ['dist', 'build']) fs.rmSync(folder, { recursive: true, force: true });

// Checking the types takes most of tsc's time, and `npm run typecheck` does that.
const tsc = spawn(process.execPath, [require.resolve('typescript/bin/tsc'), '--noCheck'], {
  stdio: 'inherit',
});
const declared = once(tsc, 'exit');

await bundle(ENTRIES, {
  dir: 'dist',
  chunkFileNames: 'shared/[name].js',
  codeSplitting: { groups },
  sourcemap: true,
});
await bundle(ENTRIES, { dir: 'build', preserveModules: true, preserveModulesRoot: 'src', exports: 'auto' });
// The runtime goes to browsers, as one file with no imports.
for (const [format, file] of [
  ['cjs', 'index.js'],
  ['esm', 'index.mjs'],
])
  await build({
    input: 'src/runtime/index.ts',
    transform: { target: 'es2020' },
    output: { format, strict: true, comments: false, file: `dist/runtime/${file}` },
  });
fs.chmodSync('dist/cli/index.js', 0o755);
writeErrorHelpers();

const [status] = await declared;
if (status !== 0) throw new Error(`tsc gave status ${status}.`);
for (const name of [...TYPED, 'runtime/index']) publishTypes(name);
fs.copyFileSync('dist/runtime/index.d.ts', 'dist/runtime/index.d.mts');
