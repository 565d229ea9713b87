// The frameworks that stand on Vite. What they build is opened in Chromium, or is rendered by the build itself.
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.mjs';
import { readFile, writeFiles } from '../support/folders.mjs';
import { PATIENCE } from '../support/watching.mjs';
import {
  attempt,
  documented,
  expectedFor,
  expectSwitch,
  OPTIONS,
  project,
  shown,
  start,
  succeed,
  switchCart,
} from './project.mjs';

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser?.close());

/** Starts one of Vite's servers, and gives a check of the markers that its page comes to show. */
async function serve(folder, command) {
  const printed = start(folder, `vite ${command} --host 127.0.0.1 --port 0`);
  const address = /http:\/\/127\.0\.0\.1:\d+/;
  await expect.poll(printed, PATIENCE).toMatch(address);
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(address.exec(printed())[0]);
  return (markers) => expect.poll(async () => shown(await page.innerText('body')), PATIENCE).toBe(markers);
}

const pageFor = (main) => ({
  'index.html': `<div id="app"></div><script type="module" src="/src/${main}"></script>`,
});

async function expectBuildsAndServes(folder) {
  await expectSwitch(folder, 'vite build', ['dist'], async (isOn) =>
    (await serve(folder, 'preview'))(expectedFor(isOn)),
  );
  switchCart(folder, true, 'development');
  const expectShown = await serve(folder, 'dev');
  await expectShown('CART_MARKER DEV_MARKER PLAIN_MARKER');
  switchCart(folder, false, 'development');
  await expectShown('DEV_MARKER PLAIN_MARKER');
}

const VUE = {
  ...pageFor('main.js'),
  ...documented('vite.config.js for Vue'),
  'src/main.js':
    "import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app');",
  'src/App.vue': `<script setup lang="ts">
import { ref } from 'vue';
import { isEnabled } from './barrel.js';
import Cart from './Cart.vue';
const text = ref<string>('PLAIN_MARKER');
</script>
<template>
  <Cart v-if="isEnabled('cart')" />
  <p v-if="__DEV__">DEV_MARKER</p>
  <p>{{ text }}</p>
  <p>This line is there for everyone</p>
</template>`,
  'src/Cart.vue': `<script setup>
import { defineAsyncComponent } from 'vue';
const Lazy = defineAsyncComponent(() => import('./Lazy.vue'));
</script>
<template><p>CART_MARKER comes with the cart</p><Lazy /></template>`,
  'src/Lazy.vue': '<template><p>LAZY_MARKER comes with the cart</p></template>',
};

const svelteIn = (up) => `<script lang="ts">
  import { isEnabled } from '${up}/barrel.js';
  import Cart from '${up}/Cart.svelte';
  const load = isEnabled('cart') ? () => import('${up}/lazy.js') : undefined;
  const note: string = __DEV__ ? 'DEV_MARKER' : '';
</script>
{#if isEnabled('cart')}<Cart />{/if}
<p>{note}</p>
<button onclick={load}>PLAIN_MARKER</button>`;

const SVELTE_PARTS = {
  'src/Cart.svelte': '<p>CART_MARKER comes with the cart</p>',
  'src/lazy.js': "globalThis.lazy = 'LAZY_MARKER comes with the cart';",
};
const SVELTE = {
  ...pageFor('main.js'),
  ...SVELTE_PARTS,
  'vite.config.js': `import { svelte } from '@sveltejs/vite-plugin-svelte';
    import flagfold from 'babel-plugin-flagfold/vite';
    export default { plugins: [flagfold(), svelte()] };`,
  'src/main.js':
    "import { mount } from 'svelte'; import App from './App.svelte'; mount(App, { target: document.body });",
  'src/App.svelte': svelteIn('.'),
};

