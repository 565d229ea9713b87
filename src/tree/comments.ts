import type { Comment, Node } from '@babel/types';

// Left behind, these would tell a minifier to drop whatever code comes next.
const ANNOTATION = /[#@]__(PURE|NO_SIDE_EFFECTS)__/;

const isProse = (comment: Comment): boolean => !ANNOTATION.test(comment.value);

export const isMarkedPure = (node: Node): boolean =>
  node.leadingComments?.some(({ value }) => /[#@]__PURE__/.test(value)) ?? false;

// Babel attaches a comment to both of its neighbours, so the lists overlap.
const join = (...lists: (readonly Comment[] | null | undefined)[]): Comment[] => [
  ...new Set(lists.flatMap((list) => list ?? [])),
];

/** Gives the comments around `old` to the nodes that replace it. */
export function inheritComments(old: Node, first: Node, last: Node): void {
  if (old.leadingComments)
    first.leadingComments = join(old.leadingComments.filter(isProse), first.leadingComments);
  if (old.trailingComments)
    last.trailingComments = join(last.trailingComments, old.trailingComments.filter(isProse));
}

/** Keeps the comments around a removed node: after `previous`, or else in the `pending` list that it extends. */
export function rescueComments(old: Node, previous: Node | null | undefined, pending: Comment[]): void {
  const rescued = join(old.leadingComments, old.trailingComments).filter(isProse);
  if (!previous) {
    pending.push(...rescued);
    return;
  }
  if (old.leadingComments && !old.leadingComments.every(isProse)) {
    previous.trailingComments = previous.trailingComments?.filter(isProse);
  }
  if (rescued.length > 0) (previous.trailingComments ??= []).push(...rescued);
}

/** Puts comments that lost their node before the first of `siblings`, or else inside `parent`. */
export function placeComments(pending: Comment[], siblings: (Node | null)[], parent: Node): void {
  if (pending.length === 0) return;
  if (siblings[0]) siblings[0].leadingComments = join(pending, siblings[0].leadingComments);
  else parent.innerComments = join(pending, parent.innerComments);
}
