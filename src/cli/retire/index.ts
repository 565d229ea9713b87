// flagfold retire: works out every change in memory, and only then prints or writes it.
import { patternsOfFlags, testFor } from '../../compile/mentions';
import { InputError, printable } from '../../options/check';
import type { Settings } from '../../options/settings';
import { formatPosition, positionAt } from '../../options/text-file';
import { Retirement } from '../../retire';
import type { Draft } from '../../retire/draft';
import { findOrphans, type Orphans } from '../../retire/orphans';
import { COMPONENT, readComponent } from '../components';
import { positionOfEntry, featureEntries, type FeatureEntry } from '../features';
import { print, printJson, shortPath, Status } from '../output';
import { byPosition } from '../problems';
import { Project, type Instance, type ProjectOptions } from '../project';
import { isSource, listFiles } from '../sources';
import { survey, type Survey } from '../survey';
import { linkedPackagesOf } from '../workspace';
import { chooseFlags, type Choice } from './choose';
import { isDefinedFrom, retireDefinition } from './definitions';
import { Disk, isOwn } from './disk';
import { diffOf, formatOutcome, printDiff, type Item, type Outcome } from './report';
import { fileOf, flagOf, mentionFinder, noteOfUse } from './uses';

interface RetireOptions extends ProjectOptions, Choice {
  readonly write?: boolean;
  readonly deleteFiles?: boolean;
  readonly json?: boolean;
}

type Values = ReadonlyMap<string, boolean>;

export async function retire(names: string[], options: RetireOptions): Promise<Status> {
  const project = new Project(options);
  const own = listFiles('.');
  for (const file of own.filter(isSource)) await project.coverageOf(file);
  const all = featureEntries(await project.requireInstances(), []);
  const values = chooseFlags(names, options, all);
  const entries = all.filter(({ name }) => values.has(name));
  const instances = project.instances.filter(({ settings }) =>
    [...values.keys()].some((name) => settings.features?.has(name)),
  );

  const disk = new Disk();
  const files = values.size === 0 ? [] : [...new Set([...own, ...linkedPackagesOf('.').flatMap(listFiles)])];
  for (const file of files) disk.open(file);
  const retirement = await removeUses(
    disk,
    await findUses(project, files, instances, values),
    instances,
    values,
  );
  const review = finish(
    disk,
    retirement,
    entries,
    instances.map(({ settings }) => settings),
    values,
  );
  const listed = new Set(own);
  const orphans = findOrphans(
    disk.drafts,
    retirement.importers,
    (file) => listed.has(file) && isOwn(file),
    process.cwd(),
  );
  return conclude(disk, values, review, orphans, options);
}

/** A file that no config covers, such as a test that is excluded, must lose the flag too. */
async function findUses(
  project: Project,
  files: readonly string[],
  instances: readonly Instance[],
  values: Values,
): Promise<Survey> {
  const patterns = instances.flatMap(({ settings }) =>
    patternsOfFlags(settings.flagTargets, [...values.keys()]),
  );
  const wants = patterns.length > 0 ? testFor(patterns) : () => false;
  const found = await survey(project, files.filter(isSource), {
    cover: (own) => own ?? { instances },
    wants,
  });
  if (found.failures.length === 0) return found;
  const lines = found.failures.map((failure) => `${formatPosition(failure)}: ${printable(failure.message)}`);
  throw new InputError(
    `these files may use the flag, and cannot be read. Nothing was written.\n${lines.join('\n')}`,
  );
}

async function removeUses(
  disk: Disk,
  { sightings, covered }: Survey,
  instances: readonly Instance[],
  values: Values,
): Promise<Retirement> {
  const uses = sightings.filter((sighting) => values.has(flagOf(sighting) ?? ''));
  const users = new Map(uses.map((use) => [fileOf(use), use.settings]));
  for (const file of users.keys()) {
    const draft = disk.drafts.get(file)!;
    draft.configuredParser = COMPONENT.test(file)
      ? undefined
      : await covered.get(file)!.babel?.parserFor(file);
    draft.knownUses = uses
      .filter((use) => fileOf(use) === file)
      .map((use) => noteOfUse(draft, use, isOwn(file)));
    draft.reset();
  }
  const retirement = new Retirement(
    {
      drafts: disk.drafts,
      settingsOf: (file) => users.get(file) ?? (covered.get(file)?.instances ?? instances)[0]!.settings,
      scriptsOf: ({ file, text }) =>
        !isSource(file) || !isOwn(file) ? null : COMPONENT.test(file) ? readComponent(file, text) : undefined,
      aliases: sightings.flatMap((sighting) => (sighting.kind === 'alias' ? sighting.name : [])),
    },
    values,
  );
  retirement.removeUses([...users.keys()].map((file) => disk.drafts.get(file)!));
  return retirement;
}

