import type { BundlerOptions } from '../options/types';
import { Setup } from './setup';

/** A digest of the options, their files and flagfold's version, for a tool that caches what Babel makes. */
export const cacheKey = (options: BundlerOptions = {}): string => new Setup(options, {}).key;
