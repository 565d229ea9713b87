// The texts in a piece of dead code, or in a whole dead file, by which a build would give it away.
import { ignoresNextLine } from '../../ast/comments';
import { closest, placesIn, type Place } from '../../ast/place';
import { calleeName, isCall, itemName } from '../../ast/syntax';
import { TOOLS } from '../../compile/standalone';
import { COMPONENT, outlineOf, type Outline } from '../project/components';
import type { ImportIndex } from '../project/import-index';
import type { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { isOftenStripped, normaliseText, piecesOf, quotedIn, textAt, weightOf, type Weight } from './texts';

export interface Clue {
  readonly text: string;
  readonly weight: Weight;
  readonly source: SourceFile;
  readonly offset: number;
  /** Whether a build that holds the code holds the text too. */
  readonly isKept: boolean;
  /** Maps cover little of markup, styles and data, so such text is sought in mapped scripts too. */
  readonly isMarkup: boolean;
}

export const ASSET = /^[./]\S*\.(png|jpe?g|gif|webp|avif|svg|mp[34]|webm|woff2?|pdf|css)$/;

/** Whether the line above the offset has a `flagfold-ignore-next-line` comment, for this rule or for all. */
export function isDismissed({ original }: SourceFile, offset: number, rule?: 'passed-on'): boolean {
  const end = original.lastIndexOf('\n', offset);
  return ignoresNextLine(original.slice(original.lastIndexOf('\n', end - 1) + 1, Math.max(0, end)), rule);
}

export function cluesAt(source: SourceFile, outline: Outline, place: Place): Clue[] {
  return piecesOf(textAt(place) ?? '').flatMap((text) => {
    const [weight, { start: offset }] = [weightOf(text), outline.rangeOf(place.node)];
    if (!weight || isDismissed(source, offset)) return [];
    const isKept = !isOftenStripped(place, outline.parsed.code);
    return { text, weight, source, offset, isKept, isMarkup: COMPONENT.test(source.file) };
  });
}

/** What code looks up by name: a translation's key, as in `t('title')` or `anything('gift.title')`, or `/gift.png`. */
export function keysAt(place: Place): string[] {
  const [text = '', outer = place.node] = [textAt(place), place.parent?.node];
  const taker = isCall(outer) ? calleeName(outer) : itemName(outer);
  const isKey =
    taker !== undefined &&
    (/^(\$?t|_+|translate|gettext|i18nKey)$/.test(taker) || /^[\w-]+([.:][\w-]+)+$/.test(text));
  return text && (isKey || (text.startsWith('/') && ASSET.test(text))) ? [text] : [];
}

/** A minifier keeps a style sheet's class names, and the outlines in an SVG image. */
const MARKS = /\.[a-z][\w-]{3,}(?=\s*\{)|(?<=\sd=")[^"]{40,}/gi;

/** `keys` gains what the file looks up by name. */
export function cluesInFile(source: SourceFile, index: ImportIndex, keys: string[] = []): Clue[] {
  const { file, text: whole } = source;
  if (!isSource(file)) {
    const clueOf = (text: string, weight: Weight | undefined): Clue[] =>
      weight
        ? [
            {
              text,
              weight,
              source,
              offset: Math.max(0, whole.indexOf(text.slice(0, -1))),
              isKept: false,
              isMarkup: !file.endsWith('.svg'),
            },
          ]
        : [];
    const marks = (/\.(s?css|less|svg)$/.test(file) && whole.match(MARKS)) || [];
    return [
      ...marks.flatMap((mark) => clueOf(mark.startsWith('.') ? `${mark}{` : normaliseText(mark), 'sentence')),
      ...quotedIn(whole).flatMap((text) => clueOf(text, weightOf(text))),
    ];
  }
  const parsed = source.tryToParse();
  if (!parsed) return [];
  const outline = outlineOf(source, parsed);
  const imports = [...index.importersOf(file)].flatMap((importer) => importer.parsed ?? []);
  const isImported = (name: string): boolean =>
    imports.some(
      ({ reads, reexports, isOpaque }) =>
        isOpaque || reexports.length > 0 || reads.has(name) || reads.has('*'),
    );
  // A bundler drops an export that nothing imports.
  const isUnused = ({ node }: Place): boolean =>
    node.type === 'ExportNamedDeclaration' &&
    !Object.keys(TOOLS.t.getOuterBindingIdentifiers(node)).some(isImported);
  return placesIn(TOOLS.t, outline.parsed.ast.program).flatMap((place) => {
    keys.push(...keysAt(place));
    return cluesAt(source, outline, place).map((clue) =>
      closest(place, isUnused) ? { ...clue, isKept: false } : clue,
    );
  });
}
