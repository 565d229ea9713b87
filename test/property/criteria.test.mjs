import { createFlags } from 'babel-plugin-flagfold/runtime';
import fc from 'fast-check';
import fflip from 'fflip';
import { expect, test } from 'vitest';

const checks = { plan: (user, plan) => user.plan === plan, age: (user, least) => user.age >= least };
const plan = fc.constantFrom('free', 'pro');
const set = fc.record({ plan, age: fc.nat(3), $veto: fc.boolean() }, { requiredKeys: [] });
const { rule } = fc.letrec((tie) => ({
  rule: fc.oneof({ maxDepth: 4 }, set, fc.array(tie('rule'), { maxLength: 4 })),
}));

test('criteria combine as in fflip', () => {
  const agrees = fc.property(rule, fc.record({ plan, age: fc.nat(3) }), (criteria, user) => {
    fflip.config({
      criteria: Object.entries(checks).map(([id, check]) => ({ id, check })),
      features: [{ id: 'a', criteria }],
    });
    const ours = createFlags({ features: { a: { criteria } }, criteria: checks });
    expect(ours.isEnabled('a', user)).toBe(fflip.isFeatureEnabledForUser('a', user));
  });
  fc.assert(agrees, { seed: 1, numRuns: 3000 });
});
