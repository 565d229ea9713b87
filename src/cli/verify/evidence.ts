// Looks for the switched-off code in a build: by its text in every file, and by mappings where a map fits.
import fs from 'node:fs';
import path from 'node:path';
import { cached, groupBy } from '../../util/collections';
import { shortPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import type { LocatedFinding } from '../project/findings';
import { startOf } from '../project/source-file';
import { search, type BuiltFile } from './build';
import type { Clue } from './clues';
import type { DisabledFeatures, SwitchedOff } from './features';
import type { Leftover } from './leftovers';
import { LiveText } from './live-text';
import { Mappings, type Hit } from './mappings';

/** This many phrases together are no accident, even if each alone could be. */
const SEVERAL = 3;

export const excerptOf = (text: string): string => quote(text.length > 60 ? `${text.slice(0, 57)}...` : text);

/** What the text search shows of one piece of code. */
export interface TextFinding {
  /** Enough of its text to show that the build holds it. */
  readonly hits: readonly Hit[];
  /** A text of it that the build holds, where that is too little to tell. */
  readonly doubt: Hit | undefined;
  /** Whether it has text that the search would have found. */
  readonly couldShow: boolean;
  /** A text of it that other code explains. */
  readonly shared: string | undefined;
}

const hitOf = ({ text, source, offset }: Clue, file: BuiltFile, more = 0): Hit => ({
  by: 'text',
  at: file.positionOf(text),
  what: excerptOf(text) + (more > 0 ? `, with ${more} more of its texts,` : ''),
  from: source.positionOf(offset),
});

const distinct = (clues: readonly Clue[]): Clue[] => [
  ...new Map(clues.map((each) => [each.text, each])).values(),
];

const sentencesIn = (clues: readonly Clue[]): number =>
  clues.filter(({ weight }) => weight === 'sentence').length;

export class Evidence {
  readonly mappings: Mappings;
  readonly live: LiveText;
  private readonly bySize: Map<number, BuiltFile[]>;
  private readonly holders: Map<string, BuiltFile[]>;
  /** The texts in the build that other code explains. A leftover explains dead code's text, but not its own. */
  private readonly explained: Record<'dead' | 'leftover', Set<string>>;
  private readonly mapped = new Map<SwitchedOff, Hit[]>();

  constructor(
    readonly features: DisabledFeatures,
    readonly build: readonly BuiltFile[],
    findings: readonly LocatedFinding[],
    isInput: (file: string) => boolean,
  ) {
    const live = (this.live = new LiveText(features, isInput));
    this.bySize = groupBy(build, ({ bytes }) => bytes.length);
    const all = [...features.all.values()];
    const leftovers = all.flatMap((feature) => feature.leftovers);
    const wanted = new Set([
      ...all.flatMap(({ files }) => [...files]),
      ...leftovers.map(({ file }) => file),
      ...findings.flatMap((each) =>
        each.kind === 'feature' && features.all.has(each.name) ? path.resolve(each.at.file) : [],
      ),
    ]);
    this.mappings = new Mappings(features, build, wanted);
    const textsOf = (pieces: readonly { clues: readonly Clue[] }[]): string[] =>
      pieces.flatMap(({ clues }) => clues.map(({ text }) => text));
    this.holders = search(build, textsOf([...all, ...leftovers]));
    const isHeld = (text: string): boolean => this.holders.has(text);
    this.explained = {
      dead: live.holds(textsOf(all).filter(isHeld), features.liveTexts),
      leftover: live.holds(
        textsOf(leftovers).filter(isHeld),
        new Map([...features.liveTexts, ...features.neededTexts]),
      ),
    };
    // The further searches are slow, so they are made only where a verdict rests on little.
    const doubtful = all
      .filter((feature) => this.inBranches(feature).length === 0)
      .flatMap((feature) => [feature, ...feature.leftovers.filter((each) => !this.signOf(each))])
      .map((piece) => ({ clues: this.foundOf(piece) }))
      .filter(({ clues }) => sentencesIn(clues) < SEVERAL);
    for (const text of live.mayProduce(textsOf(doubtful))) {
      this.explained.dead.add(text);
      this.explained.leftover.add(text);
    }
  }

  /** The signs that the feature has shipped: at most one for each file of the build. */
  hitsOf(feature: SwitchedOff): Hit[] {
    const owned = feature.leftovers.flatMap((leftover) => {
      const { cause } = leftover;
      const hit = cause.kind === 'owned' && this.traceOf(leftover);
      return hit ? { ...hit, chain: cause.chain()?.map(shortPath) } : [];
    });
    const hits = [
      // The file that live code imports itself tells the most.
      ...owned.sort((a, b) => (a.chain?.length ?? 1e6) - (b.chain?.length ?? 1e6)),
      ...this.inBranches(feature),
      ...[...feature.files].flatMap((file) => this.signsOf(file)),
      ...this.textOf(feature).hits,
    ];
    return [...groupBy(hits, ({ at }) => at.file).values()].flatMap((each) => each.slice(0, 1));
  }

  traceOf(leftover: Leftover): Hit | undefined {
    return this.signOf(leftover) ?? this.textOf(leftover).hits[0];
  }

  textOf(piece: SwitchedOff | Leftover): TextFinding {
    const explained = this.explainedFor(piece);
    const isOwn = ({ text }: Clue): boolean => !explained.has(text);
    const found = this.foundOf(piece);
    const phrases = distinct(piece.clues).filter((clue) => isOwn(clue) && clue.weight === 'phrase');
    const isShown = sentencesIn(found) > 0 || found.length >= Math.max(SEVERAL, phrases.length / 2);
    const hits = [...groupBy(found, ({ text }) => this.holders.get(text)![0]!)].map(
      ([file, [first, ...others]]) => hitOf(first!, file, others.length),
    );
    const kept = distinct(
      ('telling' in piece ? piece.telling : piece.clues).filter((clue) => clue.isKept && isOwn(clue)),
    );
    return {
      hits: isShown ? hits : [],
      doubt: isShown ? undefined : hits[0],
      couldShow: sentencesIn(kept) > 0 || kept.length >= SEVERAL,
      shared: piece.clues.find((clue) => !isOwn(clue))?.text,
    };
  }

  /** A mapping into a whole file, or a copy of it: as a file, or inlined as base64. */
  signsOf(file: string): Hit[] {
    const mapped = this.mappings.intoFile(file);
    if (mapped.length > 0) return mapped;
    const bytes = fs.readFileSync(file);
    const base64 =
      this.features.index.sources.has(file) && !file.endsWith('.svg') ? '' : bytes.toString('base64');
    const copy =
      this.bySize.get(bytes.length)?.find((each) => each.bytes.equals(bytes)) ??
      (base64 ? this.build.find(({ text }) => text.includes(`base64,${base64}`)) : undefined);
    return copy && bytes.length > 0 && !this.live.hasCopyOf(file, bytes)
      ? [{ by: 'text', at: startOf(copy.file), what: 'a copy', from: startOf(file) }]
      : [];
  }

  private signOf({ file, part }: Leftover): Hit | undefined {
    return (part ? this.mappings.intoTokens(part.source, part.tokens) : this.signsOf(file))[0];
  }

  private inBranches(feature: SwitchedOff): Hit[] {
    return cached(this.mapped, feature, () =>
      [...feature.hosts].flatMap(([source, tokens]) =>
        this.mappings.intoTokens(source, tokens, feature.name),
      ),
    );
  }

  private explainedFor(piece: SwitchedOff | Leftover): Set<string> {
    return 'telling' in piece ? this.explained.leftover : this.explained.dead;
  }

  /** The clues that the build holds, and that no other code explains. */
  private foundOf(piece: SwitchedOff | Leftover): Clue[] {
    const explained = this.explainedFor(piece);
    return distinct(piece.clues.filter(({ text }) => this.holders.has(text) && !explained.has(text)));
  }
}
