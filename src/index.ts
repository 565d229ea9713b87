import type { BabelApi } from './babel/host';
import type * as Plugin from './babel/plugin';
import type * as Types from './options/types';

// Typed without Babel's declarations, which differ between 7 and 8 and which a user may not have.
function flagfold(api: object, options: Types.Options, folder: string): object {
  // Jest and babel-loader load each plugin to look up their caches, and on a hit never set it up.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { createPlugin } = require(`${__dirname}/babel/plugin.js`) as typeof Plugin;
  return createPlugin(api as BabelApi, options ?? {}, folder);
}

declare namespace flagfold {
  export type Options = Types.Options;
  export type BundlerOptions = Types.BundlerOptions;
  export type Target = Types.Target;
  export type FlagTarget = Types.FlagTarget;
  export type State = Types.State;
  export type Feature = Types.Feature;
  export type FeatureDetails = Types.FeatureDetails;
  export type ListedFeature = Types.ListedFeature;
  export type Criteria = Types.Criteria;
  export type DefineValue = Types.DefineValue;
  export type Severity = Types.Severity;
}

export = flagfold;
