// What the transforms saw in a file: errors and warnings for a build, and a report for our own command.
import type { Node } from '@babel/types';
import { InputError, parserReason } from '../../options/check';
import type { Settings } from '../../options/settings';
import type { Severity } from '../../options/types';

type Rule =
  | 'unknown-feature'
  | 'computed-name'
  | 'not-boolean'
  | 'flag-write'
  | 'unused-result'
  | 'macro-input'
  | 'unresolved-import'
  | 'unmatched-call'
  | 'unfolded-gate'
  | 'side-effect'
  | 'opaque-message'
  | 'hidden-global';

export interface Problem {
  readonly kind: 'problem';
  readonly node: Node;
  readonly rule: Rule;
  /** A `note` is a warning that only `flagfold check` shows. */
  readonly severity: Severity | 'note';
  /** `flagfold check` counts it as an error, though the build only warns. */
  readonly failsCheck?: boolean;
  readonly message: string;
}

export type Finding =
  | Problem
  // `isLeft`: it stays in the code even where the feature is decided.
  // `through`: the exports by which it has come from another file, nearest first.
  | {
      readonly kind: 'feature';
      readonly node: Node;
      readonly name: string;
      readonly isLeft?: boolean;
      readonly through?: readonly { readonly file: string; readonly name: string }[];
    }
  | { readonly kind: 'message'; readonly node: Node; readonly code: string; readonly template: string };

/** Left in Babel's `metadata.flagfold`, one for each instance of the plugin. */
export interface Report {
  readonly settings: Settings;
  readonly findings: readonly Finding[];
}

/** In the order of the source. */
export const selectProblems = (findings: readonly Finding[], severity: Problem['severity']): Problem[] =>
  findings
    .filter((finding): finding is Problem => finding.kind === 'problem' && finding.severity === severity)
    .sort((a, b) => (a.node.start ?? 0) - (b.node.start ?? 0));

/** What to tell the user of an error that reading a file has thrown. */
export const describeError = (error: unknown): string =>
  error instanceof RangeError && /call stack/.test(error.message)
    ? 'This file nests too deeply to be read. Split the expression, or leave the file out of what flagfold reads.'
    : error instanceof InputError
      ? error.reason
      : parserReason((error as Error).message);

/** From 1, as editors count. */
export const positionOf = ({ loc }: Node): { line: number; column: number } => ({
  line: loc?.start.line ?? 1,
  column: (loc?.start.column ?? 0) + 1,
});
