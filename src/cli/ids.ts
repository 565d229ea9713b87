// A list of ids, as editors and spreadsheets export it.
import { checkList, InputError, refuse, type KeyPath } from '../options/check';
import { JsonFile } from '../options/json-file';
import { formatPosition } from '../options/text-file';
import { printable, quote } from '../util/quoting';
import { printError } from './output';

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
  if (/^\d+\.0+$/.test(id))
    return {
      fault: 'an export may have added this decimal point. Remove it, or give the ids as a JSON array.',
    };
  return { id };
}

const MOST_HEADINGS = 3;
const COLUMN_NAME =
  /^((user|account|customer)[ _-]?)?((u?u)?ids?|e-?mails?([ _-]?address(es)?)?|(user)?names?|users?)$/i;

/** How many lines at the top are no ids: a known column name, and any title of several words above it. */
function countHeadings(cells: readonly string[]): number {
  const header = cells.findIndex((cell) => COLUMN_NAME.test(cell));
  const isTitle = (cell: string): boolean => /\s/.test(cell) && !cell.includes('@');
  return header >= 0 && header < MOST_HEADINGS && cells.slice(0, header).every(isTitle) ? header + 1 : 0;
}

function readLines(file: string, text: string): string[] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({
      at: formatPosition({ file, line: index + 1, column: 1 }),
      line,
      result: readLine(line),
    }))
    // `sep=;` is Excel's note of the separator.
    .filter(
      ({ line, result }, index) =>
        !(index === 0 && /^sep=.$/.test(line)) && !('id' in result && result.id === ''),
    );
  // A title may hold a comma, but above a table the rows have several columns too, and are refused below.
  const headings = countHeadings(lines.map(({ line, result }) => ('id' in result ? result.id : line.trim())));
  const ids = lines.slice(headings).map(({ at, result }) => {
    if ('id' in result) return result.id;
    throw new InputError(`${at}: ${result.fault}`);
  });
  for (const { at, line } of lines.slice(0, headings))
    printError(
      `${at}: skipped ${quote(line.trim())}, which is a heading and no id. To keep it, give the ids as a JSON array.`,
    );
  return ids;
}

export function readIdList(file: string, text: string): string[] {
  const isJson = /\.jsonc?$/i.test(file) || /^\s*([[{]|\/[/*])/.test(text);
  const ids = isJson
    ? new JsonFile(file, text).read((value) => checkList([], value, checkId))
    : readLines(file, text);
  if (ids.length === 0) throw new InputError(`${printable(file)} has no ids in it.`);
  return ids;
}
