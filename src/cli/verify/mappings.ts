// The mappings of a whole build into the files that matter, from the maps that fit, and what they show of dead code.
import path from 'node:path';
import { escapeForRegExp } from '../../compile/mentions';
import type { Range } from '../../engine/print/source';
import { append } from '../../util/collections';
import { lastAtOrBefore, type Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import { startOf, type SourceFile } from '../project/source-file';
import type { BuiltFile } from './build';
import type { DisabledFeatures } from './features';
import { fitMappings, isSameCode, isSameText } from './fit';
import type { Mapping } from './maps';

/** A sign of dead code in one file of the build. */
export interface Hit {
  readonly by: 'map' | 'text';
  readonly at: Position;
  readonly what: string;
  readonly from: Position;
  /** The imports that keep a file of the feature's own, from an entry down to that file. */
  readonly chain?: readonly string[];
}

/** What a fold may write in the place of dead code, and the end of a statement, which may be mapped to the next. */
const NO_SIGN = /^(null\b|false\b|true\b|void 0|undefined\b|![01]|[\s)\]};,]|$)/;

/** One script's mappings into one source, in the order of that source. */
interface Trace {
  readonly script: BuiltFile;
  readonly mappings: readonly Mapping[];
  /** Empty where the map leads to the folded text, and not to the source. */
  readonly offsets: readonly number[];
  readonly isFolded: boolean;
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

/** `'name'` or `.name`, as a minifier leaves a string or a member. */
const readsName = (code: string, name: string): boolean =>
  code.includes(name) && new RegExp(`["'\`.]${escapeForRegExp(name)}(?![\\w-])`).test(code);

export class Mappings {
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

  /** Whether the maps carry the file as flagfold folds it, as they do behind a step that drops flagfold's own map. */
  isFolded(file: string): boolean {
    return this.traces.get(file)?.every(({ isFolded }) => isFolded) ?? false;
  }

  intoFile(file: string): Hit[] {
    return (this.traces.get(file) ?? []).flatMap((trace) => {
      const sign = trace.mappings.find(({ built }) => !NO_SIGN.test(built.code));
      return sign ? { by: 'map', at: builtAt(trace, sign), what: 'code', from: startOf(file) } : [];
    });
  }

  /**
   * The mappings into dead tokens. webpack maps a whole statement at once where no loader gives it a map, so a longer
   * mapping that covers a token counts too, if its code still names the `flag`.
   */
  intoTokens(source: SourceFile, tokens: readonly Range[], flag?: string): Hit[] {
    const namesFlag = ({ built: { code } }: Mapping): boolean =>
      flag !== undefined && code.length > flag.length + 8 && readsName(code, flag);
    return (this.traces.get(source.file) ?? []).flatMap((trace) =>
      tokens.flatMap((token): Hit[] => {
        const own = within(trace, token);
        const sign =
          own.length > 0
            ? own.find(({ built }) => !NO_SIGN.test(built.code))
            : covering(trace, token.start).find(namesFlag);
        return sign
          ? [{ by: 'map', at: builtAt(trace, sign), what: 'code', from: source.positionOf(token.start) }]
          : [];
      }),
    );
  }

  /** Whether a map points at one of these tokens. The start of a statement does not count: even a coarse map has that. */
  covers({ file, original }: SourceFile, tokens: readonly Range[]): boolean {
    const isInner = ({ start }: Range): boolean =>
      !/(^|[\n;{}])\s*$/.test(original.slice(Math.max(0, start - 200), start));
    return (this.traces.get(file) ?? []).some((trace) =>
      tokens.some((token) => within(trace, token).length > 0 && isInner(token)),
    );
  }

  /** Where the build still reads the flag by its name. */
  readAt(use: Position, name: string): Position | undefined {
    const file = path.resolve(use.file);
    const offset = this.features.index.sources.get(file)?.offsetOf(use) ?? 0;
    for (const trace of this.traces.get(file) ?? []) {
      const read = covering(trace, offset).find(({ built }) => readsName(built.code, name));
      if (read) return builtAt(trace, read);
    }
    return undefined;
  }

  private read(script: BuiltFile, wanted: ReadonlySet<string>): void {
    const { map } = script;
    const { index, liveTexts } = this.features;
    script.map = undefined;
    if (!map || map.isEmpty) return;
    const found = map.mappingsInto((file) => wanted.has(file), script.text);
    const traces = new Map<string, Trace>();
    for (const [file, carried] of map.files) {
      const source = index.sources.get(file);
      const mappings = (found.get(file) ?? []).sort((a, b) => a.line - b.line || a.column - b.column);
      const isHost = !!source && liveTexts.has(source);
      const isFolded = (text: string): boolean =>
        isHost && !isSameText(text, source.original) && isSameCode(text, this.features.foldedTextOf(source));
      if (carried.some(isFolded)) {
        traces.set(file, { script, mappings, offsets: [], isFolded: true });
        continue;
      }
      const lines = isHost ? fitMappings(source.original, carried, mappings) : source;
      if (lines && 'message' in lines) {
        if (!script.mapFault?.isStale)
          script.mapFault = { ...lines, message: `${lines.message} ${shortPath(file)}` };
        continue;
      }
      const offsets = mappings.map(
        ({ line, column }) => lines?.offsetOf({ line: line + 1, column: column + 1 }) ?? 0,
      );
      traces.set(file, { script, mappings, offsets, isFolded: false });
    }
    if (script.mapFault) return;
    script.map = map;
    for (const [file, trace] of traces) append(this.traces, file, trace);
  }
}
