// Source maps for an edited module, and code frames for its messages.
import type { SourceLocation } from '@babel/types';
import type * as TraceMapping from '@jridgewell/trace-mapping';
import type * as Magic from 'magic-string' with { 'resolution-mode': 'import' };
import { createRequire } from 'node:module';
import { BABEL_VERSION, besideBabel } from '../compile/standalone';
import type { Piece } from '../engine/print/writer';
import { findSourceMapUrl, readSourceMapUrl } from '../util/source-map-url';

export interface SourceMap {
  readonly version: number;
  readonly sources: (string | null)[];
  readonly names: string[];
  readonly mappings: string;
}

// A build that makes no maps loads neither library.
const lazyRequire = createRequire(__filename);

/** The copied pieces that can stay in place. Of two that are out of order, the longer one stays. */
function inOrder(pieces: readonly Piece[]): Set<Piece> {
  const kept: Piece[] = [];
  for (const piece of pieces) {
    if (piece.start === undefined) continue;
    const overlaps = (other: Piece | undefined): boolean =>
      !!other && other.start! + other.text.length > piece.start!;
    while (overlaps(kept.at(-1)) && kept.at(-1)!.text.length < piece.text.length) kept.pop();
    if (!overlaps(kept.at(-1))) kept.push(piece);
  }
  return new Set(kept);
}

export function createSourceMap(code: string, pieces: readonly Piece[], source: string): SourceMap {
  const edited = new (lazyRequire('magic-string') as typeof Magic).default(code);
  const kept = inOrder(pieces);
  let [at, written] = [0, ''];
  const writeUpTo = (end: number): void => {
    if (end === at) edited.appendLeft(at, written);
    else if (written === '') edited.remove(at, end);
    else edited.update(at, end, written);
    written = '';
  };
  for (const piece of pieces) {
    if (!kept.has(piece)) written += piece.text;
    else {
      writeUpTo(piece.start!);
      at = piece.start! + piece.text.length;
    }
  }
  writeUpTo(code.length);
  return { ...edited.generateMap({ hires: 'boundary', source, includeContent: true }) };
}

const isAbsoluteUrl = (url: string): boolean => /^([a-z][\w+.-]*:|\/)/i.test(url);

/** A map that leads through `ours` and on through the map that the module came with. */
export function chainSourceMaps(ours: SourceMap, earlier: object | string | undefined | null): SourceMap {
  if (!earlier) return ours;
  const { FlattenMap, encodedMap } = lazyRequire('@jridgewell/trace-mapping') as typeof TraceMapping;
  const remap = lazyRequire('@jridgewell/remapping') as (maps: unknown[], loadMap: () => null) => SourceMap;
  const flat = encodedMap(new FlattenMap(earlier as string));
  // The library would normalise each source as a URL, so it gets their indexes in place of their names.
  const indexes = flat.sources.map((_, index) => String(index));
  const chained = remap([ours, { ...flat, sourceRoot: undefined, sources: indexes }], () => null);
  const root = flat.sourceRoot?.replace(/(?<=[^/])$/, '/') ?? '';
  const sources = chained.sources.map((index) => flat.sources[Number(index)] ?? null);
  return {
    ...chained,
    sources: sources.map((source) => (source === null || isAbsoluteUrl(source) ? source : root + source)),
  };
}

/** The map that a file's `sourceMappingURL` comment names. One that cannot be read is no reason to fail a build. */
export function linkedMapOf(code: string, file: string): object | undefined {
  const url = findSourceMapUrl(code);
  if (url === undefined) return undefined;
  try {
    const { text, file: mapFile } = readSourceMapUrl(url, file);
    const map = JSON.parse(text) as { sourceRoot?: string };
    const root = map.sourceRoot ?? '';
    if (mapFile === file || isAbsoluteUrl(root)) return map;
    // Its sources are relative to the map's own folder.
    const { FlattenMap, encodedMap } = lazyRequire('@jridgewell/trace-mapping') as typeof TraceMapping;
    return { ...encodedMap(new FlattenMap(text)), sourceRoot: url.replace(/[^/]*$/, '') + root };
  } catch {
    return undefined;
  }
}

export function codeFrame(code: string, { start, end }: Pick<SourceLocation, 'start' | 'end'>): string {
  const { codeFrameColumns } = besideBabel('@babel/code-frame') as {
    codeFrameColumns: (code: string, range: object) => string;
  };
  // Babel 8's frames count columns as its parser does.
  const base = BABEL_VERSION.startsWith('7.') ? 1 : 0;
  const at = ({ line, column }: SourceLocation['start']): object => ({ line, column: column + base });
  return codeFrameColumns(code, { start: at(start), end: at(end) });
}
