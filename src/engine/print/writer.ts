// The new text of a file, as pieces of the original and pieces that we write.
import { hasBreak, tokenAfter, type SourceText } from './source';

export interface Piece {
  readonly text: string;
  /** Its offset in the original, if it is a copy. */
  readonly start?: number;
}

/** A place where the text that follows decides whether something must be put in. */
type Boundary = 'tokens' | 'statement' | 'line';

/** The characters with which a statement would continue the one before it. */
const CONTINUES = /^([([`/*<]|\+(?!\+)|-(?!-))/;
/** Whether the last character would join the token before it. A name may hold escapes, and characters of two code units. */
const FUSES = /(([\p{ID_Continue}$/}]|\d\.)[\p{ID_Continue}\p{Cs}$\\]|\+\+|--|\/[/*]|<[!<]|!=)$/u;

/** Whether the text before `end` closes parentheses that belong to no call, as in `({ a } = b)`. */
function endsInGroup(text: string, end: number): boolean {
  if (text[end - 1] !== ')') return false;
  let start = end - 1;
  for (let depth = 1; depth > 0 && start > 0;) {
    start--;
    depth += Number(text[start] === ')') - Number(text[start] === '(');
  }
  return !/[\w$)\]>.]/.test(text[start - 1] ?? '');
}

/** Where a semicolon must go, if the statement that ends at `offset` needs one before the token at `next`. */
function semicolonFor(text: string, offset: number, next: number): number | undefined {
  if (text[offset - 1] === ';' || /[;}]/.test(text[next] ?? ';')) return undefined;
  if (!hasBreak(text.slice(offset, next))) return offset;
  // tsc takes such a group before a block for an arrow function that lacks its `=>`.
  const looksLikeArrow = text[next] === '{' && endsInGroup(text, offset);
  return looksLikeArrow || CONTINUES.test(text.slice(next, next + 2)) ? next : undefined;
}

export class Writer {
  private readonly pieces: (Piece & { boundary?: Boundary })[] = [];
  /** The indentation that each move in progress takes away and gives, innermost first. */
  private shifts: (readonly [from: string, to: string])[] = [];
  /** The boundary of tokens after the last text, if there is one. */
  private gap: { text: string } | undefined;
  isAtLineStart = false;

  /** `isInLiteral` says whether a line starts inside a template or a string, where its indentation is content. */
  constructor(
    private readonly source: SourceText,
    private readonly isInLiteral: (lineStart: number) => boolean,
  ) {}

  get position(): number {
    return this.pieces.length;
  }

  write(text: string, start?: number): void {
    if (text === '') return;
    // The space is added now and not in `finish`, since callers of `textFrom` would misread `- -a` as `--a`.
    if (this.gap && FUSES.test(this.tail() + text[0])) this.gap.text = ' ';
    this.gap = undefined;
    this.pieces.push({ text, start });
    this.isAtLineStart = text.endsWith('\n');
  }

  /** Starts a line. `indent` is as the original text would have it, and is shifted if the code around it has moved. */
  newLine(indent: string): void {
    this.write(this.source.eol + this.shift(indent));
    this.isAtLineStart = false;
  }

  boundary(boundary: Boundary): void {
    const piece = { text: '', boundary };
    this.pieces.push(piece);
    if (boundary === 'tokens') this.gap = piece;
  }

  copy(start: number, end: number): void {
    const { source } = this;
    const { code } = source;
    if (this.shifts.length === 0) return this.write(code.slice(start, Math.max(start, end)), start);
    for (let at = start; at < end;) {
      if (this.isAtLineStart && code[at - 1] === '\n' && !source.endsLine(at) && !this.isInLiteral(at)) {
        const content = Math.min(end, source.afterSpaces(at));
        this.write(this.shift(code.slice(at, content)));
        at = content;
      }
      const next = code.slice(at, end).indexOf('\n') + 1 || end - at;
      this.write(code.slice(at, at + next), at);
      at += next;
    }
  }

  /** Runs `write` with each line that starts with `from` starting with `to`. */
  moved(from: string, to: string, write: () => void): void {
    const outer = this.shifts;
    if (from !== to) this.shifts = [[from, to], ...outer];
    write();
    this.shifts = outer;
  }

  textFrom(position: number): string {
    return this.pieces.slice(position).reduce((text, piece) => text + piece.text, '');
  }

  /** Puts parentheses around all that was written from `position` on. */
  enclose(position: number, open = '(', close = ')'): void {
    this.pieces.splice(position, 0, { text: open });
    this.write(close);
  }

  /** Breaks the line after each `//` comment that code now follows. */
  private endComments(): void {
    const whole = this.textFrom(0);
    let offset = 0;
    for (const [index, { text, boundary }] of this.pieces.entries()) {
      if (boundary === 'line' && !/^[ \t]*([\r\n]|$)/.test(whole.slice(offset, offset + 200)))
        this.pieces[index] = { text: this.source.eol };
      offset += text.length;
    }
  }

  finish(): Piece[] {
    // This comes first, or the other boundaries would take the code after such a comment for a part of it.
    this.endComments();
    const whole = this.textFrom(0);
    const pending: number[] = [];
    let offset = 0;
    let next = -1;
    for (const { text, boundary } of this.pieces) {
      // A statement and those around it end before the same token. The first decides, or an `else` would lose its `if`.
      if (boundary === 'statement' && offset > next) {
        next = tokenAfter(whole, offset);
        const at = semicolonFor(whole, offset, next);
        if (at !== undefined) pending.push(at);
      }
      offset += text.length;
    }
    pending.reverse();
    const result: Piece[] = [];
    offset = 0;
    for (const { text, start } of this.pieces) {
      let done = 0;
      const take = (upTo: number): void => {
        if (upTo > done)
          result.push({ text: text.slice(done, upTo), start: start === undefined ? start : start + done });
        done = upTo;
      };
      while (pending.length > 0 && pending.at(-1)! < offset + text.length) {
        take(pending.pop()! - offset);
        result.push({ text: ';' });
      }
      take(text.length);
      offset += text.length;
    }
    return result;
  }

  /** As much of the last text as `FUSES` looks at. */
  private tail(): string {
    return this.pieces.findLast(({ text }) => text !== '')?.text.slice(-2) ?? '';
  }

  private shift(indent: string): string {
    return this.shifts.reduce(
      (text, [from, to]) => (text.startsWith(from) ? to + text.slice(from.length) : text),
      indent,
    );
  }
}
