import { clamp } from 'lodash';
import assert from 'power-assert';
import invariant from 'tiny-invariant';
import { record } from './diagnostics.js';

export function gauge(low: number, high: number): (value: number) => number {
  invariant(low <= high, `The range from ${low} to ${high} is empty`);
  return (value) => {
    assert(Number.isFinite(value));
    if (__DEV__) record(value);
    return clamp(value, low, high);
  };
}

export const percent = gauge(0, 100);
