// A flag pattern: the way that code reads a flag, with `*` for the feature's name.
//
//   useApi().isActive(*)    useFlags().*    withFlag(*, $on, $off)    <When is={$if} show={$on} />
import { quote } from '../util/quoting';
import { OptionError, type KeyPath } from './check';

/** The step of a path that stands for a call. */
export const CALL = '()';
/** The step of a pattern that stands for a member or an export which is named after the feature. */
export const NAME = '*';

/** An attribute's name, or an argument's index. */
export type Slot = string | number;

export interface Pattern {
  /**
   * The keys and calls that lead to the flag, or to the function or component that takes it in a slot:
   * `useApi().isActive(*)` has `['useApi', '()', 'isActive']`, and `useFlags().*` has `['useFlags', '()', '*']`.
   */
  readonly path: readonly string[];
  /** The steps from that call's result to the flag: `useFlag(*).value` has `['value']`. */
  readonly result: readonly string[];
  readonly isElement: boolean;
  /** Every slot that the pattern lists. */
  readonly slots: readonly Slot[];
  /** The slots for `*`, `$if`, `$on` and `$off`. */
  readonly name?: Slot;
  readonly test?: Slot;
  readonly on?: Slot;
  readonly off?: Slot;
}

/** A gate is a component or a function that picks one of two sides. */
export const isGate = ({ on, off }: Pattern): boolean => (on ?? off) !== undefined;

const ROLES = [NAME, '$if', '$on', '$off', '_'];
const ELEMENT = /^\s*<\s*([^\s<>/={}]+)((?:\s+[\w:-]+\s*=\s*\{[^{}]*\})*)\s*\/>\s*$/;
const SEGMENT = /^([^()*,]+|\*)((?:\([^()]*\))*)$/;
const EXAMPLES =
  'Write it as the code reads the flag, such as "getFlag(_, *)", "useFlags().*" or "<Feature name={*} children={$on} fallback={$off} />".';

export function readPattern(at: KeyPath, text: string): Pattern {
  const fail = (problem: string): never => {
    throw new OptionError(at, `the pattern ${quote(text)} ${problem} ${EXAMPLES}`);
  };
  const isElement = text.trimStart().startsWith('<');
  const [, chain = text, attributes = ''] = isElement ? (ELEMENT.exec(text) ?? fail('is malformed.')) : [];
  const steps: string[] = [];
  /** Each role, with the number of steps before it. A `*` that is a member has no slot. */
  const entries: { role: string; step: number; slot?: Slot }[] = [];
  for (const segment of chain.split('.')) {
    const [, key = '', calls = ''] = SEGMENT.exec(segment.trim()) ?? [];
    if (key.trim() === '') fail(segment.trim() ? `is malformed at ${quote(segment)}.` : 'has an empty part.');
    if (key === NAME) entries.push({ role: NAME, step: steps.length });
    steps.push(key.trim());
    for (const [, list = ''] of calls.matchAll(/\((.*?)\)/gs)) {
      const roles = list.trim() === '' ? [] : list.split(',');
      entries.push(...roles.map((role, slot) => ({ role: role.trim(), step: steps.length, slot })));
      steps.push(CALL);
    }
  }
  for (const [, slot, role = ''] of attributes.matchAll(/([\w:-]+)\s*=\s*\{([^{}]*)\}/g))
    entries.push({ role: role.trim(), step: steps.length, slot });

  for (const entry of entries) {
    const { role, slot } = entry;
    if (!ROLES.includes(role))
      fail(
        `has the ${isElement ? 'value' : 'argument'} ${quote(role)}, where only ${ROLES.map(quote).join(', ')} may stand.`,
      );
    const twin = entries.find(
      (other) =>
        other !== entry && ((isElement && other.slot === slot) || (other.role === role && role !== '_')),
    );
    if (twin) fail(`has more than one ${quote(twin.role === role ? role : String(slot))}.`);
  }
  const [name, test, on, off] = ROLES.map((role) => entries.find((entry) => entry.role === role));
  if (isElement || test || on || off) {
    if (!name === !test) fail('needs either "*" for the name, or "$if" for the value.');
    if (!on && !off) fail('has neither "$on" nor "$off".');
    if (steps.slice(0, isElement ? undefined : -1).some((step) => step === CALL || step === NAME))
      fail('is malformed: only names may lead to a gate.');
  } else if (!name && steps.includes(CALL)) fail(`has no "*" for the feature's name.`);

  // `isEnabled` is short for `isEnabled(*)`.
  const { step, slot } = name ?? test ?? { step: steps.length, slot: 0 };
  const end = slot === undefined ? steps.length : step;
  return {
    path: steps.slice(0, end),
    result: steps.slice(end + 1),
    isElement,
    slots: entries.flatMap((entry) => (entry.step === step ? (entry.slot ?? []) : [])),
    name: test ? undefined : slot,
    test: test?.slot,
    on: on?.slot,
    off: off?.slot,
  };
}

/** The last name on the way to the flag. A file that reads the flag contains it, unless a module has renamed it. */
export const lastName = (path: readonly string[]): string | undefined =>
  path.findLast((step) => step !== CALL && step !== NAME);

export const formatSteps = (path: readonly string[]): string =>
  path.map((step, index) => (step === CALL || index === 0 ? step : `.${step}`)).join('');

/** The pattern's text for a call on `path` that takes the name as the argument with this index. */
export function formatPattern(path: readonly string[], argument: Slot, inFull = false): string {
  const callee = formatSteps(path);
  return argument === 0 && !inFull && !path.includes(CALL)
    ? callee
    : `${callee}(${'_, '.repeat(Number(argument))}*)`;
}

/** The keys and calls that lead from a module or a global to a value. */
export type Path = readonly string[];
