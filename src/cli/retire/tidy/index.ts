// What a person would go on to simplify once the dead branches are gone. A build leaves that to the minifier.
//
// The rules run inside `prune`'s walk, bottom-up, and touch only code that this run has changed. For each node, the first
// rule of `VALUE_RULES` that applies may replace it, and then the first of `PLACE_RULES` fits the result to its place.
import type { Node } from '@babel/types';
import type { Replacement, Rewrite } from '../../../ast/editor';
import { walk, type Place } from '../../../ast/place';
import { isFunction } from '../../../ast/syntax';
import type { Tidy } from '../../../prune/branches';
import { TYPESCRIPT } from '../../../util/filenames';
import { isNewComma, statementToPrecede } from '../commas';
import type { Script } from '../script';
import { dropFragment, mergeOverwritten, writeShorthand } from './containers';
import { dropAwait, dropConstantOperand, dropFilter, inlineBoolean, joinTemplate } from './expressions';
import { inlineAttributes, quoteAttribute, shortenAttribute, unwrapChild } from './jsx';
import { dropClassName, dropDependency, dropFilteredItem, inlineSpread, keepSpreadTyped } from './lists';
import { dropEmptyBranch, dropLastReturn, returnUndefined } from './statements';
import { returnsValue, type Tidying, type TidyRule } from './tidying';

export const VALUE_RULES = {
  inlineBoolean, //        fresh                        ->  true
  dropAwait, //            await true                   ->  true
  dropConstantOperand, //  a && true && b               ->  a && b
  dropFilter, //           [a].filter(() => true)       ->  [a]
  joinTemplate, //         `btn ${'wide'}`              ->  `btn wide`
  mergeOverwritten, //     { a: 1, ...{ a: 2 } }        ->  { a: 2 }
  writeShorthand, //       { a: a }                     ->  { a }
  dropFragment, //         <><A /></>                   ->  <A />
} satisfies Record<string, TidyRule>;

export const PLACE_RULES = {
  keepSpreadTyped, //      { ...(f() && false) }        ->  { ...(f() && {}) }
  inlineSpread, //         [a, ...[b]]                  ->  [a, b]
  dropClassName, //        clsx(a, false)               ->  clsx(a)
  dropDependency, //       useMemo(f, [a, true])        ->  useMemo(f, [a])
  dropFilteredItem, //     [a, false].filter(Boolean)   ->  [a].filter(Boolean)
  shortenAttribute, //     hidden={true}                ->  hidden
  quoteAttribute, //       id={'x'}                     ->  id="x"
  inlineAttributes, //     {...{ id: a }}               ->  id={a}
  unwrapChild, //          {<A />}                      ->  <A />
  dropEmptyBranch, //      if (a) {}                    ->
  returnUndefined, //      () => { return; }            ->  () => { return undefined; }
  dropLastReturn, //       () => { f(); return; }       ->  () => { f(); }
} satisfies Record<string, TidyRule>;

function firstOf(rules: readonly TidyRule[], ...args: Parameters<TidyRule>): Replacement | undefined {
  for (const rule of rules) {
    const replacement = rule(...args);
    if (replacement) return replacement;
  }
  return undefined;
}

function tidy(tidying: Tidying, place: Place, folded?: Replacement): Replacement | undefined {
  const value = folded ?? firstOf(Object.values(VALUE_RULES), tidying, place, place.node);
  if (Array.isArray(value)) return value;
  // What takes a gate's place is new, like what an edit inside the braces would leave.
  if (value?.type === 'JSXExpressionContainer') tidying.editor.added.add(value);
  return (
    firstOf(Object.values(PLACE_RULES), tidying, value ? { ...place, node: value } : place, place.node) ??
    value
  );
}

/** `again` tidies a node once more, after a later edit inside it. */
export function tidyFor(script: Script): { readonly step: Tidy; readonly again: Rewrite } {
  const { editor, parsed, references } = script;
  const typedResults = new Set<Node>();
  if (TYPESCRIPT.test(parsed.filename))
    walk(editor.t, editor.program, (node) => {
      if (isFunction(node) && returnsValue(editor.t, node.body)) typedResults.add(node.body);
    });
  let tidying: Tidying | undefined;
  return {
    again: (place) => tidying && tidy(tidying, place),
    step(pruning, place, folded) {
      tidying ??= {
        ...pruning,
        code: parsed.code,
        typedResults,
        note: script.note.bind(script),
        isNew: (node) => !!node && editor.added.has(node),
      };
      // A decided test stays where its side effects could only be kept with a comma. Its value is still known.
      const needsComma = folded && !Array.isArray(folded) && isNewComma(folded);
      if (needsComma && !statementToPrecede(editor.t, references, place)) {
        pruning.facts.set(place.node, pruning.facts.of(folded));
        return undefined;
      }
      return tidy(tidying, place, folded);
    },
  };
}
