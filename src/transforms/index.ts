import type { Transform } from '../plan';
import { inlineDefines, inlineDev } from './define';
import { guardAssertions, guardDevOnlyCalls, guardDevOnlyHooks, guardWarnings } from './dev-only';
import { codeThrownErrors } from './error-codes';
import { inlineFeatures } from './features';
import { foldFlags } from './flags';
import { noteUnmatched } from './flags/unmatched';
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
