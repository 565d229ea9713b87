import type { Node } from '@babel/types';
import type { Replacement } from '../../../ast/editor';
import type { Place, Types } from '../../../ast/place';
import { holdsStatement } from '../../../prune/dead-declarations';
import type { Pruning } from '../../../prune/statements';
import type { Script } from '../script';

/** What each step of tidying knows. */
export interface Tidying extends Pruning {
  readonly code: string;
  readonly note: Script['note'];
  /** Whether the node stands where it does because of this run. Code that was already there is left as it is. */
  readonly isNew: (node: Node | null | undefined) => boolean;
  /** In TypeScript, the bodies of the functions that returned a value before this run. */
  readonly typedResults: ReadonlySet<Node>;
}

/** `old` is the node that stands in the tree, where the place's own is about to replace it. */
export type TidyRule = (tidying: Tidying, place: Place, old: Node) => Replacement | undefined;

export const returnsValue = (t: Types, body: Node): boolean =>
  holdsStatement(t, body, (node) => node.type === 'ReturnStatement' && !!node.argument);

/** Whether text may be written without escapes. A character that the file only escapes may not fit its encoding. */
export const needsNoEscape = ({ code }: Tidying, text: string): boolean =>
  (text.match(/[^\0-\x7f]/gu) ?? []).every((character) => code.includes(character));

export const alwaysNote = (value: boolean): string =>
  `This is now always ${value}. The code that receives it may have a dead branch.`;
