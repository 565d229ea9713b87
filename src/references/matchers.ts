// Targets and names, as tests on an origin within one file.
import { isSameModule, lastSegment } from '../options/modules';
import { CALL, NAME } from '../options/patterns';
import type { Selector, Target } from '../options/selectors';
import type { Origin } from '../analysis/origins';

export type Matcher = (origin: Origin) => boolean;

type Path = readonly string[];

export const isSamePath = (path: Path, pattern: Path): boolean =>
  path.length === pattern.length &&
  path.every((key, index) => key === pattern[index] || (pattern[index] === NAME && key !== CALL));

/** A path that fits a pattern. */
export interface Match {
  /** The step that fills the pattern's `*`, if it has one. */
  readonly name?: string;
}

export const matchOf = (path: Path, pattern: Path): Match => ({ name: path[pattern.indexOf(NAME)] });

/** A module that is called as a whole stands for its default export. */
export const exportPath = ({ path }: Pick<Origin, 'path'>): Path =>
  path.length > 0 && path[0] !== CALL ? path : ['default', ...path];

/** The origin's path in the form in which it fits `pattern`, if it does. */
export function fitPath(origin: Pick<Origin, 'path' | 'via'>, pattern: Path): Path | undefined {
  const own = exportPath(origin);
  if (isSamePath(own, pattern)) return own;
  // A CommonJS module is its own default export.
  const asDefault = origin.via === 'require' ? ['default', ...origin.path] : undefined;
  return asDefault && isSamePath(asDefault, pattern) ? asDefault : undefined;
}

function matchesTarget(origin: Origin, { module, path }: Target, filename: string | undefined): boolean {
  if (origin.module === undefined || (path !== '*' && !fitPath(origin, path))) return false;
  return isSameModule(module, origin.module, filename);
}

function matchesName(origin: Origin, name: Path): boolean {
  const { module, via, path, aliases } = origin;
  if (isSamePath(path, name)) return true;
  // Compiled to CommonJS, a default import has only its module's name left.
  const isCompiledDefault = module !== undefined && via !== 'import' && path[0] === 'default';
  if (isCompiledDefault && isSamePath([lastSegment(module), ...path.slice(1)], name)) return true;
  return aliases.some(
    ({ binding, depth }) =>
      binding.id.node.name === name[0] &&
      (module !== undefined || !binding.scope.parent) &&
      isSamePath(path.slice(depth), name.slice(1)),
  );
}

export const matchesSelector = (origin: Origin, selector: Selector, filename: string | undefined): boolean =>
  'module' in selector ? matchesTarget(origin, selector, filename) : matchesName(origin, selector.name);

export const matchConvention =
  (name: string): Matcher =>
  (origin) => {
    const { module, via, path, aliases } = origin;
    if (via === 'declaration' || path.length > 1) return false;
    if (path[0] === name) return true;
    if (module === undefined) return false;
    if (aliases.some(({ binding, depth }) => binding.id.node.name === name && depth === path.length))
      return true;
    return exportPath(origin)[0] === 'default' && [name, `tiny-${name}`].includes(lastSegment(module));
  };
