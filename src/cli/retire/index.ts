// Takes flags out of a project. Every change is worked out in memory before any is written.
import path from 'node:path';
import { patternsOfFlags, textTestFor } from '../../compile/mentions';
import { InputError } from '../../options/check';
import { formatPosition } from '../../options/text-file';
import { jsonOfValue } from '../../options/values';
import { groupBy } from '../../util/collections';
import { SCRIPT } from '../../util/filenames';
import { byPosition } from '../../util/lines';
import { isInside, realPath, shortPath } from '../../util/paths';
import { printable, quote } from '../../util/quoting';
import { Project, type Instance } from '../project';
import { featureEntries } from '../project/features';
import { readFindings, type ProjectFindings } from '../project/findings';
import { repositoryOf } from '../project/git';
import { findOwnFiles } from '../project/own-files';
import { startOf } from '../project/source-file';
import { isSource } from '../project/sources';
import { isLikelyRead } from '../project/uses/types';
import { linkedPackagesOf } from '../project/workspace';
import { chooseFlags, type Choice } from './choose';
import { diffOf } from './diff';
import { Disk } from './disk';
import { applyChanges } from './journal';
import { findOrphans, type Orphans } from './orphans';
import { Retirement } from './retirement';
import { finishFlags, type ReviewItem, type Values } from './review';
import { findUnusedExports } from './unused-exports';
import { notesOfUses } from './uses';

export interface Outcome {
  readonly flags: readonly {
    readonly name: string;
    readonly as: string;
    readonly value?: unknown;
    readonly isRemoved: boolean;
  }[];
  readonly changed: readonly string[];
  readonly deleted: readonly string[];
  /** The files that lost their last importer and are still there. */
  readonly orphans: readonly string[];
  readonly review: readonly ReviewItem[];
}

export interface Planned {
  readonly outcome: Outcome;
  readonly diff: () => Buffer;
  /** The folder in which git must apply the diff. It passes over the files outside its own. */
  readonly diffFolder: string;
  readonly commit: () => Promise<void>;
}

export async function planRetirement(
  project: Project,
  names: readonly string[],
  options: Choice,
): Promise<Planned> {
  await project.findInstances();
  const shared = await project.filesOfSharers();
  for (const file of shared.filter(isSource)) await project.coverageOf(file);
  const own = [...project.list().files, ...shared];
  const all = featureEntries(await project.requireInstances(), []);
  const values = chooseFlags(names, options, all);
  const entries = all.filter(({ name }) => values.has(name));
  const instances = project.instances.filter(({ settings }) =>
    [...values.keys()].some((name) => settings.features?.has(name)),
  );

  const disk = new Disk(project, new Set(shared));
  if (values.size === 0) return conclude(disk, values, [], { files: [], kept: [] }, options);
  const linked = linkedPackagesOf(project.home).map((folder) => project.list(folder));
  const users = new Set([...own, ...linked.flatMap(({ files }) => files)]);
  // Another package of the workspace may import a file of ours, whatever flags it has.
  const files = [...new Set([...users, ...project.list(project.top).files])];
  disk.openAll(
    files,
    [project.list(), project.list(project.top), ...linked].flatMap(({ gaps }) => gaps),
  );
  const found = await findUses(project, [...users], instances, values);
  const retirement = await removeUses(disk, files, found, instances, values);
  const settings = instances.map((instance) => instance.settings);
  const review = finishFlags(disk, retirement, entries, settings, values, users, found.uses);

  const listed = new Set(own);
  const orphans = findOrphans(disk, retirement.users, (file) => listed.has(file) && disk.isOwn(file));
  // The config names the flag function's file, which is there for the next flag.
  const homes = settings.flatMap((each) => each.followed.targetFiles);
  const kept = orphans.kept.filter(({ file }) => !homes.includes(file));
  const unused = findUnusedExports(retirement.users, disk, new Set(orphans.files));
  const isNamed = new Set([...homes, ...kept.map(({ file }) => file)].map(shortPath));
  for (const { name, feature, instance } of entries.filter(
    (entry) => values.get(entry.name) === 'disabled',
  )) {
    const message = `This is among the "files" of ${quote(name)}, and remains. Delete it once nothing needs it.`;
    for (const file of findOwnFiles(project, instance.settings, feature))
      if (!orphans.files.includes(file)) review.push({ ...startOf(file), message });
  }
  review.push(...unused.filter(({ file }) => !isNamed.has(file)));
  return conclude(disk, values, review, { ...orphans, kept }, options);
}

