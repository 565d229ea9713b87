// A built script's source map, traced back to the project's files, and the test of whether it still fits them.
import {
  decodedMappings,
  FlattenMap,
  traceSegment,
  type SourceMapSegment,
  type TraceMap,
} from '@jridgewell/trace-mapping';
import fs from 'node:fs';
import path from 'node:path';
import { projectFoldersOf } from '../../options/packages';
import { attempt } from '../../util/attempt';
import { cached } from '../../util/collections';
import { withSlashes } from '../../util/filenames';
import { isInside, realPath } from '../../util/paths';
import { isPlainFile } from '../../util/versions';
import { readSource } from '../project/files';
import { isSource } from '../project/sources';

/** Lines and columns count from 0. */
export interface Mapping {
  readonly line: number;
  readonly column: number;
  readonly name: string | undefined;
  /** The place in the built script, and its code up to the next mapping. */
  readonly built: {
    readonly line: number;
    readonly column: number;
    readonly code: string;
    /** Whether it points into a word whose start has no mapping, as the map of another build would. */
    readonly isStray: boolean;
  };
}

/** No mapping should point there, or past the end of a line. */
const isInWord = (line: string, column: number): boolean =>
  column > line.length || /^[\w$]{2}$/.test(line.slice(column - 1, column + 1));

export const MAP_COMMENT = /\/[/*][#@] ?sourceMappingURL=([^\s*'"`]+)/g;

/** The text of a script's map: inline, where its comment says, or else beside it. */
function mapTextOf(file: string, code: string): string | undefined {
  const url = [...code.matchAll(MAP_COMMENT)].at(-1)?.[1] ?? '';
  const [, base64, data] = /^data:[^,]*?(;base64)?,(.*)/.exec(url) ?? [];
  if (data !== undefined) return base64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
  const name = decodeURIComponent(url.replace(/\?.*/, ''));
  const places = [name, path.basename(name), `${path.basename(file)}.map`];
  const found = places.map((each) => path.resolve(path.dirname(file), each)).find(isPlainFile);
  return found && readSource(found);
}

/** Reads maps, and finds the files that they name. */
export class MapReader {
  readonly roots: string[];
  private readonly earlier = new Map<string, BuildMap | undefined>();

  constructor(
    home: string,
    readonly isListed: (file: string) => boolean,
  ) {
    this.roots = projectFoldersOf(home);
  }

  /** Undefined where the script has no map. It throws on one that is damaged. */
  read(file: string, code: string): BuildMap | undefined {
    const text = mapTextOf(file, code);
    if (text === undefined) return undefined;
    const map = new FlattenMap(text.replace(/^\)\]\}'.*/, ''));
    return new BuildMap(map, !/"mappings":\s*"[;,]*[^;,"]/.test(text), path.dirname(file), this);
  }

  /** The map of a file that an earlier step has compiled, as tsc does before a bundler. */
  earlierMapOf(file: string): BuildMap | undefined {
    return cached(this.earlier, file, () => {
      this.earlier.set(file, undefined);
      const map = attempt(() => this.read(file, readSource(file)));
      return map?.isEmpty ? undefined : map;
    });
  }

  /** Each tool names a source in its own way, such as `webpack://app/./src/a.js`, and a build may have been moved. */
  fileOf(source: string, folder: string): string | undefined {
    const plain = withSlashes(source).replace(/^file:\/\/|^[\w-]+:\/\/\/?|^.*!|\?.*/g, '');
    const name = attempt(() => decodeURIComponent(plain)) ?? plain;
    if (/(^|\/)node_modules\/(?!\.cache)/.test(name)) return undefined;
    const exact = path.resolve(folder, name);
    if (isPlainFile(exact)) return realPath(exact);
    const steps = name.split('/');
    for (const start of steps.keys())
      for (const root of this.roots) {
        const file = path.join(root, ...steps.slice(start));
        if (this.isListed(file) || (isInside(root, file) && isSource(file) && isPlainFile(file))) return file;
      }
    return undefined;
  }
}

export class BuildMap {
  /** The files that it leads to, each with the texts that it carries of it. */
  readonly files = new Map<string, string[]>();
  /** The folder of each dependency that it leads to, by name. */
  readonly packages = new Map<string, string>();
  /** Each folder and file of those dependencies that it leads to, as `name/part` without an extension. */
  readonly packageParts = new Set<string>();
  /** Whether it ends at a generated script, in which the project's code may hide. */
  readonly hasGaps: boolean = false;
  private readonly origins: (string | BuildMap | undefined)[] = [];

