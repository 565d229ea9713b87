// Finds the file behind a specifier, as tsc does.
import type * as EnhancedResolve from 'enhanced-resolve';
import fs from 'node:fs';
import path from 'node:path';
import { manifestOf } from '../../options/packages';
import { readText } from '../../options/text-file';
import { SCRIPT_EXTENSIONS, stemOf } from '../../util/filenames';
import { foldersUpFrom, isInside, packageFolderOf, realPath } from '../../util/paths';
import { isInstalled, isPackageName, isRelative, packageNameOf, PLATFORMS } from '../../util/specifiers';
import { isPlainFile } from '../../util/versions';
import type { FileCache } from './cache';
import { sourceOfCompiled } from './compiled';
import { tsconfigFor, type Tsconfig } from './tsconfig';

const EXTENSIONS = [...SCRIPT_EXTENSIONS, '.json'];

// Most files follow no import, and then the resolver is never loaded.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const loadResolver = (): typeof EnhancedResolve => require('enhanced-resolve') as typeof EnhancedResolve;

const NOT_THERE = Object.assign(new Error('There is no such file.'), { code: 'ENOENT' });

function statOrThrow(file: string): fs.Stats {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats) throw NOT_THERE;
  return stats;
}

// Most files that the resolver asks for are not there, and making an error for each takes most of its time.
const FILE_SYSTEM = {
  readdirSync: fs.readdirSync,
  readlinkSync: fs.readlinkSync,
  statSync: statOrThrow,
  // A package.json may start with a byte-order mark.
  readFileSync(file: string): Buffer {
    statOrThrow(file);
    return Buffer.from(readText(file));
  },
};

const SOURCES_OF: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.js', '.jsx'],
  '.jsx': ['.tsx', '.jsx'],
  '.mjs': ['.mts', '.mjs'],
  '.cjs': ['.cts', '.cjs'],
};

function createResolver(
  conditions: readonly string[],
  suffixes: readonly string[],
): EnhancedResolve.Resolver {
  const withSuffixes = (extensions: string[]): string[] =>
    extensions.flatMap((extension) => suffixes.map((suffix) => suffix + extension));
  return loadResolver().ResolverFactory.createResolver({
    fileSystem: FILE_SYSTEM as unknown as EnhancedResolve.FileSystem,
    useSyncFileSystemCalls: true,
    // Following links here would make each answer depend on every folder above the file.
    symlinks: false,
    extensions: withSuffixes(EXTENSIONS),
    extensionAlias: Object.fromEntries(
      Object.entries(SOURCES_OF).map(([key, list]) => [key, withSuffixes(list)]),
    ),
    conditionNames: [...conditions, 'import', 'module', 'require'],
    mainFields: ['module', 'main'],
  });
}

const isPath = (specifier: string): boolean => isRelative(specifier) || path.isAbsolute(specifier);

/** The scripts that a path may mean, in order. None where it names a folder or another kind of file. */
function filesNamedBy(specifier: string, folder: string): string[] {
  if (!isPath(specifier) || /(^|\/)\.{0,2}$/.test(specifier)) return [];
  const written = path.resolve(folder, specifier);
  const stem = stemOf(written);
  if (path.extname(stem)) return [];
  const ending = written.slice(stem.length);
  return (ending === '' ? EXTENSIONS : (SOURCES_OF[ending] ?? [ending])).map((each) => stem + each);
}

function resolveWith(
  cache: FileCache,
  options: Tsconfig['compilerOptions'],
  specifier: string,
  folder: string,
): string | undefined {
  const [conditions, suffixes] = [options.customConditions ?? [], options.moduleSuffixes ?? ['']];
  // Most imports name a file, and then the resolver need not be loaded.
  for (const file of options.moduleSuffixes ? [] : filesNamedBy(specifier, folder)) {
    cache.watch(file);
    if (isPlainFile(file)) return realPath(file);
  }
  const key = `resolver\0${JSON.stringify([conditions, suffixes])}`;
  const resolver = cache.memoize(key, () => createResolver(conditions, suffixes));
  const missing: string[] = [];
  const context = {
    fileDependencies: { add: cache.watch },
    missingDependencies: {
      add(file: string) {
        cache.watch(file);
        missing.push(file);
      },
    },
  };
  let found: string | undefined;
  // With synchronous file calls, the callback has run by the time that this returns.
  resolver.resolve({}, folder, specifier, context, (_, file) => {
    // The resolver escapes a `#` in a path.
    found = file ? file.replaceAll('\0#', '#') : undefined;
  });
  if (found && cache.exists(found)) return realPath(found);
  // A package's `exports` and `imports` name compiled files, which may not have been built.
  const compiled = isPath(specifier)
    ? []
    : missing.filter((file) => /\.[cm]?js$/.test(file) && !file.endsWith(`${specifier}.js`));
  return cache.firstOf(compiled, (file) => sourceOfCompiled(cache, file));
}

/** The places that `rootDirs` merges with `file`. */
function mergedWith(file: string, { compilerOptions: { rootDirs = [] }, file: config }: Tsconfig): string[] {
  const roots = rootDirs.map((root) => path.resolve(path.dirname(config), root));
  const [own] = roots.filter((root) => isInside(root, file)).sort((a, b) => b.length - a.length);
  return own === undefined ? [] : roots.map((root) => path.join(root, path.relative(own, file)));
}

/** The real path of the file that `specifier` means in `importer`. `conditions` are further ones for `exports` and `imports`. */
export function resolveFile(
  cache: FileCache,
  specifier: string,
  importer: string,
  conditions: readonly string[] = [],
): string | undefined {
  if (specifier.startsWith('node:')) return undefined;
  const config = tsconfigFor(cache, importer);
  const folder = path.dirname(importer);
  return cache.memoize(`resolve\0${folder}\0${config?.file}\0${specifier}\0${conditions.join()}`, () => {
    const own = config?.compilerOptions;
    const options = { ...own, customConditions: [...(own?.customConditions ?? []), ...conditions] };
    const candidates = isRelative(specifier)
      ? [specifier, ...(config ? mergedWith(path.resolve(folder, specifier), config) : [])]
      : [...(config?.pathsOf(specifier) ?? []), specifier];
    // A module may have a file for each platform, and no plain one.
    for (const attempt of [options, { ...options, moduleSuffixes: PLATFORMS }]) {
      for (const candidate of candidates) {
        if (attempt !== options && !isPath(candidate)) continue;
        const file = resolveWith(cache, attempt, candidate, folder);
        if (file !== undefined) return file;
      }
    }
    return undefined;
  });
}

/** Whether an import could lead to a file of the project. For a plain dependency, the resolver need not be loaded. */
export function mayBeOwn(cache: FileCache, specifier: string, importer: string): boolean {
  if (
    !isPackageName(specifier) ||
    process.versions.pnp ||
    tsconfigFor(cache, importer)?.pathsOf(specifier).length
  )
    return true;
  const name = packageNameOf(specifier) ?? specifier;
  const folder = path.dirname(importer);
  return cache.memoize(`own\0${folder}\0${name}`, () => {
    const homes = foldersUpFrom(folder).map((each) => path.join(each, 'node_modules', name));
    const home = homes.find(cache.exists);
    return home ? !isInstalled(realPath(home)) : manifestOf(packageFolderOf(importer) ?? '.').name === name;
  });
}