/** Removes the names and entries of the flags that have no use left. Returns all that a person should look at. */
function finish(
  disk: Disk,
  retirement: Retirement,
  entries: readonly FeatureEntry[],
  all: readonly Settings[],
  values: Values,
): Item[] {
  const review: Item[] = [];
  const targets = all.flatMap(({ flagTargets }) => flagTargets);
  const finders = new Map([...values.keys()].map((flag) => [flag, mentionFinder(flag, targets)]));
  const left = new Set<string>();
  for (const [flag, isOn] of values) {
    const own = entries.filter(({ name }) => name === flag);
    if (all.some((settings) => isDefinedFrom(settings, flag)))
      review.push({
        ...positionOfEntry(own[0]!),
        flag,
        message: 'The "define" option reads this feature with $flag.',
      });
    const isUsedIn = (draft: Draft): boolean =>
      [...draft.notes, ...finders.get(flag)!(draft)].some((note) => note.flag === flag);
    if (review.some((item) => item.flag === flag) || [...disk.drafts.values()].some(isUsedIn)) left.add(flag);
    else retirement.removeNames(flag, all);
    for (const entry of own) review.push(...retireDefinition(disk, entry, isOn, left.has(flag)));
  }
  const homes = new Set(all.map(({ flagsFile }) => flagsFile?.file));
  for (const draft of disk.drafts.values()) {
    const mentions = [...finders].flatMap(([flag, find]) =>
      left.has(flag) && homes.has(draft.file) ? [] : find(draft),
    );
    for (const { offset, message, flag } of [...draft.notes, ...mentions])
      review.push({ ...positionAt(shortPath(draft.file), draft.text, offset), message, flag });
  }
  // One item for each line is enough, and a use that is left comes first.
  const keyOf = ({ file, line }: Item): string => `${file}:${line}`;
  const taken = new Set(review.filter(({ flag }) => flag !== undefined).map(keyOf));
  return review.filter(
    (item) => item.flag !== undefined || (!taken.has(keyOf(item)) && taken.add(keyOf(item))),
  );
}

function conclude(
  disk: Disk,
  values: Values,
  items: readonly Item[],
  { files, tested }: Orphans,
  options: RetireOptions,
): Status {
  const deleted = options.deleteFiles ? files : [];
  const changed = [...disk.drafts.values()].filter(
    (draft) => draft.isChanged && !deleted.includes(draft.file),
  );
  const gone = deleted.map(shortPath);
  const tests = [...tested].flatMap(([file, importers]) =>
    importers.map((test) => ({
      file: shortPath(test),
      line: 1,
      column: 1,
      message: `Only tests still import ${shortPath(file)}. Delete both, if nothing else needs it.`,
    })),
  );
  const review: Item[] = [...items.filter(({ file }) => !gone.includes(file)), ...tests].sort(byPosition);
  const outcome: Outcome = {
    written: options.write ?? false,
    flags: [...values].map(([name, isOn]) => ({
      name,
      as: isOn ? 'enabled' : 'disabled',
      isRemoved: !items.some(({ flag }) => flag === name),
    })),
    changed: changed.map(({ file }) => shortPath(file)),
    deleted: gone,
    orphans: options.deleteFiles ? [] : files.map(shortPath),
    review,
  };
  const diff = (): Buffer =>
    Buffer.concat(
      [...changed, ...deleted.flatMap((file) => disk.drafts.get(file) ?? [])].map((draft) =>
        diffOf(disk, draft, deleted.includes(draft.file)),
      ),
    );

  if (options.write) disk.commit(changed, deleted);
  if (options.json) printJson({ ...outcome, diff: diff().toString() });
  else if (values.size === 0) print('No flag has expired.');
  else if (options.write) print(formatOutcome(outcome));
  else {
    printDiff(diff());
    // The diff alone goes to standard output, so that it can be saved or piped.
    process.stderr.write(`${formatOutcome(outcome)}\n`);
  }
  return outcome.flags.every(({ isRemoved }) => isRemoved) ? Status.fine : Status.findings;
}
