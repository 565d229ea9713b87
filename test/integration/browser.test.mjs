// The Vite and Vue example, in Chromium.
import { createFlags } from 'babel-plugin-flagfold/runtime';
import fs from 'node:fs';
import path from 'node:path';
import { createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { executablePath, launchBrowser } from '../support/browser.mjs';
import { readFile, writeFiles } from '../support/folders.mjs';
import { buildExample, installExample } from '../support/projects.mjs';
import { PATIENCE } from '../support/watching.mjs';

const isSkipped = !executablePath && !process.env.REQUIRE_CHROMIUM;
if (isSkipped) process.stderr.write('Skipped the browser test: there is no Chromium on PATH.\n');

// The browser must pick the same users as Node.
const { isEnabled } = createFlags({ features: { beta: { criteria: { percent: 50 } } } });
const TESTERS = `testers ${[1, 2, 3, 4, 5, 6, 7, 8].filter((id) => isEnabled('beta', id))}`;
const LOCAL = { host: '127.0.0.1', port: 0 };

describe.skipIf(isSkipped)('in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  /** A reader of the page's text. */
  async function open(server) {
    const page = await browser.newPage();
    onTestFinished(async () => {
      await page.close();
      await server.close();
    });
    await page.goto(server.resolvedUrls.local[0]);
    return () => page.textContent('main');
  }

  test('the production build', async () => {
    const root = buildExample('vite-vue');
    const text = await open(await preview({ root, logLevel: 'silent', preview: LOCAL }));
    await expect.poll(text, PATIENCE).toBe(`Welcome; No party; production build; ${TESTERS}`);
    const [script] = fs.readdirSync(path.join(root, 'build/assets'));
    expect(readFile(root, 'build/assets', script)).not.toMatch(/confetti|development build|Shop/i);
  });

  test('the dev server follows the flags file', async () => {
    const root = installExample('vite-vue');
    const server = await createServer({ root, mode: 'development', logLevel: 'silent', server: LOCAL });
    const text = await open(await server.listen());
    await expect.poll(text, PATIENCE).toBe(`Welcome; Confetti everywhere; development build; ${TESTERS}`);
    writeFiles(root, { 'flags.json': { greeting: false, confetti: false, beta: true } });
    await expect.poll(text, PATIENCE).toBe('Shop; No party; development build; testers 1,2,3,4,5,6,7,8');
  });
});
