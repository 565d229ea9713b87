// Which tsconfig.json or jsconfig.json covers a file, and what it says about imports.
import type * as GetTsconfig from 'get-tsconfig' with { 'resolution-mode': 'import' };
import path from 'node:path';
import { InputError } from '../../options/check';
import { JsonFile, readLooseJson } from '../../options/json-file';
import { readText } from '../../options/text-file';
import type { FileCache } from './cache';

export interface Tsconfig {
  readonly file: string;
  /** Its own options, laid over those of the files that it extends. Paths start from its folder. */
  readonly compilerOptions: GetTsconfig.TsConfigJson.CompilerOptions;
  readonly references: readonly string[];
  readonly includes: (file: string) => boolean;
  /** Where `paths` and `baseUrl` send a specifier. */
  readonly pathsOf: (specifier: string) => string[];
  /** Why a part of it could not be read. */
  readonly fault: string | undefined;
}

// Most projects need it for a few files at most.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const library = (): typeof GetTsconfig => require('get-tsconfig') as typeof GetTsconfig;

/** get-tsconfig asks its cache before the disk. That shows which files it reads, and lets us decode them.
 * The form of its keys is private, so package.json pins its version. */
class Reads extends Map<string, string> {
  constructor(
    private readonly textOf: (file: string) => string,
    private readonly watch: (file: string) => void,
  ) {
    super();
  }

  override get(key: string): string | undefined {
    const [, call, file] = /^(\w+):(.*?)(:utf8)?$/s.exec(key) ?? [];
    if (file !== undefined) this.watch(file);
    return call === 'readFileSync' ? this.textOf(file!) : super.get(key);
  }
}

const LISTS = ['rootDirs', 'moduleSuffixes', 'customConditions'];

/** tsc takes `null` to clear an inherited option, and reports a value of the wrong type itself. */
function usableOptions(options: object | undefined): Tsconfig['compilerOptions'] {
  const isUsable = ([name, value]: [string, unknown]): boolean =>
    LISTS.includes(name)
      ? Array.isArray(value) && value.every((item) => typeof item === 'string')
      : name.endsWith('Dir')
        ? typeof value === 'string'
        : value !== null;
  return Object.fromEntries(Object.entries(options ?? {}).filter(isUsable));
}

function parse(file: string, watch: (file: string) => void): Tsconfig {
  const { parseTsconfig, createFilesMatcher, createPathsMatcher } = library();
  let fault: string | undefined;
  const note = (error: unknown): void => {
    fault ??= error instanceof InputError ? error.reason : `${file}: ${(error as Error).message}`;
  };
  const missing = new Set<unknown>();
  const textOf = (other: string): string => {
    try {
      const text = readText(other);
      // tsc takes an empty file, and lets the last of two equal keys win.
      new JsonFile(other, text);
    } catch (error) {
      if (!/duplicate key|value expected, at the end/.test((error as Error).message)) note(error);
    }
    const json = readLooseJson(other);
    const bases = [json.extends ?? []].flat().filter((base) => !missing.has(base));
    return JSON.stringify({ ...json, extends: bases.length > 0 ? bases : undefined });
  };

  let config: GetTsconfig.TsConfigJsonResolved = {};
  let pathsOf: Tsconfig['pathsOf'] | null = null;
  // A base that is missing is left out, since the rest still says where most imports lead.
  for (let known = -1; known < missing.size;) {
    known = missing.size;
    try {
      config = parseTsconfig(file, new Reads(textOf, watch));
      pathsOf = createPathsMatcher({ path: file, config });
    } catch (error) {
      const base = /^File '(.*)' not found/.exec((error as Error).message)?.[1];
      if (base === undefined) note(error);
      else {
        missing.add(base);
        fault ??= `${file} extends ${JSON.stringify(base)}, which is not there. If a tool generates that file, run it first.`;
      }
    }
  }
  let matches: GetTsconfig.FileMatcher | undefined;
  return {
    file,
    fault,
    compilerOptions: usableOptions(config.compilerOptions),
    references: (Array.isArray(config.references) ? config.references : []).flatMap((item) => {
      if (typeof item?.path !== 'string') return [];
      const other = path.resolve(path.dirname(file), item.path);
      return other.endsWith('.json') ? other : path.join(other, 'tsconfig.json');
    }),
    includes(source) {
      try {
        matches ??= createFilesMatcher({ path: file, config }, true);
        // A component, or JavaScript without `allowJs`, goes with the TypeScript beside it.
        return Boolean(matches(source) ?? matches(source.replace(/\.\w+$/, '.ts')));
      } catch {
        return false;
      }
    },
    pathsOf: pathsOf ?? (() => []),
  };
}

export const readTsconfig = (cache: FileCache, file: string): Tsconfig =>
  cache.memoize(`tsconfig\0${file}`, () => parse(file, cache.watch));

/** The config, after those that it refers to: a referenced project owns its files. */
function withReferences(cache: FileCache, file: string, seen = new Set<string>()): Tsconfig[] {
  if (seen.has(file)) return [];
  seen.add(file);
  if (!cache.exists(file)) return [];
  const config = readTsconfig(cache, file);
  return [...config.references.flatMap((other) => withReferences(cache, other, seen)), config];
}

/** The configs that may cover a file in `folder`: a list for each folder that has one, nearest first. */
export const tsconfigsAbove = (cache: FileCache, folder: string): Tsconfig[][] =>
  cache.memoize(`tsconfigs\0${folder}`, () => {
    const own = cache.firstOf(['tsconfig.json', 'jsconfig.json'], (name) => {
      const configs = withReferences(cache, path.join(folder, name));
      return configs.length > 0 ? configs : undefined;
    });
    const parent = path.dirname(folder);
    const isLast = parent === folder || path.basename(parent) === 'node_modules';
    const above = isLast || (own && coversFolder(own, folder)) ? [] : tsconfigsAbove(cache, parent);
    return own ? [own, ...above] : above;
  });

const coversFolder = (configs: readonly Tsconfig[], folder: string): boolean =>
  configs.some(({ includes }) => includes(path.join(folder, 'any.ts')));

/** The config whose `include` covers the file. Failing that, the nearest one, as bundlers take it. */
export function tsconfigFor(cache: FileCache, file: string): Tsconfig | undefined {
  const levels = tsconfigsAbove(cache, path.dirname(file));
  const all = levels.flat();
  if (all.length < 2) return all[0];
  const [nearest] = levels;
  return (
    all.find(({ includes }) => includes(file)) ??
    [nearest!.at(-1)!, ...nearest!].find(
      ({ compilerOptions }) => compilerOptions.paths ?? compilerOptions.baseUrl,
    ) ??
    nearest!.at(-1)
  );
}
