// Why a feature that was not found in a build may be there all the same.
import path from 'node:path';
import { formatPosition } from '../../options/text-file';
import { groupBy } from '../../util/collections';
import { byPosition, type Position } from '../../util/lines';
import { isTest } from '../project/entries';
import type { ProjectFindings } from '../project/findings';
import { startOf, type SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { holdsTextOf } from './build';
import type { Evidence } from './evidence';
import type { Remark, SwitchedOff } from './features';
import type { Gaps } from './gaps';
import { findLeftBehind } from './left-behind';
import { findUnfolded } from './unfolded';

export interface Reason extends Position {
  readonly rule: 'no-evidence' | 'unread-output' | 'other-build' | 'unfolded' | 'passed-on' | 'left-behind';
  readonly message: string;
}

function holdsLiveCode(evidence: Evidence): boolean {
  const { build, live, features } = evidence;
  const textsOf = (sources: SourceFile[]): string[] =>
    sources
      .filter(({ file }) => isSource(file) && !isTest(features.project.top, file))
      .map((source) => live.textOf(source));
  return (
    live.sources.some(({ file }) => evidence.mappings.has(file)) ||
    holdsTextOf(build, textsOf([...features.liveTexts.keys()])) ||
    holdsTextOf(build, textsOf(live.sources))
  );
}

export function reasonFinder(
  evidence: Evidence,
  gaps: Gaps,
  found: ProjectFindings,
  folder: string,
): (name: string, feature: SwitchedOff) => Reason[] {
  const { features, build } = evidence;
  if (features.all.size === 0) return () => [];
  const unfolded = findUnfolded(evidence, found);
  const uses = groupBy(
    found.findings.filter((each) => each.kind === 'feature'),
    ({ name }) => name,
  );
  const unread = build.flatMap(({ file, fault }) =>
    fault
      ? {
          at: startOf(file),
          message: `This file may hold code, and cannot be read: ${fault}. Verify the JavaScript that it was made from.`,
        }
      : [],
  );
  const notOurs =
    "None of the project's live code is found here. Give the folder that this project's build writes, or build with source maps.";
  const other = holdsLiveCode(evidence) ? [] : [{ at: startOf(folder), message: notOurs }];

  const isLive = ({ at }: Remark): boolean => {
    const file = path.resolve(at.file);
    return !features.dead.has(file) && features.isInProduct(file) && !features.isDeadAt(file, at);
  };
  return (name, feature) => {
    const own = uses.get(name) ?? [];
    const isEmpty = feature.branches.length + feature.files.size + feature.leftovers.length === 0;
    const unseen = isEmpty
      ? [
          {
            at: own[0]?.at ?? features.positionOfEntry(name),
            message: 'It switches off no code, so there is nothing to look for. List its files in "files".',
          },
        ]
      : gaps.of(feature);
    const stale = own.flatMap(({ at, isLeft }) => {
      const read = isLeft ? undefined : evidence.mappings.readAt(at, name);
      return read
        ? {
            at,
            message: `The build still reads the flag, at ${formatPosition(read)}. Add flagfold to that build, and clear its cache.`,
          }
        : [];
    });
    const left = [...(unfolded.get(name) ?? []), ...(unfolded.get(undefined) ?? [])];
    const byRule: [Reason['rule'], Remark[]][] = [
      ['no-evidence', unseen],
      ['unread-output', unread],
      ['other-build', other],
      ['unfolded', [...stale, ...left.filter(isLive)]],
      ['passed-on', feature.passedOn.filter(isLive)],
      ['left-behind', findLeftBehind(evidence, feature)],
    ];
    return byRule.flatMap(([rule, remarks]) =>
      [...new Map(remarks.map((each) => [formatPosition(each.at), each])).values()]
        .map(({ at: { file, line, column }, message }) => ({ rule, file, line, column, message }))
        .sort(byPosition),
    );
  };
}
