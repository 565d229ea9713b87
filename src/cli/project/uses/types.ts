// The one list of uses, which `check`, `list`, `verify` and `retire` all read. A use is folded, or left with a reason.
import type { Node } from '@babel/types';
import type { Settings } from '../../../options/settings';
import type { Position } from '../../../util/lines';

export interface ListedUse {
  /** Undefined where the name is computed, so that it may be any feature's. */
  readonly name: string | undefined;
  readonly at: Position;
  readonly settings: Settings;
  /** Why it is left, with the fix. Undefined where it is folded. */
  readonly reason?: string;
  /** `import` is a read of another file's export. `unmatched` is a name that no target matches. */
  readonly kind: 'read' | 'import' | 'unmatched';
  /** The rule under which `check` warns of it, unless the build reports it already. */
  readonly rule?: 'unmatched-call' | 'computed-name';
}

/** A use within the file that is being read. */
export interface UseInFile extends Omit<ListedUse, 'at' | 'settings'> {
  readonly node: Node;
  readonly slot?: SharedSlot;
}

/** An argument, an attribute or a key, which other files may fill too. What they put there shows whether it takes flags. */
export interface SharedSlot {
  readonly id: string;
  /** What a file must contain to fill it. */
  readonly word: string;
}

export interface FileUses {
  readonly uses: UseInFile[];
  /** The ids of the slots that get some text which names no feature. */
  readonly ordinarySlots: string[];
  /** The names under which the file exports a flag, its function or its name. */
  readonly aliases: string[];
}

/** Whether it is taken for a read of the flag. The others, such as `t('cart')`, only might be. */
export const isLikelyRead = ({ kind, rule }: ListedUse): boolean =>
  kind !== 'unmatched' || rule !== undefined;
