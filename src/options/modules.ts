// Compares module specifiers without touching the disk.
import path from 'node:path';

export interface ModuleName {
  readonly spelling: string;
  /** For a relative name, the files that it may mean, without extension. */
  readonly stems: readonly string[];
}

const EXTENSION = /\.[cm]?[jt]sx?$/;
const FOLDER = /(^|\/)\.{0,2}$/;

const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

function stemsOf(folder: string, specifier: string): string[] {
  const file = path.resolve(folder, specifier);
  if (FOLDER.test(specifier)) return [path.join(file, 'index')];
  return EXTENSION.test(file) ? [file.replace(EXTENSION, '')] : [file, path.join(file, 'index')];
}

/** `folders` are the spellings of the config's folder: tools differ on whether they follow links. */
export const moduleName = (spelling: string, folders: readonly string[]): ModuleName => ({
  spelling,
  stems: spelling.startsWith('.') ? folders.flatMap((folder) => stemsOf(folder, spelling)) : [],
});

export function isSameModule(
  { spelling, stems }: ModuleName,
  specifier: string,
  importer: string | undefined,
): boolean {
  if (specifier === spelling) return true;
  if (stems.length === 0 || !importer || !isRelative(specifier)) return false;
  return stemsOf(path.dirname(importer), specifier).some((stem) => stems.includes(stem));
}

export const lastSegment = (specifier: string): string =>
  specifier
    .replace(EXTENSION, '')
    .replace(/\/index$/, '')
    .split('/')
    .at(-1)!;
