// Looks for the switched-off code in a build: by mappings where a script has a map that fits, and by text elsewhere.
import fs from 'node:fs';
import path from 'node:path';
import { shortPath } from '../options/paths';
import { quote } from '../options/quoting';
import type { Range } from '../print/source';
import type { LocatedFinding } from '../project/findings';
import type { Diagnostic } from '../project/reader';
import type { SourceFile } from '../project/source-file';
import { cached, groupBy } from '../tree/collections';
import { lastAtOrBefore, Lines, type Position } from '../tree/lines';
import { search, type BuiltFile } from './build';
import { cluesInFile, type Clue } from './clues';
import type { Features, SwitchedOff } from './features';
import { LiveText } from './live-text';
import { misfitOf, type Mapping } from './maps';

/** A sign of dead code in one file of the build. */
export interface Hit {
  readonly by: 'map' | 'text';
  readonly at: Position;
  readonly what: string;
  readonly from: Position;
}

/** This many phrases together are no accident, even if each alone could be. */
export const SEVERAL = 3;

/** What a fold may write in the place of dead code, and the end of a statement, which may be mapped to the next. */
const NO_SIGN = /^(null\b|false\b|true\b|void 0|undefined\b|![01]|[\s)\]};,]|$)/;

export const excerptOf = (text: string): string => quote(text.length > 60 ? `${text.slice(0, 57)}...` : text);

export const startOf = (file: string): Position => ({ file: shortPath(file), line: 1, column: 1 });

type Traced = Mapping & { readonly script: BuiltFile };

const builtAt = ({ script, built }: Traced): Position => ({
  file: shortPath(script.file),
  line: built.line + 1,
  column: built.column + 1,
});

export class Evidence {
  readonly warnings: Diagnostic[] = [];
  readonly live: LiveText;
  /** The scripts that may hold the project's code, and have no map that fits. */
  private readonly unmapped: BuiltFile[];
  private readonly mappings = new Map<string, Traced[]>();
  private readonly offsets = new Map<SourceFile, { starts: number[]; traced: Traced[] }>();
  private readonly bySize: Map<number, BuiltFile[]>;
  /** For each feature, the clues that the build holds, and that neither live code nor a dependency explains. */
  private readonly found = new Map<SwitchedOff, Map<Clue, BuiltFile>>();
  private readonly explained = new Set<string>();

  constructor(
    readonly features: Features,
    readonly build: readonly BuiltFile[],
    findings: readonly LocatedFinding[],
    isInput: (file: string) => boolean,
  ) {
    this.live = new LiveText(features, isInput);
    this.bySize = groupBy(build, ({ bytes }) => bytes.length);
    const all = [...features.all.values()];
    const hosts = new Set(all.flatMap((feature) => [...feature.hosts.keys()].map(({ file }) => file)));
    const wanted = new Set([
      ...all.flatMap(({ files, leftBehind }) => [...files, ...leftBehind]),
      ...findings.flatMap((each) =>
        each.kind === 'feature' && features.all.has(each.name) ? path.resolve(each.at.file) : [],
      ),
    ]);
    for (const script of build) this.readMap(script, (file) => hosts.has(file) || wanted.has(file), hosts);

    // A file of `public/` or of a dependency that was only copied is no product of the sources.
    const sources = [...features.index.sources.values()].filter(
      ({ file }) => !hosts.has(file) && !wanted.has(file),
    );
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
    const mayHide = [...hosts.keys()].some(({ file }) => !this.isMapped(file));
    return this.unmapped[0] ?? (mayHide ? this.build.find(({ map }) => map?.hasGaps) : undefined);
  }

  isMapped(file: string): boolean {
    return this.mappings.has(file);
  }

