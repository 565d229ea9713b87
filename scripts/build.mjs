// Babel compiles the source, tsc writes the declarations, and esbuild makes the runtime one file with no imports.
import { transformFileSync } from '@babel/core';
import { buildSync } from 'esbuild';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

process.chdir(path.join(import.meta.dirname, '..'));
fs.rmSync('dist', { recursive: true, force: true });

// Checking the types takes most of tsc's time, and `npm run typecheck` does that.
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const declarations = once(spawn(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' }), 'exit');

for (const file of fs.readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
  const output = path.join('dist', file.replace(/\.ts$/, '.js'));
  fs.mkdirSync(path.dirname(output), { recursive: true });
  fs.writeFileSync(output, `${transformFileSync(path.join('src', file)).code}\n`);
}
fs.chmodSync('dist/cli/index.js', 0o755);

const [status] = await declarations;
if (status !== 0) throw new Error(`tsc gave status ${status}.`);

const runtime = { entryPoints: ['src/runtime/index.ts'], bundle: true, target: 'es2020' };
buildSync({ ...runtime, format: 'esm', outfile: 'dist/runtime/index.mjs' });
// The ES build has one export, so this CommonJS build needs none of a bundler's interop helpers.
const commonJs = fs
  .readFileSync('dist/runtime/index.mjs', 'utf8')
  .replace(/export \{\s*createFlags\s*\};/, 'exports.createFlags = createFlags;');
fs.writeFileSync('dist/runtime/index.js', `'use strict';\n${commonJs}`);
fs.copyFileSync('dist/runtime/index.d.ts', 'dist/runtime/index.d.mts');

const { helperModule } = createRequire(import.meta.url)('../dist/transforms/error-helpers.js');
fs.writeFileSync(
  'dist/errors.mjs',
  helperModule((name) => `export var ${name}`),
);
fs.writeFileSync('dist/errors.js', `'use strict';\n${helperModule((name) => `exports.${name}`)}`);
const helperTypes = ['failWithCode', 'formatValue'].map(
  (name) => `export declare function ${name}(...args: unknown[]): unknown;\n`,
);
for (const file of ['errors.d.ts', 'errors.d.mts']) fs.writeFileSync(`dist/${file}`, helperTypes.join(''));
