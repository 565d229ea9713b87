// Reads a finished build: every file in its folders, unpacked where it is compressed, and each script's source map.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { describeError } from '../../engine/plan/findings';
import { InputError } from '../../options/check';
import { append } from '../../util/collections';
import { positionAt, type Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import { findSourceMapUrl } from '../../util/source-map-url';
import { isPlainFile } from '../../util/versions';
import { walkFolder } from '../../util/walk';
import type { Misfit } from './fit';
import type { BuildMap, MapReader } from './maps';
import { createTextSearch, normaliseText, quotedIn, weightOf } from './texts';

const BUILT_SCRIPT = /\.([cm]?js|jsx|(js)?bundle)$/;
export const PAGE = /\.x?html?$/;
const SCRIPT_TAG =
  /(?<=<script\b(?![^>]*\btype\s*=\s*(?!["']?(module|(text|application)\/(java|ecma)script)\b|""|''))[^>]*>)[^]*?(?=<\/script\s*>)/gi;
const COMPRESSED = /\.(gz|br)$/;
/** Binary files that hold no JavaScript. */
const MEDIA =
  /\.(a?png|jpe?g|gif|webp|avif|heic|ico|icns|bmp|tiff?|woff2?|[ot]tf|eot|mp[34]|m4a|webm|og[gv]|wav|mov|pdf|wasm|node|so|dylib|DS_Store|glb|riv|lottie)$/i;

export class BuiltFile {
  /** The name without `.gz` or `.br`. */
  readonly name: string;
  readonly bytes: Buffer = Buffer.alloc(0);
  /** Empty for an image, a font or a source map. */
  readonly text: string = '';
  /** Why it may hold code that could not be read. */
  readonly fault: string | undefined;
  /** Only a map that fits the sources is kept. */
  map: BuildMap | undefined;
  /** Why its map is no evidence. */
  mapFault: Misfit | undefined;
  private normalised: string | undefined;

  constructor(
    readonly file: string,
    maps: MapReader,
  ) {
    this.name = file.replace(COMPRESSED, '');
    try {
      const bytes = fs.readFileSync(file);
      this.bytes = file.endsWith('.gz')
        ? gunzipSync(bytes)
        : file.endsWith('.br')
          ? brotliDecompressSync(bytes)
          : bytes;
      if (MEDIA.test(this.name) || this.name.endsWith('.map')) return;
      const isText = isUtf8(this.bytes);
      this.text = this.bytes.toString(isText ? 'utf8' : 'latin1');
      // A minifier may write a null character into a string as it is.
      if (
        this.text.includes('\0') &&
        !(isText && BUILT_SCRIPT.test(this.name) && !this.text.includes('\0\0'))
      )
        this.fault = 'it is binary, as bytecode or an archive is';
    } catch (error) {
      this.fault = describeError(error);
    }
    try {
      if (!this.fault && (BUILT_SCRIPT.test(this.name) || this.name.endsWith('.css')))
        this.map = maps.read(this.name, this.text);
    } catch (error) {
      this.mapFault = { message: `cannot be read (${describeError(error)})`, isStale: false };
    }
  }

  /** Its JavaScript: all of a script, or what stands in a page's script tags. */
  get scripts(): { code: string; offset: number }[] {
    if (this.fault) return [];
    if (BUILT_SCRIPT.test(this.name)) return [{ code: this.text, offset: 0 }];
    const tags = PAGE.test(this.name) ? [...this.text.matchAll(SCRIPT_TAG)] : [];
    return tags.filter(([code]) => code.trim()).map(({ 0: code, index }) => ({ code, offset: index }));
  }

  /** Its text as the evidence is compared with it. */
  get plainText(): string {
    return (this.normalised ??= normaliseText(this.text.replace(findSourceMapUrl(this.text) ?? '', '')));
  }

  /** Where a text stands, as nearly as its escapes allow. */
  positionOf(text = ''): Position {
    const offsets = [text, ...text.split(/[^\w ]+/).sort((a, b) => b.length - a.length)].map((each) =>
      this.text.indexOf(each),
    );
    return positionAt(shortPath(this.file), this.text, offsets.find((offset) => offset >= 0) ?? 0);
  }
}

/** Links are followed, since a deployment would copy what they lead to. */
function filesIn(name: string): string[] {
  // `next dev` writes beside `next build`.
  const wants = (file: string): boolean => !/[/\\](\.next[/\\](cache|dev)|\.git)$/.test(file);
  return (isPlainFile(name) ? [name] : walkFolder(name, { wants, followsLinks: true })).filter(isPlainFile);
}

export function listBuild(folders: readonly string[]): string[] {
  const lists = folders.map((name) => {
    if (!fs.existsSync(name)) throw new InputError(`there is no folder ${quote(name)}. Run the build first.`);
    const files = filesIn(path.resolve(name));
    const isCode = (file: string): boolean =>
      [BUILT_SCRIPT, PAGE, /\.hbc$/].some((kind) => kind.test(file.replace(COMPRESSED, '')));
    if (files.some(isCode)) return files;
    throw new InputError(`there is no script in ${quote(name)}. Give the folder that the build writes.`);
  });
  return [...new Set(lists.flat())].sort();
}

/** The files that hold each of the texts. */
export function search(files: readonly BuiltFile[], texts: Iterable<string>): Map<string, BuiltFile[]> {
  const all = [...texts];
  const find = createTextSearch(all);
  const found = new Map<string, BuiltFile[]>();
  for (const file of all.length > 0 ? files : [])
    for (const text of find(file.plainText)) append(found, text, file);
  return found;
}

/** Whether the build holds a fair share of the texts in some code. Sentences count, or else any text. */
export function holdsTextOf(build: readonly BuiltFile[], codes: readonly string[]): boolean {
  const all = [...new Set(codes.flatMap(quotedIn))].filter((text) => !/^[.@#~]?[\w.-]*\//.test(text));
  const sentences = all.filter((text) => weightOf(text) === 'sentence');
  const texts = sentences.length > 0 ? sentences : all;
  const found = search(build, texts);
  return found.size > 0 && found.size >= texts.length / 20;
}
