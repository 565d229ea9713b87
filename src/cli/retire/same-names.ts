// The check on each edit's printed text: every name still means what it meant.
import type { File, Node } from '@babel/types';
import { TOOLS } from '../../compile/standalone';
import type { Binding, Scan } from '../../engine/analysis/bindings';
import { scanProgram } from '../../engine/analysis/scan';
import type { Piece } from '../../engine/print/writer';
import { groupBy } from '../../util/collections';
import { lastAtOrBefore } from '../../util/lines';

/** Where a node of the new text stood in the old. Undefined for one that the edit wrote. */
function oldOffsetsIn(pieces: readonly Piece[]): (node: Node) => number | undefined {
  let end = 0;
  const starts = pieces.map(({ text }) => (end += text.length) - text.length);
  return (node) => {
    const index = lastAtOrBefore(starts, node.start!);
    const { start } = pieces[index]!;
    return start === undefined ? undefined : start + node.start! - starts[index]!;
  };
}

/** The parser also knows the clashes between two scopes, as of a `let` with a parameter. */
const redeclaredIn = ({ errors }: File & { errors?: { reasonCode: string }[] }): number =>
  errors?.filter(({ reasonCode }) => reasonCode === 'VarRedeclaration').length ?? 0;

/** What has gone wrong with a name, if anything has. `after` is the parsed text of the `pieces`. */
export function findChangedName(
  before: { readonly ast: File; readonly scan: Scan },
  after: File,
  pieces: readonly Piece[],
): string | undefined {
  const scan = scanProgram(TOOLS.t, after.program);
  const oldOffsetOf = oldOffsetsIn(pieces);
  const keptIds = ({ ids }: Binding): number[] => ids.flatMap(({ node }) => oldOffsetOf(node) ?? []);
  const declaresAll = ({ ids }: Binding, offsets: readonly number[]): boolean =>
    offsets.every((offset) => ids.some(({ node }) => node.start === offset));

  const oldBindings = groupBy(before.scan.bindings, ({ id }) => id.node.name);
  for (const binding of scan.bindings) {
    const { name } = binding.id.node;
    if (binding.ids.length > 1 && !oldBindings.get(name)?.some((old) => declaresAll(old, keptIds(binding))))
      return `${name} would be declared twice`;
  }
  if (redeclaredIn(after) > redeclaredIn(before.ast)) return 'a name would be declared twice';

  const oldReferences = new Map([...before.scan.references].map(([{ start }, each]) => [start, each]));
  const kept = new Set(scan.bindings.flatMap(keptIds));
  /** A declaration that the edit wrote can only stand in for one that is gone, as `var a` does for a dead one. */
  const isSame = (old: Binding, now: Binding): boolean =>
    keptIds(now).length > 0
      ? declaresAll(old, keptIds(now))
      : !old.ids.some(({ node }) => kept.has(node.start!));
  for (const [node, { name, binding }] of scan.references) {
    const offset = oldOffsetOf(node);
    const old = offset === undefined ? undefined : oldReferences.get(offset);
    if (old && !(old.binding && binding ? isSame(old.binding, binding) : old.binding === binding))
      return `${name} would no longer refer to the same declaration`;
  }
  return undefined;
}
