import { declare } from '@babel/helper-plugin-utils';
import type { Api } from './babel/host';
import type * as Types from './options/types';
import { createPlugin } from './babel/plugin';

// Typed without Babel's declarations, which differ between 7 and 8 and which a user may not have.
const flagfold = declare((api, options, folder) => createPlugin(api as unknown as Api, options, folder)) as (
  api: object,
  options: Types.Options,
  folder: string,
) => object;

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
