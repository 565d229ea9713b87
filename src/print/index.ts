// Writes an editor's changes into the original text. What did not change is copied, byte for byte.
import type { File } from '@babel/types';
import { Editor } from '../tree/editor';
import type { Place } from '../tree/place';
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

export const textOf = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text).join('');
