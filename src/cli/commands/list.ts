import { jsonOfState, stateIn, type FeatureState } from '../../options/features';
import { formatPosition } from '../../options/text-file';
import { jsonOfValue } from '../../options/values';
import { printable } from '../../util/quoting';
import { colours, openProject, print, printJson, type Status } from '../output';
import { reportFailures } from '../problems';
import type { ProjectOptions } from '../project';
import { dynamicImportsOf } from '../project/exports';
import { featureEntries, type FeatureEntry } from '../project/features';
import { readFindings } from '../project/findings';
import { isSource } from '../project/sources';

export async function list(paths: string[], options: ProjectOptions & { json?: boolean }): Promise<Status> {
  const project = openProject(options);
  if (paths.length === 0) await project.findInstances();
  const shared = paths.length === 0 ? (await project.filesOfSharers()).filter(isSource) : [];
  const found = await readFindings(project, [...project.sources(paths), ...shared]);
  const { findings, failures } = found;
  const entries = featureEntries(project.instances, [...findings, ...dynamicImportsOf(found)]);
  const { mode } = project.instances[0]!.settings;
  // Production is what ships, so it has a column even where no feature names it.
  const modes = [
    ...new Set([mode, ...entries.flatMap(({ feature }) => [...feature.modes.keys()]), 'production']),
  ];
  if (options.json) printJson({ mode, features: entries.map((entry) => entryAsJson(entry, modes)) });
  else if (entries.length === 0) print('No features are configured.');
  else
    printTable([
      ['feature', ...modes, 'owner', 'expires', 'used at'],
      ...entries.flatMap((entry) => rowsOf(entry, modes)),
    ]);
  return reportFailures(failures);
}

const labelOf = (state: FeatureState): string =>
  typeof state === 'object' ? JSON.stringify(jsonOfValue(state.value)) : state;

const entryAsJson = ({ name, feature, instance, uses }: FeatureEntry, modes: string[]): object => ({
  name,
  state: jsonOfState(stateIn(feature, instance.settings.mode)),
  modes: Object.fromEntries(modes.map((mode) => [mode, jsonOfState(stateIn(feature, mode))])),
  description: feature.description ?? null,
  owner: feature.owner ?? null,
  expires: feature.expires ?? null,
  uses,
});

/** One row for each use. */
function rowsOf({ name, feature, uses }: FeatureEntry, modes: string[]): string[][] {
  const cells = [
    name,
    ...modes.map((mode) => labelOf(stateIn(feature, mode))),
    feature.owner ?? '-',
    feature.expires ?? '-',
  ];
  const [first = 'unused', ...others] = uses.map(formatPosition);
  return [[...cells, first], ...others.map((use) => [...cells.map(() => ''), use])];
}

function printTable(raw: string[][]): void {
  const rows = raw.map((row) => row.map(printable));
  const widths = rows[0]!.map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]!.length), 0),
  );
  const [head, ...body] = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join('  ')
      .trimEnd(),
  );
  print([colours.bold(head), ...body].join('\n'));
}
