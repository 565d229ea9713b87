// The mappings of a whole build into the files that matter, from the maps that fit, and what they show of dead code.
import fs from 'node:fs';
import path from 'node:path';
import { escapeForRegExp } from '../../compile/mentions';
import type { Range } from '../../engine/print/source';
import { cached } from '../../util/collections';
import { lastAtOrBefore, type Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import type { Diagnostic } from '../project/reader';
import { startOf } from '../project/source-file';
import type { BuiltFile } from './build';
import type { DisabledFeatures, SwitchedOff } from './features';
import { misfitOf, type Mapping } from './maps';

/** A sign of dead code in one file of the build. */
export interface Hit {
  readonly by: 'map' | 'text';
  readonly at: Position;
  readonly what: string;
  readonly from: Position;
}

/** What a fold may write in the place of dead code, and the end of a statement, which may be mapped to the next. */
const NO_SIGN = /^(null\b|false\b|true\b|void 0|undefined\b|![01]|[\s)\]};,]|$)/;

/** One script's mappings into one source, in the order of that source. */
interface Trace {
  readonly script: BuiltFile;
  readonly mappings: readonly Mapping[];
  readonly offsets: readonly number[];
}

const builtAt = ({ script }: Trace, { built }: Mapping): Position => ({
  file: shortPath(script.file),
  line: built.line + 1,
  column: built.column + 1,
});

/** The mappings that start in a range. */
function within({ mappings, offsets }: Trace, { start, end }: Range): Mapping[] {
  const last = lastAtOrBefore(offsets, end - 1);
  let first = last;
  while ((offsets[first] ?? -1) >= start) first--;
  return (offsets[last] ?? end) < end ? mappings.slice(first + 1, last + 1) : [];
}

/** The mappings that stand for the code at an offset: the last that start at or before it. */
function covering(trace: Trace, offset: number): Mapping[] {
  const start = trace.offsets[lastAtOrBefore(trace.offsets, offset)] ?? Infinity;
  return start <= offset ? within(trace, { start, end: start + 1 }) : [];
}

/** `'word'` or `.word`, as a minifier leaves a string or a member. */
const asKept = (word: string, marks = '.'): RegExp =>
  new RegExp(`["'\`${marks}]${escapeForRegExp(word)}(?![\\w-])`);

export class Mappings {
  readonly warnings: Diagnostic[] = [];
  private readonly traces = new Map<string, Trace[]>();

  /** A map that does not fit is taken from its script. */
  constructor(
    private readonly features: DisabledFeatures,
    build: readonly BuiltFile[],
    wanted: ReadonlySet<string>,
  ) {
    for (const script of build) this.read(script, wanted);
  }

  /** Whether a map that fits names the file. */
  has(file: string): boolean {
    return this.traces.has(file);
  }

  intoFile(file: string): Hit[] {
    return (this.traces.get(file) ?? []).flatMap((trace) => {
      const sign = trace.mappings.find(({ built }) => !NO_SIGN.test(built.code));
      return sign ? { by: 'map', at: builtAt(trace, sign), what: 'code', from: startOf(file) } : [];
    });
  }

  /**
   * The mappings into a feature's dead tokens. webpack maps a whole statement at once where no loader gives it a map, so
   * the code of a mapping that covers a token is read too. It is `sure` to be the branch if it still names the flag, and
   * `likely` to be if it has a name that only the branch has.
   */
  intoBranches({ name, hosts }: SwitchedOff): Record<'sure' | 'likely', Hit[]> {
    const hits: Record<'sure' | 'likely', Hit[]> = { sure: [], likely: [] };
    for (const [source, tokens] of hosts) {
      const live = this.features.liveTexts.get(source) ?? '';
      for (const trace of this.traces.get(source.file) ?? []) {
        for (const token of tokens) {
          const add = (kind: keyof typeof hits, mapping: Mapping | undefined, what: string): unknown =>
            mapping &&
            hits[kind].push({
              by: 'map',
              at: builtAt(trace, mapping),
              what,
              from: source.positionOf(token.start),
            });
          const word = /\w[\w ]{2,}/.exec(source.original.slice(token.start, token.end))?.[0] ?? '';
          const own = within(trace, token);
          add(
            'sure',
            own.find(({ built }) => !NO_SIGN.test(built.code)),
            'code',
          );
          for (const mapping of own.length === 0 && word ? covering(trace, token.start) : []) {
            const { code } = mapping.built;
            const hasWord =
              code.includes(word) && asKept(word).test(code) && (word === name || !live.includes(word));
            const hasFlag = code.includes(name) && asKept(name, hasWord ? '.' : '').test(code);
            const isCoarse = code.length > name.length + 8;
            add(
              hasFlag && isCoarse ? 'sure' : 'likely',
              hasWord || (hasFlag && isCoarse) ? mapping : undefined,
              hasFlag ? 'code' : quote(word),
            );
          }
        }
      }
    }
    return hits;
  }

  /** Where the build still reads the flag by its name. */
  readAt(use: Position, name: string): Position | undefined {
    const file = path.resolve(use.file);
    const offset = this.features.index.sources.get(file)?.offsetOf(use) ?? 0;
    for (const trace of this.traces.get(file) ?? []) {
      const read = covering(trace, offset).find(({ built }) => asKept(name).test(built.code));
      if (read) return builtAt(trace, read);
    }
    return undefined;
  }

  private read(script: BuiltFile, wanted: ReadonlySet<string>): void {
    const { map } = script;
    const { index, liveTexts, all } = this.features;
    const found = map?.mappingsInto((file) => wanted.has(file), script.text) ?? new Map<string, Mapping[]>();
    for (const [file, mappings] of found) {
      const source = index.sources.get(file);
      if (!source || !liveTexts.has(source) || map?.isEmpty) continue;
      const isNewer = fs.statSync(file).mtimeMs > fs.statSync(script.file).mtimeMs;
      const misfit = misfitOf(source.original, map?.files.get(file) ?? [], mappings, isNewer);
      if (misfit) script.mapFault ??= `${misfit} ${shortPath(file)}`;
    }
    const at = startOf(fs.existsSync(`${script.name}.map`) ? `${script.name}.map` : script.file);
    const warn = (rule: string, message: string): unknown =>
      this.warnings.push({ ...at, severity: 'warning', rule, message });
    for (const { name, files, hosts } of map ? all.values() : []) {
      const holders = [...files, ...(script.mapFault ? [] : [...hosts.keys()].map(({ file }) => file))];
      const carried = holders.find((file) => map?.files.get(file)?.some(Boolean));
      if (carried)
        warn(
          'in-source-map',
          `This source map carries the source of ${quote(name)}, from ${shortPath(carried)}. Do not deploy the map, or build it without the sources' content.`,
        );
    }
    if (script.mapFault)
      warn(
        'unfit-source-map',
        `This source map ${script.mapFault}, so it is no evidence. Build again, with full source maps.`,
      );
    if (script.mapFault ?? map?.isEmpty) script.map = undefined;
    for (const file of script.map?.files.keys() ?? []) {
      const source = index.sources.get(file);
      const offsetOf = ({ line, column }: Mapping): number =>
        source?.offsetOf({ line: line + 1, column: column + 1 }) ?? 0;
      const mappings = (found.get(file) ?? []).sort((a, b) => a.line - b.line || a.column - b.column);
      cached(this.traces, file, () => []).push({ script, mappings, offsets: mappings.map(offsetOf) });
    }
  }
}
