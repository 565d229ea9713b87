import { declare } from '@babel/helper-plugin-utils';
import type { BabelApi } from './babel/host';
import type * as Plugin from './babel/plugin';
import type * as Types from './options/types';

const plugin = declare((api, options, folder) => {
  // Jest and babel-loader load each plugin to look up their caches, and on a hit never set it up.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { createPlugin } = require(`${__dirname}/babel/plugin.js`) as typeof Plugin;
  return createPlugin(api as unknown as BabelApi, options, folder);
});

// Typed without Babel's declarations, which differ between 7 and 8 and which a user may not have.
const flagfold = plugin as (api: object, options: Types.Options, folder: string) => object;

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
