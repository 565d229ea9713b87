import flagfold from 'babel-plugin-flagfold/esbuild';
import { build } from 'esbuild';

const mode = process.argv[2] ?? 'production';

await build({
  entryPoints: ['src/main.ts'],
  outdir: 'build',
  bundle: true,
  minify: true,
  format: 'esm',
  platform: 'node',
  plugins: [flagfold({ mode })],
});
