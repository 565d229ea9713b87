// What each feature switches off in the whole project: branches and files, with the tokens and texts in them.
import path from 'node:path';
import type { Range } from '../../engine/print/source';
import { stateIn } from '../../options/features';
import { withStates, type Settings } from '../../options/settings';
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
import { findDeadFiles } from './dead-files';
import { textAt } from './texts';

export interface Remark {
  readonly at: Position;
  readonly message: string;
}

export class SwitchedOff {
  readonly branches: Position[] = [];
  readonly files = new Set<string>();
  /** The files that only its dead code needs, and that a declaration which `prune` must keep still imports. */
  readonly leftBehind = new Set<string>();
  /** The files that hold its dead branches, each with the tokens of those. */
  readonly hosts = new Map<SourceFile, Range[]>();
  readonly clues: Clue[] = [];
  /** What its dead code looks up by name. */
  readonly keys = new Set<string>();
  /** The specifiers by which its dead code imports dependencies. */
  readonly packages = new Map<string, Position>();
  /** The private members that only its dead code uses. No minifier removes those. */
  readonly members: Remark[] = [];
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

/** A minifier may merge any other node with a live one, but a mapping to one of these shows that its code is there. */
const TOKEN =
  /^((JSX)?Identifier|(String|Numeric|BigInt|RegExp)Literal|JSXText|TemplateElement|ThisExpression|(Return|Throw|Break|Continue)Statement)$/;

export class DisabledFeatures {
  readonly all = new Map<string, SwitchedOff>();
  readonly failures: Diagnostic[] = [];
  /** The text of each file that uses a flag, with the tokens of its dead code blanked out. */
  readonly liveTexts = new Map<SourceFile, string>();
  /** The files that the fold cuts off from the product. */
  dead: ReadonlySet<string> = new Set();
  private readonly folded = new Map<SourceFile, DeadCode & { outline: Outline }>();
  private isReached: (file: string) => boolean = () => true;

  constructor(
    readonly project: Project,
    readonly index: ImportIndex,
    private readonly instances: readonly Instance[],
  ) {
    for (const { settings } of instances)
      for (const name of switchedOffIn(settings)) this.all.set(name, new SwitchedOff(name));
  }

  async read({ findings, covered }: ProjectFindings, build: readonly BuiltFile[]): Promise<void> {
    const { project, index, folded } = this;
    const uses = findings.filter((each) => each.kind === 'feature' && this.all.has(each.name));
    const narrowed = new Map<Settings, Settings>();
    for (const [file, [use]] of groupBy(uses, ({ at }) => path.resolve(at.file))) {
      const source = index.sources.get(file);
      if (!source || !use) continue;
      try {
        const outline = outlineOf(source, await parseFile(source, covered.get(file)));
        const settings = cached(narrowed, use.settings, () => deciding(use.settings));
        folded.set(source, { ...deadCodeOf(outline.parsed, settings, index.modules), outline });
      } catch (error) {
        this.failures.push(toDiagnostic(file, error));
      }
    }
    const isBuilt = ({ file, text }: SourceFile): boolean =>
      build.some(({ map }) => map?.files.has(file)) ||
      holdsTextOf(
        build.filter(({ map }) => !map || map.isEmpty),
        [text],
      );
    const { cutOff, isReached, blame } = findDeadFiles({ project, index, folded, isBuilt }, false);
    [this.dead, this.isReached] = [cutOff, isReached];
    for (const [source, code] of folded)
      if (this.isInProduct(source.file) || cutOff.has(source.file)) this.addHost(source, code);
    for (const [file, names] of blame) this.addFile(file, names);
    if ([...folded.values()].every(({ leftBehind }) => leftBehind.size === 0)) return;
    for (const [file, names] of findDeadFiles({ project, index, folded, isBuilt }, true).blame)
      for (const { leftBehind } of cutOff.has(file) ? [] : this.named(names)) leftBehind.add(file);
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
    const specifiers =
      this.folded.get(source)?.imports.folded ?? (source.text.includes(name) ? pathsIn(source.text) : []);
    return (
      isSource(source.file) &&
      [...specifiers].some((each) => packageNameOf(each) === name) &&
      this.isInProduct(source.file)
    );
  }

  positionOfEntry(name: string): Position {
    return featureEntries(this.instances, [])
      .filter((entry) => entry.name === name)
      .map((entry) => positionOfEntry(entry))[0]!;
  }

  private named(names: Iterable<string>): SwitchedOff[] {
    return [...names].flatMap((name) => this.all.get(name) ?? []);
  }

  private addHost(
    source: SourceFile,
    { branches, nodes, members, passedOn, outline }: DeadCode & { outline: Outline },
  ): void {
    for (const [{ node }, names] of branches)
      for (const feature of this.named(names))
        feature.branches.push(source.positionOf(outline.rangeOf(node).start));
    const characters = source.original.split('');
    for (const [place, names] of nodes) {
      const { node } = place;
      const specifier = specifierOf(node);
      if (specifier && packageNameOf(specifier))
        for (const { packages } of this.named(names))
          packages.set(specifier, source.positionOf(node.start ?? 0));
      if (!TOKEN.test(node.type) || textAt(place)?.trim() === '') continue;
      const { start, end: last } = outline.rangeOf(node);
      const end = node.type.endsWith('Statement') ? start + 1 : last;
      for (let at = start; at < end; at++) characters[at] = blank(characters[at] ?? '');
      for (const feature of isDismissed(source, start) ? [] : this.named(names)) {
        append(feature.hosts, source, { start, end });
        feature.clues.push(...cluesAt(source, outline, place));
        for (const key of keysAt(place)) feature.keys.add(key);
      }
    }
    this.liveTexts.set(source, characters.join(''));
    for (const [{ node }, names] of members) {
      const message =
        'Only its dead code uses this private member, which stays with its class. Make it a function of the module.';
      for (const feature of this.named(names))
        feature.members.push({ at: source.positionOf(node.start ?? 0), message });
    }
    for (const { feature, message, node, from } of passedOn) {
      const [start = 0, ...others] = [node, from].map((each) => outline.rangeOf(each).start);
      if (![start, ...others].some((offset) => isDismissed(source, offset, 'passed-on')))
        this.all.get(feature)?.passedOn.push({ at: source.positionOf(start), message });
    }
  }

  private addFile(file: string, names: ReadonlySet<string>): void {
    const source = this.index.sources.get(file);
    const keys: string[] = [];
    const clues = source ? cluesInFile(source, this.index, keys) : [];
    for (const feature of this.named(names)) {
      feature.files.add(file);
      for (const clue of clues) feature.clues.push(clue);
      for (const key of keys) feature.keys.add(key);
    }
  }
}
