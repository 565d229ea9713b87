// What the command and the Babel plugin say to each other, when the command runs a project's Babel config.

import type { File } from '@babel/types';
import type { Transform } from '../engine/plan';

/** An AST that the command hands to Babel. It carries the command's own pass, since a caller holds only plain values. */
export interface InspectedFile extends File {
  /** Runs after the transforms, while the AST is still untouched. */
  flagfoldInspect?: Transform;
}

/** How our own command introduces itself, to get a report in place of errors. */
export interface Caller {
  readonly name: string;
  readonly flagfoldMode?: string;
}

export const CALLER_NAME = 'flagfold';

/** The key of babel-plugin-module-resolver, whose aliases are followed wherever it is listed. */
export const MODULE_RESOLVER = 'module-resolver';

/** A plugin as Babel has loaded it. */
export interface LoadedPlugin {
  readonly key: string;
  readonly options?: Record<string, unknown>;
  readonly pre?: unknown;
  readonly post?: unknown;
  readonly visitor: { readonly Program?: { readonly enter?: unknown } };
}
