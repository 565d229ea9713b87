// Targets and names, as tests on an origin within one file.
import type { Node } from '@babel/types';
import { isCall, isMember, resultExpression, staticKey } from '../../ast/syntax';
import { CALL, NAME, type Path } from '../../options/patterns';
import type { ExportTarget, Selector } from '../../options/selectors';
import { isSameModule, lastSegment } from '../../util/specifiers';
import { findInitialiser, findRead, type Scan } from '../analysis/bindings';
import type { Origin } from '../analysis/origins';

export type Matcher = (origin: Origin) => boolean;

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

function matchesTarget(
  origin: Origin,
  { module, path }: ExportTarget,
  filename: string | undefined,
): boolean {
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

// An `anywhere` target matches each chain that ends in its names: `this.resolver.isEnabled` fits `resolver.isEnabled`.

/** The ways to write a chain's last `length` steps. A variable counts as its own name, and as its initialiser. */
export function chainEndings(scan: Scan, expression: Node, length: number, depth = 0): string[][] {
  const node = resultExpression(expression);
  if (length <= 0) return [[]];
  const extended = (inner: Node, steps: string[]): string[][] =>
    chainEndings(scan, inner, length - steps.length, depth + 1).map((start) =>
      [...start, ...steps].slice(-length),
    );
  if (node.type === 'AwaitExpression') return extended(node.argument, []);
  if (isCall(node)) return extended(node.callee, [CALL]);
  if (isMember(node)) {
    const key = node.property.type === 'PrivateName' ? node.property.id.name : staticKey(node);
    return key === undefined ? [] : extended(node.object, [key]);
  }
  if (node.type === 'JSXMemberExpression') return extended(node.object, [node.property.name]);
  if (node.type === 'JSXIdentifier') return [[node.name]];
  if (node.type === 'ThisExpression') return [['this']];
  if (node.type !== 'Identifier') return [];
  const binding = findRead(scan, node)?.binding;
  const initialiser = binding && depth < 20 ? findInitialiser(binding, true) : undefined;
  return [[node.name], ...(initialiser ? extended(initialiser.init, initialiser.keys) : [])];
}

export function matchEnding(scan: Scan, node: Node, pattern: readonly string[]): Match | undefined {
  const ending = chainEndings(scan, node, pattern.length).find((steps) => isSamePath(steps, pattern));
  return ending && matchOf(ending, pattern);
}
