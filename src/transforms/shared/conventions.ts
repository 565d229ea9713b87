// Which calls are `invariant`'s and `warning`'s where no option lists them. When unsure, a call stays.
import type * as T from '@babel/types';
import { isText, type Call } from '../../ast/syntax';
import type { Scan } from '../../engine/analysis/bindings';
import { evaluateConstant } from '../../engine/analysis/constants';
import type { Plan } from '../../engine/plan';
import type { Use } from '../../engine/references';
import { matchConvention } from '../../engine/references/matchers';
import { isInDependency } from '../../util/specifiers';

/** The calls that the option lists, or else those of the convention that `isOurs` accepts. */
export function findConventionCalls(
  plan: Plan,
  option: 'invariant' | 'warning',
  isOurs: (use: Use<Call>) => boolean = () => true,
): Use<Call>[] {
  const { references, settings } = plan;
  const { filename } = plan.source;
  const selectors = settings[option];
  if (selectors !== true) return references.calls(references.matcherFor(selectors));
  // Metro gives node_modules to the project's config, and a dependency's errors are not the project's to shorten.
  if (filename !== undefined && settings.folders.every((folder) => isInDependency(folder, filename)))
    return [];
  return references.calls(matchConvention(option)).filter(isOurs);
}

export const isKnownText = (scan: Scan, node: T.Node): boolean =>
  isText(node) || typeof evaluateConstant(scan, node)?.value === 'string';
