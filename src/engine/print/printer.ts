// What all parts of the printer share: the edits, the original text, and the output.
import type { Node } from '@babel/types';
import { Editor } from '../../ast/editor';
import { hasType } from '../../ast/node-types';
import { walk, type Place } from '../../ast/place';
import { lastStatementIn } from './parentheses';
import { isOriginal, SourceText, type Range } from './source';
import { Writer } from './writer';

/** Replaces a range of the original by what `write` writes, or else removes it. */
export interface Edit extends Range {
  readonly write?: () => void;
  /** Whether it lies between JSX children, where a space is content. */
  readonly isInText?: boolean;
}

/** Babel's generator. */
export type Generate = (node: Node, options: object) => { code: string };

/** A node that was read from the file. */
export type Old = Node & Range;

/** What a new node has replaced, and the indentation there. */
export interface Replaced {
  readonly old: Old | undefined;
  readonly indent: string;
}

/** The printer's files recurse into each other. Two abstract methods, which `index.ts` implements, avoid an import cycle. */
export abstract class Printer {
  readonly out: Writer;
  private literalLines: Set<number> | undefined;
  private ending: string | undefined;

  constructor(
    readonly editor: Editor,
    readonly source: SourceText,
    readonly generate: Generate,
  ) {
    this.out = new Writer(source, (lineStart) =>
      (this.literalLines ??= this.findLiteralLines()).has(lineStart),
    );
  }

  /** Writes a node that needs no further parentheses or comments. */
  abstract writeInPlace(place: Place, hasParens?: boolean, replaced?: Replaced): void;

  /** Writes a node that is not from the file. */
  abstract writeNew(place: Place, replaced: Replaced, hasParens: boolean): void;

  /** New statements end as most of the file's do. */
  get semicolon(): string {
    const count = (pattern: RegExp): number => this.source.code.match(pattern)?.length ?? 0;
    return (this.ending ??= count(/;[ \t]*\r?$/gm) * 2 >= count(/[)'"][ \t]*\r?$/gm) ? ';' : '');
  }

  isChanged(node: Node): boolean {
    return this.editor.changed.has(node) || this.editor.originals.has(node);
  }

  /** A node's text. A semicolon that starts the next line is left to that line. */
  rangeOf(node: Old): Range {
    const { source } = this;
    const { start, end } = node;
    if (node.type === 'Program') return { start: 0, end: source.code.length };
    const lendsSemicolon =
      source.code[end - 1] === ';' &&
      source.startsLine(end - 1) &&
      /[([`/+<-]/.test(source.code[end] ?? '') &&
      this.editor.t.isStatement(node) &&
      lastStatementIn(this.editor.originalOf(node)).type !== 'EmptyStatement';
    return { start, end: lendsSemicolon ? source.tokenBefore(end - 1) : end };
  }

  copyWith({ start, end }: Range, edits: Edit[]): void {
    let at = start;
    for (const edit of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
      this.out.copy(at, Math.min(edit.start, end));
      if (edit.write) edit.write();
      else if (!edit.isInText) this.out.boundary('tokens');
      at = Math.max(at, edit.end);
    }
    this.out.copy(at, end);
  }

  private findLiteralLines(): Set<number> {
    const lines = new Set<number>();
    walk(this.editor.t, this.editor.program, (node) => {
      if (!isOriginal(node) || !hasType(node, 'TemplateLiteral', 'StringLiteral', 'DirectiveLiteral')) return;
      for (const { index } of this.source.slice(node).matchAll(/\n/g)) lines.add(node.start + index + 1);
    });
    return lines;
  }
}
