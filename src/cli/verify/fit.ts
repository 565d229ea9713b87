// Whether a source map still fits today's text of a source.
import { Lines } from '../../util/lines';
import { ANY_LINE_BREAK, isInWord, PLAIN_LINE_BREAK, type Mapping } from './maps';

export interface Misfit {
  /** What the map does, up to the source's name. */
  readonly message: string;
  /** Whether the build was made from another text, so that even today's texts are no evidence. */
  readonly isStale: boolean;
}

const COMMON_WORD =
  /^(const|let|var|function|return|new|void|null|true|false|undefined|this|async|await|else|for|import|export|default|class|children|require|exports|typeof)$/;

/** So many mappings in a row are judged together, so that an edit near the end of a long file shows too. */
const RUN = 12;

const withPlainLineEnds = (text: string): string =>
  text
    .replace(/^\ufeff|\r(?=\n)/g, '')
    .replaceAll('\r', '\n')
    .trimEnd();

const withoutFormatting = (text: string): string => text.replace(/[\s'"(),;\\]/g, '');

/** Whether two texts are the same, but for what Babel changes when it prints code again. */
export const isSameCode = (a: string, b: string): boolean => withoutFormatting(a) === withoutFormatting(b);

export const isSameText = (a: string, b: string): boolean => withPlainLineEnds(a) === withPlainLineEnds(b);

/**
 * The most faults in any run of mappings. Each must start at a token, and a word that the build has kept must stand on
 * the line that it is mapped to. Tools break either rule now and then, and an edit breaks them for most of what follows it.
 */
function countFaults(text: string, lineBreak: RegExp, all: readonly Mapping[]): number {
  const lines = text.split(lineBreak);
  const words = new Set(text.match(/[\w$]+/g));
  const faultsOf = ({ line, column, name, built }: Mapping): number => {
    const own = lines[line];
    if (own === undefined || isInWord(own, column)) return 2;
    if (column > 0 && /^\s/.test(own.slice(column)) && /^[\w$]/.test(built.code)) return 1;
    const word = name ?? /^["'`.]?([\w$]{3,})/.exec(built.code)?.[1] ?? '';
    return Number(words.has(word) && !COMMON_WORD.test(word) && !own.includes(word));
  };
  const byPlace = new Map<number, number>();
  for (const mapping of all) {
    const place = mapping.line * 1e6 + mapping.column;
    byPlace.set(place, Math.min(byPlace.get(place) ?? 2, faultsOf(mapping)));
  }
  const faults = [...byPlace].sort(([a], [b]) => a - b).map(([, count]) => count);
  return faults.reduce(
    (most, _, at) =>
      Math.max(
        most,
        faults.slice(at, at + RUN).reduce((a, b) => a + b),
      ),
    0,
  );
}

/** Gives the source's lines as the map counts them, or else why the mappings are no evidence. */
export function fitMappings(
  text: string,
  carried: readonly string[],
  all: readonly Mapping[],
): Lines | Misfit {
  const isCarried = carried.some((each) => isSameText(each, text));
  // Turbopack's maps end at what React Compiler has written, which says as little as no map does.
  const isCompiled = (each: string): boolean => each.includes('react/compiler-runtime');
  if (carried.length > 0 && carried.every(isCompiled) && !isCompiled(text))
    return { message: "ends at React Compiler's output for", isStale: false };
  if (carried.length > 0 && !isCarried) return { message: 'was made from another text of', isStale: true };
  const lines = text.split(PLAIN_LINE_BREAK);
  const startsLine = ({ line, column }: Mapping): boolean => column <= (lines[line] ?? '').search(/\S|$/);
  if (all.every(startsLine) && new Set(all.map(({ line }) => line)).size > 2)
    return { message: 'maps only whole lines of', isStale: false };
  if (all.filter(({ built }) => built.isStray).length > all.length / 10)
    return { message: 'is of another build of', isStale: false };
  // Tools differ on whether U+2028 ends a line, even within one build.
  const isAmbiguous = /[\u2028\u2029]/.test(text);
  if (isCarried && !isAmbiguous) return new Lines(text);
  const places = new Set(all.map(({ line, column }) => `${line}:${column}`)).size;
  const [best] = (isAmbiguous ? [PLAIN_LINE_BREAK, ANY_LINE_BREAK] : [PLAIN_LINE_BREAK])
    .map((lineBreak) => ({ lineBreak, faults: countFaults(text, lineBreak, all) }))
    .filter(({ faults }) => faults <= Math.min(4, Math.max(2, places / 3)))
    .sort((a, b) => a.faults - b.faults);
  if (best) return new Lines(text, best.lineBreak);
  const message = isAmbiguous
    ? 'does not fit, perhaps for a raw U+2028 or U+2029 that needs an escape in'
    : 'no longer fits';
  return { message, isStale: !isCarried };
}
