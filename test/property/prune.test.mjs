import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { require } from '../support/babel.mjs';
import { checkProgram, resetTally, sameTrace, tally } from './same-trace.mjs';

const SEEDED = { seed: 1, unbiased: true };

afterEach(() => vi.restoreAllMocks());

test('pruning keeps the trace of generated programs', () => {
  resetTally();
  fc.assert(sameTrace, { ...SEEDED, numRuns: 400 });
  expect(tally.pruned).toBeGreaterThan(100);
  expect(tally.events).toBeGreaterThan(2000);
});

test.each(['', 'label:', 'for (const key of [1])', 'label: while (!log)'])(
  'the property passes over the braces that Babel prints around `%s if` before an else',
  (head) => {
    resetTally();
    const body = `if (log) ${head} if (log) log(1, isEnabled('off')); else log(2); else log(3);`;
    checkProgram(`import { isEnabled } from 'flags';\n${body}`, 0);
    expect(tally.programs).toBe(1);
  },
);

test.each([
  [
    'drops hoisted vars',
    require('./build/prune/dead-declarations.js').DeadDeclarations.prototype,
    'ofBranch',
    () => [],
  ],
  ['drops side effects', require('./build/prune/facts.js').Facts.prototype, 'effects', () => []],
  [
    'ignores when a variable is set',
    require('./build/engine/analysis/timing.js'),
    'isInitialisedAt',
    () => true,
  ],
])('the property fails if the plugin %s', (_, owner, rule, broken) => {
  vi.spyOn(owner, rule).mockImplementation(broken);
  const { errorInstance } = fc.check(sameTrace, { ...SEEDED, numRuns: 3000, endOnFailure: true });
  expect(errorInstance?.message).toContain('The output behaves differently');
});
