// Why a feature that was not found in a build may be there all the same.
import fs from 'node:fs';
import path from 'node:path';
import { escapeForRegExp } from '../compile/mentions';
import { shortPath } from '../options/paths';
import { quote } from '../options/quoting';
import { formatPosition } from '../options/text-file';
import { isTest } from '../project/entries';
import type { ProjectFindings } from '../project/findings';
import { isSource } from '../project/sources';
import { append, groupBy } from '../tree/collections';
import { byPosition, type Position } from '../tree/lines';
import { holdsTextOf } from './build';
import { isDismissed } from './clues';
import { excerptOf, SEVERAL, type Evidence } from './evidence';
import type { SwitchedOff } from './features';
import { isCatalogue, translationOf } from './translations';

export interface Reason extends Position {
  readonly rule: 'no-evidence' | 'unread-output' | 'other-build' | 'unfolded' | 'passed-on' | 'left-behind';
  readonly message: string;
}

const reasonAt = (at: Position | string, rule: Reason['rule'], message: string): Reason => ({
  rule,
  ...(typeof at === 'string'
    ? { file: shortPath(at), line: 1, column: 1 }
    : { file: at.file, line: at.line, column: at.column }),
  message,
});

/** `flags.cart`, `hasFeature(shop, 'cart')` and `const { cart } = props.flags`, for any of the names. */
function readsOf(names: readonly string[]): RegExp {
  const name = `(${names.map(escapeForRegExp).join('|')})`;
  const flag = String.raw`(?:[fF]lag|[fF]eature|[tT]oggle|[eE]nabled|FLAG|FEATURE)\w*`;
  return new RegExp(
    String.raw`${flag}(?:\(\))?[?!]?\.${name}\b(?!['"/(-])|${flag}[?.]*[([](?:[^()\n]*,\s*)?['"\x60]${name}['"\x60]|\{[^{}]*?(?<=[{,]\s*)${name}\s*[,:}=][^{}]*?\}?\s*=\s*[\w.?]*${flag}`,
    'gd',
  );
}

