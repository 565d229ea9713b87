// The one reader of a `sourceMappingURL` comment.
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isPlainFile } from './versions';

const MAP_COMMENT = /\/[/*][#@] ?sourceMappingURL=([^\s*'"`]+)/y;
/** What may follow it: white space, the end of its own block comment, and other comments. */
const TRAILING = /(?:\s*\*\/)?(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The address of a file's own map. The specification accepts it only where no code follows. */
export function findSourceMapUrl(code: string): string | undefined {
  // The comment opens with `//# ` or `/*# `, and the space may be left out.
  const at = code.lastIndexOf('sourceMappingURL=');
  MAP_COMMENT.lastIndex = Math.max(0, at - (code[at - 1] === ' ' ? 4 : 3));
  const url = MAP_COMMENT.exec(code)?.[1];
  if (url === undefined) return undefined;
  TRAILING.lastIndex = MAP_COMMENT.lastIndex;
  TRAILING.test(code);
  return TRAILING.lastIndex === code.length ? url : undefined;
}

/** The text of the map at `url`, and the file from which its sources' paths start. It throws if there is none. */
export function readSourceMapUrl(url: string, script: string): { text: string; file: string } {
  const [, isBase64, data] = /^data:[^,]*?(;base64)?,(.*)/.exec(url) ?? [];
  if (data !== undefined)
    return {
      text: isBase64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data),
      file: script,
    };
  const file = fileURLToPath(new URL(url, pathToFileURL(script)));
  if (!isPlainFile(file)) throw new Error(`There is no source map at ${file}.`);
  return { text: fs.readFileSync(file, 'utf8').replace(/^\ufeff/, ''), file };
}
