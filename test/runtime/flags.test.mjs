import { createFlags } from 'babel-plugin-flagfold/runtime';
import fs from 'node:fs';
import vm from 'node:vm';
import { gzipSync } from 'node:zlib';
import { minify_sync as minify } from 'terser';
import { describe, expect, test } from 'vitest';
import { require } from '../support/babel.mjs';

const criteria = { plan: (user, plan) => user.plan === plan };
const flagsWith = (features) => createFlags({ features, criteria });
const rollout = (name, percent) => {
  const { isEnabled } = flagsWith({ [name]: { criteria: { percent } } });
  return (user) => isEnabled(name, user);
};

test('answers each form of feature', () => {
  const flags = flagsWith({ on: true, off: false, idle: {}, pro: { criteria: { plan: 'pro' } } });
  expect(flags.featuresFor({ plan: 'pro' })).toEqual({ on: true, off: false, idle: false, pro: true });
  expect(flags.featuresFor()).toEqual({ on: true, off: false, idle: false, pro: false });
  expect(['other', 'constructor', '__proto__'].map((name) => flags.isEnabled(name))).toEqual([
    false,
    false,
    false,
  ]);
});

test("a criterion's own error is not hidden", () => {
  const flags = createFlags({
    features: { a: { criteria: { odd: 1 } } },
    criteria: { odd: (user) => user.a.b },
  });
  expect(() => flags.isEnabled('a', {})).toThrow(TypeError);
});

test('update lays new definitions over the old', () => {
  const flags = flagsWith({ a: true, b: true });
  flags.update({ b: false, c: true });
  expect(flags.featuresFor()).toEqual({ a: true, b: false, c: true });
});

test.each([
  [{ criteria: [{ plan: 'pro' }, { plna: 'pro' }] }, 'unknown criterion "plna"'],
  [{ criteria: { toString: 1 } }, 'unknown criterion'],
  [{ criteria: { percent: '20' } }, 'percent'],
  [{ criteria: { users: 'ff1.7.5.nT' } }, 'users'],
  [{ criteria: [null] }, 'no object or list'],
  [{ enabled: true }, 'another form'],
  ['disabled', 'another form'],
])('%j is refused on loading, and as an update changes nothing', (bad, message) => {
  expect(() => flagsWith({ bad })).toThrow(message);
  const flags = flagsWith({ a: true });
  expect(() => flags.update({ a: false, bad })).toThrow(message);
  expect(flags.featuresFor()).toEqual({ a: true });
});

test('users takes ids, and ignores case and spaces in addresses alone', () => {
  const { isEnabled } = flagsWith({ a: { criteria: { users: [7, 'Ada@example.com', 'aB'] } } });
  const passes = (user) => isEnabled('a', user);
  expect([7, '7', { id: 7 }, ' ada@EXAMPLE.com ', 'aB'].every(passes)).toBe(true);
  expect([8, 'ab', {}, null, undefined].some(passes)).toBe(false);
});

describe('percent', () => {
  const ids = Array.from({ length: 20_000 }, (_, index) => index);

  // Permanent: a change would move users in and out of every rollout.
  test.each([
    ['beta', 1, 2235503687],
    ['beta', 'ada@example.com', 2743276616],
    ['größe', '🛒', 2681943100],
  ])('%s and %s hash to %i', (name, id, hash) => {
    expect(rollout(name, ((hash - 0.5) / 2 ** 32) * 100)({ id })).toBe(false);
    expect(rollout(name, ((hash + 0.5) / 2 ** 32) * 100)({ id })).toBe(true);
  });

  test('reaches its share, and drops nobody as it rises', () => {
    let earlier = [];
    for (const percent of [0, 0.5, 20, 50, 100]) {
      const passes = rollout('beta', percent);
      expect(earlier.every(passes)).toBe(true);
      earlier = ids.filter(passes);
      expect(Math.abs(earlier.length / 200 - percent)).toBeLessThanOrEqual(percent % 100 && 1);
    }
  });

  test('is independent between features', () => {
    expect(ids.filter(rollout('a', 50)).filter(rollout('b', 50)).length / ids.length).toBeCloseTo(0.25, 1.7);
  });

  test('leaves out a user without an id, until it is 100', () => {
    expect([undefined, {}, ''].some(rollout('a', 99.9))).toBe(false);
    expect([undefined, {}, ''].every(rollout('a', 100))).toBe(true);
  });
});

describe('the built files', () => {
  const file = require.resolve('babel-plugin-flagfold/runtime');

  test('need no import and no Node API', () => {
    const exports = {};
    vm.runInNewContext(fs.readFileSync(file, 'utf8'), { exports });
    expect(exports.createFlags({ features: { a: { criteria: { percent: 100 } } } }).isEnabled('a', 1)).toBe(
      true,
    );
  });

  test('fit in 1.5 kB, minified and gzipped', () => {
    const { code } = minify(fs.readFileSync(file.replace(/js$/, 'mjs'), 'utf8'), { module: true });
    expect(gzipSync(code).length).toBeLessThanOrEqual(1500);
  });
});
