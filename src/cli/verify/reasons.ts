// Why a feature that was not found in a build may be there all the same.
import path from 'node:path';
import { formatPosition } from '../../options/text-file';
import { isTest } from '../project/entries';
import type { ProjectFindings } from '../project/findings';
import { startOf, type SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { groupBy } from '../../util/collections';
import { byPosition, type Position } from '../../util/lines';
import { holdsTextOf } from './build';
import { excerptOf, SEVERAL, type Evidence } from './evidence';
import type { Remark, SwitchedOff } from './features';
import { findLeftBehind } from './left-behind';
import { findUnfolded } from './unfolded';

export interface Reason extends Position {
  readonly rule: 'no-evidence' | 'unread-output' | 'other-build' | 'unfolded' | 'passed-on' | 'left-behind';
  readonly message: string;
}

function lackOfEvidence(evidence: Evidence, feature: SwitchedOff, home: () => Position): Remark[] {
  if (feature.hosts.size === 0 && feature.files.size === 0)
    return [{ at: home(), message: 'It switches off no code, so there is nothing to look for.' }];
  const [weak] = evidence.weakHitsOf(feature);
  if (weak) {
    const message = `This holds ${weak.what} from ${formatPosition(weak.from)}, which is too little to tell. Build with source maps that map each token.`;
    return [{ at: weak.at, message }];
  }
  const script = evidence.unmappedFor(feature);
  const kept = feature.clues.filter((clue) => clue.isKept && evidence.isOwn(clue));
  if (
    !script ||
    kept.some(({ weight }) => weight === 'sentence') ||
    new Set(kept.map(({ text }) => text)).size >= SEVERAL
  )
    return [];
  const fault = script.mapFault ?? (script.map && 'ends at a generated file');
  const map = fault ? `The source map of this script ${fault}` : 'This script has no source map';
  const shared = feature.clues.find((clue) => !evidence.isOwn(clue));
  const text = shared
    ? `other code holds the feature's text too, such as ${excerptOf(shared.text)}`
    : 'the feature has no text that a build would keep';
  return [{ at: startOf(script.file), message: `${map}, and ${text}. Build with source maps.` }];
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
    // A read at run time leaves a mapping, so a file with none reads no flag in this build.
    const isBuilt = ({ at }: Remark): boolean =>
      evidence.mappings.has(path.resolve(at.file)) || !!evidence.unmappedFor(feature);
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
      ['no-evidence', lackOfEvidence(evidence, feature, () => own[0]?.at ?? features.positionOfEntry(name))],
      ['unread-output', unread],
      ['other-build', other],
      ['unfolded', [...stale, ...left.filter(isLive).filter(isBuilt)]],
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
