// The texts in a piece of dead code, or in a whole dead file, by which a build would give it away.
import { ignoresNextLine } from '../../ast/comments';
import { closest, placesIn, type Place } from '../../ast/place';
import { calleeName, isCall, itemName } from '../../ast/syntax';
import { TOOLS } from '../../compile/standalone';
import type { Range } from '../../engine/print/source';
import { COMPONENT, outlineOf, type Outline } from '../project/components';
import type { ImportIndex } from '../project/import-index';
import type { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { isOftenStripped, normaliseText, piecesOf, quotedIn, textAt, weightOf, type Weight } from './texts';
import { runsCode } from './tokens';

export interface Clue {
  readonly text: string;
  readonly weight: Weight;
  readonly source: SourceFile;
  readonly offset: number;
  /** Whether a build that holds the code holds the text too. */
  readonly isKept: boolean;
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
    return { text, weight, source, offset, isKept };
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

/** Markdown reaches a build only as a site's content. */
export const NEVER_BUILT = /(?<![/\\](src|pages|content)[/\\].*)\.md$|\.(snap|map|patch|diff|log)$/;

const STYLE_SHEET = /\.(s?css|sass|less|styl)$/;

/** A minifier keeps a style sheet's class names, and the outlines in an SVG image. */
const MARKS = /\.[a-z][\w-]{4,}(?=\s*\{)|(?<=\sd=")[^"]{40,}/gi;

export interface FileClues {
  readonly clues: readonly Clue[];
  /** What the file looks up by name. */
  readonly keys: readonly string[];
  /** The parts that a bundler keeps while the file is imported, though nothing uses them. */
  readonly sideEffects: readonly Range[];
}

function cluesInData(source: SourceFile): FileClues {
  const { file, text: whole } = source;
  const clueOf = (text: string, weight: Weight | undefined): Clue[] => {
    const offset = Math.max(0, whole.indexOf(text.slice(0, -1)));
    return weight ? [{ text, weight, source, offset, isKept: false }] : [];
  };
  const isStyle = STYLE_SHEET.test(file);
  const marks = ((isStyle || file.endsWith('.svg')) && whole.match(MARKS)) || [];
  const clues = [
    ...marks.flatMap((mark) => clueOf(mark.startsWith('.') ? `${mark}{` : normaliseText(mark), 'sentence')),
    ...quotedIn(whole).flatMap((text) => clueOf(text, weightOf(text))),
  ];
  return { clues, keys: [], sideEffects: isStyle ? [{ start: 0, end: whole.length }] : [] };
}

export function cluesInFile(source: SourceFile, index: ImportIndex): FileClues {
  const { file } = source;
  const parsed = isSource(file) && source.tryToParse();
  if (!parsed) return cluesInData(source);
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
  const { program } = outline.parsed.ast;
  const places = placesIn(TOOLS.t, program);
  const clues = places.flatMap((place) =>
    cluesAt(source, outline, place).map((clue) =>
      closest(place, isUnused) ? { ...clue, isKept: false } : clue,
    ),
  );
  // A component's script runs only when it is rendered.
  const statements = COMPONENT.test(file) ? [] : program.body.filter(runsCode);
  return { clues, keys: places.flatMap(keysAt), sideEffects: statements.map(outline.rangeOf) };
}
