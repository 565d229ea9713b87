// What each feature switches off in the whole project: branches and files, with the tokens and texts in them.
import path from 'node:path';
import { closest, type Place } from '../../ast/place';
import { isFunction } from '../../ast/syntax';
import { applyPlan, planFile } from '../../compile';
import { createSource, printParsed } from '../../compile/standalone';
import { joinPieces } from '../../engine/print';
import type { Range } from '../../engine/print/source';
import { stateIn } from '../../options/features';
import { withStates, type Settings } from '../../options/settings';
import { TRANSFORMS } from '../../transforms';
import { append, cached, groupBy } from '../../util/collections';
import type { Position } from '../../util/lines';
import { packageNameOf } from '../../util/specifiers';
import type { Instance, Project } from '../project';
import { outlineOf, type Outline } from '../project/components';
import { blank } from '../project/components/parts';
import { isTest } from '../project/entries';
import { featureEntries, positionOfEntry } from '../project/features';
import type { ProjectFindings } from '../project/findings';
import { pathsIn, type ImportIndex } from '../project/import-index';
import { specifierOf } from '../project/imports';
import { parseFile, toDiagnostic, type Diagnostic } from '../project/reader';
import type { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { holdsTextOf, type BuiltFile } from './build';
import { cluesAt, cluesInFile, isDismissed, keysAt, type Clue } from './clues';
import { deadCodeOf, type DeadCode } from './dead-code';
import { findDeadFiles, FoldedGraph, type Folding } from './dead-files';
import { partReader, rangeOfToken, type DeadPart } from './dead-part';
import { findLeftoverFiles, findOwnedFiles, leftoverFile, type Leftover } from './leftovers';
import { holdsFunction, isToken, runsCode } from './tokens';

export interface Remark {
  readonly at: Position;
  readonly message: string;
}

export class SwitchedOff {
  readonly branches: Position[] = [];
  /** Those of the branches that are not inside more of its dead code. */
  readonly outermost: DeadPart[] = [];
  /** The files that the fold cuts off. */
  readonly files = new Set<string>();
  /** The files that hold its dead branches, each with the tokens of those. */
  readonly hosts = new Map<SourceFile, Range[]>();
  readonly clues: Clue[] = [];
  readonly leftovers: Leftover[] = [];
  /** What its dead code looks up by name. */
  readonly keys = new Set<string>();
  /** The specifiers by which its dead code imports dependencies. */
  readonly packages = new Map<string, Position>();
  /** The private members that only its dead code uses. No minifier removes those. */
  readonly members: Position[] = [];
  readonly passedOn: Remark[] = [];

  constructor(readonly name: string) {}
}

/** A feature that is decided and not enabled has a side that must not ship. */
export const switchedOffIn = ({ features, mode }: Settings): string[] =>
  [...(features ?? [])]
    .filter(([, feature]) => stateIn(feature, mode) !== 'enabled' && stateIn(feature, mode) !== 'dynamic')
    .map(([name]) => name);

/** The settings under which the switched-off features alone are decided. */
function deciding(settings: Settings): Settings {
  const names = new Set(switchedOffIn(settings));
  return {
    ...withStates(settings, (name, state) => (names.has(name) ? state : 'dynamic')),
    defines: settings.defines.filter(
      ({ flags }) => flags.length > 0 && flags.every((name) => names.has(name)),
    ),
  };
}

/** A source that reads a switched-off flag. */
type FoldedFile = DeadCode & { readonly outline: Outline; readonly settings: Settings };

function blankOut(text: string, ranges: readonly Range[]): string {
  const characters = text.split('');
  for (const { start, end } of ranges)
    for (let at = start; at < end; at++) characters[at] = blank(characters[at] ?? '');
  return characters.join('');
}

export class DisabledFeatures {
  readonly all = new Map<string, SwitchedOff>();
  readonly failures: Diagnostic[] = [];
  /** The text of each file that uses a flag, with the tokens of its dead code blanked out. */
  readonly liveTexts = new Map<SourceFile, string>();
  /** The text of each file that holds a leftover, with that blanked out too. */
  readonly neededTexts = new Map<SourceFile, string>();
  /** The files that the fold cuts off from the product. */
  dead: ReadonlySet<string> = new Set();
  private readonly folded = new Map<SourceFile, FoldedFile>();
  private readonly foldedTexts = new Map<SourceFile, string>();
  private isReached: (file: string) => boolean = () => true;

  constructor(
    readonly project: Project,
    readonly index: ImportIndex,
    private readonly instances: readonly Instance[],
  ) {
    for (const { settings } of instances)
      for (const name of switchedOffIn(settings)) this.all.set(name, new SwitchedOff(name));
  }

  async read(found: ProjectFindings, build: readonly BuiltFile[]): Promise<void> {
    const { project, index, folded } = this;
    await this.fold(found);
    const unmapped = build.filter(({ map }) => !map || map.isEmpty);
    const isBuilt = ({ file, text }: SourceFile): boolean =>
      build.some(({ map }) => map?.files.has(file)) || holdsTextOf(unmapped, [text]);
    const folding: Folding = { project, index, folded, isBuilt };
    const graph = new FoldedGraph(folding, false);
    const dead = findDeadFiles(graph, graph.lost);
    [this.dead, this.isReached] = [dead.cutOff, dead.isReached];
    const prunes = [...folded.values()].every(({ settings }) => settings.prune);
    for (const [file, names] of dead.blame) {
      this.addFile(file, names);
      if (!prunes)
        this.addLeftover(leftoverFile(index, file, { kind: 'unpruned' }, graph.lost.has(file)), names);
    }
    for (const [source, code] of folded)
      if (this.isInProduct(source.file) || dead.cutOff.has(source.file)) this.addHost(source, code);
    for (const [leftover, names] of [
      ...findLeftoverFiles(folding, dead),
      ...findOwnedFiles(folding, this.instances, graph, dead),
    ])
      this.addLeftover(leftover, names);
  }

  /** A folder that is called `tests` may be a route. */
  isInProduct(file: string): boolean {
    return !isTest(this.project.top, file) || this.isReached(file);
  }

  isDeadAt(file: string, at: Omit<Position, 'file'>): boolean {
    const source = this.index.sources.get(file);
    const offset = source?.offsetOf(at) ?? 0;
    return !!source && (this.liveTexts.get(source) ?? source.original)[offset] !== source.original[offset];
  }

  /** Whether a file still imports a dependency after the fold. */
  imports(source: SourceFile, name: string): boolean {
    const remaining = this.folded.get(source)?.imports.folded;
    const specifiers = remaining
      ? [...remaining.keys()].filter((each) => remaining.get(each)?.isRuntime)
      : [...pathsIn(source.text.includes(name) ? source.text : '')];
    return (
      isSource(source.file) &&
      specifiers.some((each) => packageNameOf(each) === name) &&
      this.isInProduct(source.file)
    );
  }

  /** What a build in this mode makes of a source that reads a flag. */
  foldedTextOf(source: SourceFile): string {
    return cached(this.foldedTexts, source, () => {
      const parsed = source.parse();
      const input = createSource(parsed, this.folded.get(source)!.settings, this.index.modules);
      return joinPieces(printParsed(applyPlan(planFile(input, parsed.ast.program, TRANSFORMS)), parsed));
    });
  }

  positionOfEntry(name: string): Position {
    return positionOfEntry(featureEntries(this.instances, []).find((entry) => entry.name === name)!);
  }

  private named(names: Iterable<string>): SwitchedOff[] {
    return [...names].flatMap((name) => this.all.get(name) ?? []);
  }

  private async fold({ findings, covered }: ProjectFindings): Promise<void> {
    const uses = findings.filter((each) => each.kind === 'feature' && this.all.has(each.name));
    const narrowed = new Map<Settings, Settings>();
    for (const [file, [use]] of groupBy(uses, ({ at }) => path.resolve(at.file))) {
      const source = this.index.sources.get(file);
      if (!source || !use) continue;
      try {
        const outline = outlineOf(source, await parseFile(source, covered.get(file)));
        const settings = cached(narrowed, use.settings, () => deciding(use.settings));
        const code = deadCodeOf(outline.parsed, settings, this.index.modules, (node) =>
          isDismissed(source, outline.rangeOf(node).start),
        );
        this.folded.set(source, { ...code, outline, settings: use.settings });
      } catch (error) {
        this.failures.push(toDiagnostic(file, error));
      }
    }
  }

  private addHost(source: SourceFile, code: FoldedFile): void {
    const { branches, nodes, leftBehind, members, passedOn, outline } = code;
    const partAt = partReader(source, code);
    for (const [place, names] of branches) {
      const part = partAt(place);
      for (const feature of this.named(names)) {
        feature.branches.push(part.at);
        const isNested = feature.files.has(source.file) || nodes.get(place.parent!)?.has(feature.name);
        if (!isNested) feature.outermost.push(part);
      }
    }
    for (const [place, names] of nodes) this.addNode(source, outline, place, this.named(names));
    const tokensIn = (places: Iterable<Place>): Range[] =>
      [...places].filter(isToken).map((place) => rangeOfToken(outline, place));
    this.liveTexts.set(source, blankOut(source.original, tokensIn(nodes.keys())));
    if (leftBehind.size > 0 && !this.neededTexts.has(source))
      this.neededTexts.set(source, blankOut(this.liveTexts.get(source)!, tokensIn(leftBehind.keys())));
    if (!this.dead.has(source.file)) this.addDeclarations(source, code, partAt);
    for (const [{ node }, names] of members)
      for (const feature of this.named(names)) feature.members.push(source.positionOf(node.start ?? 0));
    for (const { feature, message, node, from } of passedOn) {
      const [start = 0, ...others] = [node, from].map((each) => outline.rangeOf(each).start);
      if (![start, ...others].some((offset) => isDismissed(source, offset, 'passed-on')))
        this.all.get(feature)?.passedOn.push({ at: source.positionOf(start), message });
    }
  }

  private addNode(
    source: SourceFile,
    outline: Outline,
    place: Place,
    features: readonly SwitchedOff[],
  ): void {
    const specifier = specifierOf(place.node);
    if (specifier && packageNameOf(specifier))
      for (const { packages } of features) packages.set(specifier, source.positionOf(place.node.start ?? 0));
    const token = isToken(place) && rangeOfToken(outline, place);
    if (!token || isDismissed(source, token.start)) return;
    for (const feature of features) {
      append(feature.hosts, source, token);
      feature.clues.push(...cluesAt(source, outline, place));
      for (const key of keysAt(place)) feature.keys.add(key);
    }
  }

  /** The declarations that stay in a folded file. In a function, `const cart = useCart()` is too little to count. */
  private addDeclarations(source: SourceFile, code: FoldedFile, partAt: (place: Place) => DeadPart): void {
    const { declarations, nodes, leftBehind, outline, settings } = code;
    const owners = groupBy([...nodes.keys(), ...leftBehind.keys()].filter(isToken), (token) =>
      closest(token, (place) => declarations.has(place)),
    );
    for (const [place, names] of declarations) {
      const isKept = leftBehind.has(place);
      const isLocal = !!closest(place.parent, ({ node }) => isFunction(node));
      if ((settings.prune && !isKept) || !runsCode(place.node) || (isLocal && !holdsFunction(place.node)))
        continue;
      const own = (owners.get(place) ?? []).filter((token) => leftBehind.has(token) === isKept);
      const clues = own.flatMap((token) => cluesAt(source, outline, token));
      const part = { ...partAt(place), tokens: own.map((token) => rangeOfToken(outline, token)) };
      const cause = { kind: isKept ? 'declaration' : 'unpruned' } as const;
      this.addLeftover({ file: source.file, part, cause, clues, telling: clues, needs: 'no-gaps' }, names);
    }
  }

  private addFile(file: string, names: ReadonlySet<string>): void {
    const source = this.index.sources.get(file);
    const { clues = [], keys = [] } = source ? cluesInFile(source, this.index) : {};
    for (const feature of this.named(names)) {
      feature.files.add(file);
      for (const clue of clues) feature.clues.push(clue);
      for (const key of keys) feature.keys.add(key);
    }
  }

  private addLeftover(leftover: Leftover, names: Iterable<string>): void {
    const source = leftover.part ? undefined : this.index.sources.get(leftover.file);
    if (source) this.neededTexts.set(source, '');
    for (const { leftovers } of this.named(names)) leftovers.push(leftover);
  }
}
