import { jsonOfState, stateIn, statesOf, type FeatureState } from '../../options/features';
import { withStates, type Settings } from '../../options/settings';
import { formatPosition } from '../../options/text-file';
import { jsonOfValue } from '../../options/values';
import { printable, quote } from '../../util/quoting';
import { colours, openProject, print, printJson, type Status } from '../output';
import { reportFailures } from '../problems';
import type { ProjectOptions } from '../project';
import { findImportedUses } from '../project/exports';
import { featureEntries, type FeatureEntry } from '../project/features';
import { readFindings } from '../project/findings';
import { isSource } from '../project/sources';
import type { ListedUse } from '../project/uses/types';

export async function list(paths: string[], options: ProjectOptions & { json?: boolean }): Promise<Status> {
  const project = openProject(options);
  if (paths.length === 0) await project.findInstances();
  const shared = paths.length === 0 ? await project.filesOfSharers() : [];
  const found = await readFindings(project, [...project.sources(paths), ...shared.filter(isSource)], {
    vary: withAllDecided,
    documents: [...project.documents(paths), ...shared],
  });
  const entries = featureEntries(project.instances, [...found.uses, ...findImportedUses(found)]);
  const computed = found.uses.filter(({ name }) => name === undefined);
  const { mode } = project.instances[0]!.settings;
  // Production is what ships, so it has a column even where no feature names it.
  const modes = [
    ...new Set([mode, ...entries.flatMap(({ feature }) => [...feature.modes.keys()]), 'production']),
  ];
  if (options.json)
    printJson({
      mode,
      features: entries.map((entry) => entryAsJson(entry, modes)),
      computed: computed.map(useAsJson),
    });
  else if (entries.length === 0) print('No features are configured.');
  else
    printTable([
      ['feature', ...modes, 'owner', 'expires', 'used at', 'folded'],
      ...entries.flatMap((entry) => rowsOf(entry, modes)),
    ]);
  if (!options.json) {
    const left = [...entries.flatMap(({ uses }) => uses), ...computed].filter(({ reason }) => reason);
    if (left.length > 0) print('\nThese uses stay in a build, whatever the state:');
    for (const { at, name, reason } of left)
      print(
        printable(`  ${formatPosition(at)}: ${name === undefined ? 'any feature' : quote(name)}: ${reason}`),
      );
  }
  return reportFailures(found.failures);
}

/** A dynamic feature is listed as if it were decided, so that a team can see beforehand what that would fold. */
const withAllDecided = (settings: Settings): Settings =>
  withStates(settings, (name, state) =>
    state === 'dynamic'
      ? (statesOf(settings.features!.get(name)!).find((other) => typeof other === 'object') ?? 'disabled')
      : state,
  );

const useAsJson = ({ at, reason }: ListedUse): object => ({
  ...at,
  folded: reason === undefined,
  reason: reason ?? null,
});

const labelOf = (state: FeatureState): string =>
  typeof state === 'object' ? JSON.stringify(jsonOfValue(state.value)) : state;

const entryAsJson = ({ name, feature, instance, uses }: FeatureEntry, modes: string[]): object => ({
  name,
  state: jsonOfState(stateIn(feature, instance.settings.mode)),
  modes: Object.fromEntries(modes.map((mode) => [mode, jsonOfState(stateIn(feature, mode))])),
  description: feature.description ?? null,
  owner: feature.owner ?? null,
  expires: feature.expires ?? null,
  uses: uses.map(useAsJson),
});

/** One row for each use. */
function rowsOf({ name, feature, uses }: FeatureEntry, modes: string[]): string[][] {
  const cells = [
    name,
    ...modes.map((mode) => labelOf(stateIn(feature, mode))),
    feature.owner ?? '-',
    feature.expires ?? '-',
  ];
  const [first = 'unused', ...others] = uses.map(({ at }) => formatPosition(at));
  const folded = `${uses.filter(({ reason }) => !reason).length} of ${uses.length}`;
  return [
    [...cells, first, uses.length > 0 ? folded : '-'],
    ...others.map((use) => [...cells.map(() => ''), use]),
  ];
}

function printTable(raw: string[][]): void {
  const rows = raw.map((row) => row.map(printable));
  const widths = rows[0]!.map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
  );
  const [head, ...body] = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join('  ')
      .trimEnd(),
  );
  print([colours.bold(head), ...body].join('\n'));
}
