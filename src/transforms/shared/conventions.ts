// Which calls are `invariant`'s and `warning`'s where no option lists them. When unsure, a call stays.
import type * as T from '@babel/types';
import type { Scan } from '../../engine/analysis/bindings';
import { constantOf } from '../../engine/analysis/constants';
import type { Plan } from '../../engine/plan';
import { isInDependency, lastSegment } from '../../util/specifiers';
import type { Use } from '../../engine/references';
import { matchConvention } from '../../engine/references/matchers';
import { calleeName, isBoolean, isCall, isText, unwrap, type Call } from '../../ast/syntax';

/** The calls that the option lists, or else those of the convention that `isOurs` accepts. */
export function callsOf(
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
  isText(node) || typeof constantOf(scan, node)?.value === 'string';

function isPlainlyTest(expression: T.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'LogicalExpression' && node.operator === '&&') return isPlainlyTest(node.right);
  return isBoolean(node) || (isCall(node) && /^(Boolean|isArray)$/.test(calleeName(node)));
}

/** Whether a `warning` takes a condition. A toast or a logger takes its text first, and then a title or options. */
export function takesCondition({ references }: Plan, { place, origin }: Use<Call>): boolean {
  const [first, second] = place.node.arguments;
  if (!first || !second) return false;
  if (isPlainlyTest(first)) return true;
  if (isKnownText(references.scan, first)) return false;
  const thirdParty = references.packageOf(origin);
  if (thirdParty !== undefined) return /^(tiny-)?warning$/.test(lastSegment(thirdParty));
  return unwrap(second).type !== 'ObjectExpression';
}
