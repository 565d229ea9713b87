// A file of the project: its text on disk, its text as a command has changed it, and its AST.
import type { File } from '@babel/types';
import fs from 'node:fs';
import { parseSource, type Parsed } from '../../compile/standalone';
import { shortPath } from '../../util/paths';
import { attempt } from '../../util/attempt';
import { Lines, type Position } from '../../util/lines';
import { COMPONENT, readComponent, type Component } from './components';
import { decodeSource, type Decoded } from './files';
import { isSource } from './sources';

export type ParsedFile = Parsed & { readonly component?: Component };

export type Version = 'text' | 'original';

/** Something that a person should look at. */
export interface Note {
  readonly offset: number;
  readonly message: string;
  /** The flag whose use is left here. */
  readonly flag?: string;
  /** An `edit` must be made, and a `word` is probably about something else. Any other note is for review. */
  readonly kind?: 'edit' | 'word';
  /** Whether it is about the code at `offset` itself, and so ends if that code goes. */
  readonly needsText?: boolean;
}

/** The position for what is said about a whole file. */
export const startOf = (file: string): Position => ({ file: shortPath(file), line: 1, column: 1 });

const LOCK_FILE = /(-lock\.(json|yaml)|\.lockb?|shrinkwrap\.json)$/;
const MOST_BYTES = 5e6;

export class SourceFile {
  text: string;
  /** Their offsets are in `text`, and not in the original. */
  notes: Note[] = [];
  /** A parser with the syntax plugins of the file's Babel config. */
  configuredParser: ((code: string) => File) | undefined;
  private counted: { readonly text: string; readonly lines: Lines } | undefined;

  constructor(
    readonly file: string,
    readonly original: string,
    readonly encode: Decoded['encode'] = (text) => Buffer.from(text),
  ) {
    this.text = original;
  }

  /** Undefined for a file that holds no text that people write, unless it `isNeeded`. */
  static read(file: string, isNeeded = isSource(file)): SourceFile | undefined {
    if (!isNeeded && (LOCK_FILE.test(file) || fs.statSync(file).size > MOST_BYTES)) return undefined;
    const { text, encode } = decodeSource(fs.readFileSync(file));
    return isNeeded || !text.includes('\0') ? new SourceFile(file, text, encode) : undefined;
  }

  get isChanged(): boolean {
    return this.text !== this.original;
  }

  /** A component is parsed as one script, in which all but its code is white space. */
  parse(text = this.text): ParsedFile {
    if (!COMPONENT.test(this.file)) return this.parseScript(text);
    const component = readComponent(this.file, text);
    return { ...this.parseScript(component.code, component.language), component };
  }

  /** Undefined for a file that is no code, or has a syntax error. */
  tryToParse(text = this.text): ParsedFile | undefined {
    return isSource(this.file) || this.file.endsWith('.d.ts') ? attempt(() => this.parse(text)) : undefined;
  }

  /** `language` is an extension that overrides the file's own. */
  parseScript(code: string, language = ''): Parsed {
    const { file, configuredParser } = this;
    const ast = parseSource(code, file + language, configuredParser && [() => configuredParser(code)]);
    return { filename: file, code, ast };
  }

  positionOf(offset: number): Position {
    return { file: shortPath(this.file), ...this.lines.positionOf(offset) };
  }

  offsetOf(position: Omit<Position, 'file'>): number {
    return this.lines.offsetOf(position);
  }

  private get lines(): Lines {
    if (this.counted?.text !== this.text) this.counted = { text: this.text, lines: new Lines(this.text) };
    return this.counted.lines;
  }
}
