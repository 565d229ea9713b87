import type { File } from '@babel/types';
import { parseSource } from '../compile/standalone';
import { InputError } from '../options/check';
import { shortPath } from '../options/paths';
import { positionAt, type Position } from '../options/text-file';
import { COMPONENT, outlineOf, readComponent } from '../project/components';
import type { Text } from '../project/importers';
import { isSource } from '../project/sources';

/** A file of the project. A component is held as its outline, in which the markup's branches are code. */
export class SourceFile implements Text {
  readonly original: string;
  /** Without the code that is switched off. */
  text: string;
  configuredParser: ((code: string) => File) | undefined;
  private readonly language: string;

  constructor(
    readonly file: string,
    readonly written: string,
  ) {
    const component = COMPONENT.test(file) ? readComponent(file, written) : undefined;
    this.text = this.original = component ? outlineOf(file, written, component) : written;
    this.language = component?.language ?? '';
  }

  get isCode(): boolean {
    return isSource(this.file);
  }

  parseWhole(code: string): File {
    const { configuredParser } = this;
    if (!this.isCode) throw new InputError(`${this.file} is no script.`);
    return parseSource(code, this.file + this.language, configuredParser && [() => configuredParser(code)]);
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
