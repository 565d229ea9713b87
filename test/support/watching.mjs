import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { readBundle } from './bundlers.mjs';
import { writeFiles } from './folders.mjs';
import { run } from './run.mjs';

export const PATIENCE = { timeout: 60_000, interval: 100 };

/** For a bundle that logs the feature `a`: it must follow flags.json through an edit, a fault and its repair. */
export async function expectRebuilds(folder, watch, savedWithRepair = {}) {
  let latest;
  onTestFinished(await watch((error) => (latest = error ? { error } : readBundle(folder))));
  const outcome = async () => latest?.error?.message ?? String(await run(latest?.code ?? ''));
  await expect.poll(outcome, PATIENCE).toBe('true');
  for (const [content, expected, others] of [
    [{ a: false }, /^false$/],
    ['{ "a": }', /flags.json:1:8: syntax error/],
    [{ a: true }, /^true$/, savedWithRepair],
  ]) {
    // A watcher starts to listen some time after its build has ended.
    await setTimeout(500);
    writeFiles(folder, { 'flags.json': content, ...others });
    await expect.poll(outcome, PATIENCE).toMatch(expected);
  }
}
