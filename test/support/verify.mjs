// Small applications for `flagfold verify`, in which the feature is "off".
import * as esbuild from 'esbuild';
import { IMPORT, makeApp } from './app.mjs';
import { require } from './babel.mjs';
import { jsonOf } from './cli.mjs';

export const LIVE = 'Your basket is ready now';
export const GIFT = 'Wrap this order as a gift';

/** `code` starts on line 3 of src/main.jsx. */
export const appWith = (code, files, ...more) =>
  makeApp(
    { '.gitignore': 'dist\nnode_modules\n', 'src/main.jsx': `${IMPORT}log('${LIVE}');\n${code}\n`, ...files },
    ...more,
  );

/** A minified build, with maps that carry no sources. */
export async function build(folder, { folds = true, ...options } = {}) {
  await esbuild.build({
    ...{ absWorkingDir: folder, entryPoints: ['src/main.jsx'], outdir: 'dist', logLevel: 'silent' },
    ...{
      bundle: true,
      minify: true,
      format: 'esm',
      packages: 'external',
      sourcemap: true,
      sourcesContent: false,
    },
    plugins: folds ? [require('babel-plugin-flagfold/esbuild')()] : [],
    ...options,
  });
  return folder;
}

/** The result, and each reason's rule. */
export const verdictOf = (folder, ...more) =>
  jsonOf(folder, 'verify', 'dist', ...more)
    .features.map(({ result, reasons }) => [result, ...new Set(reasons.map(({ rule }) => rule))].join(' '))
    .join(', ');
