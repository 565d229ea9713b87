import type { Comment, Node } from '@babel/types';

// Left behind, these would tell a minifier to drop whatever code comes next.
const ANNOTATION = /[#@]__(PURE|NO_SIDE_EFFECTS)__/;

// These tell a tool how to treat the next line or statement. Those that cover a region or a file are not among them.
const DIRECTS_NEXT =
  /@ts-(expect-error|ignore)|(disable|ignore)-next-line|(istanbul|[cv]8|coverage) ignore (next|if|else)|(prettier|biome|deno-lint|deno-fmt)-ignore(?!-)|\$Flow(FixMe|ExpectedError|Issue|Ignore)/;
const DIRECTS_OWN_LINE = /lint[-:]disable-line/;

type Text = Pick<Comment, 'value'>;

export const isAnnotation = ({ value }: Text): boolean => ANNOTATION.test(value);

const isProse = (comment: Comment): boolean => !isAnnotation(comment);

export const directsNext = ({ value }: Text): boolean => DIRECTS_NEXT.test(value) || ANNOTATION.test(value);

/** Whether the comment tells a linter or tsc about its own line or the next. */
export const isDirective = ({ value }: Text): boolean =>
  DIRECTS_NEXT.test(value) || DIRECTS_OWN_LINE.test(value);

// At the start of a comment's value, or after the marks that open a comment in a line of text.
const IGNORE = /(?:^|\/[/*]|<!--)[\s*]*flagfold-ignore-next-line\b(?:\s+(passed-on)\b)?/;

/** Whether the text has a `flagfold-ignore-next-line` comment that names no rule, or else names `rule`. */
export function ignoresNextLine(text: string, rule?: 'passed-on'): boolean {
  const match = IGNORE.exec(text);
  return match !== null && (match[1] === undefined || match[1] === rule);
}

export const findIgnoredLines = (comments: readonly Comment[]): Set<number> =>
  new Set(comments.flatMap(({ value, loc }) => (loc && ignoresNextLine(value) ? loc.end.line + 1 : [])));

export const isMarkedPure = (node: Node): boolean =>
  node.leadingComments?.some(({ value }) => /[#@]__PURE__/.test(value)) ?? false;

// Babel attaches a comment to both of its neighbours, so the lists overlap.
const join = (...lists: (readonly Comment[] | null | undefined)[]): Comment[] => [
  ...new Set(lists.flatMap((list) => list ?? [])),
];

/** The comments that direct a tool to `old`, and that would point at other code once `first` replaces it. */
export function lostDirectives(old: Node, first: Node | undefined): Comment[] {
  if (!old.leadingComments && !old.trailingComments) return [];
  const line = old.loc?.start.line;
  if (first && (first.loc?.start.line ?? line) === line) return [];
  const isOnLastLine = ({ loc }: Comment): boolean => loc?.start.line === old.loc?.end.line;
  return join(
    old.leadingComments?.filter(directsNext),
    old.trailingComments?.filter((comment) => DIRECTS_OWN_LINE.test(comment.value) && isOnLastLine(comment)),
  );
}

export function forgetComments(lost: readonly Comment[], nodes: readonly (Node | null | undefined)[]): void {
  const stays = (comment: Comment): boolean => !lost.includes(comment);
  for (const node of nodes) {
    if (node?.leadingComments) node.leadingComments = node.leadingComments.filter(stays);
    if (node?.trailingComments) node.trailingComments = node.trailingComments.filter(stays);
  }
}

/** Gives the comments around `old` to the nodes that replace it. */
export function inheritComments(old: Node, first: Node, last: Node): void {
  if (old.leadingComments)
    first.leadingComments = join(old.leadingComments.filter(isProse), first.leadingComments);
  if (old.trailingComments)
    last.trailingComments = join(last.trailingComments, old.trailingComments.filter(isProse));
}

/** Keeps the comments around a removed node: after `previous`, or else in the `pending` list that it extends. */
export function rescueComments(old: Node, previous: Node | null | undefined, pending: Comment[]): void {
  const rescued = join(
    old.leadingComments,
    old.trailingComments?.filter((comment) => !directsNext(comment)),
  );
  if (!previous) pending.push(...rescued);
  else if (rescued.length > 0) (previous.trailingComments ??= []).push(...rescued);
}

/** Puts comments that lost their node before the first of `siblings`, or else inside `parent`. */
export function placeComments(pending: Comment[], siblings: (Node | null)[], parent: Node): void {
  if (pending.length === 0) return;
  if (siblings[0]) siblings[0].leadingComments = join(pending, siblings[0].leadingComments);
  else parent.innerComments = join(pending, parent.innerComments);
}
