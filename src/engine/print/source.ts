// A file's original text, and where its lines, comments and parentheses lie.
import type { Node } from '@babel/types';
import { Lines } from '../../util/lines';

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface SourceComment extends Range {
  readonly value: string;
}

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const SPACES = /[ \t]*/y;

function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** Where the next token starts, past white space and comments. */
export const tokenAfter = (text: string, offset: number): number => skip(TRIVIA, text, offset);

export const hasBreak = (text: string): boolean => /[\n\r\u2028\u2029]/.test(text);

/** Whether the node was read from the file. The nodes that we make have no position. */
export const isOriginal = (node: Node): node is Node & Range => typeof node.start === 'number';

export class SourceText {
  readonly eol: string;
  private readonly commentsByStart: Map<number, SourceComment>;
  private readonly commentsByEnd: Map<number, SourceComment>;
  private lines: Lines | undefined;

  constructor(
    readonly code: string,
    comments: readonly SourceComment[],
  ) {
    this.eol = /\r?\n/.exec(code)?.[0] ?? '\n';
    this.commentsByStart = new Map(comments.map((comment) => [comment.start, comment]));
    this.commentsByEnd = new Map(comments.map((comment) => [comment.end, comment]));
  }

  /** One level of the file's indentation. */
  get indentUnit(): string {
    return /\{\r?\n(\t| +)/.exec(this.code)?.[1] ?? '  ';
  }

  slice({ start, end }: Range): string {
    return this.code.slice(start, end);
  }

  lineStart(offset: number): number {
    return offset + 1 - (this.lines ??= new Lines(this.code, /\n/g)).positionOf(offset).column;
  }

  indentAt(offset: number): string {
    const start = this.lineStart(offset);
    return this.code.slice(start, this.afterSpaces(start));
  }

  afterSpaces(offset: number): number {
    return skip(SPACES, this.code, offset);
  }

  afterWhiteSpace(offset: number): number {
    return skip(/\s*/y, this.code, offset);
  }

  beforeSpaces(offset: number, space = /[ \t]/): number {
    while (offset > 0 && space.test(this.code[offset - 1]!)) offset--;
    return offset;
  }

  beforeWhiteSpace(offset: number): number {
    return this.beforeSpaces(offset, /\s/);
  }

  startsLine(offset: number): boolean {
    return (this.code[this.beforeSpaces(offset) - 1] ?? '\n') === '\n';
  }

  endsLine(offset: number): boolean {
    return hasBreak(this.code[this.afterSpaces(offset)] ?? '\n');
  }

  /** The start of the next line, where only spaces are left on this one. */
  afterLineEnd(offset: number): number {
    return skip(/[ \t]*\r?\n?/y, this.code, offset);
  }

  isLineComment({ start }: SourceComment): boolean {
    return this.code[start + 1] !== '*';
  }

  /** The comments between the previous token and `offset`. */
  commentsBefore(offset: number): SourceComment[] {
    const comments: SourceComment[] = [];
    for (let at = offset; at > 0; at--) {
      const comment = this.commentsByEnd.get(at);
      if (comment) at = comments[comments.push(comment) - 1]!.start + 1;
      else if (!/\s/.test(this.code[at - 1]!)) break;
    }
    return comments.reverse();
  }

  /** The comments on lines of their own above the `?`, `:`, `else` or logical operator before `offset`. */
  commentsAboveOperator(offset: number): SourceComment[] {
    const end = this.tokenBefore(offset);
    const operator = /(\?\?|&&|\|\||[?:]|\belse)$/.exec(this.code.slice(Math.max(0, end - 5), end))?.[0];
    return operator
      ? this.commentsBefore(end - operator.length).filter(({ start }) => this.startsLine(start))
      : [];
  }

  /** The comments that follow `offset` on its line. */
  commentsAfter(offset: number): SourceComment[] {
    const comment = this.commentsByStart.get(this.afterSpaces(offset));
    return comment ? [comment, ...this.commentsAfter(comment.end)] : [];
  }

  /** The end of the token before `offset`. */
  tokenBefore(offset: number): number {
    return this.beforeWhiteSpace(this.commentsBefore(offset)[0]?.start ?? offset);
  }

  /** An expression with the parentheses that it was written in. */
  withParens(node: Node & Range): Range {
    const start = node.extra?.parenthesized ? (node.extra.parenStart as number) : node.start;
    let { end } = node;
    for (let at = start; at < node.start; at = tokenAfter(this.code, at + 1))
      end = tokenAfter(this.code, end) + 1;
    return { start, end };
  }
}
