// __DEV__  ->  process.env.NODE_ENV !== 'production'
import type { Plan } from '../compile/plan';

export function inlineDev(plan: Plan): void {
  const { dev } = plan.settings;
  if (dev.type === 'Identifier' && dev.name === '__DEV__') return;
  for (const place of plan.references.reads('__DEV__')) {
    if (!plan.claim(place.node)) continue;
    const buildDev = plan.devAt(place);
    plan.replace(place, () => plan.decide(buildDev()));
  }
}
