import { encodeGate } from 'babel-plugin-flagfold/gate';
import { createFlags } from 'babel-plugin-flagfold/runtime';
import { expect, test } from 'vitest';

const addresses = (count, name) => Array.from({ length: count }, (_, index) => `${name}${index}@example.com`);

function gateOf(users) {
  const { isEnabled } = createFlags({ features: { a: { criteria: { users } } } });
  return (id) => isEnabled('a', id);
}

// Permanent: users have stored gates.
test('the format', () => {
  const ids = ['ada@example.com', 'bob@example.com', 42];
  expect(encodeGate(ids)).toBe('ff1.7.5.nTsDp');
  expect([...ids, 'eve@example.com'].map(gateOf('ff1.7.5.nTsDp'))).toEqual([true, true, true, false]);
});

test.each([
  [3000, undefined, 0.01],
  [3000, 0.001, 0.001],
  [10, 0.05, 0.05],
])('%i ids at the rate %s all pass, and few others do', (count, falsePositiveRate, rate) => {
  const members = addresses(count, 'member');
  const passes = gateOf(encodeGate(members, { falsePositiveRate }));
  expect(members.every(passes)).toBe(true);
  expect(addresses(100_000, 'other').filter(passes).length / 100_000).toBeLessThan(rate * 1.25);
});

test('3,000 addresses fit in 5 kB', () => {
  expect(encodeGate(addresses(3000, 'member')).length).toBeLessThanOrEqual(5000);
});

test('case, spaces, order and repeats do not matter', () => {
  expect(encodeGate([' Bob@Example.com\t', 'ada@example.com', 'ADA@example.com', '42'])).toBe(
    'ff1.7.5.nTsDp',
  );
  expect(gateOf('ff1.7.5.nTsDp')(' Ada@Example.COM ')).toBe(true);
});

test('an empty list lets nobody pass', () => {
  expect(addresses(1000, 'other').some(gateOf(encodeGate([])))).toBe(false);
});

test.each([
  ['ada@example.com', {}, 'a list of ids'],
  [['a', null], {}, 'id 2 is null'],
  [['a'], { falsePositiveRate: 0 }, 'falsePositiveRate'],
  [['a'], { falsePositiveRate: 1 }, 'falsePositiveRate'],
])('refuses %j with %j', (ids, options, message) => {
  expect(() => encodeGate(ids, options)).toThrow(message);
});
