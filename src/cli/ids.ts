// A list of ids, as editors and spreadsheets export it.
import { checkList, InputError, printable, refuse, type KeyPath } from '../options/check';
import { JsonFile } from '../options/json-file';
import { formatPosition } from '../options/text-file';

/** One cell, bare or quoted, with nothing but empty columns beside it. */
const ONE_CELL = /^[\s,;]*(?:"((?:[^"]|"")*)"|'([^']*)'|[“‘]([^”’]*)[”’]|([^,;\t"]*))[\s,;]*$/;

const checkId = (path: KeyPath, id: unknown): string =>
  (typeof id === 'string' && id.trim() !== '') || Number.isSafeInteger(id)
    ? String(id)
    : refuse(path, 'an id: a string, or a whole number below 2^53', id);

function readLine(line: string): { id: string } | { fault: string } {
  const [whole, doubled, ...others] = ONE_CELL.exec(line) ?? [];
  const id = (doubled?.replaceAll('""', '"') ?? others.find(Boolean) ?? '').trim();
  if (whole === undefined && line.split('"').length % 2 === 0) return { fault: 'a quote is not closed.' };
  if (whole === undefined || /@.*[\s,;].*@/.test(id))
    return { fault: 'this line has several columns. Export the column of ids alone, one to a line.' };
  if (/^\d\.\d+E\+\d+$/.test(id))
    return { fault: 'a spreadsheet has rounded this id. Format the column as text, and export it again.' };
  return { id };
}

function readLines(file: string, text: string): string[] {
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    // Excel's note of the separator.
    if (index === 0 && /^sep=.$/.test(line)) return [];
    const result = readLine(line);
    if ('id' in result) return result.id === '' ? [] : [result.id];
    throw new InputError(`${formatPosition({ file, line: index + 1, column: 1 })}: ${result.fault}`);
  });
}

export function readIds(file: string, text: string): string[] {
  const isJson = /\.jsonc?$/i.test(file) || /^\s*([[{]|\/[/*])/.test(text);
  const ids = isJson
    ? new JsonFile(file, text).read((value) => checkList([], value, checkId))
    : readLines(file, text);
  if (ids.length === 0) throw new InputError(`${printable(file)} has no ids in it.`);
  return ids;
}
