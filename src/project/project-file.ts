import type { File } from '@babel/types';
import { parseSource } from '../compile/standalone';
import { InputError } from '../options/check';
import { SCRIPT } from '../tree/parse';
import { COMPONENT, readComponent } from './components';

/** A file's text as it is on disk, and as a job has changed it. */
export class ProjectFile {
  text: string;
  /** A parser with the syntax plugins of the file's Babel config. */
  configuredParser: ((code: string) => File) | undefined;

  constructor(
    readonly file: string,
    readonly original: string,
  ) {
    this.text = original;
  }

  get isChanged(): boolean {
    return this.text !== this.original;
  }

  /** `language` is an extension that outranks the file's own. */
  parse(code = this.text, language = ''): File {
    const { configuredParser } = this;
    return parseSource(code, this.file + language, configuredParser && [() => configuredParser(code)]);
  }

  /** The file's code as one tree, also where it is a component. Throws where it has none, or has a fault. */
  parseWhole(text: string): File {
    if (SCRIPT.test(this.file)) return this.parse(text);
    if (!COMPONENT.test(this.file)) throw new InputError(`${this.file} is no script.`);
    const { code, language } = readComponent(this.file, text);
    return this.parse(code, language);
  }
}
