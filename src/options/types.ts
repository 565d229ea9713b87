// What users write. This file imports nothing, so that its declarations stand alone.

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/** A function that a module exports. */
export interface Target {
  /** The specifier, as in an import. One that starts with `.` is also a path from the config's folder. */
  readonly module: string;
  /** An export (`"default"` when left out), a path from one, or in `devOnly` `"*"`. */
  readonly name?: string;
}

/** Where code reads a flag. */
export type FlagTarget =
  | {
      readonly module: string;
      /** An export, or a pattern with `*` for the feature's name, such as `"useFlags().*"`. */
      readonly name?: string;
    }
  /** A pattern that matches by name alone, for an object that no import leads to. */
  | { readonly anywhere: string };

export type State = 'enabled' | 'disabled' | 'dynamic' | boolean | null;

/** An object is AND, and a list is OR. */
export type Criteria = { readonly [criterion: string]: Json } | readonly Criteria[];

export interface FeatureDetails {
  /** May be left out where there are `criteria`: the feature is then dynamic. */
  readonly state?: State | { readonly value: Json };
  /** In place of `state`: what a read of the feature gives. */
  readonly value?: Json;
  readonly modes?: Readonly<Record<string, State | { readonly value: Json }>>;
  readonly criteria?: Criteria;
  readonly description?: string | null;
  readonly owner?: string | null;
  /** The last day, as `YYYY-MM-DD`, on which `flagfold check` accepts the flag. */
  readonly expires?: string | null;
  /** Paths or globs of the files that belong to the feature alone, for `flagfold verify`. */
  readonly files?: readonly string[];
}

export type Feature = State | FeatureDetails;

/** An entry of fflip's list form. */
export interface ListedFeature extends Omit<FeatureDetails, 'criteria'> {
  readonly id: string;
  readonly name?: string;
  readonly enabled?: boolean;
  readonly criteria?: Criteria | boolean;
}

export type DefineValue =
  | string
  | number
  | boolean
  | null
  | undefined
  | { readonly $expression: string }
  | { readonly $flag: string }
  | readonly DefineValue[]
  | { readonly [key: string]: DefineValue };

export type Severity = 'error' | 'warn' | 'ignore';

export interface Options {
  /** The path of a file with further options, or `false`. By default, flagfold.config.json if it is there. */
  readonly config?: string | false;
  /** The flag function, or any other way in which the code reads a flag. */
  readonly import?: FlagTarget | readonly FlagTarget[];
  /** Paths or globs of the files whose exports are worked out from flags, so that their importers fold too. */
  readonly followExports?: readonly string[];
  /** Name to feature, or the path of a flags file. */
  readonly features?: Readonly<Record<string, Feature>> | readonly ListedFeature[] | string;
  /** Picks from each feature's `modes`. By default, Babel's `envName`. */
  readonly mode?: string;
  /** The project's modes. Any other, in a feature or in a build, is then an error. */
  readonly modes?: readonly string[];
  /** `false` leaves every flag to run time, for tests of both sides. */
  readonly fold?: boolean;
  readonly onUnknownFeature?: Severity;
  readonly onComputedName?: Severity;
  /** The value of `__DEV__`, and the guard on all development-only code: a boolean or an expression. */
  readonly dev?: boolean | string;
  readonly invariant?: boolean | readonly (string | Target)[];
  readonly warning?: boolean | readonly (string | Target)[];
  /** `true` makes assertions development-only. `"remove"` removes them, whatever `dev` is. */
  readonly assert?: boolean | 'remove';
  /** Further development-only calls. */
  readonly devOnly?: readonly (string | Target)[];
  /** Global name or dotted path to its value. */
  readonly define?: Readonly<Record<string, DefineValue>>;
  /** Removes the code that this plugin's own values made dead. */
  readonly prune?:
    boolean | { readonly keepImports?: readonly string[]; readonly pure?: readonly (string | Target)[] };
  /** Gives invariants a short code in production. */
  readonly errorCodes?:
    | boolean
    | {
        readonly file?: string;
        readonly url?: string;
        /** A target is your own function `(code, ...values) => string`, which then makes each message. */
        readonly helper?: 'shared' | 'inline' | Target;
        /** The classes whose `throw new Class(message)` gets a code too. */
        readonly constructors?: readonly (string | Target)[];
      };
}

/** A file or folder as a glob, or a pattern for its path. */
export type PathFilter = string | RegExp | readonly (string | RegExp)[];

export interface BundlerOptions extends Options {
  /** By default, every script. */
  readonly include?: PathFilter;
  /** By default, node_modules. */
  readonly exclude?: PathFilter;
}
