// Judges a finished build. A feature has shipped if a source map or a text shows its dead code. It is absent only if
// that search could have found it, and nothing is known by which its code may have got past the fold.
import path from 'node:path';
import { isNamed } from '../../ast/syntax';
import { InputError } from '../../options/check';
import { findModeWarning } from '../../options/modes';
import { formatPosition } from '../../options/text-file';
import { byPosition, type Position } from '../../util/lines';
import { isInside, shortPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import { isPlainFile } from '../../util/versions';
import type { Instance, Project } from '../project';
import { TEST_FILE } from '../project/entries';
import { readFindings } from '../project/findings';
import type { Diagnostic } from '../project/reader';
import { startOf } from '../project/source-file';
import { isSource, listFiles } from '../project/sources';
import { BuiltFile, listBuild } from './build';
import { Evidence } from './evidence';
import { DisabledFeatures, switchedOffIn } from './features';
import { isSameText } from './fit';
import { Gaps } from './gaps';
import { findUnreplaced } from './globals';
import { findLinkedPackages, indexInputs } from './inputs';
import type { Hit } from './mappings';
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

/** The maps that are no evidence, and those that would publish a feature's source. */
function mapProblemsOf({ build, features }: Evidence, maps: MapReader): Diagnostic[] {
  const warning = (file: string, rule: string, message: string): Diagnostic => ({
    ...startOf(file),
    severity: 'warning',
    rule,
    message,
  });
  const unfit = build.flatMap(({ name, file, mapFault }) => {
    const message = `This source map ${mapFault?.message}, so it is no evidence. Build again, with full source maps.`;
    return mapFault
      ? warning(isPlainFile(`${name}.map`) ? `${name}.map` : file, 'unfit-source-map', message)
      : [];
  });
  const telling = [...maps.all].flatMap(([mapFile, map]) =>
    [...features.all.values()].flatMap(({ name, files, hosts }) => {
      const carried =
        [...files].find((file) => map.files.get(file)?.some(Boolean)) ??
        [...hosts.keys()].find(({ file, original }) =>
          map.files.get(file)?.some((text) => isSameText(text, original)),
        )?.file;
      if (carried === undefined) return [];
      const message = `This source map carries the source of ${quote(name)}, from ${shortPath(carried)}. Do not deploy the map, or build it without the sources' content.`;
      return warning(mapFile, 'in-source-map', message);
    }),
  );
  return [...unfit, ...telling];
}

function shippedProblem(name: string, { at, what, from, chain = [] }: Hit): Diagnostic {
  const imports = chain.length > 1 ? ` Live code imports it: ${chain.join(' -> ')}.` : '';
  const entry = chain.length === 1 ? ' That file is an entry or a route.' : '';
  const message = `The build holds the feature ${quote(name)}, which is switched off: ${what} from ${formatPosition(from)}.${imports}${entry}`;
  return { ...at, severity: 'error', rule: 'shipped', message };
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
    !TEST_FILE.test(path.basename(file)) &&
    !roots.some((root) => file === root || file.startsWith(root + path.sep));

  const own = project.list().files.filter(isInput);
  for (const file of own.filter(isSource)) await project.coverageOf(file);
  const instances = [...(await project.requireInstances())];
  const isNeeded = instances.some(({ settings }) => switchedOffIn(settings).length > 0);
  const listed = new Set(
    isNeeded ? [...own, ...findLinkedPackages(project).flatMap(listFiles).filter(isInput)] : [],
  );
  const maps = new MapReader(project.home, listed, outputs);
  const build: BuiltFile[] = [];
  await project.each(outputs, (file) => {
    build.push(new BuiltFile(file, maps));
  });
  maps.readRest();
  const mapped = [...maps.all.values()]
    .flatMap((map) => [...map.files.keys()])
    .filter((file) => !maps.isGenerated(file) && isInput(file));
  const index = indexInputs(project, isNeeded ? [...listed, ...mapped] : [], isInput);
  const isOwn = new Set(own);
  const found = await readFindings(
    project,
    [...new Set([...listed, ...index.sources.keys()])].filter(isSource),
    {
      // This project's bundler compiles a library's source, whatever config that has of its own.
      cover: (coverage, file) => (isOwn.has(file) ? coverage : { babel: coverage?.babel, instances }),
    },
  );
  const features = new DisabledFeatures(project, index, instances);
  await features.read(found, build);
  const evidence = new Evidence(features, build, found.findings, isInput);
  const gaps = new Gaps(evidence);
  const reasonsOf = reasonFinder(evidence, gaps, found, folders[0] ?? '.');

  // With `dev: "__DEV__"` the platform sets it.
  const hasDev = instances.some(({ settings }) => isNamed(settings.dev, '__DEV__'));
  const problems = [
    ...found.failures,
    ...features.failures,
    ...mapProblemsOf(evidence, maps),
    ...findUnreplaced(build, [...(hasDev ? [] : ['__DEV__']), '__FLAGFOLD_FEATURES__']),
    ...instances.flatMap(modeProblemsOf),
  ];
  const verdicts = [...features.all].map(([name, feature]): Verdict => {
    const hits = evidence.hitsOf(feature);
    for (const hit of hits) problems.push(shippedProblem(name, hit));
    const owned = feature.leftovers.filter(({ cause }) => cause.kind === 'owned').map(({ file }) => file);
    const reasons = hits.length > 0 ? [] : reasonsOf(name, feature);
    const isByMap = hits.length > 0 ? hits.some(({ by }) => by === 'map') : gaps.isMapped(feature);
    return {
      name,
      result: hits.length > 0 ? 'shipped' : reasons.length > 0 ? 'unverified' : 'absent',
      by: isByMap ? 'map' : 'text',
      reasons,
      files: [...feature.files, ...owned].map(shortPath).sort(),
      branches: feature.branches,
    };
  });
  return { problems: problems.sort(byPosition), files: outputs.length, features: verdicts };
}
