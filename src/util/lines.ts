// Offsets and lines of a text.

/** The index of the last of the sorted `offsets` that is not past `offset`, or else 0. */
export function lastAtOrBefore(offsets: readonly number[], offset: number): number {
  let [low, high] = [0, offsets.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (offsets[middle]! <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

export interface Position {
  readonly file: string;
  readonly line: number;
  /** From 1, as editors count. */
  readonly column: number;
}

/** Converts between offsets and positions. It splits the text once, since a file may have thousands of either. */
export class Lines {
  private readonly starts: number[];

  constructor(text: string, lineBreak = /\r\n?|\n/g) {
    this.starts = [0, ...[...text.matchAll(lineBreak)].map((match) => match.index + match[0].length)];
  }

  offsetOf({ line, column }: Omit<Position, 'file'>): number {
    return (this.starts[line - 1] ?? 0) + column - 1;
  }

  positionOf(offset: number): Omit<Position, 'file'> {
    const index = lastAtOrBefore(this.starts, offset);
    return { line: index + 1, column: offset - this.starts[index]! + 1 };
  }
}

export const positionAt = (file: string, text: string, offset: number): Position => ({
  file,
  ...new Lines(text).positionOf(offset),
});

export const byPosition = (a: Position, b: Position): number =>
  Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column;
