// What a person would go on to simplify once the dead branches are gone. A build leaves that to the minifier.
import type { Node } from '@babel/types';
import type { Tidy } from '../../prune/branches';
import type { Pruning } from '../../prune/statements';
import { isNewComma, statementToPrecede } from '../commas';
import { Script } from '../script';
import { tidyExpression } from './expressions';
import { tidyJsx } from './jsx';
import { tidyItem } from './lists';
import { tidyStatement } from './statements';
import { tidyWhole } from './wholes';

export interface Tidying extends Pruning {
  readonly code: string;
  readonly note: Script['note'];
  /** Whether the node stands where it does because of this run. Code that was already there is left as it is. */
  readonly isNew: (node: Node | null | undefined) => boolean;
}

/** Whether text may be written without escapes. A character that the file only escapes may not fit its encoding. */
export const isSpeltOut = ({ code }: Tidying, text: string): boolean =>
  (text.match(/[^\0-\x7f]/gu) ?? []).every((character) => code.includes(character));

export function tidyFor(script: Script): Tidy {
  let tidying: Tidying | undefined;
  return {
    // After `const limit = on ? 10 : 20`, the code that reads `limit` is about the limit and not about the flag.
    decidesAll: ({ known, isObject }) => !isObject && !/string|number/.test(typeof known?.value),
    step(pruning, site, folded) {
      tidying ??= {
        ...pruning,
        code: script.parsed.code,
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
      const value = folded ?? tidyExpression(tidying, site) ?? tidyWhole(tidying, site);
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
