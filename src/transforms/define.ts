// Flags.cart.enabled  ->  true
import { Plan } from '../engine/plan';
import { GlobalInliner } from './shared/global-inliner';

export function inlineDefines(plan: Plan): void {
  if (plan.settings.defines.length > 0) new GlobalInliner(plan, plan.settings.defines).run();
}
