// Edits a file's text in memory, and keeps its notes on the code that they are about.
import type { Modules } from '../../engine/modules';
import { joinPieces } from '../../engine/print';
import type { Range } from '../../engine/print/source';
import type { Piece } from '../../engine/print/writer';
import type { Settings } from '../../options/settings';
import { lastAtOrBefore } from '../../util/lines';
import { COMPONENT, readComponent } from '../project/components';
import type { SourceFile } from '../project/source-file';
import { Script } from './script';

/** Lets `change` edit the file, or each script of a component. */
export function editScripts(
  source: SourceFile,
  settings: Settings,
  modules: Modules,
  change: (script: Script) => void,
  aliases: readonly string[],
): void {
  const component = COMPONENT.test(source.file) ? readComponent(source.file, source.text) : undefined;
  // The scripts are edited from last to first, so that the offsets of those that remain stay right.
  const ranges = component?.scripts.toSorted((a, b) => b.start - a.start) ?? [
    { start: 0, end: source.text.length },
  ];
  for (const range of ranges) {
    const { text } = source;
    const markup = component && text.slice(0, range.start) + text.slice(range.end);
    const parsed = source.parseScript(text.slice(range.start, range.end), component?.language);
    const script = new Script(parsed, settings, modules, aliases, markup);
    change(script);
    source.notes = [
      ...source.notes.filter((note) => !script.found.has(note.offset - range.start)),
      ...script.notes.map((note) => ({ ...note, offset: note.offset + range.start })),
    ];
    if (script.editor.changed.size === 0) continue;
    const pieces = script.print();
    source.parseScript(joinPieces(pieces), component?.language);
    replaceText(source, range, pieces);
  }
}

/** Puts new text in a range, and moves the notes along with the pieces that were copied from there. */
export function replaceText(source: SourceFile, { start, end }: Range, pieces: readonly Piece[]): void {
  const text = joinPieces(pieces);
  const follow = offsetsThrough(pieces);
  source.notes = source.notes.flatMap((note) => {
    if (note.offset < start) return note;
    if (note.offset >= end) return { ...note, offset: note.offset + text.length - (end - start) };
    const { offset, isCopied } = follow(note.offset - start);
    return isCopied || !note.needsText ? { ...note, offset: start + offset, needsText: true } : [];
  });
  source.text = source.text.slice(0, start) + text + source.text.slice(end);
}

/** Where an old offset is now. Text that is gone is taken to be where the last piece before it ends. */
function offsetsThrough(pieces: readonly Piece[]): (old: number) => { offset: number; isCopied: boolean } {
  let end = 0;
  const copies = pieces
    .flatMap(({ text: { length }, start }) => {
      end += length;
      return start === undefined ? [] : { start, length, at: end - length };
    })
    .sort((a, b) => a.start - b.start);
  const starts = copies.map(({ start }) => start);
  return (old) => {
    const { start = Infinity, length = 0, at = 0 } = copies[lastAtOrBefore(starts, old)] ?? {};
    if (start > old) return { offset: 0, isCopied: false };
    return { offset: at + Math.min(length, old - start), isCopied: old < start + length };
  };
}
