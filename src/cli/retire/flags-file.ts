// Edits a feature's entry in JSON with comments, and leaves every other byte as it is.
import { createScanner, findNodeAtLocation, parseTree, type Node, type ParseError } from 'jsonc-parser';
import type { KeyPath } from '../../options/check';
import { jsonOfState, valueOfState, type Decided } from '../../options/features';
import { jsonOfValue } from '../../options/values';
import { removalsOf } from '../../engine/print/removals';
import { SourceText, tokenAfter, type Range, type SourceComment } from '../../engine/print/source';

const rangeOf = ({ offset, length }: Node): Range => ({ start: offset, end: offset + length });

const splice = (text: string, { start, end }: Range, insert = ''): string =>
  text.slice(0, start) + insert + text.slice(end);

function astOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  return errors.length === 0 ? root : undefined;
}

function commentsIn(text: string): SourceComment[] {
  const comments: SourceComment[] = [];
  const scanner = createScanner(text);
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()];
    if (text[start] === '/') comments.push({ start, end, value: text.slice(start + 2, end) });
  }
  return comments;
}

/** The entry of the feature `name` in the object or list at `path`. */
function entryIn(text: string, path: KeyPath, name: string): Node | undefined {
  const features = findNodeAtLocation(astOf(text)!, [...path]);
  if (features?.type === 'object') return findNodeAtLocation(features, [name]);
  return features?.children?.find((item) => findNodeAtLocation(item, ['id'])?.value === name);
}

function without(text: string, value: Node): string {
  const item = value.parent!.type === 'property' ? value.parent! : value;
  const list = item.parent!;
  const items = list.children!.map((child) => ({ ...rangeOf(child), isGone: child === item }));
  const removals = removalsOf(new SourceText(text, commentsIn(text)), items, true);
  const result = removals
    .sort((a, b) => b.start - a.start)
    .reduce((rest, range) => splice(rest, range), text);
  const inside = {
    start: list.offset + 1,
    end: list.offset + list.length - 1 - (text.length - result.length),
  };
  return result.slice(inside.start, inside.end).trim() === '' ? splice(result, inside) : result;
}

export function removeFeature(text: string, path: KeyPath, name: string): string {
  const entry = entryIn(text, path, name);
  return entry ? without(text, entry) : text;
}

/** Gives the feature one state for every mode. Its owner, date and criteria stay. */
export function decideFeature(text: string, path: KeyPath, name: string, decided: Decided): string {
  const entry = entryIn(text, path, name)!;
  const state = JSON.stringify(jsonOfState(decided));
  if (entry.type !== 'object') return splice(text, rangeOf(entry), state);
  const [modes, own, enabled, field] = ['modes', 'state', 'enabled', 'value'].map((key) =>
    findNodeAtLocation(entry, [key]),
  );
  // In fflip's list, `value` is a field of the project's own.
  const value = entry.parent!.type === 'array' ? undefined : field;
  const stale = modes ?? (typeof decided === 'object' ? enabled : undefined);
  if (stale) return decideFeature(without(text, stale), path, name, decided);
  if (value) return splice(text, rangeOf(value), JSON.stringify(jsonOfValue(valueOfState(decided))));
  if (own) return splice(text, rangeOf(own), state);
  if (enabled) return splice(text, rangeOf(enabled), String(decided === 'enabled'));
  const start = tokenAfter(text, entry.offset + 1);
  const gap = /\s*$/.exec(text.slice(entry.offset + 1, start))![0];
  return splice(text, { start, end: start }, `"state": ${state},${gap || ' '}`);
}

/** Where a Babel config in JSON has features written inline. A script, or JSON5 beyond comments, gives none. */
export function inlineFeaturesIn(text: string): KeyPath[] {
  const find = (node: Node | undefined, path: KeyPath): KeyPath[] => {
    if (!node?.children) return [];
    const [first, second] = node.children;
    const name = first?.type === 'string' ? (first.value as string) : '';
    if (node.type === 'property') return find(second, [...path, name]);
    if (node.type === 'array' && /(^|[/-])flagfold$/.test(name)) return [[...path, 1, 'features']];
    return node.children.flatMap((child, index) =>
      find(child, node.type === 'array' ? [...path, index] : path),
    );
  };
  return find(astOf(text), []);
}

export const hasFeature = (text: string, path: KeyPath, name: string): boolean =>
  entryIn(text, path, name) !== undefined;
