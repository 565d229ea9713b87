// Edits a file's text in memory, and keeps its notes on the code that they are about.
import type { Parsed } from '../../compile/standalone';
import type { Modules } from '../../engine/modules';
import { joinPieces } from '../../engine/print';
import type { Range } from '../../engine/print/source';
import type { Piece } from '../../engine/print/writer';
import type { Settings } from '../../options/settings';
import { attempt } from '../../util/attempt';
import { lastAtOrBefore } from '../../util/lines';
import { COMPONENT, readComponent } from '../project/components';
import type { SourceFile } from '../project/source-file';
import { findChangedName } from './same-names';
import { Script } from './script';

/** Why the printed text of an edit cannot be trusted, if it cannot. */
function findFault(
  script: Script,
  pieces: readonly Piece[],
  parse: (code: string) => Parsed,
): string | undefined {
  const after = attempt(() => parse(joinPieces(pieces)));
  if (!after) return 'the result would not parse';
  return findChangedName({ ast: script.parsed.ast, scan: script.references.scan }, after.ast, pieces);
}

/** Lets `change` edit the file, or each script of a component. Returns false if an edit was refused, and so noted. */
export function editScripts(
  source: SourceFile,
  settings: Settings,
  modules: Modules,
  change: (script: Script) => void,
  aliases: readonly string[],
): boolean {
  const component = COMPONENT.test(source.file) ? readComponent(source.file, source.text) : undefined;
  // The scripts are edited from last to first, so that the offsets of those that remain stay right.
  const ranges = component?.scripts.toSorted((a, b) => b.start - a.start) ?? [
    { start: 0, end: source.text.length },
  ];
  for (const range of ranges) {
    const { text } = source;
    const markup = component && text.slice(0, range.start) + text.slice(range.end);
    const parse = (code: string): Parsed => source.parseScript(code, component?.language);
    const script = new Script(
      parse(text.slice(range.start, range.end)),
      settings,
      modules,
      aliases,
      markup,
      component && { ...component, scripts: [{ start: 0, end: range.end - range.start }] },
    );
    change(script);
    const pieces = script.editor.changed.size > 0 ? script.print() : undefined;
    const fault = pieces && findFault(script, pieces, parse);
    if (fault) {
      const message = `This file is left for you to edit, since ${fault}.`;
      source.notes = [...source.notes, { offset: range.start, message, kind: 'edit' }];
      return false;
    }
    source.notes = [
      ...source.notes.filter((note) => !script.found.has(note.offset - range.start)),
      ...script.notes.map((note) => ({ ...note, offset: note.offset + range.start })),
    ];
    if (pieces) replaceText(source, range, pieces);
  }
  return true;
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
