import type { Transform } from '../engine/plan';
import { inlineDefines, inlineDev } from './define';
import { guardAssertions, guardDevOnlyCalls, guardDevOnlyHooks, guardWarnings } from './dev-only';
import { codeThrownErrors } from './error-codes';
import { inlineFeatures } from './flags/feature-table';
import { foldFlags } from './flags';
import { noteUnmatched } from '../cli/project/uses/unmatched';
import { guardInvariants } from './invariant';

// Where two match the same code the first gets it, so what the user lists comes before a convention.
export const TRANSFORMS: readonly Transform[] = [
  foldFlags,
  noteUnmatched,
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
