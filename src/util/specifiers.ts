// Compares module specifiers without touching the disk.
import path from 'node:path';
import { SCRIPT, stemOf, withSlashes } from './filenames';

export interface ModuleName {
  readonly specifier: string;
  /** For a relative name, the files that it may mean, without extension. */
  readonly stems: readonly string[];
  /** The folder from which it is resolved. Without one it is compared as text. */
  readonly folder: string | undefined;
}

const FOLDER = /(^|\/)\.{0,2}$/;

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** Whether a specifier looks like a package name, and not as a path or a usual alias such as `@/` or `#`. */
export const isPackageName = (specifier: string): boolean => /^@?[a-z\d]/i.test(specifier);

/** The package that a specifier starts with: `@scope/kit` for `@scope/kit/part`. */
export const packageNameOf = (specifier: string): string | undefined =>
  /^(@[\w.-]+\/)?\w[\w.-]*/.exec(specifier)?.[0];

function stemsOf(folder: string, specifier: string): string[] {
  const file = path.resolve(folder, specifier);
  if (FOLDER.test(specifier)) return [path.join(file, 'index')];
  return SCRIPT.test(file) ? [stemOf(file)] : [file, path.join(file, 'index')];
}

/** `folders` are the paths of the config's folder: tools differ on whether they follow links. */
export const moduleName = (specifier: string, folders: readonly string[]): ModuleName => ({
  specifier,
  stems: specifier.startsWith('.') ? folders.flatMap((folder) => stemsOf(folder, specifier)) : [],
  folder: folders.at(-1),
});

export function isSameModule(
  { specifier: own, stems }: ModuleName,
  specifier: string,
  importer: string | undefined,
): boolean {
  if (specifier === own) return true;
  if (stems.length === 0 || !importer || !isRelative(specifier)) return false;
  return stemsOf(path.dirname(importer), specifier).some((stem) => stems.includes(stem));
}

/** What bundlers put before an extension, as in `name.web.ts`. */
export const PLATFORMS = [
  '.web',
  '.browser',
  '.native',
  '.ios',
  '.android',
  '.windows',
  '.macos',
  '.node',
  '.electron',
];

export function isModuleFile({ stems }: ModuleName, file: string): boolean {
  const own = stemOf(file);
  return stems.some(
    (stem) => own === stem || (own.startsWith(stem) && PLATFORMS.includes(own.slice(stem.length))),
  );
}

/** The shortest form in which an import may name a script: `cart` for `cart.ts` and for `cart/index.ts`. */
export const importPathOf = (file: string): string => stemOf(withSlashes(file)).replace(/\/index$/, '');

export const lastSegment = (specifier: string): string => importPathOf(specifier).split('/').at(-1)!;

/** The words by which an import is likely to name the module: `flags` for `./packages/flags/src/index.ts`. */
export function wordsOfModule({ specifier, stems }: ModuleName): string[] {
  const name = (stems[0] ?? specifier).replaceAll(path.sep, '/');
  const own = lastSegment(name);
  return [...new Set([own, lastSegment(name.replace(/\/(src|lib|dist)(\/index)?$/, ''))])];
}

export const wordsOfFile = (file: string): string[] =>
  wordsOfModule(moduleName(`./${path.basename(file)}`, [path.dirname(file)]));

/** Whether the path from `folder` to `file` goes through node_modules. */
export const isInDependency = (folder: string, file: string): boolean =>
  file.includes('node_modules') && path.relative(folder, file).split(path.sep).includes('node_modules');

export const isInstalled = (file: string): boolean => file.split(path.sep).includes('node_modules');
