// __DEV__  ->  process.env.NODE_ENV !== 'production'
import { Plan } from '../engine/plan';
import { GlobalInliner } from './shared/global-inliner';

export function inlineDev(plan: Plan): void {
  const { dev } = plan.settings;
  if (dev.type === 'Identifier' && dev.name === '__DEV__') return;
  new GlobalInliner(plan, [{ path: ['__DEV__'], value: { kind: 'expression', node: dev }, flags: [] }]).run();
}
