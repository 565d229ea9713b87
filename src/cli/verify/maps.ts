// A built script's source map, traced back to the project's files.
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
import { cached, groupBy } from '../../util/collections';
import { withSlashes } from '../../util/filenames';
import { isInside, realPath } from '../../util/paths';
import { findSourceMapUrl, readSourceMapUrl } from '../../util/source-map-url';
import { isInstalled, packageNameOf } from '../../util/specifiers';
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
export const isInWord = (line: string, column: number): boolean =>
  column > line.length || /^[\w$]{2}$/.test(line.slice(column - 1, column + 1));

export const PLAIN_LINE_BREAK = /\r\n?|\n/g;
export const ANY_LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** A module that a tool makes up, or a file of a dependency. */
const NOT_A_SOURCE =
  /\0|(^|\/)(node_modules\/(?!\.cache)|virtual:|\[turbopack\]|webpack\/|external |ignored\|)/;

/** Reads maps, and finds the files that they name. */
export class MapReader {
  /** Every map of the build, by its file. */
  readonly all = new Map<string, BuildMap>();
  private readonly mapsByName: Map<string, string[]>;
  private readonly listedByName: Map<string, string[]>;
  private readonly rootsByFolder = new Map<string, string[]>();
  private readonly earlier = new Map<string, BuildMap | undefined>();

  constructor(
    private readonly home: string,
    private readonly listed: ReadonlySet<string>,
    outputs: readonly string[],
  ) {
    this.mapsByName = groupBy(
      outputs.filter((file) => file.endsWith('.map')),
      (file) => path.basename(file),
    );
    this.listedByName = groupBy(listed, (file) => path.basename(file));
  }

  /** Undefined where the script has no map. It throws on one that is damaged. */
  read(script: string, code: string): BuildMap | undefined {
    const found = this.find(script, code);
    if (!found) return undefined;
    const map = this.parse(found.text, found.file);
    this.all.set(found.file, map);
    return map;
  }

  /** Reads the maps that no script has claimed, since they may still carry sources. */
  readRest(): void {
    for (const file of [...this.mapsByName.values()].flat()) {
      const map = this.all.get(file) ?? attempt(() => this.parse(readSource(file), file));
      if (map) this.all.set(file, map);
    }
  }

  /** Where a source's path may start: at the package that holds the build, at the project, or above either. */
  rootsFor(folder: string): string[] {
    return cached(this.rootsByFolder, folder, () => {
      const packages = projectFoldersOf(folder).filter((each) =>
        this.listed.has(path.join(each, 'package.json')),
      );
      return [...new Set([...packages, ...projectFoldersOf(this.home)])];
    });
  }

  /** Whether the file is no source, and was written by a tool. A library beside the project is a source. */
  isGenerated(file: string): boolean {
    return !this.listed.has(file) && (isInside(this.home, file) || isInstalled(file));
  }

  /** The map of a file that an earlier step has compiled, as tsc does before a bundler. */
  earlierMapOf(file: string): BuildMap | undefined {
    return cached(this.earlier, file, () => {
      this.earlier.set(file, undefined);
      const found = attempt(() => this.find(file, readSource(file), false));
      const map = found && attempt(() => this.parse(found.text, found.file));
      return map?.isEmpty ? undefined : map;
    });
  }

  /** Each tool names a source in its own way, such as `webpack://app/./src/a.js`, and a build may have been moved. */
  fileOf(source: string, folder: string): string | undefined {
    const plain = withSlashes(source).replace(/^file:\/\/|^[\w-]+:\/\/\/?|^.*!|\?.*/g, '');
    const name = attempt(() => decodeURIComponent(plain)) ?? plain;
    if (/(^|\/)node_modules\/(?!\.cache)/.test(name)) return undefined;
    const exact = path.resolve(folder, name);
    if (isPlainFile(exact) && !source.startsWith('webpack:')) return realPath(exact);
    const steps = name.split('/');
    const roots = this.rootsFor(folder);
    for (const start of steps.keys())
      for (const root of roots) {
        const file = path.join(root, ...steps.slice(start));
        if (this.listed.has(file) || (isInside(roots.at(-1)!, file) && isSource(file) && isPlainFile(file)))
          return file;
      }
    // webpack's paths start from its `context`, which may be any folder.
    const ending = /^webpack:\/\/[^/]*(\/[^?]*)/.exec(source)?.[1];
    if (ending === undefined) return undefined;
    const named = this.listedByName.get(path.basename(ending)) ?? [];
    const files = named.filter((file) => withSlashes(file).endsWith(path.posix.normalize(ending)));
    const nearest = roots
      .map((root) => files.filter((file) => isInside(root, file)))
      .find(({ length }) => length > 0);
    return nearest?.length === 1 ? nearest[0] : undefined;
  }

