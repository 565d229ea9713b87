import type { Expression } from '@babel/types';
import { literalShape, type FullShape } from '../ast/shapes';
import { printable, quote } from '../util/quoting';
import {
  checkFields,
  checkRecord,
  checkText,
  didYouMean,
  isRecord,
  OptionError,
  parserReason,
  type KeyPath,
} from './check';
import { stateIn, valueOfState, type Features } from './features';
import { splitName } from './selectors';
import { readValue } from './values';

export interface Define {
  readonly path: readonly string[];
  readonly value: FullShape;
  /** The features that its `$flag`s name. */
  readonly flags: readonly string[];
}

export type ParseExpression = (source: string) => Expression;

export function readExpression(path: KeyPath, value: unknown, parse: ParseExpression): Expression {
  const source = checkText(path, value);
  try {
    // The text must be one expression. `a) + (b` parses inside `( )` and `a] + [b` inside `[ ]`, but neither in both.
    parse(`[(${source}\n)]`);
    parse(`[${source}\n]`);
    return parse(`${source}\n`);
  } catch (error) {
    const reason = parserReason((error as Error).message);
    throw new OptionError(path, `${quote(source)} does not parse as an expression: ${printable(reason)}`);
  }
}

function readFlag(path: KeyPath, name: string, features: Features, mode: string): FullShape {
  const feature = features.get(name);
  if (!feature)
    throw new OptionError(path, `unknown feature ${quote(name)}.${didYouMean(name, [...features.keys()])}`);
  const state = stateIn(feature, mode);
  if (state !== 'dynamic') return valueOfState(state);
  const remedy = 'Ask the flag function at run time, or decide the feature for this mode.';
  throw new OptionError(
    path,
    `${quote(name)} is dynamic in mode ${quote(mode)}, so it has no value to inline. ${remedy}`,
  );
}

/** `"Flags.cart": 1` is merged into `"Flags": { … }`. The result has the longest paths first, so that they win. */
export function readDefines(
  value: unknown,
  features: Features,
  mode: string,
  parse: ParseExpression,
): Define[] {
  const defines = Object.entries(checkRecord(['define'], value)).map(([key, item]): Define => {
    const flags: string[] = [];
    const template = readValue(['define', key], item, (path, record) => {
      // As an environment variable that is not set gives.
      if (record === undefined) return literalShape(undefined);
      if (!isRecord(record)) return undefined;
      if ('$expression' in record) {
        const { $expression } = checkFields(path, record, ['$expression']);
        return { kind: 'expression', node: readExpression([...path, '$expression'], $expression, parse) };
      }
      if (!('$flag' in record)) return refuseTypo(path, record);
      const name = checkText([...path, '$flag'], checkFields(path, record, ['$flag']).$flag);
      flags.push(name);
      return readFlag([...path, '$flag'], name, features, mode);
    });
    return { path: splitName(['define', key], key, true), value: template, flags };
  });
  const merged: Define[] = [];
  for (const define of defines.sort((a, b) => a.path.length - b.path.length)) {
    const index = merged.findLastIndex(({ path }) => startsWith(define.path, path));
    const outer = merged[index];
    const value = outer && withPart(outer.value, define.path.slice(outer.path.length), define.value);
    if (value) merged[index] = { path: outer.path, value, flags: [...outer.flags, ...define.flags] };
    else merged.push(define);
  }
  return merged.reverse();
}

export const startsWith = (path: readonly string[], prefix: readonly string[]): boolean =>
  prefix.every((key, index) => key === path[index]);

/** A copy of `whole` with `part` at `keys`. Undefined if something on that path is not an object. */
function withPart(
  whole: FullShape,
  [key, ...rest]: readonly string[],
  part: FullShape,
): FullShape | undefined {
  if (key === undefined) return part;
  if (whole.kind !== 'object') return undefined;
  const inner = withPart(whole.fields.get(key) ?? { kind: 'object', fields: new Map() }, rest, part);
  return inner && { kind: 'object', fields: new Map(whole.fields).set(key, inner) };
}

/** `{ $flags: 'x' }` would otherwise be inlined as an object, which is always truthy. */
function refuseTypo(path: KeyPath, record: Record<string, unknown>): undefined {
  const [key = '', ...others] = Object.keys(record);
  const hint = key.startsWith('$') && others.length === 0 && didYouMean(key, ['$flag', '$expression']);
  if (hint) throw new OptionError([...path, key], `unknown field ${quote(key)}.${hint}`);
  return undefined;
}
