// Error codes, and the file that maps them to their messages.

import fs from 'node:fs';
import { checkRecord, OptionError, refuse } from './check';
import { JsonFile } from './json-file';

/** Each message's template, by its code. */
export type Codes = ReadonlyMap<string, string>;

export const isNumbered = (code: string): boolean => /^\d+$/.test(code);

/** Permanent: released builds throw these codes. See docs/formats.md. Most builds never load `crypto`. */
export const hashCode = (template: string): string =>
  `E${process.getBuiltinModule('node:crypto').createHash('sha256').update(template).digest().readUIntBE(0, 5).toString(32).padStart(8, '0')}`;

/** A file that does not exist yet holds no codes. */
export function readCodes(file: string): Codes {
  if (!fs.existsSync(file)) return new Map();
  return new JsonFile(file).read((value) => {
    const entries = Object.entries(checkRecord([], value)).map(([code, template]): [string, string] => {
      if (!/^(\d+|E[\da-v]{8})$/.test(code))
        throw new OptionError([code], 'a key must be a number or an error code.', true);
      return [code, typeof template === 'string' ? template : refuse([code], 'a message', template)];
    });
    return new Map(entries);
  });
}
