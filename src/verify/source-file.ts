import type { File } from '@babel/types';
import { shortPath } from '../options/paths';
import { COMPONENT, outlineOf, readComponent } from '../project/components';
import { ProjectFile } from '../project/project-file';
import { isSource } from '../project/sources';
import { positionAt, type Position } from '../tree/lines';

/** A file of the project. A component is held as its outline, in which the markup's branches are code. */
export class SourceFile extends ProjectFile {
  private readonly language: string;

  constructor(
    file: string,
    readonly written: string,
  ) {
    const component = COMPONENT.test(file) ? readComponent(file, written) : undefined;
    super(file, component ? outlineOf(file, written, component) : written);
    this.language = component?.language ?? '';
  }

  get isCode(): boolean {
    return isSource(this.file);
  }

  override parseWhole(code: string): File {
    return this.language ? this.parse(code, this.language) : super.parseWhole(code);
  }

  /** An outline's markup lies past the end of the file, so it is found again by its first words. */
  positionOf(offset: number, text: string): Position {
    const start =
      text
        .match(/[\p{L}\p{N}]+/gu)
        ?.slice(0, 3)
        .join('\\P{L}+') ?? '';
    const at =
      offset < this.written.length ? offset : Math.max(0, this.written.search(new RegExp(start, 'u')));
    return positionAt(shortPath(this.file), this.written, at);
  }
}
