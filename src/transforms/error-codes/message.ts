// Splits an invariant's message into its text and its run-time values.
import type * as T from '@babel/types';
import { containsNode, type Types } from '../../ast/place';
import { isFunctionValue, isMember, isNamed, returnedBy, staticKey, unwrap } from '../../ast/syntax';
import type { Scan } from '../../engine/analysis/bindings';
import { evaluateConstant, interleave } from '../../engine/analysis/constants';

export const PLACEHOLDER = '%s';

export interface Message {
  /** The text, with a placeholder for each value. */
  readonly template: string;
  readonly values: Value[];
}

export interface Value {
  /** The placeholder that it stands for, such as `%s` or `%d`. */
  readonly placeholder: string;
  /** Undefined where the text has a placeholder of its own and no argument for it. */
  readonly node: T.Node | undefined;
}

/** Matches the placeholders with these letters. Where there are several kinds, `%%s` is an escaped one. */
export const placeholdersOf = (letters: string): RegExp =>
  letters === 's' ? /%s/g : new RegExp(`(?<!%)%[${letters}]`, 'g');

export const ALL_PLACEHOLDERS = placeholdersOf('sdijo');

/** Text, or an expression that gives a value. */
type Part = string | T.Node;

/** The parts of an expression that is surely a string. */
function messageParts(expression: T.Node): Part[] | undefined {
  const node = unwrap(expression);
  if (node.type === 'StringLiteral') return [node.value];
  if (node.type === 'TemplateLiteral')
    return interleave(node).flatMap((part) => (typeof part === 'string' ? part : partsOrValue(part)));
  if (node.type === 'BinaryExpression' && node.operator === '+') {
    const [left, right] = [messageParts(node.left), messageParts(node.right)];
    return left || right ? [...(left ?? [node.left]), ...(right ?? [node.right])] : undefined;
  }
  // How tsc and Babel compile a template for ES5.
  if (node.type !== 'CallExpression' || !isMember(node.callee) || staticKey(node.callee) !== 'concat')
    return undefined;
  const start = node.arguments.some(isSpread) ? undefined : messageParts(node.callee.object);
  return start && [...start, ...node.arguments.flatMap(partsOrValue)];
}

const partsOrValue = (node: T.Node): Part[] => messageParts(node) ?? [node];

const isSpread = (node: T.Node): boolean => node.type === 'SpreadElement';

/** What `() => message` returns, where that means the same outside the function. */
function lazyMessage(t: Types, node: T.Node): T.Node | undefined {
  if (!isFunctionValue(node) || node.params.length > 0 || node.async || node.generator) return undefined;
  const result = returnedBy(node);
  if (!result || node.type === 'ArrowFunctionExpression') return result;
  const isOwn = (inner: T.Node): boolean =>
    inner.type === 'ThisExpression' || inner.type === 'MetaProperty' || isNamed(inner, 'arguments');
  return node.id || containsNode(t, result, isOwn) ? undefined : result;
}

/** `letters` are those of the placeholders that the invariant function fills. */
export function readMessage(
  t: Types,
  scan: Scan,
  [first, ...args]: readonly T.Node[],
  letters: string,
): Message | undefined {
  if (!first || args.some(isSpread)) return undefined;
  const node = lazyMessage(t, unwrap(first)) ?? first;
  const constant =
    unwrap(node).type === 'SequenceExpression' ? undefined : evaluateConstant(scan, node)?.value;
  const parts = messageParts(node) ?? (typeof constant === 'string' ? [constant] : []);
  if (!parts.some((part) => typeof part === 'string' && part !== '')) return undefined;

  let template = '';
  const values: Message['values'] = [];
  for (const part of parts) {
    template += typeof part === 'string' ? part : PLACEHOLDER;
    if (typeof part !== 'string') values.push({ placeholder: PLACEHOLDER, node: part });
    for (const placeholder of template.match(placeholdersOf(letters))?.slice(values.length) ?? [])
      values.push({ placeholder, node: args.shift() });
  }
  // The decoder fills `%d` only if there are more values than `%s` can take. So where `%d` is plain text, extra
  // arguments are dropped.
  const misleads = (template.match(ALL_PLACEHOLDERS)?.length ?? 0) > values.length;
  return {
    template,
    values: [...values, ...(misleads ? [] : args).map((rest) => ({ placeholder: PLACEHOLDER, node: rest }))],
  };
}
