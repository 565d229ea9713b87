import type { Node } from '@babel/types';
import type { Pruning } from '../../prune/statements';
import { Script } from '../script';

/** What each step of tidying knows. */
export interface Tidying extends Pruning {
  readonly code: string;
  readonly note: Script['note'];
  /** Whether the node stands where it does because of this run. Code that was already there is left as it is. */
  readonly isNew: (node: Node | null | undefined) => boolean;
  /** In TypeScript, the bodies of the functions that returned a value before this run. */
  readonly typedResults: ReadonlySet<Node>;
}

/** Whether text may be written without escapes. A character that the file only escapes may not fit its encoding. */
export const isSpeltOut = ({ code }: Tidying, text: string): boolean =>
  (text.match(/[^\0-\x7f]/gu) ?? []).every((character) => code.includes(character));
