// Checks on what users wrote, and the errors that they raise.
import { distance } from 'fastest-levenshtein';
import { quote } from '../util/quoting';

export type KeyPath = readonly (string | number)[];

const formatKey = (key: string | number, index: number): string =>
  typeof key === 'string' && /^[\w$]+$/.test(key)
    ? `${index > 0 ? '.' : ''}${key}`
    : `[${typeof key === 'string' ? quote(key) : key}]`;

const formatPath = (path: KeyPath): string => path.map(formatKey).join('');

/** What Babel's parser says, without its position and code frame. */
export const parserReason = (message: string): string => message.replace(/( \(\d+:\d+\)|\n).*/s, '');

/** An error in the user's input. It is shown without a stack trace. */
export class InputError extends Error {
  constructor(readonly reason: string) {
    super(`flagfold: ${reason}`);
  }
}

export class OptionError extends InputError {
  constructor(
    readonly path: KeyPath,
    problem: string,
    /** The error is in the last key itself, not in its value. */
    readonly atKey = false,
  ) {
    super(path.length > 0 ? `${formatPath(path)}: ${problem}` : problem);
  }
}

/** A sentence that starts with a space, or nothing if no candidate is near. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const lower = word.toLowerCase();
  // In a tie, a candidate that starts with the word wins.
  const gap = (other: string): number =>
    distance(lower, other.toLowerCase()) - (other.startsWith(word) ? 0.1 : 0);
  const best = candidates.reduce<string | undefined>(
    (a, b) => (a === undefined || gap(b) < gap(a) ? b : a),
    undefined,
  );
  const isNear = best !== undefined && gap(best) <= Math.max(2, word.length / 3);
  return isNear ? ` Did you mean ${quote(best)}?` : '';
}

const choices = (word: unknown, allowed: readonly string[]): string =>
  (typeof word === 'string' && didYouMean(word, allowed)) || ` Use one of ${allowed.map(quote).join(', ')}.`;

export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function' || typeof value === 'symbol' || typeof value === 'bigint')
    return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  return isRecord(value) ? 'an object' : `an instance of ${value.constructor.name}`;
}

/** A plain object, from this realm or another such as Jest's. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

export function refuse(path: KeyPath, expected: string, value: unknown): never {
  throw new OptionError(path, `expected ${expected}, but got ${describeValue(value)}.`);
}

export const checkText = (path: KeyPath, value: unknown): string =>
  typeof value === 'string' && value.trim() !== ''
    ? value
    : refuse(path, 'a string that is not empty', value);

export const checkBoolean = (path: KeyPath, value: unknown): boolean =>
  typeof value === 'boolean' ? value : refuse(path, 'true or false', value);

export const checkRecord = (path: KeyPath, value: unknown): Record<string, unknown> =>
  isRecord(value) ? value : refuse(path, 'an object', value);

export const checkList = <T>(
  path: KeyPath,
  value: unknown,
  checkItem: (path: KeyPath, item: unknown) => T,
): T[] =>
  isList(value)
    ? Array.from(value, (item, index) => checkItem([...path, index], item))
    : refuse(path, 'a list', value);

export const optional = <T>(
  path: KeyPath,
  value: unknown,
  check: (path: KeyPath, value: unknown) => T,
): T | undefined => (value === undefined ? undefined : check(path, value));

export function checkChoice<T extends string>(
  path: KeyPath,
  value: unknown,
  noun: string,
  allowed: readonly T[],
): T {
  if (allowed.includes(value as T)) return value as T;
  throw new OptionError(path, `unknown ${noun} ${describeValue(value)}.${choices(value, allowed)}`);
}

export function checkFields<K extends string>(
  path: KeyPath,
  value: unknown,
  allowed: readonly K[],
  noun = 'field',
): Partial<Record<K, unknown>> {
  const record = checkRecord(path, value);
  const unknown = Object.keys(record).find((key) => !allowed.includes(key as K));
  if (unknown === undefined) return record as Partial<Record<K, unknown>>;
  throw new OptionError(
    [...path, unknown],
    `unknown ${noun} ${quote(unknown)}.${choices(unknown, allowed)}`,
    true,
  );
}
