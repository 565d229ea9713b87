import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { require } from '../support/babel.mjs';
import { retiredTrace } from './retired.mjs';
import { resetTally, tally } from './same-trace.mjs';

const SEEDED = { seed: 1, unbiased: true, endOnFailure: true };

afterEach(() => vi.restoreAllMocks());

test('retiring keeps the trace and the other text of generated programs', () => {
  resetTally();
  fc.assert(retiredTrace, { ...SEEDED, numRuns: 300 });
  expect(tally.pruned).toBeGreaterThan(50);
  expect(tally.events).toBeGreaterThan(2000);
});

test('the property fails if retire drops side effects', () => {
  vi.spyOn(require('./build/prune/facts.js').Facts.prototype, 'effects').mockImplementation(() => []);
  const { errorInstance } = fc.check(retiredTrace, { ...SEEDED, numRuns: 3000 });
  expect(errorInstance?.message).toContain('The output behaves differently');
});
