// verify on each tool's own source maps, which carry no sources. The features have no text, so only a map can show them.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../support/folders.mjs';
import { attempt, documented, OPTIONS, project, succeed } from './project.mjs';

const importsFrom = (folder) =>
  `import { isEnabled } from '${folder}/flags.js';\nimport { fee } from '${folder}/fee.js';\n`;
const PRICE = `export function price(total) {
  if (isEnabled('round')) total = Math.round(total);
  return isEnabled('cart') ? fee(total) : total;
}
`;
const SCRIPT = `${importsFrom('.')}${PRICE}globalThis.price = price;\n`;
const PAGE = { 'index.html': '<div id="app"></div><script type="module" src="/src/main.js"></script>' };
const BABEL = { 'package.json': { name: 'shop' }, 'babel.config.json': { plugins: ['flagfold'] } };

/** The config that the docs show, and one that adds settings to it. */
const extended = (name, more, base = name.split(' ')[0]) => ({
  [`base.${base}`]: Object.values(documented(name))[0],
  [base]: `import base from './base.${base}';\nexport default { ...base, ${more} };`,
});
const VITE = 'build: { sourcemap: true, rolldownOptions: { output: { sourcemapExcludeSources: true } } }';
const VUE = `<script setup>\n${importsFrom('../src')}const { total } = globalThis;\n</script>
<template>\n  <b v-if="isEnabled('round')">{{ Math.round(total) }}</b>\n  <p>{{ isEnabled('cart') ? fee(total) : total }}</p>\n</template>`;
const SVELTE = (up) => `<script>\n${importsFrom(up)}const { total } = globalThis;\n</script>
{#if isEnabled('round')}<b>{Math.round(total)}</b>{/if}\n<p>{isEnabled('cart') ? fee(total) : total}</p>`;
const NEXT = {
  'next.config.mjs': `import { withFlagfold } from 'babel-plugin-flagfold/next';
    export default withFlagfold({ productionBrowserSourceMaps: true, experimental: { serverSourceMaps: true } });`,
  'app/layout.jsx':
    'export default function Layout({ children }) { return <html><body>{children}</body></html>; }',
  'app/page.jsx': `'use client';\n${importsFrom('../src')}${PRICE.replace('export ', '')}export default function Page() { return <p>{price(globalThis.total)}</p>; }`,
};
const AFTER_TSC = {
  ...BABEL,
  'src/main.ts': SCRIPT.replace('(total)', '(total: number)').replace('globalThis', '(globalThis as any)'),
  'tsconfig.json': {
    compilerOptions: {
      allowJs: true,
      sourceMap: true,
      outDir: 'build',
      rootDir: 'src',
      module: 'commonjs',
      target: 'es2022',
      types: [],
    },
    include: ['src'],
  },
};

