// Imports through barrels. A bundler may drop a file behind one, once nothing reads the exports that it passes on.
import type { Importer, ImportIndex } from '../project/import-index';
import type { Import } from '../project/imports';

const onlyPassesOn = ({ reexports, reads, isOpaque, isForSideEffects }: Import): boolean =>
  reexports.length > 0 && reads.size === 0 && !isOpaque && !isForSideEffects;

/** The files that an import of `name` from `file` leads through, `file` first. Empty if it has no such export. */
export function routeOfExport(
  index: ImportIndex,
  file: string,
  name: string,
  seen = new Set<string>(),
): string[] {
  const source = index.sources.get(file);
  const imports = source && index.importsOf(source);
  if (!imports || seen.has(`${file}\0${name}`)) return [];
  seen.add(`${file}\0${name}`);
  const isOwn = imports.exported.has(name);
  const further = [...imports.named].flatMap(([specifier, { reexports }]) =>
    reexports
      .filter(([, as]) => as === (isOwn ? name : '*'))
      .flatMap(([inner]) =>
        index
          .resolve(specifier, source)
          .flatMap((next) => routeOfExport(index, next, isOwn ? inner : name, seen)),
      ),
  );
  return isOwn || further.length > 0 ? [file, ...further] : [];
}

/** Who needs `file`. In place of a barrel come those of its users that may read something of the file. */
export function* usersThroughBarrels(
  index: ImportIndex,
  file: string,
  importersOf: (file: string) => Iterable<Importer>,
  isRoot: (file: string) => boolean,
): Generator<string> {
  const modules = new Set([file]);
  for (const module of modules) {
    if (module !== file && isRoot(module)) yield module;
    for (const { source, parsed } of importersOf(module)) {
      const mayRead = (name: string): boolean => {
        const route = name === '*' ? [] : routeOfExport(index, module, name);
        return route.length === 0 || route.includes(file);
      };
      if (parsed?.reexports.length) modules.add(source.file);
      if (parsed && onlyPassesOn(parsed)) continue;
      if (
        module === file ||
        !parsed ||
        parsed.isOpaque ||
        parsed.isForSideEffects ||
        [...parsed.reads].some(mayRead)
      )
        yield source.file;
    }
  }
}
