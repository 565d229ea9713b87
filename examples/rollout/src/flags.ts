import { createFlags } from 'babel-plugin-flagfold/runtime';

export interface User {
  id: string;
  plan?: string;
}

export const { isEnabled, featuresFor, update } = createFlags({
  features: __FLAGFOLD_FEATURES__,
  criteria: { plan: (user: User, plan: string) => user.plan === plan },
});
