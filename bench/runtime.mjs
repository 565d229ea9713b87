// The runtime's speed and size.
import { encodeGate } from 'babel-plugin-flagfold/gate';
import { createFlags } from 'babel-plugin-flagfold/runtime';
import fflip from 'fflip';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { minify_sync as minify } from 'terser';
import { bestTimes, row } from './measure.mjs';

const criteria = {
  plan: (user, plan) => user.plan === plan,
  country: (user, countries) => countries.includes(user.country),
  share: (user, share) => user.id % 100 < share,
};
const RULES = {
  one: { plan: 'pro' },
  and: { plan: 'pro', share: 50 },
  or: [{ share: 10 }, { plan: 'pro' }, { country: ['de', 'fr'] }],
  nested: [[{ share: 30 }, { plan: 'team', country: ['us'] }], { plan: 'pro', share: 80 }],
  veto: [{ country: ['us', 'de'], $veto: true }, { plan: 'pro' }],
};
const names = Object.keys(RULES);
const users = Array.from({ length: 200_000 }, (_, id) => ({
  id,
  plan: ['free', 'pro', 'team'][id % 3],
  country: ['us', 'de', 'fr', 'jp'][id % 4],
}));

export default async function* runtime() {
  const features = Object.fromEntries(names.map((name) => [name, { criteria: RULES[name] }]));
  fflip.config({ features, criteria: Object.entries(criteria).map(([id, check]) => ({ id, check })) });
  const answers = new Set();
  const askAll = (isEnabled) => () => {
    let count = 0;
    for (const user of users) for (const name of names) if (isEnabled(name, user)) count++;
    answers.add(count);
  };
  const { ours, theirs } = await bestTimes(
    {
      ours: askAll(createFlags({ features, criteria }).isEnabled),
      theirs: askAll(fflip.isFeatureEnabledForUser),
    },
    15,
  );
  if (answers.size !== 1) throw new Error('The runtime and fflip disagree.');
  const detail = `${Math.round((ours * 1e6) / users.length / names.length)} ns a call`;
  yield row('`isEnabled`, speed ÷ fflip', theirs / ours, detail);

  const source = fs.readFileSync(new URL(import.meta.resolve('babel-plugin-flagfold/runtime')), 'utf8');
  yield row('runtime, bytes minified and gzipped', gzipSync(minify(source, { module: true }).code).length);
  const gate = encodeGate(users.slice(0, 3000).map(({ id }) => `user${id}@example.com`));
  yield row('gate of 3,000 addresses, bytes', gate.length, `${gzipSync(gate).length} gzipped`);
}
