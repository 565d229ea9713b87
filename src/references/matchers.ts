// The design's targets, names and convention, as tests on an origin.
import { isSameModule, lastSegment } from '../options/modules';
import type { Selector, Target } from '../options/selectors';
import type { Origin } from './origins';

export type Matcher = (origin: Origin) => boolean;

const isSamePath = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((key, index) => key === b[index]);

/** A module that is called as a whole stands for its default export. */
export const exportPath = ({ path }: Origin): readonly string[] => (path.length > 0 ? path : ['default']);

function matchesTarget(origin: Origin, target: Target, filename: string | undefined): boolean {
  const { module, via, path } = origin;
  if (module === undefined) return false;
  const isExport =
    target.path === '*' ||
    isSamePath(exportPath(origin), target.path) ||
    // A CommonJS module is its own default export.
    (via === 'require' && isSamePath(['default', ...path], target.path));
  return isExport && isSameModule(target.module, module, filename);
}

function matchesName(origin: Origin, name: readonly string[]): boolean {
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

export const matchSelectors =
  (selectors: readonly Selector[], filename: string | undefined): Matcher =>
  (origin) =>
    selectors.some((selector) =>
      'module' in selector ? matchesTarget(origin, selector, filename) : matchesName(origin, selector.name),
    );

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
