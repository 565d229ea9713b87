// Flags.cart.enabled  ->  true
// __DEV__  ->  process.env.NODE_ENV !== 'production'
import type { Plan } from '../../plan';
import { Inliner } from './inliner';

export function inlineDefines(plan: Plan): void {
  if (plan.settings.defines.length > 0) new Inliner(plan, plan.settings.defines).run();
}

export function inlineDev(plan: Plan): void {
  const { dev } = plan.settings;
  if (dev.type === 'Identifier' && dev.name === '__DEV__') return;
  new Inliner(plan, [{ path: ['__DEV__'], value: { kind: 'expression', node: dev }, flags: [] }]).run();
}
