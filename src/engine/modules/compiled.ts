// A source under a tsconfig's `rootDir`, and its copy under `outDir`.
import path from 'node:path';
import { stemOf } from '../../util/filenames';
import { isInside, realPath } from '../../util/paths';
import type { FileCache } from './cache';
import { readTsconfig, tsconfigsAbove } from './tsconfig';

interface TscOutput {
  /** The folder of the config. */
  readonly folder: string;
  readonly outDir: string;
  readonly rootDir: string | undefined;
}

/** A library's build often has configs of its own, such as tsconfig.cjs.json, to which nothing refers. */
const outputsFor = (cache: FileCache, from: string): TscOutput[] =>
  cache.memoize(`outputs\0${from}`, () => {
    const known = tsconfigsAbove(cache, from).flat();
    const folders = new Set(known.map(({ file }) => path.dirname(file)));
    const siblings = [...folders].flatMap((folder) =>
      cache
        .namesIn(folder)
        .filter((name) => /^tsconfig\b.*\.json$/.test(name))
        .map((name) => readTsconfig(cache, path.join(folder, name))),
    );
    return [...new Set([...known, ...siblings])].flatMap(({ file, compilerOptions: { outDir, rootDir } }) => {
      const folder = path.dirname(file);
      return typeof outDir === 'string'
        ? { folder, outDir: path.resolve(folder, outDir), rootDir: rootDir && path.resolve(folder, rootDir) }
        : [];
    });
  });

function firstFile(cache: FileCache, stems: readonly string[], extensions: readonly string[]): string[] {
  const candidates = stems.flatMap((stem) => extensions.map((extension) => stem + extension));
  const file = candidates.find(cache.exists);
  return file === undefined ? [] : [realPath(file)];
}

/** Without `rootDir`, tsc takes the folder that all sources share, which is one of these. */
function foldersDownTo(top: string, folder: string): string[] {
  if (!isInside(top, folder)) return [];
  return folder === top ? [top] : [...foldersDownTo(top, path.dirname(folder)), folder];
}

export const compiledCopiesOf = (cache: FileCache, source: string): string[] =>
  cache.memoize(`copies\0${source}`, () =>
    outputsFor(cache, path.dirname(source)).flatMap(({ folder, outDir, rootDir }) => {
      const roots = rootDir ? [rootDir] : foldersDownTo(folder, path.dirname(source));
      const stems = roots
        .filter((root) => isInside(root, source))
        .map((root) => path.join(outDir, path.relative(root, stemOf(source))));
      return firstFile(cache, stems, ['.js', '.mjs', '.cjs', '.jsx']);
    }),
  );

/** The source of a compiled file, which need not have been built yet. */
export function sourceOfCompiled(cache: FileCache, compiled: string): string | undefined {
  const stem = stemOf(compiled);
  const stems = outputsFor(cache, path.dirname(compiled))
    .filter(({ outDir }) => isInside(outDir, compiled))
    .flatMap(({ folder, outDir, rootDir }) =>
      (rootDir ? [rootDir] : [folder, path.join(folder, 'src')]).map((root) =>
        path.join(root, path.relative(outDir, stem)),
      ),
    );
  return firstFile(cache, [stem, ...stems], ['.ts', '.tsx', '.mts', '.cts'])[0];
}
