// A flag pattern, such as `useApi().isActive(*)`: the way that code reads a flag, with `*` for the feature's name.
import { OptionError, type KeyPath } from './check';
import { quote } from './quoting';

/** The step of a path that stands for a call. */
export const CALL = '()';
/** The step of a pattern that stands for a member or an export which is named after the feature. */
export const NAME = '*';

export interface Pattern {
  /**
   * The keys and calls that lead to the flag. Where a call takes the name, they lead to that call's function:
   * `useApi().isActive(*)` has `['useApi', '()', 'isActive']`, and `useFlags().*` has `['useFlags', '()', '*']`.
   */
  readonly path: readonly string[];
  /** The index of the argument that is the name, where a call takes it. */
  readonly argument: number | undefined;
  /** The steps from that call's result to the flag: `useFlag(*).value` has `['value']`. */
  readonly result: readonly string[];
}

/** An attribute's name, or an argument's index. */
export type Slot = string | number;

/** A component or a function that picks one of two sides. */
export interface GatePattern {
  readonly path: readonly string[];
  readonly isElement: boolean;
  /** Every slot that the pattern names. */
  readonly slots: readonly Slot[];
  /** It has either `name`, which takes a feature's name, or `test`, which takes a flag's value. */
  readonly name: Slot | undefined;
  readonly test: Slot | undefined;
  readonly on: Slot | undefined;
  readonly off: Slot | undefined;
}

export const isGatePattern = (text: string): boolean =>
  /^\s*<|\(.*\$/s.test(text.replace(/\)\.[^()]*/g, ')'));

const ROLES = [NAME, '$if', '$on', '$off', '_'];
const ELEMENT = /^\s*<\s*([^\s<>/={}]+)((?:\s+[\w:-]+\s*=\s*\{[^{}]*\})*)\s*\/>\s*$/;
const GATE_CALL = /^\s*([^()]+)\(([^()]*)\)\s*$/;

export function readGatePattern(at: KeyPath, text: string): GatePattern {
  const fail = (problem: string): never => {
    throw new OptionError(
      at,
      `the pattern ${quote(text)} ${problem} Write a gate as "<Feature name={*} children={$on} fallback={$off} />" or "withFlag(*, $on, $off)".`,
    );
  };
  const isElement = text.trimStart().startsWith('<');
  const [, callee = '', list = ''] = (isElement ? ELEMENT : GATE_CALL).exec(text) ?? fail('is malformed.');
  const path = callee.split('.').map((step) => step.trim());
  if (!path.every((step) => /^[^\s*,]+$/.test(step))) fail(`is malformed at ${quote(callee)}.`);
  const entries: [Slot, string][] = isElement
    ? [...list.matchAll(/([\w:-]+)\s*=\s*\{([^{}]*)\}/g)].map(([, slot, role]) => [slot!, role!.trim()])
    : list.split(',').map((role, index) => [index, role.trim()]);
  for (const [index, [slot, role]] of entries.entries()) {
    if (!ROLES.includes(role))
      fail(`has ${quote(role)}, where only ${ROLES.map(quote).join(', ')} may stand.`);
    const twin = entries
      .slice(0, index)
      .find((other) => other[0] === slot || (other[1] === role && role !== '_'));
    if (twin) fail(`has more than one ${quote(twin[0] === slot ? String(slot) : role)}.`);
  }
  const [name, test, on, off] = ROLES.map((role) => entries.find((entry) => entry[1] === role)?.[0]);
  if ((name === undefined) === (test === undefined))
    fail('needs either "*" for the name, or "$if" for the value.');
  if (on === undefined && off === undefined) fail('has neither "$on" nor "$off".');
  return { path, isElement, slots: entries.map(([slot]) => slot), name, test, on, off };
}

const SEGMENT = /^([^()*,]+|\*)((?:\([^()]*\))*)$/;
const EXAMPLES = 'Write it as the code reads the flag, such as "getFlag(_, *)" or "useFlags().*".';

export function readPattern(at: KeyPath, text: string): Pattern {
  const fail = (problem: string): never => {
    throw new OptionError(at, `the pattern ${quote(text)} ${problem} ${EXAMPLES}`);
  };
  const steps: string[] = [];
  const names: { step: number; argument?: number }[] = [];
  for (const segment of text.split('.')) {
    const [, key = '', calls = ''] = SEGMENT.exec(segment.trim()) ?? [];
    if (key.trim() === '') fail(segment.trim() ? `is malformed at ${quote(segment)}.` : 'has an empty part.');
    if (key === NAME) names.push({ step: steps.length });
    steps.push(key.trim());
    for (const [, list = ''] of calls.matchAll(/\((.*?)\)/gs)) {
      const args = list.trim() === '' ? [] : list.split(',').map((item) => item.trim());
      for (const [argument, item] of args.entries()) {
        if (item === NAME) names.push({ step: steps.length, argument });
        else if (item !== '_') fail(`has the argument ${quote(item)}, where only "_" and "*" may stand.`);
      }
      steps.push(CALL);
    }
  }
  if (names.length > 1) fail('has more than one "*".');
  if (names.length === 0 && steps.includes(CALL)) fail(`has no "*" for the feature's name.`);
  const { step, argument } = names[0] ?? { step: steps.length, argument: 0 };
  return argument === undefined
    ? { path: steps, argument, result: [] }
    : { path: steps.slice(0, step), argument, result: steps.slice(step + 1) };
}

/** The last name on the way to the flag. A file that reads the flag spells it, unless a module has renamed it. */
export const keywordOf = (path: readonly string[]): string | undefined =>
  path.findLast((step) => step !== CALL && step !== NAME);

export const formatSteps = (path: readonly string[]): string =>
  path.map((step, index) => (step === CALL || index === 0 ? step : `.${step}`)).join('');

/** The pattern's text for a call on `path` that takes the name as the argument with this index. */
export function formatPattern(path: readonly string[], argument: number, inFull = false): string {
  const callee = formatSteps(path);
  return argument === 0 && !inFull && !path.includes(CALL) ? callee : `${callee}(${'_, '.repeat(argument)}*)`;
}
