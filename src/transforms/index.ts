import type { Transform } from '../engine/plan';
import { guardAssertions } from './assert';
import { inlineDefines } from './define';
import { inlineDev } from './dev';
import { guardDevOnlyCalls, guardDevOnlyHooks } from './dev-only';
import { codeThrownErrors } from './error-codes';
import { foldFlags } from './flags';
import { inlineFeatures } from './flags/feature-table';
import { guardInvariants } from './invariant';
import { guardWarnings } from './warning';

// Where two match the same code the first gets it, so what the user lists comes before a convention.
export const TRANSFORMS: readonly Transform[] = [
  foldFlags,

  inlineDefines,
  inlineDev,
  inlineFeatures,
  guardDevOnlyHooks,
  guardDevOnlyCalls,
  guardInvariants,
  codeThrownErrors,
  guardWarnings,
  guardAssertions,
];
