// A piece of dead code inside a live file, with what a source map must show around it.

import { closest, type Place } from '../../ast/place';
import { isFunction } from '../../ast/syntax';
import type { Range } from '../../engine/print/source';
import { groupBy } from '../../util/collections';
import type { Position } from '../../util/lines';
import type { Outline } from '../project/components';
import { SourceFile } from '../project/source-file';
import type { DeadCode } from './dead-code';
import { hasOnlyLiterals, isJumpStatement, isToken } from './tokens';

/** Dead code inside a live file. */
export interface DeadPart {
  readonly source: SourceFile;
  readonly at: Position;
  /** The live tokens of the same function, or of the top level. A map that has none of them cannot speak for it. */
  readonly neighbours: readonly Range[];
  readonly hasOnlyLiterals: boolean;
}

export function rangeOfToken({ rangeOf }: Outline, { node }: Place): Range {
  const { start, end } = rangeOf(node);
  return { start, end: isJumpStatement(node) ? start + 1 : end };
}

/** Describes the dead parts of one file. */
export function partReader(
  source: SourceFile,
  { live, outline, references }: DeadCode & { readonly outline: Outline },
): (place: Place) => DeadPart {
  const functionAround = ({ parent }: Place): Place | undefined =>
    closest(parent, ({ node }) => isFunction(node));
  const tokens = groupBy(live.filter(isToken), functionAround);
  const ranges = new Map(
    [...tokens].map(([fn, all]) => [fn, all.map((each) => rangeOfToken(outline, each))]),
  );
  return (place) => ({
    source,
    at: source.positionOf(outline.rangeOf(place.node).start),
    neighbours: ranges.get(functionAround(place)) ?? [],
    hasOnlyLiterals: hasOnlyLiterals(references, place.node),
  });
}
