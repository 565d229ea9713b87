import flagfold from 'babel-plugin-flagfold/esbuild';
import { build } from 'esbuild';
import fs from 'node:fs';

// The options stand in a Babel config, where the flagfold command finds them too.
const [[, options]] = JSON.parse(fs.readFileSync('babel.config.json', 'utf8')).plugins;
const mode = process.argv[2] ?? 'production';

await build({
  entryPoints: ['src/main.ts'],
  outdir: 'build',
  bundle: true,
  minify: true,
  format: 'esm',
  platform: 'node',
  plugins: [flagfold({ ...options, mode })],
});
