// React Compiler asks to be listed first, and does all its work as it enters the program.
import type { Transform } from '../plan';
import type { Settings } from '../options/settings';
import { TRANSFORMS } from '../transforms';
import { guardDevOnlyHooks } from '../transforms/dev-only';
import { pluginsOf, type File } from './host';

/** What runs before the compiler has its turn, and what runs after it. */
export interface Turns {
  readonly before: readonly Transform[];
  readonly after: readonly Transform[];
}

export const hasReactCompiler = (file: File): boolean =>
  pluginsOf(file).some(({ key }) => key === 'react-forget');

/**
 * Flags must be folded before the compiler memoises them, or `prune` no longer sees what they decide. A hook must be
 * guarded after it, since it skips a component that calls a hook under a condition.
 */
export function turnsAroundCompiler({ dev, devOnly }: Settings): Turns {
  if (dev.type === 'BooleanLiteral' || devOnly.length === 0) return { before: TRANSFORMS, after: [] };
  return {
    before: TRANSFORMS.filter((transform) => transform !== guardDevOnlyHooks),
    after: [guardDevOnlyHooks],
  };
}
