// The files that a bundler may take in place of another: `name.web.ts`, an entry of a `browser` map, or the file for
// another condition in `exports` or `imports`.
import path from 'node:path';
import { isRecord } from '../../options/check';
import { readLooseJson } from '../../options/json-file';
import { SCRIPT, stemOf } from '../../util/filenames';
import { isRelative, PLATFORMS } from '../../util/specifiers';
import type { FileCache } from './cache';
import { resolveFile } from './resolve';
import { tsconfigFor } from './tsconfig';

interface Maps {
  readonly manifest: string;
  /** Of the `browser` and `react-native` maps. */
  readonly entries: [string, unknown][];
  /** The conditions on the way to each file in `exports` and `imports`. */
  readonly conditions: string[][];
}

/** A subpath, a condition that always applies, or one that leads to no code. */
const NOT_A_CHOICE = /^([.#\d]|(default|import|module|require)$|types\b)/;

function conditionsIn(map: unknown, outer: string[] = []): string[][] {
  if (typeof map !== 'object' || map === null)
    return typeof map === 'string' && outer.length > 0 ? [outer] : [];
  return Object.entries(map).flatMap(([key, inner]) =>
    conditionsIn(inner, NOT_A_CHOICE.test(key) ? outer : [...outer, key]),
  );
}

/** What the manifest of the package that contains `folder` says. */
const mapsAt = (cache: FileCache, folder: string): Maps =>
  cache.memoize(`browser\0${folder}`, () => {
    const manifest = path.join(folder, 'package.json');
    if (!cache.exists(manifest) && path.dirname(folder) !== folder)
      return mapsAt(cache, path.dirname(folder));
    const json = readLooseJson(manifest);
    const entries = [json.browser, json['react-native']].flatMap((map): [string, unknown][] =>
      isRecord(map) ? Object.entries(map) : typeof map === 'string' ? [['.', map]] : [],
    );
    const conditions = new Map(conditionsIn([json.exports, json.imports]).map((each) => [each.join(), each]));
    return { manifest, entries, conditions: [...conditions.values()] };
  });

function mappedFrom(
  cache: FileCache,
  folder: string,
  isKey: (key: string, manifest: string) => boolean,
): string[] {
  const { manifest, entries } = mapsAt(cache, folder);
  // `false` gives an empty module, which has no export to disagree with.
  return entries.flatMap(([key, other]) =>
    typeof other === 'string' && isKey(key, manifest)
      ? (resolveFile(cache, other, manifest) ?? resolveFile(cache, `./${other}`, manifest) ?? [])
      : [],
  );
}

/** The other files that may replace `file`, to which `specifier` leads. */
export function findVariants(cache: FileCache, specifier: string, importer: string, file: string): string[] {
  const own = tsconfigFor(cache, importer)?.compilerOptions.moduleSuffixes ?? [];
  const suffixes = [...own.filter(Boolean), ...PLATFORMS];
  const key = `variants\0${path.dirname(importer)}\0${specifier}\0${file}\0${own.join()}`;
  return cache.memoize(key, () => {
    const folder = path.dirname(file);
    const stem = stemOf(path.basename(file));
    const suffix = suffixes.find((each) => stem.endsWith(each)) ?? '';
    const isWritten = suffix !== '' && stemOf(specifier).endsWith(suffix);
    const base = stem.slice(0, stem.length - suffix.length);
    const stems = new Set([base, ...suffixes.map((each) => base + each)].filter((other) => other !== stem));
    const siblings = (isWritten ? [] : cache.namesIn(folder))
      .filter((name) => SCRIPT.test(name) && stems.has(stemOf(name)))
      .map((name) => path.join(folder, name));
    const mapped = [
      ...mappedFrom(cache, path.dirname(importer), (name) => name === specifier && !name.startsWith('.')),
      ...mappedFrom(cache, folder, (name, manifest) => resolveFile(cache, `./${name}`, manifest) === file),
    ];
    const packages = isRelative(specifier)
      ? []
      : specifier.startsWith('#')
        ? [path.dirname(importer), folder]
        : [folder];
    const conditional = packages
      .flatMap((each) => mapsAt(cache, each).conditions)
      .flatMap((conditions) => resolveFile(cache, specifier, importer, conditions) ?? []);
    return [...new Set([...siblings, ...mapped, ...conditional])].filter((other) => other !== file);
  });
}