const TOOLCHAINS = {
  Vite: ['vite build', 'dist', { ...PAGE, ...extended('vite.config.js for React', VITE) }],
  Vue: [
    'vite build',
    'dist',
    {
      ...PAGE,
      ...extended('vite.config.js for Vue', VITE),
      'src/App.vue': VUE,
      'src/main.js':
        "import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app');",
    },
  ],
  SvelteKit: [
    'vite build',
    'build',
    {
      ...extended('vite.config.js for SvelteKit', VITE),
      'src/main.js': '',
      'src/app.html': '<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>',
      'src/routes/+page.js': 'export const prerender = true;',
      'src/routes/+page.svelte': SVELTE('..'),
    },
  ],
  Astro: [
    'astro build',
    'dist',
    {
      ...extended(
        'astro.config.mjs',
        `vite: { ...base.vite, ${VITE.replace('{', '{ assetsInlineLimit: 0,')} }`,
      ),
      'src/pages/index.astro': '<p>Shop</p>\n<script src="../main.js"></script>',
    },
  ],
  Nuxt: [
    'nuxt build',
    '.output/public',
    { ...extended('nuxt.config.js', 'sourcemap: { client: true }'), 'src/main.js': '', 'app/app.vue': VUE },
  ],
  Turbopack: ['next build --turbopack', '.next/static .next/server', { ...NEXT, 'src/main.js': '' }],
  'Next.js with webpack': [
    'next build --webpack',
    '.next/static .next/server',
    { ...NEXT, 'src/main.js': '' },
  ],
  Rspack: [
    'rspack build',
    'dist',
    { ...extended('rspack.config.mjs', "devtool: 'nosources-source-map'"), 'package.json': { name: 'shop' } },
  ],
  Rsbuild: [
    'rsbuild build',
    'dist',
    extended(
      'rsbuild.config.mjs',
      "source: { entry: { index: './src/main.js' } }, output: { sourceMap: { js: 'nosources-source-map' } }",
    ),
  ],
  Rollup: ['rollup -c --sourcemap --sourcemapExcludeSources', 'dist', documented('rollup.config.mjs')],
  tsup: [
    'tsup --minify',
    'dist',
    extended(
      'tsup.config.js',
      'sourcemap: true, esbuildOptions: (options) => (options.sourcesContent = false)',
    ),
  ],
  tsdown: [
    'tsdown --minify',
    'dist',
    extended('tsdown.config.js', 'sourcemap: true, outputOptions: { sourcemapExcludeSources: true }'),
  ],
  Metro: [
    'env NODE_ENV=production node build.js',
    'dist',
    {
      ...BABEL,
      'src/main.js': SCRIPT.replace(/import (.*) from (.*);/g, 'const $1 = require($2);').replace(
        'export ',
        '',
      ),
      'src/flags.js': 'exports.isEnabled = (name) => globalThis.flags?.[name];',
      'src/fee.js': 'exports.fee = (total) => total * 1.25 + 3;',
      'build.js': `const Metro = require('metro');
      const fs = require('node:fs');
      fs.writeFileSync('full.config.js', 'module.exports = ' + JSON.stringify({ resetCache: true, projectRoot: __dirname, maxWorkers: 1, resolver: { useWatchman: false }, watchFolders: [require('node:path').resolve('../..')] }));
      fs.mkdirSync('dist');
      Metro.loadConfig({ config: 'full.config.js' }).then((config) => Metro.runBuild(config, { entry: 'src/main.js', dev: false, minify: true, sourceMap: true, out: 'dist/main.js' }));`,
    },
  ],
  'Babel after tsc': [
    'tsc && node build.js',
    'dist',
    {
      ...AFTER_TSC,
      'build.js': `const fs = require('node:fs');
      fs.mkdirSync('dist');
      const { code, map } = require('@babel/core').transformFileSync('build/main.js', { sourceMaps: true, envName: 'production' });
      fs.writeFileSync('dist/main.js', code);
      fs.writeFileSync('dist/main.js.map', JSON.stringify({ ...map, sourcesContent: undefined }));`,
    },
  ],
  'Rollup after tsc, which does not chain the maps': [
    'tsc --module es2022 && rollup -c -i build/main.js --sourcemap --sourcemapExcludeSources',
    'dist',
    {
      ...AFTER_TSC,
      'rollup.config.mjs': `import flagfold from 'babel-plugin-flagfold/rollup';
      export default { output: { dir: 'dist' }, plugins: [flagfold({ mode: 'production' })] };`,
    },
  ],
};

/** These also write scripts of their own, with no map. Code with no text could hide there. */
const WITH_GLUE = /SvelteKit|Turbopack|Next/;

test.each(Object.entries(TOOLCHAINS))('%s', (name, [commands, outputs, files]) => {
  const folder = project({
    ...('src/main.ts' in files ? {} : { 'src/main.js': SCRIPT }),
    'flags.json': { cart: false, round: false },
    'src/flags.js': 'export const isEnabled = (name) => globalThis.flags?.[name];',
    'src/fee.js': 'export const fee = (total) => total * 1.25 + 3;',
    ...files,
  });
  const buildUnder = (options) => {
    for (const output of outputs.split(' '))
      fs.rmSync(path.join(folder, output), { recursive: true, force: true });
    writeFiles(folder, { 'flagfold.config.json': { ...OPTIONS, ...options } });
    for (const command of commands.split(' && ')) succeed(folder, command);
    writeFiles(folder, { 'flagfold.config.json': OPTIONS });
  };
  const expectBoth = (paths, verdict) => {
    const { features, problems } = JSON.parse(attempt(folder, `flagfold verify ${paths} --json`).stdout);
    expect(problems.filter(({ rule }) => rule === 'unfit-source-map')).toEqual([]);
    const verdicts = features.map(({ result, by, reasons }) =>
      [result, by, ...reasons.map(({ rule }) => rule)].join(' '),
    );
    expect(verdicts).toEqual([verdict, verdict]);
  };
  buildUnder({ fold: false });
  expectBoth(outputs, 'shipped map');
  buildUnder({});
  expectBoth(outputs, WITH_GLUE.test(name) ? 'unverified text no-evidence' : 'absent map');
});