  /** A script's map: where its comment says, beside it, or the only one of that name in the build. */
  private find(script: string, code: string, isOutput = true): { text: string; file: string } | undefined {
    const url = findSourceMapUrl(code);
    if (url?.startsWith('data:')) return readSourceMapUrl(url, script);
    const linked = url === undefined ? undefined : attempt(() => readSourceMapUrl(url, script));
    if (linked) return linked;
    const names = [url?.replace(/\?.*/, '') ?? '', `${script}.map`].map((each) => path.basename(each));
    const elsewhere = names.map((name) => (isOutput && this.mapsByName.get(name)) || []);
    const file = [
      ...names.map((name) => path.join(path.dirname(script), name)),
      // A map beside a script of its own name belongs to that one.
      ...elsewhere
        .flatMap((files) => (files.length === 1 ? files : []))
        .filter((each) => !isPlainFile(each.slice(0, -4))),
    ].find(isPlainFile);
    return file === undefined ? undefined : { text: readSource(file), file };
  }

  private parse(text: string, file: string): BuildMap {
    const map = new FlattenMap(text.replace(/^\)\]\}'.*/, ''));
    return new BuildMap(map, !/"mappings":\s*"[;,]*[^;,"]/.test(text), path.dirname(file), this);
  }
}

export class BuildMap {
  /** The files that it leads to, each with the texts that it carries of it. */
  readonly files = new Map<string, string[]>();
  /** The folder of each dependency that it leads to, by name. */
  readonly packages = new Map<string, string>();
  /** Each folder and file of those dependencies that it leads to, as `name/part` without an extension. */
  readonly packageParts = new Set<string>();
  /** A script that it names, and that is gone or generated. The project's code may hide there. */
  readonly lostSource: string | undefined;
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
      this.addPackage(source, [folder, ...reader.rootsFor(folder)]);
      const isScript = file !== undefined && /\.[cm]?jsx?$/.test(file);
      const earlier = isScript ? reader.earlierMapOf(file) : undefined;
      const content = map.sourcesContent?.[index];
      const own = file === undefined ? [] : [[file, typeof content === 'string' ? [content] : []] as const];
      for (const [each, texts] of earlier?.files ?? own) cached(this.files, each, () => []).push(...texts);
      this.origins.push(earlier ?? file);
      const name = source.replace(/\?.*/, '');
      const isLost =
        file === undefined
          ? name === '' || (isSource(name) && !NOT_A_SOURCE.test(name))
          : isScript && reader.isGenerated(file);
      this.lostSource ??= earlier ? earlier.lostSource : isLost ? source : undefined;
    }
  }

  /** The mappings into each of the files that are `wanted`. `code` is the built script. */
  mappingsInto(wanted: (file: string) => boolean, code: string): Map<string, Mapping[]> {
    const found = new Map(
      [...this.files.keys()].filter(wanted).map((file): [string, Mapping[]] => [file, []]),
    );
    if (found.size === 0) return found;
    const decoded = decodedMappings(this.map);
    const plain = code.split(PLAIN_LINE_BREAK);
    // Some tools count U+2028 as the end of a line.
    const lines =
      decoded.findLastIndex(({ length }) => length > 0) < plain.length - Number(code.endsWith('\n'))
        ? plain
        : code.split(ANY_LINE_BREAK);
    for (const [line, segments] of decoded.entries()) {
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

  private addPackage(source: string, roots: readonly string[]): void {
    const [, modules, inner = ''] = /^(?:\w+:\/\/[^/]*\/)?(.*node_modules\/)(.*)/.exec(source) ?? [];
    const name = packageNameOf(inner);
    if (name === undefined) return;
    const way = modules + name;
    cached(
      this.packages,
      name,
      () => roots.map((root) => path.resolve(root, way)).find(fs.existsSync) ?? way,
    );
    for (const part of inner.split('/')) this.packageParts.add(`${name}/${part.replace(/\..*/, '')}`);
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
