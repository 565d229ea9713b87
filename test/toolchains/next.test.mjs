import { describe, expect, test } from 'vitest';
import { readFile, writeFiles } from '../support/folders.mjs';
import { PATIENCE } from '../support/watching.mjs';
import {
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

const component = (id, lazyFile, child = '') => `
import dynamic from 'next/dynamic';
import { isEnabled } from '@/barrel';
const Lazy = dynamic(() => import('../src/${lazyFile}'));
export default function Part() {
  return <><p id="${id}">{isEnabled('cart') && <b>CART_MARKER comes with the cart <Lazy /></b>}{__DEV__ && 'DEV_MARKER'} PLAIN_MARKER</p>${child}</>;
}`;

const APP = {
  'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'app/layout.jsx':
    'export default function Layout({ children }) { return <html><body><h1>This line is there for everyone</h1>{children}</body></html>; }',
  'app/page.jsx': `import Client from './client';${component('server', 'server-part', '<Client />')}`,
  'app/client.jsx': `'use client';${component('client', 'client-part')}`,
  'src/server-part.jsx': 'export default function Part() { return <i>LAZY_MARKER comes with the cart</i>; }',
  'src/client-part.jsx': 'export default function Part() { return <u>LAZY_MARKER comes with the cart</u>; }',
};

const partsOf = (html) =>
  ['server', 'client'].map((id) => shown(new RegExp(`<p id="${id}">.*?</p>`).exec(html)?.[0] ?? ''));

describe.each(['turbopack', 'webpack'])('on %s', (bundler) => {
  const app = () => project({ ...APP, ...documented('next.config.mjs') });

  test('next build', async () => {
    const folder = app();
    await expectSwitch(folder, `next build --${bundler}`, ['.next/static', '.next/server'], (isOn) =>
      expect(partsOf(readFile(folder, '.next/server/app/index.html'))).toEqual([
        expectedFor(isOn),
        expectedFor(isOn),
      ]),
    );
  });

  test('an edit of a followed file reaches its importer through the warm cache', () => {
    const folder = project({
      ...documented('next.config.mjs'),
      'flagfold.config.json': { ...OPTIONS, followExports: ['./src/state.js'] },
      'app/layout.jsx': APP['app/layout.jsx'],
      'app/page.jsx':
        "import { isNew } from '../src/state'; export default () => <p id=\"server\">{isNew && 'CART_MARKER'} PLAIN_MARKER</p>;",
    });
    for (const isOn of [true, false]) {
      writeFiles(folder, {
        'src/state.js': `import { isEnabled } from './flags'; export const isNew = ${isOn ? '' : '!'}isEnabled('cart');`,
      });
      succeed(folder, `next build --${bundler}`);
      expect(partsOf(readFile(folder, '.next/server/app/index.html'))[0]).toBe(expectedFor(isOn));
    }
  });

  test('an error code gets its url through the shared helper', () => {
    const folder = project({
      ...documented('next.config.mjs'),
      'flagfold.config.json': { errorCodes: { url: '/errors' } },
      'app/layout.jsx': APP['app/layout.jsx'],
      'src/checks.js': "export function invariant(ok) { if (!ok) throw new Error('Failed'); }",
      'app/page.jsx': `import { invariant } from '../src/checks';
        export default function Page({ id = 7 }) {
          try { invariant(!id, \`No cart for \${id}\`); } catch (error) { return <p>{error.message}</p>; }
        }`,
    });
    succeed(folder, `next build --${bundler}`);
    expect(readFile(folder, '.next/server/app/index.html')).toContain(
      'Minified error #E1gesmvbt [&quot;7&quot;] See /errors',
    );
  });

  test('next dev', async () => {
    const folder = app();
    switchCart(folder, true, 'development');
    const printed = start(folder, `next dev --${bundler} --hostname 127.0.0.1 --port 0`);
    await expect.poll(printed, PATIENCE).toMatch(/Ready/);
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(printed());
    const parts = async () => partsOf(await (await fetch(url)).text());
    await expect.poll(parts, PATIENCE).toEqual(Array(2).fill('CART_MARKER DEV_MARKER PLAIN_MARKER'));
    switchCart(folder, false, 'development');
    await expect.poll(parts, PATIENCE).toEqual(Array(2).fill('DEV_MARKER PLAIN_MARKER'));
  });
});

test("under Next's Babel loader, a warning names the entry", () => {
  const folder = project({ ...APP, '.babelrc': { presets: ['next/babel'], plugins: ['flagfold'] } });
  expect(succeed(folder, 'next build --webpack')).toContain(
    'use withFlagfold from babel-plugin-flagfold/next',
  );
});
