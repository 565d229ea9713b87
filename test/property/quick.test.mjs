// A short run of both properties, for `npm test`. The long runs use other seeds.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { retiredTrace } from './retired.mjs';
import { resetTally, sameTrace, tally } from './same-trace.mjs';

test.each([
  ['pruning', sameTrace],
  ['retiring', retiredTrace],
])('%s keeps the trace of generated programs', (_, property) => {
  resetTally();
  fc.assert(property, { seed: 2, unbiased: true, numRuns: 80 });
  expect(tally.pruned).toBeGreaterThan(10);
});
