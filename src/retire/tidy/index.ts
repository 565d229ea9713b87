// What a person would go on to simplify once the dead branches are gone. A build leaves that to the minifier.
import type { Node } from '@babel/types';
import type { Tidy } from '../../prune/branches';
import type { Rewrite } from '../../tree/editor';
import { TYPESCRIPT } from '../../tree/parse';
import { walk } from '../../tree/place';
import { isFunction } from '../../tree/syntax';
import { isNewComma, statementToPrecede } from '../commas';
import { Script } from '../script';
import { tidyContainer } from './containers';
import { tidyExpression } from './expressions';
import { tidyJsx } from './jsx';
import { tidyFalsySpread, tidyItem } from './lists';
import { returnsValue, tidyStatement } from './statements';
import type { Tidying } from './tidying';

function typedResultsOf({ editor: { t, program }, parsed }: Script): Set<Node> {
  const bodies = new Set<Node>();
  if (TYPESCRIPT.test(parsed.filename))
    walk(
      t,
      program,
      (node) => void (isFunction(node) && returnsValue(t, node.body) && bodies.add(node.body)),
    );
  return bodies;
}

export function tidyFor(script: Script): Tidy & { readonly again: Rewrite } {
  let tidying: Tidying | undefined;
  const typedResults = typedResultsOf(script);
  return {
    // After `const limit = on ? 10 : 20`, the code that reads `limit` is about the limit and not about the flag.
    decidesAll: ({ known, isObject }) => !isObject && !/string|number/.test(typeof known?.value),
    again: (site) => tidyContainer(tidying!, site) ?? tidyItem(tidying!, site) ?? tidyJsx(tidying!, site),
    step(pruning, site, folded) {
      tidying ??= {
        ...pruning,
        code: script.parsed.code,
        typedResults,
        note: script.note.bind(script),
        isNew: (node) => !!node && pruning.editor.added.has(node),
      };
      // A decided test stays where its effects could only be kept with a comma. Its value is still known.
      if (
        folded &&
        !Array.isArray(folded) &&
        isNewComma(folded) &&
        !statementToPrecede(pruning.t, script.references, site)
      )
        return void pruning.facts.set(site.node, pruning.facts.of(folded));
      const value = folded ?? tidyExpression(tidying, site) ?? tidyContainer(tidying, site);
      const spread = Array.isArray(value) ? undefined : tidyFalsySpread(tidying, site, value ?? site.node);
      if (spread) return spread;
      if (!value) return tidyItem(tidying, site) ?? tidyJsx(tidying, site) ?? tidyStatement(tidying, site);
      // An item that has just become `true` or `false` may have no place in its list any more.
      if (Array.isArray(value)) return value;
      const isGate = site.node.type === 'JSXElement' && value.type === 'JSXExpressionContainer';
      if (isGate) pruning.editor.added.add(value);
      return (
        (isGate
          ? tidyJsx(tidying, { ...site, node: value }, site.node)
          : tidyItem(tidying, { ...site, node: value })) ?? value
      );
    },
  };
}