/** For each feature, the uses that are left for run time. Those under `undefined` may read any feature. */
function findUnfolded(
  { features, live }: Evidence,
  { findings, failures }: ProjectFindings,
): Map<string | undefined, Reason[]> {
  const reasons = new Map<string | undefined, Reason[]>();
  const add = (name: string | undefined, at: Position, message: string): void =>
    append(reasons, name, reasonAt(at, 'unfolded', message));
  const lineOf = ({ file, line }: Position): string => `${file}:${line}`;
  const problems = groupBy(
    findings.filter((each) => each.kind === 'problem'),
    ({ at }) => formatPosition(at),
  );
  for (const failure of [...failures, ...features.failures])
    add(undefined, failure, 'This file may use the flag, and cannot be read. Fix that error.');
  for (const finding of findings) {
    const { at } = finding;
    if (finding.kind === 'call') add(finding.feature, at, `No target matches this use. ${finding.advice}`);
    else if (finding.kind === 'problem' && finding.rule === 'computed-name')
      add(
        undefined,
        at,
        'This may read any flag at run time. Use a constant name, or put "// flagfold-ignore-next-line" above.',
      );
    else if (finding.kind === 'feature' && finding.isLeft)
      add(
        finding.name,
        at,
        problems.get(formatPosition(at))?.[0]?.message ??
          'This use is left for run time. Let the build fold it.',
      );
  }
  // `check` names no function that is given other text too, and no member of an unknown object.
  const known = new Set(
    findings.flatMap((each) =>
      each.kind === 'feature'
        ? [`${lineOf(each.at)} ${each.name}`, `${each.at.file} ${each.name}`]
        : each.kind === 'call'
          ? `${lineOf(each.at)} ${each.feature}`
          : [],
    ),
  );
  const pattern = readsOf([...features.all.keys()]);
  const hasName = new RegExp([...features.all.keys()].map(escapeForRegExp).join('|'));
  for (const source of live.sources.filter(
    ({ file, original }) => isSource(file) && hasName.test(original),
  )) {
    const text = live.textOf(source);
    for (const match of text.matchAll(pattern)) {
      const group = match.findLastIndex((part) => part !== undefined);
      const [name, offset] = [match[group] ?? '', match.indices?.[group]?.[0] ?? 0];
      const at = source.positionOf(offset);
      const isComment = /^\s*\*|\/[/*]/.test(text.slice(offset - at.column + 1, offset));
      // The reads of a destructured name are elsewhere in the file.
      const isSettled = known.has(`${group === 3 ? at.file : lineOf(at)} ${name}`);
      if (!isSettled && !isComment && !isDismissed(source, offset))
        add(
          name,
          at,
          'This looks like a read of the flag, and no target matches it. Add one to "import", or put "// flagfold-ignore-next-line" above.',
        );
    }
  }
  return reasons;
}

function lackOfEvidence(evidence: Evidence, feature: SwitchedOff, at: Position | string): Reason[] {
  if (feature.hosts.size === 0 && feature.files.size === 0)
    return [reasonAt(at, 'no-evidence', 'It switches off no code, so there is nothing to look for.')];
  const [weak] = evidence.weakHitsOf(feature);
  if (weak)
    return [
      reasonAt(
        weak.at,
        'no-evidence',
        `This holds ${weak.what} from ${formatPosition(weak.from)}, which is too short to tell. Build with source maps.`,
      ),
    ];
  const script = evidence.unmappedFor(feature);
  const kept = feature.clues.filter((clue) => clue.isKept && evidence.isOwn(clue));
  if (
    !script ||
    kept.some(({ weight }) => weight === 'sentence') ||
    new Set(kept.map(({ text }) => text)).size >= SEVERAL
  )
    return [];
  const map = script.mapFault
    ? `The source map of this script ${script.mapFault}`
    : script.map
      ? 'The source map of this script ends at a generated file'
      : 'This script has no source map';
  const shared = feature.clues.find((clue) => !evidence.isOwn(clue));
  const text = shared
    ? `other code holds the feature's text too, such as ${excerptOf(shared.text)}`
    : 'the feature has no text that a build would keep';
  return [reasonAt(script.file, 'no-evidence', `${map}, and ${text}. Build with source maps.`)];
}

function leftBehind(evidence: Evidence, feature: SwitchedOff): Reason[] {
  const { live, build, features } = evidence;
  const reasons = [...feature.leftBehind].flatMap((file) => {
    const hit = evidence.traceOf(file);
    const fix = 'Make that declaration inside the branch, or list its wrapper in "prune.pure".';
    return hit
      ? reasonAt(
          file,
          'left-behind',
          `Only its dead code needs this file, but a declaration that may have side effects keeps it in ${hit.at.file}. ${fix}`,
        )
      : [];
  });
  const catalogues = feature.keys.size > 0 ? live.sources.filter(isCatalogue) : [];
  const isUsed = (key: string): boolean =>
    live.sources.some(
      (source) =>
        !catalogues.includes(source) &&
        live.textOf(source).includes(key) &&
        new RegExp(`['"\`(]${escapeForRegExp(key)}['"\`)]`).test(live.textOf(source)) &&
        features.isInProduct(source.file),
    );
  for (const key of feature.keys) {
    const asset =
      key.startsWith('/') &&
      ['public', 'static'].map((folder) => path.join(features.project.home, folder, key)).find(fs.existsSync);
    const copy = asset && evidence.traceOf(asset);
    if (copy && !isUsed(key))
      reasons.push(
        reasonAt(
          asset,
          'left-behind',
          `Only its dead code uses this file, and the build holds it as ${copy.at.file}. Import it from that code.`,
        ),
      );
    for (const catalogue of catalogues) {
      const { text = '', offset = 0 } = translationOf(catalogue, key) ?? {};
      const last = key.split('.').at(-1) ?? key;
      const holder =
        text &&
        build.find(
          (file) => file.plainText.includes(text) && (text.length >= 12 || file.text.includes(last)),
        );
      if (!holder || isUsed(key)) continue;
      const message = `Only its dead code uses the key ${quote(key)}, and ${shortPath(holder.file)} holds this translation. Move it to a file that only that code imports.`;
      reasons.push(reasonAt(catalogue.positionOf(offset), 'left-behind', message));
    }
  }
  return reasons;
}

export function findReasons(
  evidence: Evidence,
  found: ProjectFindings,
): (name: string, feature: SwitchedOff) => Reason[] {
  const { features, build } = evidence;
  if (features.all.size === 0) return () => [];
  const unfolded = findUnfolded(evidence, found);
  const uses = groupBy(
    found.findings.filter((each) => each.kind === 'feature'),
    ({ name }) => name,
  );
  const ofBuild = build.flatMap(({ file, fault }) =>
    fault
      ? reasonAt(
          file,
          'unread-output',
          `This file may hold code, and cannot be read: ${fault}. Verify the JavaScript that it was made from.`,
        )
      : [],
  );
  const hosts = [...features.liveTexts.keys()];
  const isOurs =
    [...features.index.sources.keys()].some((file) => evidence.isMapped(file)) ||
    [hosts, evidence.live.sources].some((sources) =>
      holdsTextOf(
        build,
        sources
          .filter(({ file }) => isSource(file) && !isTest(features.project.top, file))
          .map((source) => evidence.live.textOf(source)),
      ),
    );
  if (!isOurs)
    ofBuild.push(
      reasonAt(
        path.dirname(build[0]?.file ?? ''),
        'other-build',
        "None of the project's live code is found here. Give the folder that this project's build writes, or build with source maps.",
      ),
    );

  /** Code that is dead, or that the maps show to be outside this build, reads no flag in it. */
  const counts = ({ file, line, column }: Position, feature: SwitchedOff): boolean => {
    const absolute = path.resolve(file);
    const isBuilt = evidence.isMapped(absolute) || !!evidence.unmappedFor(feature);
    return (
      isBuilt &&
      !features.dead.has(absolute) &&
      features.isInProduct(absolute) &&
      !features.isDeadAt(absolute, { line, column })
    );
  };
  return (name, feature) => {
    const own = uses.get(name) ?? [];
    const stale = own.flatMap(({ at, isLeft }) => {
      const read = isLeft ? undefined : evidence.readAt(at, name);
      return read
        ? reasonAt(
            at,
            'unfolded',
            `The build still reads the flag, at ${formatPosition(read)}. Add flagfold to that build, and clear its cache.`,
          )
        : [];
    });
    const passedOn = feature.passedOn.map(({ at, message }) =>
      reasonAt(at, 'passed-on', `${message}, or put "// flagfold-ignore-next-line passed-on" above.`),
    );
    const ofUses = [...(unfolded.get(name) ?? []), ...(unfolded.get(undefined) ?? []), ...passedOn].filter(
      (each) => counts(each, feature),
    );
    const all = [
      ...lackOfEvidence(evidence, feature, own[0]?.at ?? features.positionOfEntry(name)),
      ...ofBuild,
      ...[...stale, ...ofUses].sort(byPosition),
      ...leftBehind(evidence, feature),
    ];
    return [...new Map(all.map((each) => [`${each.rule} ${formatPosition(each)}`, each])).values()];
  };
}
