// Looks for the switched-off code in a build: by mappings where a script has a map that fits, and by text elsewhere.
import fs from 'node:fs';
import path from 'node:path';
import { cached, groupBy } from '../../util/collections';
import { quote } from '../../util/quoting';
import type { LocatedFinding } from '../project/findings';
import { startOf } from '../project/source-file';
import { search, type BuiltFile } from './build';
import { cluesInFile, type Clue } from './clues';
import type { DisabledFeatures, SwitchedOff } from './features';
import { LiveText } from './live-text';
import { Mappings, type Hit } from './mappings';

/** This many phrases together are no accident, even if each alone could be. */
export const SEVERAL = 3;

export const excerptOf = (text: string): string => quote(text.length > 60 ? `${text.slice(0, 57)}...` : text);

export class Evidence {
  readonly mappings: Mappings;
  readonly live: LiveText;
  /** The scripts that may hold the project's code, and have no map that fits. */
  private readonly unmapped: BuiltFile[];
  private readonly mapped = new Map<SwitchedOff, ReturnType<Mappings['intoBranches']>>();
  private readonly bySize: Map<number, BuiltFile[]>;
  /** For each feature, the clues that the build holds, and that neither live code nor a dependency explains. */
  private readonly found = new Map<SwitchedOff, Map<Clue, BuiltFile>>();
  private readonly explained = new Set<string>();

  constructor(
    readonly features: DisabledFeatures,
    readonly build: readonly BuiltFile[],
    findings: readonly LocatedFinding[],
    isInput: (file: string) => boolean,
  ) {
    this.live = new LiveText(features, isInput);
    this.bySize = groupBy(build, ({ bytes }) => bytes.length);
    const all = [...features.all.values()];
    const wanted = new Set([
      ...all.flatMap(({ files, leftBehind }) => [...files, ...leftBehind]),
      ...findings.flatMap((each) =>
        each.kind === 'feature' && features.all.has(each.name) ? path.resolve(each.at.file) : [],
      ),
    ]);
    this.mappings = new Mappings(features, build, wanted);

    // A file of `public/` or of a dependency that was only copied is no product of the sources.
    const sources = [...features.index.sources.values()].filter(({ file }) => !wanted.has(file));
    const byName = groupBy(sources, ({ file }) => path.basename(file));
    const isCopy = ({ name, text }: BuiltFile): boolean =>
      !!byName.get(path.basename(name))?.some(({ original }) => original === text) ||
      this.live.isInstalledCopy(name, text);
    this.unmapped = build.filter(
      (each) => each.isScript && !each.map && !each.fault && each.text.trim() && !isCopy(each),
    );
    this.searchTexts(all);
  }

  /** The first script in which only text can show the feature, if there is one. */
  unmappedFor({ hosts }: SwitchedOff): BuiltFile | undefined {
    const mayHide = [...hosts.keys()].some(({ file }) => !this.mappings.has(file));
    return this.unmapped[0] ?? (mayHide ? this.build.find(({ map }) => map?.hasGaps) : undefined);
  }

  /** At most one for each file of the build. */
  hitsOf(feature: SwitchedOff): Hit[] {
    const byMap = this.inBranches(feature).sure;
    const found = [...(this.found.get(feature) ?? [])];
    const phrases = new Set(
      feature.clues.filter((each) => this.isOwn(each) && each.weight === 'phrase').map(({ text }) => text),
    );
    const isShown =
      found.some(([{ weight }]) => weight === 'sentence') ||
      found.length >= Math.max(SEVERAL, phrases.size / 2);
    const byText = [...groupBy(isShown ? found : [], ([, file]) => file).values()].flatMap(
      ([first, ...others]) => (first ? hitOf(...first, others.length) : []),
    );
    const hits = [...byMap, ...[...feature.files].flatMap((file) => this.signsOf(file)), ...byText];
    return [...groupBy(hits, ({ at }) => at.file).values()].flatMap((each) => each.slice(0, 1));
  }

  /** The signs that are too few, or too weak, to prove anything. */
  weakHitsOf(feature: SwitchedOff): Hit[] {
    const byText = [...(this.found.get(feature) ?? [])].map(([clue, file]) => hitOf(clue, file));
    return [...this.inBranches(feature).likely, ...byText];
  }

  /** False for a text that was found, and that other code explains. */
  isOwn({ text }: Clue): boolean {
    return !this.explained.has(text);
  }

  /** Any sign of a file that is no dead file of a feature. */
  traceOf(file: string): Hit | undefined {
    const source = this.features.index.sources.get(file);
    const [sign] = this.signsOf(file);
    if (sign ?? !source) return sign;
    const clues = cluesInFile(source, this.features.index).filter(({ weight }) => weight === 'sentence');
    const found = search(
      this.build,
      clues.map(({ text }) => text),
    );
    const shared = this.live.holds([...found.keys()], source);
    return clues.flatMap((clue) =>
      shared.has(clue.text) ? [] : (found.get(clue.text) ?? []).map((each) => hitOf(clue, each)),
    )[0];
  }

  private inBranches(feature: SwitchedOff): ReturnType<Mappings['intoBranches']> {
    return cached(this.mapped, feature, () => this.mappings.intoBranches(feature));
  }

  /** A mapping into a whole file, or a copy of it: as a file, or inlined as base64. */
  private signsOf(file: string): Hit[] {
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

  private searchTexts(all: readonly SwitchedOff[]): void {
    /** A map has the last word on the code that it covers. */
    const isSoughtIn = ({ map }: BuiltFile, { isMarkup, source }: Clue): boolean =>
      !map ||
      isMarkup ||
      (!this.mappings.has(source.file) && (map.hasGaps || !this.features.dead.has(source.file)));
    const clues = all.flatMap((feature) => feature.clues);
    const holders = search(
      this.build.filter((file) => clues.some((clue) => isSoughtIn(file, clue))),
      clues.map(({ text }) => text),
    );
    const foundOf = ({ clues: own }: SwitchedOff): Map<Clue, BuiltFile> => {
      const distinct = [...new Map(own.map((clue) => [clue.text, clue])).values()];
      return new Map(
        distinct.flatMap((clue) => {
          const file = this.isOwn(clue) && holders.get(clue.text)?.find((each) => isSoughtIn(each, clue));
          return file ? [[clue, file] as const] : [];
        }),
      );
    };
    const textsOf = (found: readonly Map<Clue, BuiltFile>[]): string[] =>
      found.flatMap((each) => [...each.keys()].map(({ text }) => text));
    for (const text of this.live.holds(textsOf(all.map(foundOf)))) this.explained.add(text);
    // The further searches are slow, so they are made only where a verdict rests on little.
    const restsOnLittle = (feature: SwitchedOff): boolean =>
      [...foundOf(feature).keys()].filter(({ weight }) => weight === 'sentence').length < SEVERAL &&
      this.inBranches(feature).sure.length === 0;
    for (const text of this.live.mayProduce(textsOf(all.filter(restsOnLittle).map(foundOf))))
      this.explained.add(text);
    for (const feature of all) this.found.set(feature, foundOf(feature));
  }
}

const hitOf = ({ text, source, offset }: Clue, file: BuiltFile, more = 0): Hit => ({
  by: 'text',
  at: file.positionOf(text),
  what: excerptOf(text) + (more > 0 ? `, with ${more} more of its texts,` : ''),
  from: source.positionOf(offset),
});