  constructor(
    private readonly map: TraceMap,
    /** Nitro empties the mappings of some scripts. Such a map is no evidence, but may still carry sources. */
    readonly isEmpty: boolean,
    folder: string,
    reader: MapReader,
  ) {
    for (const [index, source] of map.resolvedSources.entries()) {
      const file = reader.fileOf(source, folder);
      const [, way, name] = /^(?:\w+:\/\/[^/]*\/)?(.*node_modules\/((?:@[^/]+\/)?[^/]+))/.exec(source) ?? [];
      if (way && name)
        this.packages.set(
          name,
          [folder, ...reader.roots].map((root) => path.resolve(root, way)).find(fs.existsSync) ?? way,
        );
      for (const part of way ? source.slice(source.lastIndexOf('node_modules/')).split('/') : [])
        this.packageParts.add(`${name}/${part.replace(/\..*/, '')}`);
      const isScript = file !== undefined && /\.[cm]?jsx?$/.test(file);
      const earlier = isScript ? reader.earlierMapOf(file) : undefined;
      const content = map.sourcesContent?.[index];
      const own = file === undefined ? [] : [[file, typeof content === 'string' ? [content] : []] as const];
      for (const [each, texts] of earlier?.files ?? own) cached(this.files, each, () => []).push(...texts);
      this.origins.push(earlier ?? file);
      this.hasGaps ||= earlier?.hasGaps ?? (isScript && !reader.isListed(file));
    }
  }

  /** The mappings into each of the files that are `wanted`. `code` is the built script. */
  mappingsInto(wanted: (file: string) => boolean, code: string): Map<string, Mapping[]> {
    const found = new Map(
      [...this.files.keys()].filter(wanted).map((file): [string, Mapping[]] => [file, []]),
    );
    const lines = found.size > 0 ? code.split('\n') : [];
    for (const [line, segments] of found.size > 0 ? decodedMappings(this.map).entries() : []) {
      const text = lines[line] ?? '';
      for (const [index, segment] of segments.entries()) {
        const origin = this.originOf(segment);
        const list = origin && found.get(origin.file);
        if (!list) continue;
        const [column] = segment;
        const [next = Infinity] = segments
          .slice(index + 1, index + 4)
          .flatMap(([other]) => (other > column ? other : []));
        const code = text.slice(column, Math.min(next, column + 400));
        // Next.js maps the start of a word, and then some of its letters too.
        const startsWord = ([other]: SourceMapSegment): boolean =>
          !isInWord(text, other) && /^[\w$]+$/.test(text.slice(other, column + 1));
        const isStray =
          column > text.length ||
          (isInWord(text, column) && !segments.slice(Math.max(0, index - 20), index).some(startsWord));
        list.push({ ...origin, built: { line, column, code, isStray } });
      }
    }
    return found;
  }

  private originOf(
    segment: Readonly<SourceMapSegment> | null,
  ): (Omit<Mapping, 'built'> & { file: string }) | undefined {
    if (!segment || segment.length === 1) return undefined;
    const [, source, line, column, name = -1] = segment;
    const origin = this.origins[source];
    if (typeof origin === 'object') return origin.originOf(traceSegment(origin.map, line, column));
    return origin === undefined ? undefined : { file: origin, line, column, name: this.map.names[name] };
  }
}

const COMMON_WORD =
  /^(const|let|var|function|return|new|void|null|true|false|undefined|this|async|await|else|for|import|export|default|class|children|require|exports|typeof)$/;
/** So many mappings in a row are judged together, so that an edit near the end of a long file shows too. */
const RUN = 12;

const splitLines = (text: string): string[] => text.replace(/^\ufeff/, '').split(/\r\n?|\n/);

/**
 * Why the mappings into a file are no evidence. Without the file's text in the map, each mapping must start at a token,
 * and a word that the build has kept must stand on the line that it is mapped to. Tools break either rule now and then,
 * and an edit breaks them for most of what follows it. A file that `isNewer` than the map is allowed fewer faults.
 */
export function misfitOf(
  text: string,
  carried: readonly string[],
  all: readonly Mapping[],
  isNewer: boolean,
): string | undefined {
  const lines = splitLines(text);
  const startsLine = ({ line, column }: Mapping): boolean => column <= (lines[line] ?? '').search(/\S|$/);
  if (all.every(startsLine) && new Set(all.map(({ line }) => line)).size > 2)
    return 'maps only whole lines of';
  if (all.filter(({ built }) => built.isStray).length > all.length / 10) return 'is of another build of';
  if (carried.some((each) => splitLines(each).join().trimEnd() === lines.join().trimEnd())) return undefined;
  if (carried.length > 0) return 'was made from another text of';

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
  const most = isNewer ? 1 : Math.min(4, Math.max(2, faults.length / 3));
  const isStale = faults.some((_, at) => faults.slice(at, at + RUN).reduce((a, b) => a + b) > most);
  return isStale ? 'no longer fits' : undefined;
}
