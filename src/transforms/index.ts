import { inlineDefines } from './define';
import { inlineDev } from './dev';
import { guardAssertions, guardDevOnlyCalls, guardWarnings } from './dev-only';
import { inlineFeatures } from './features';
import { foldFlags } from './flags';
import { guardInvariants } from './invariant';
import type { Transform } from '../compile/plan';

// Where two match the same code the first gets it, so what the user lists comes before a convention.
export const TRANSFORMS: readonly Transform[] = [
  foldFlags,
  inlineDefines,
  inlineDev,
  inlineFeatures,
  guardDevOnlyCalls,
  guardInvariants,
  guardWarnings,
  guardAssertions,
];
