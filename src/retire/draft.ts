// A file's text as `retire` changes it. Nothing reaches the disk until every draft is done.
import type { Modules } from '../modules';
import type { Settings } from '../options/settings';
import { textOf } from '../print';
import type { Piece } from '../print/output';
import type { Range } from '../print/source';
import { ProjectFile } from '../project/project-file';
import { lastAtOrBefore } from '../tree/lines';
import { Script, type Note } from './script';

/** Where a Vue or Svelte file has its scripts. */
export interface Scripts {
  readonly scripts: readonly Range[];
  readonly language: string;
}

export class Draft extends ProjectFile {
  /** What a person should look at. The offsets are in the changed `text`, and not in the original. */
  notes: Note[] = [];
  /** The uses that the original text is known to have. Each is left unless an edit finds it or removes its code. */
  knownUses: readonly Note[] = [];
  reset(): void {
    this.text = this.original;
    this.notes = [...this.knownUses];
  }

  /** Lets `change` edit the file, or each script of a component. */
  edit(settings: Settings, modules: Modules, change: (script: Script) => void, component?: Scripts): void {
    // The scripts are edited from last to first, so that the offsets of those that remain stay right.
    const ranges = component?.scripts.toSorted((a, b) => b.start - a.start) ?? [
      { start: 0, end: this.text.length },
    ];
    for (const range of ranges) {
      const code = this.text.slice(range.start, range.end);
      const markup = component && this.text.slice(0, range.start) + this.text.slice(range.end);
      const ast = this.parse(code, component?.language);
      const script = new Script({ filename: this.file, code, ast }, settings, modules, markup);
      change(script);
      this.notes = [
        ...this.notes.filter((note) => !script.found.has(note.offset - range.start)),
        ...script.notes.map((note) => ({ ...note, offset: note.offset + range.start })),
      ];
      if (script.editor.changed.size === 0) continue;
      const pieces = script.print();
      this.parse(textOf(pieces), component?.language);
      this.replace(range, pieces);
    }
  }

  /** Puts new text in a range, and moves the notes along with the pieces that were copied from there. */
  replace({ start, end }: Range, pieces: readonly Piece[]): void {
    const text = textOf(pieces);
    const follow = offsetsThrough(pieces);
    this.notes = this.notes.flatMap((note) => {
      if (note.offset < start) return note;
      if (note.offset >= end) return { ...note, offset: note.offset + text.length - (end - start) };
      const { offset, isCopied } = follow(note.offset - start);
      return isCopied || !note.needsText ? { ...note, offset: start + offset, needsText: true } : [];
    });
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
  }
}

/** Where an old offset is now. Text that is gone is taken to be where the last piece before it ends. */
function offsetsThrough(pieces: readonly Piece[]): (old: number) => { offset: number; isCopied: boolean } {
  let end = 0;
  const copies = pieces
    .map(({ text, start }) => ({ start, length: text.length, at: (end += text.length) - text.length }))
    .filter(({ start }) => start !== undefined)
    .sort((a, b) => a.start! - b.start!);
  const starts = copies.map(({ start }) => start!);
  return (old) => {
    const { start = Infinity, length = 0, at = 0 } = copies[lastAtOrBefore(starts, old)] ?? {};
    if (start > old) return { offset: 0, isCopied: false };
    return { offset: at + Math.min(length, old - start), isCopied: old < start + length };
  };
}
