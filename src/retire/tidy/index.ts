// What a person would go on to simplify once the dead branches are gone. A build leaves that to the minifier.
import type { Node } from '@babel/types';
import type { Tidy } from '../../prune/branches';
import type { Pruning } from '../../prune/statements';
import { tidyExpression } from './expressions';
import { tidyJsx } from './jsx';
import { tidyItem } from './lists';
import { tidyStatement } from './statements';

export interface Tidying extends Pruning {
  readonly code: string;
  /** Whether the node stands where it does because of this run. Code that was already there is left as it is. */
  readonly isNew: (node: Node | null | undefined) => boolean;
}

/** Whether text may be written without escapes. A character that the file only escapes may not fit its encoding. */
export const isSpeltOut = ({ code }: Tidying, text: string): boolean =>
  (text.match(/[^\0-\x7f]/gu) ?? []).every((character) => code.includes(character));

export function tidyFor(code: string): Tidy {
  let tidying: Tidying | undefined;
  return {
    // After `const limit = on ? 10 : 20`, the code that reads `limit` is about the limit and not about the flag.
    carries: ({ known, isObject }) => !isObject && !/string|number/.test(typeof known?.value),
    step(pruning, site, folded) {
      tidying ??= { ...pruning, code, isNew: (node) => !!node && pruning.editor.added.has(node) };
      const value = folded ?? tidyExpression(tidying, site);
      if (!value) return tidyItem(tidying, site) ?? tidyJsx(tidying, site) ?? tidyStatement(tidying, site);
      // An item that has just become `true` or `false` may have no place in its list any more.
      return (!Array.isArray(value) && tidyItem(tidying, { ...site, node: value })) || value;
    },
  };
}
