// What becomes of a file's findings: errors and warnings in a build, or a report for our own command.
import type { Node } from '@babel/types';
import type { Settings } from '../options/settings';
import type { Finding } from './plan';

/** Left in Babel's `metadata.flagfold`, one for each instance of the plugin. */
export interface Report {
  readonly settings: Settings;
  readonly findings: readonly Finding[];
}

export type Problem = Extract<Finding, { kind: 'problem' }>;

/** In the order of the source. */
export const problemsOf = (findings: readonly Finding[], severity: Problem['severity']): Problem[] =>
  findings
    .filter((finding): finding is Problem => finding.kind === 'problem' && finding.severity === severity)
    .sort((a, b) => (a.node.start ?? 0) - (b.node.start ?? 0));

/** From 1, as editors count. */
export const positionOf = ({ loc }: Node): { line: number; column: number } => ({
  line: loc?.start.line ?? 1,
  column: (loc?.start.column ?? 0) + 1,
});
