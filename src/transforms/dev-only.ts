// console.debug(cart)  ->  if (dev) console.debug(cart)
import { calleeName, type Call } from '../ast/syntax';
import type { Plan } from '../engine/plan';
import type { Use } from '../engine/references';
import { guardCall } from './shared/guard';

const isHook = ({ place, origin }: Use<Call>): boolean =>
  [origin.path.at(-1) ?? '', calleeName(place.node)].some((name) => /^use[A-Z\d]/.test(name));

function guardListed(plan: Plan, wantsHooks: boolean): void {
  const { references, settings } = plan;
  for (const use of settings.devOnly.length > 0
    ? references.calls(references.matcherFor(settings.devOnly))
    : []) {
    const { via, path } = use.origin;
    if (isHook(use) === wantsHooks)
      guardCall(plan, use, via === 'global' && path[0] === 'console' ? 'nothing' : 'value');
  }
}

export const guardDevOnlyCalls = (plan: Plan): void => guardListed(plan, false);

/** Hooks have a transform of their own, so that it can run after React Compiler, which refuses a hook under a guard. */
export const guardDevOnlyHooks = (plan: Plan): void => guardListed(plan, true);
