// A test never ships, so its messages need no error code and do not belong in a public codes file.
import path from 'node:path';
import type { LocatedFinding } from './findings';
import { isTest } from './entries';
import { findSources } from './sources';

const isTestOrBenchmark = (file: string): boolean =>
  isTest('.', file) || /(^|[./\\])_*bench(marks?)?_*([/\\]|\.\w+$)/.test(file);

/** Drops the findings about messages in tests, unless one of the command's `paths` is that test or a folder of tests. */
export function withoutTestMessages(
  findings: readonly LocatedFinding[],
  paths: readonly string[],
): LocatedFinding[] {
  const named = new Set(
    findSources(paths.filter((each) => isTestOrBenchmark(each) || isTestOrBenchmark(path.join(each, 'any')))),
  );
  return findings.filter((finding) => {
    const { file } = finding.at;
    const isMessage =
      finding.kind === 'problem' ? finding.rule === 'opaque-message' : finding.kind === 'message';
    return !isMessage || !isTestOrBenchmark(file) || named.has(path.resolve(file));
  });
}
