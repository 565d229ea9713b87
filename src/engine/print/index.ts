// The printer writes an editor's changes into the original text. What did not change is copied, byte for byte.
//
// It walks down only where the editor has recorded a change, and compares each such node with its copy from before:
//
//   in-place.ts   A node that stays: its text is copied, with an edit for each changed child.
//   lists.ts      A changed list: each new item is paired with the old one that it replaces.
//   removals.ts   An old item without a successor: its text, comma, comments and line are removed.
//   moved.ts      An old node in a new place: it is copied, indented anew, and given parentheses if it needs them there.
//   new-nodes.ts  A node that we built: Babel's generator prints it, with holes for the old nodes inside it.
//
// Whether a space, a semicolon or a line break is needed depends on text that is not written yet. So the printer only
// marks those boundaries, and `Writer` settles them at the end.
import type { File } from '@babel/types';
import { Editor } from '../../ast/editor';
import type { Place } from '../../ast/place';
import { writeInPlace } from './in-place';
import { writeNew } from './new-nodes';
import { Printer, type Generate, type Replaced } from './printer';
import { SourceText, type SourceComment } from './source';
import type { Piece } from './writer';

class EditPrinter extends Printer {
  writeInPlace(place: Place, hasParens?: boolean, replaced?: Replaced): void {
    writeInPlace(this, place, hasParens, replaced);
  }

  writeNew(place: Place, replaced: Replaced, hasParens: boolean): void {
    writeNew(this, place, replaced, hasParens);
  }
}

export function printEdits(editor: Editor, { comments }: File, code: string, generate: Generate): Piece[] {
  const printer = new EditPrinter(
    editor,
    new SourceText(code, (comments ?? []) as SourceComment[]),
    generate,
  );
  printer.writeInPlace({ node: editor.program, parent: undefined, key: 'program' });
  return printer.out.finish();
}

export const joinPieces = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text).join('');
