// A date as people write it, where it can mean only one day.
import { quote } from '../util/quoting';
import { OptionError, refuse, type KeyPath } from './check';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const monthOf = (word: string): number =>
  word.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;

/** Each reading of the text as year, month and day. */
function dateReadings(text: string): number[][] {
  const parts = text
    .replace(/T00:00(:00(\.0+)?)?Z?$/, '')
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .split(/[\s,./-]+/);
  if (parts.length !== 3) return [];
  const isYearFirst = /^\d{4}$/.test(parts[0] ?? '');
  const [year = '', a = '', b = ''] = isYearFirst ? parts : [parts[2], parts[0], parts[1]];
  if (!/^\d{4}$/.test(year)) return [];
  const number = (part: string): number => (/^\d\d?$/.test(part) ? Number(part) : 0);
  const monthFirst = [Number(year), monthOf(a) || number(a), number(b)];
  const dayFirst = [Number(year), monthOf(b) || number(b), number(a)];
  return isYearFirst ? [monthFirst] : [monthFirst, dayFirst];
}

/** Gives the date as YYYY-MM-DD. */
export function readDate(path: KeyPath, value: unknown): string {
  const text = typeof value === 'string' ? value.trim() : '';
  const dates = dateReadings(text)
    .map((parts) => parts.map((part) => String(part).padStart(2, '0')).join('-'))
    // A date that does not exist, such as February 30, comes back as another.
    .filter((date) => new Date(date).toJSON()?.startsWith(date));
  const [date, other] = new Set(dates);
  if (other) throw new OptionError(path, `${quote(text)} may mean ${date} or ${other}. Write one of those.`);
  return date ?? refuse(path, 'a date as YYYY-MM-DD', value);
}