test('React', () =>
  expectBuildsAndServes(
    project({
      ...pageFor('main.jsx'),
      ...documented('vite.config.js for React'),
      'src/main.jsx': `import { lazy, Suspense } from 'react';
        import { createRoot } from 'react-dom/client';
        import { isEnabled } from './barrel.js';
        const Lazy = lazy(() => import('./lazy.jsx'));
        createRoot(document.getElementById('app')).render(
          <Suspense>{isEnabled('cart') && <p>CART_MARKER comes with the cart <Lazy /></p>}{__DEV__ && <p>DEV_MARKER</p>}<p>PLAIN_MARKER is there for everyone</p></Suspense>,
        );`,
      'src/lazy.jsx': 'export default function Lazy() { return <i>LAZY_MARKER comes with the cart</i>; }',
    }),
  ));

describe.each([
  ['Vue', VUE, 'src/App.vue', ['8:25']],
  ['Svelte', SVELTE, 'src/App.svelte', ['4:26', '7:16']],
])('%s', (_, files, file, places) => {
  test('its build and its dev server follow the flag', () => expectBuildsAndServes(project(files)));

  test('list finds each use', () => {
    const [{ uses }] = JSON.parse(succeed(project(files), 'flagfold list --json')).features;
    expect(uses.map((use) => `${use.file} ${use.line}:${use.column}`)).toEqual(
      places.map((place) => `${file} ${place}`),
    );
  });

  test.each(['vite build', 'flagfold check'])('a typo in the markup fails %s', (command) => {
    // Through the barrel, the build would only warn.
    const direct = files[file].replace('barrel', 'flags');
    const folder = project({ ...files, [file]: direct.replace(/(if.{1,2}isEnabled\(')cart/, '$1crat') });
    const { status, stdout, stderr } = attempt(folder, command);
    expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(/"crat".*"cart"/)]);
  });

  test('retire lists the use in the markup, and the project still builds', () => {
    const folder = project(files);
    const { status, stdout, stderr } = attempt(folder, 'flagfold retire cart --write');
    expect([status, stdout + stderr]).toEqual([
      1,
      expect.stringContaining(`${file}:${places.at(-1).split(':')[0]}`),
    ]);
    expect(readFile(folder, file).match(/isEnabled\(/g)).toHaveLength(1);
    succeed(folder, 'vite build');
  });
});

test('Vue under Rolldown keeps lang="ts" TypeScript', () => {
  const folder = project({
    ...VUE,
    'rolldown.config.js': `import vue from '@vitejs/plugin-vue';
      import flagfold from 'babel-plugin-flagfold/rolldown';
      export default { input: 'src/main.js', platform: 'node', external: /^vue/, plugins: [vue(), flagfold({ dev: false })] };`,
    'src/main.js': `import { createSSRApp } from 'vue';
      import { renderToString } from 'vue/server-renderer';
      import App from './App.vue';
      renderToString(createSSRApp(App)).then(console.log);`,
  });
  for (const isOn of [true, false]) {
    switchCart(folder, isOn);
    succeed(folder, 'rolldown -c', { NODE_ENV: 'production' });
    expect(shown(succeed(folder, 'node dist/main.js'))).toBe(expectedFor(isOn));
  }
});

test('SvelteKit', async () => {
  const folder = project({
    ...SVELTE_PARTS,
    ...documented('vite.config.js for SvelteKit'),
    'src/app.html': '<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>',
    'src/routes/+page.js': 'export const prerender = true;',
    'src/routes/+page.svelte': svelteIn('..'),
  });
  await expectSwitch(folder, 'vite build', ['build/_app'], (isOn) =>
    expect(shown(readFile(folder, 'build/index.html'))).toBe(expectedFor(isOn)),
  );
});

test('Astro, and a warning for a script that it sends as it is', async () => {
  const folder = project({
    ...documented('astro.config.mjs'),
    'src/lazy.js': "globalThis.lazy = 'LAZY_MARKER comes with the cart';",
    'src/pages/index.astro': `---
import { isEnabled } from '../barrel.js';
---
<main>{isEnabled('cart') && <p>CART_MARKER comes with the cart</p>}{__DEV__ && <p>DEV_MARKER</p>}<p>PLAIN_MARKER</p></main>
<script>
  import { isEnabled } from '../barrel.js';
  if (isEnabled('cart')) import('../lazy.js');
  if (__DEV__) console.log('DEV_MARKER');
</script>`,
  });
  await expectSwitch(folder, 'astro build', ['dist'], (isOn) =>
    expect(shown(readFile(folder, 'dist/index.html'))).toBe(expectedFor(isOn)),
  );
  writeFiles(folder, { 'src/pages/raw.astro': '<script is:inline>console.log(__DEV__)</script>' });
  expect(succeed(folder, 'astro build')).toContain('raw.astro has an inline script');
});

test('with exclude: [], the dev server folds a pre-bundled dependency', async () => {
  const folder = project({
    ...pageFor('main.js'),
    'vite.config.js':
      "import flagfold from 'babel-plugin-flagfold/vite'; export default { plugins: [flagfold({ exclude: [] })] };",
    'flagfold.config.json': { ...OPTIONS, import: { module: 'toggles', name: 'isEnabled' } },
    'node_modules/toggles/index.js': "export const isEnabled = () => 'UNFOLDED';",
    'node_modules/widget/index.js': `import { isEnabled } from 'toggles';
      export const text = isEnabled('cart') === true ? 'CART_MARKER PLAIN_MARKER' : 'PLAIN_MARKER';`,
    'src/main.js': "import { text } from 'widget'; document.body.append(text);",
  });
  const expectShown = await serve(folder, 'dev');
  await expectShown(expectedFor(true));
  expect(readFile(folder, 'node_modules/.vite/deps/widget.js')).toContain('CART_MARKER');
  switchCart(folder, false, 'development');
  await expectShown(expectedFor(false));
});

test('Nuxt, with its server routes', async () => {
  const folder = project({
    ...documented('nuxt.config.js'),
    'app/app.vue': `<script setup>
import { isEnabled } from '../src/barrel.js';
</script>
<template><p v-if="isEnabled('cart')">CART_MARKER comes with the cart</p><p>PLAIN_MARKER</p></template>`,
    'server/api/cart.js': `import { isEnabled } from '../../src/barrel.js';
      export default defineEventHandler(() => [isEnabled('cart') && 'LAZY_MARKER comes with the cart', __DEV__ && 'DEV_MARKER']);`,
  });
  await expectSwitch(folder, 'nuxt build', ['.output/server/chunks'], async (isOn) => {
    const socket = `${folder}/${isOn}.sock`;
    const printed = start(folder, `env NITRO_UNIX_SOCKET=${socket} node .output/server/index.mjs`);
    await expect.poll(printed, PATIENCE).toMatch(/Listening/);
    const get = (url) =>
      new Promise((resolve) =>
        http.get({ socketPath: socket, path: url }, (response) => resolve(text(response))),
      );
    expect(JSON.parse(await get('/api/cart'))).toEqual([isOn && 'LAZY_MARKER comes with the cart', false]);
    expect(shown(await get('/'))).toBe(expectedFor(isOn));
  });
  succeed(folder, 'flagfold verify .output');
});

test("React Router's route config gets a warning", () => {
  const folder = project({
    'package.json': { type: 'module', dependencies: { isbot: '5' } },
    'react-router.config.js': 'export default { ssr: false };',
    'vite.config.js': `import { reactRouter } from '@react-router/dev/vite';
      import flagfold from 'babel-plugin-flagfold/vite';
      export default { plugins: [flagfold(), reactRouter()] };`,
    'src/flags.js': 'export const isEnabled = () => false;',
    'app/root.jsx': 'export default function Root() { return <html />; }',
    'app/routes.js':
      "import { isEnabled } from '../src/flags.js'; export default isEnabled('cart') ? [] : [];",
  });
  const { stdout, stderr } = attempt(folder, 'react-router build');
  expect(stdout + stderr).toMatch(/routes.js seems to read a flag/);
});
