import { createFlags } from 'babel-plugin-flagfold/runtime';

export const { isEnabled } = createFlags({ features: __FLAGFOLD_FEATURES__ });