  /** At most one for each file of the build. */
  hitsOf(feature: SwitchedOff): Hit[] {
    const byMap = [...feature.hosts].flatMap(([source, tokens]) => this.mappedInto(source, tokens));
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

  /** The clues of a feature that are in the build, though they are too few to prove anything. */
  weakHitsOf(feature: SwitchedOff): Hit[] {
    return [...(this.found.get(feature) ?? [])].map(([clue, file]) => hitOf(clue, file));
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

  /** Where the build still reads the flag by its name. */
  readAt({ file, line, column }: Position, name: string): Position | undefined {
    const read = this.mappings
      .get(path.resolve(file))
      ?.find(
        (each) =>
          each.line === line - 1 &&
          each.column === column - 1 &&
          each.built.code.slice(1).startsWith(name + each.built.code[0]),
      );
    return read && builtAt(read);
  }

  private readMap(script: BuiltFile, isWanted: (file: string) => boolean, hosts: ReadonlySet<string>): void {
    const { map } = script;
    const { sources } = this.features.index;
    const mappings = map?.mappingsInto(isWanted, script.text) ?? new Map<string, Mapping[]>();
    for (const [file, own] of mappings) {
      const source = hosts.has(file) ? sources.get(file) : undefined;
      const isNewer = (): boolean => fs.statSync(file).mtimeMs > fs.statSync(script.file).mtimeMs;
      const misfit = source && misfitOf(source.original, map?.files.get(file) ?? [], own, isNewer());
      if (misfit) script.mapFault ??= `${misfit} ${shortPath(file)}`;
    }
    const mapFile = startOf(fs.existsSync(`${script.name}.map`) ? `${script.name}.map` : script.file);
    for (const [name, feature] of map ? this.features.all : []) {
      const carried = [...feature.files, ...[...feature.hosts.keys()].map(({ file }) => file)].find((file) =>
        map?.files
          .get(file)
          ?.some((text) => text.length > 0 && (!script.mapFault || feature.files.has(file))),
      );
      const message = `This source map carries the source of ${quote(name)}, from ${shortPath(carried ?? '')}. Do not deploy the map, or build it without the sources' content.`;
      if (carried) this.warnings.push({ ...mapFile, severity: 'warning', rule: 'in-source-map', message });
    }
    if (script.mapFault) {
      const message = `This source map ${script.mapFault}, so it is no evidence. Build again, with full source maps.`;
      this.warnings.push({ ...mapFile, severity: 'warning', rule: 'unfit-source-map', message });
      script.map = undefined;
    }
    for (const file of script.map?.files.keys() ?? []) {
      const traced = cached(this.mappings, file, () => []);
      for (const mapping of mappings.get(file) ?? []) traced.push({ ...mapping, script });
    }
  }

  private mappedInto(source: SourceFile, tokens: readonly Range[]): Hit[] {
    const { starts, traced } = cached(this.offsets, source, () => {
      const lines = new Lines(source.original);
      const offsetOf = ({ line, column }: Mapping): number =>
        lines.offsetOf({ line: line + 1, column: column + 1 });
      const signs = (this.mappings.get(source.file) ?? []).filter(({ built }) => !NO_SIGN.test(built.code));
      signs.sort((a, b) => offsetOf(a) - offsetOf(b));
      return { starts: signs.map(offsetOf), traced: signs };
    });
    return tokens.flatMap(({ start, end }) => {
      const hits: Hit[] = [];
      for (
        let at = lastAtOrBefore(starts, end - 1);
        (starts[at] ?? -1) >= start && (starts[at] ?? end) < end;
        at--
      )
        hits.push({ by: 'map', at: builtAt(traced[at]!), what: 'code', from: source.positionOf(start) });
      return hits;
    });
  }

  /** A mapping into a whole file, or a copy of it: as a file, or inlined as base64. */
  private signsOf(file: string): Hit[] {
    const from = startOf(file);
    const traced = (this.mappings.get(file) ?? []).filter(({ built }) => !NO_SIGN.test(built.code));
    if (traced.length > 0)
      return [...groupBy(traced, ({ script }) => script).values()].flatMap(([first]) =>
        first ? { by: 'map', at: builtAt(first), what: 'code', from } : [],
      );
    const bytes = fs.readFileSync(file);
    const base64 =
      this.features.index.sources.has(file) && !file.endsWith('.svg') ? '' : bytes.toString('base64');
    const copy =
      this.bySize.get(bytes.length)?.find((each) => each.bytes.equals(bytes)) ??
      (base64 ? this.build.find(({ text }) => text.includes(`base64,${base64}`)) : undefined);
    return copy && bytes.length > 0 && !this.live.hasCopyOf(file, bytes)
      ? [{ by: 'text', at: startOf(copy.file), what: 'a copy', from }]
      : [];
  }

  private searchTexts(all: readonly SwitchedOff[]): void {
    /** A map has the last word on the code that it covers. */
    const isSoughtIn = ({ map }: BuiltFile, { isMarkup, source }: Clue): boolean =>
      !map ||
      isMarkup ||
      (!this.isMapped(source.file) && (map.hasGaps || !this.features.dead.has(source.file)));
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
      [...feature.hosts].every(([source, tokens]) => this.mappedInto(source, tokens).length === 0);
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
