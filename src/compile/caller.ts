// What the command and the Babel plugin say to each other, when the command runs a project's Babel config.

/** How our own command introduces itself, to get a report in place of errors. */
export interface Caller {
  readonly name: string;
  readonly flagfoldMode?: string;
  /**
   * The names under which modules pass a flag on, as JSON since a caller holds only plain values. It also asks for the
   * uses that no target matches.
   */
  readonly flagfoldAliases?: string;
}

export const CALLER_NAME = 'flagfold';

/** A plugin as Babel has loaded it. */
export interface LoadedPlugin {
  readonly key: string;
  readonly options?: Record<string, unknown>;
  readonly pre?: unknown;
  readonly post?: unknown;
  readonly visitor: { readonly Program?: { readonly enter?: unknown } };
}
