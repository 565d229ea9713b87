// Judges a finished build. A feature has shipped if a source map or a text shows its dead code. It is absent only if
// that search could have found it, and nothing is known by which its code may have got past the fold.
import path from 'node:path';
import { isNamed } from '../../ast/syntax';
import { InputError } from '../../options/check';
import { findModeWarning } from '../../options/modes';
import { formatPosition } from '../../options/text-file';
import { attempt } from '../../util/attempt';
import { byPosition, type Position } from '../../util/lines';
import { isInside, shortPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import type { Instance, Project } from '../project';
import { TEST_FILE } from '../project/entries';
import { readFindings } from '../project/findings';
import { ImportIndex } from '../project/import-index';
import type { Diagnostic } from '../project/reader';
import { SourceFile, startOf } from '../project/source-file';
import { isSource, listFiles } from '../project/sources';
import { linkedPackagesOf } from '../project/workspace';
import { BuiltFile, listBuild } from './build';
import { Evidence } from './evidence';
import { DisabledFeatures, switchedOffIn } from './features';
import { findUnreplaced } from './globals';
import { MapReader } from './maps';
import { reasonFinder, type Reason } from './reasons';

export interface Verdict {
  readonly name: string;
  readonly result: 'absent' | 'shipped' | 'unverified';
  readonly by: 'map' | 'text';
  /** Why a feature that has not shipped is not known to be absent. */
  readonly reasons: readonly Reason[];
  /** What the feature switches off. */
  readonly files: readonly string[];
  readonly branches: readonly Position[];
}

/** The command's default mode need not be among `modes`, so only a chosen one is held against that list. */
function modeProblemsOf({ settings, configs: [config = '.'] }: Instance): Diagnostic[] {
  const message = findModeWarning(
    settings.isModeChosen ? settings : { ...settings, modes: undefined },
    undefined,
  );
  return message ? [{ ...startOf(config), severity: 'warning', rule: 'unknown-mode', message }] : [];
}

export async function verifyBuild(
  project: Project,
  folders: readonly string[],
): Promise<{ problems: Diagnostic[]; files: number; features: Verdict[] }> {
  const outputs = listBuild(folders);
  const roots = folders.map((folder) => path.resolve(folder));
  if (roots.some((root) => isInside(root, project.home)))
    throw new InputError('this folder holds the sources too. Give the folder that the build writes.');
  const isInput = (file: string): boolean =>
    !TEST_FILE.test(file) && !roots.some((root) => file === root || file.startsWith(root + path.sep));

  const own = project.list().files.filter(isInput);
  for (const file of own.filter(isSource)) await project.coverageOf(file);
  const instances = [...(await project.requireInstances())];
  const isNeeded = instances.some(({ settings }) => switchedOffIn(settings).length > 0);
  const files = new Set(
    isNeeded ? [...own, ...linkedPackagesOf(project.home).flatMap(listFiles).filter(isInput)] : [],
  );
  const isOwn = new Set(own);
  const found = await readFindings(project, [...files].filter(isSource), {
    // This project's bundler compiles a linked package's source, whatever config that has of its own.
    cover: (coverage, file) => (isOwn.has(file) ? coverage : { babel: coverage?.babel, instances }),
  });
  const sources = [...files].flatMap((file) => attempt(() => SourceFile.read(file)) ?? []);
  const index = new ImportIndex(new Map(sources.map((source) => [source.file, source])), true);

  const maps = new MapReader(project.home, (file) => files.has(file));
  const build: BuiltFile[] = [];
  await project.each(outputs, (file) => void build.push(new BuiltFile(file, maps)));
  const features = new DisabledFeatures(project, index, instances);
  await features.read(found, build);
  const evidence = new Evidence(features, build, found.findings, isInput);
  const reasonsOf = reasonFinder(evidence, found, folders[0] ?? '.');

  // With `dev: "__DEV__"` the platform sets it.
  const hasDev = instances.some(({ settings }) => isNamed(settings.dev, '__DEV__'));
  const problems = [
    ...found.failures,
    ...features.failures,
    ...evidence.mappings.warnings,
    ...findUnreplaced(build, [...(hasDev ? [] : ['__DEV__']), '__FLAGFOLD_FEATURES__']),
    ...instances.flatMap(modeProblemsOf),
  ];
  const verdicts = [...features.all].map(([name, feature]): Verdict => {
    const hits = evidence.hitsOf(feature);
    for (const { at, what, from } of hits) {
      const message = `The build holds the feature ${quote(name)}, which is switched off: ${what} from ${formatPosition(from)}.`;
      problems.push({ ...at, severity: 'error', rule: 'shipped', message });
    }
    const reasons = hits.length > 0 ? [] : reasonsOf(name, feature);
    const isByMap = hits.length > 0 ? hits.some(({ by }) => by === 'map') : !evidence.unmappedFor(feature);
    return {
      name,
      result: hits.length > 0 ? 'shipped' : reasons.length > 0 ? 'unverified' : 'absent',
      by: isByMap ? 'map' : 'text',
      reasons,
      files: [...feature.files].map(shortPath).sort(),
      branches: feature.branches,
    };
  });
  return { problems: problems.sort(byPosition), files: outputs.length, features: verdicts };
}
