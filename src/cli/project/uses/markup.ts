// A flag's value that a Vue template or a component's instance reads. The script folds, but the `v-if` stays.
import { closest, type Place } from '../../../ast/place';
import { calleeName, isCall, staticKey } from '../../../ast/syntax';
import { findDestinations } from '../../../engine/analysis/destinations';
import { Plan } from '../../../engine/plan';
import type { Component } from '../components';

const NEEDS_SCRIPT_SETUP =
  "The template reads this through the component's instance, so its branches are not folded. Use <script setup>, and keep the flag in a plain constant.";
const NEEDS_CONSTANT =
  'The template reads this flag through a ref, so its branches are not folded. Keep the flag in a plain constant.';

const INSTANCE_KEYS = new Set(['data', 'setup', 'computed']);
const REF_MAKERS = new Set(['ref', 'shallowRef', 'computed', 'reactive', 'readonly']);

const isInstanceOption = ({ node }: Place): boolean =>
  (node.type === 'ObjectMethod' || node.type === 'ObjectProperty') &&
  INSTANCE_KEYS.has(staticKey(node) ?? '');

const isVueFile = ({ references: { scan }, source: { filename = '' } }: Plan): boolean =>
  filename.endsWith('.vue') ||
  scan.program.body.some((node) => node.type === 'ImportDeclaration' && node.source.value === 'vue');

/** Why the branches that markup picks by the value at `read` stay in a build, if they do. */
export function findMarkupReason(
  plan: Plan,
  component: Pick<Component, 'scripts' | 'foldsMarkup'> | undefined,
  read: Place,
  isMatchedByName = false,
): string | undefined {
  // A mixin need not import Vue.
  const isInComputed = closest(
    read,
    ({ node }) =>
      node.type === 'ObjectProperty' &&
      staticKey(node) === 'computed' &&
      node.value.type === 'ObjectExpression',
  );
  if (!isVueFile(plan) && !isInComputed) return undefined;
  const { scan } = plan.references;
  const isInMarkup = (offset: number): boolean =>
    !!component && !component.scripts.some(({ start, end }) => offset >= start && offset < end);
  const hasInstance = component?.foldsMarkup === false;
  if (isInMarkup(read.node.start ?? 0))
    return hasInstance && !isMatchedByName ? NEEDS_SCRIPT_SETUP : undefined;
  for (const { kind, place } of findDestinations(scan, read)) {
    if (!['property', 'returned', 'assigned', 'argument'].includes(kind)) continue;
    const ref = closest<Place>(
      place,
      ({ node, key }) => key === 'init' && isCall(node) && REF_MAKERS.has(calleeName(node)),
    );
    const isStored = kind !== 'argument' || !!ref;
    if (isStored && (hasInstance || (!component && closest<Place>(place, isInstanceOption))))
      return NEEDS_SCRIPT_SETUP;
    if (ref && component) return NEEDS_CONSTANT;
  }
  return undefined;
}