/** A file that no config covers, such as a test that is excluded, must lose the flag too. */
async function findUses(
  project: Project,
  files: readonly string[],
  instances: readonly Instance[],
  values: Values,
): Promise<ProjectFindings> {
  const patterns = instances.flatMap(({ settings }) => patternsOfFlags(settings, [...values.keys()]));
  const wants = patterns.length > 0 ? textTestFor(patterns) : () => false;
  const found = await readFindings(project, files.filter(isSource), {
    cover: (own) => own ?? { instances },
    wants,
    documents: files,
  });
  if (found.failures.length === 0) return found;
  const lines = found.failures.map((failure) => `${formatPosition(failure)}: ${printable(failure.message)}`);
  throw new InputError(
    `these files may use the flag, and cannot be read. Nothing was written.\n${lines.join('\n')}`,
  );
}

async function removeUses(
  disk: Disk,
  files: readonly string[],
  { uses: all, aliases, covered, modules }: ProjectFindings,
  instances: readonly Instance[],
  values: Values,
): Promise<Retirement> {
  // An importer is edited once its export is decided, and may stay as it is.
  const uses = all.filter(
    (use) => values.has(use.name ?? '') && isLikelyRead(use) && (use.kind !== 'import' || use.rule),
  );
  const users = groupBy(uses, ({ at }) => path.resolve(at.file));
  for (const [file, own] of users) {
    const source = disk.sources.get(file)!;
    source.configuredParser = SCRIPT.test(file) ? await covered.get(file)!.babel?.parserFor(file) : undefined;
    source.notes = notesOfUses(source, own, disk.isOwn(file));
  }
  const retirement = new Retirement(
    {
      sources: disk.sources,
      files,
      settingsOf: (file) =>
        users.get(file)?.at(-1)!.settings ?? (covered.get(file)?.instances ?? instances)[0]!.settings,
      isWritable: (file) => disk.isOwn(file),
      aliases,
      modules,
    },
    values,
  );
  retirement.removeUses([...users.keys()].filter(isSource).map((file) => disk.sources.get(file)!));
  return retirement;
}

function conclude(
  disk: Disk,
  values: Values,
  items: readonly ReviewItem[],
  { files, kept }: Orphans,
  options: Choice,
): Planned {
  const deleted = options.deleteFiles ? files : [];
  const gone = new Set(deleted.map(shortPath));
  const changed = [...disk.sources.values()].filter(
    (source) => source.isChanged && !gone.has(shortPath(source.file)),
  );
  const review: ReviewItem[] = [
    ...items.filter(({ file }) => !gone.has(file)),
    ...kept.map(({ at, message }) => ({ ...at, message })),
  ];
  const changes = disk.changesOf(changed, deleted);
  const [here, { top }] = [process.cwd(), disk.project];
  const isAllHere = changes.every(({ file }) => isInside(here, realPath(file)));
  const root = repositoryOf(here) ?? (isAllHere ? here : top);
  return {
    outcome: {
      flags: [...values].map(([name, state]) => ({
        name,
        ...(typeof state === 'object' ? { as: 'value', value: jsonOfValue(state.value) } : { as: state }),
        isRemoved: !items.some(({ flag }) => flag === name),
      })),
      changed: changed.map(({ file }) => shortPath(file)),
      deleted: [...gone],
      orphans: options.deleteFiles ? [] : files.map(shortPath),
      review: review.sort(byPosition),
    },
    diff: () => Buffer.concat(changes.map((change) => diffOf(root, change))),
    diffFolder: isAllHere ? here : root,
    commit: () => applyChanges(top, changes),
  };
}
