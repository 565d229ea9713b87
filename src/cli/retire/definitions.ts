// A retired flag's entry in the flags file, or wherever else the features are written.
import { isRecord, type KeyPath } from '../../options/check';
import { finalStateOf, isSameState, jsonOfState, type Decided } from '../../options/features';
import { quote } from '../../util/quoting';
import type { Settings } from '../../options/settings';
import { positionOfEntry, type FeatureEntry } from '../project/features';
import type { Position } from '../../util/lines';
import type { Disk } from './disk';
import type { SourceFile } from '../project/source-file';
import { replaceText } from './edit';
import { decideFeature, hasFeature, inlineFeaturesIn, removeFeature } from './flags-file';

const holdsFlag = (value: unknown, name: string): boolean =>
  typeof value === 'object' &&
  value !== null &&
  ((isRecord(value) && value.$flag === name) || Object.values(value).some((inner) => holdsFlag(inner, name)));

export const isDefinedFrom = ({ written }: Settings, name: string): boolean =>
  written.read('define', (value) => holdsFlag(value, name));

/** The JSON files of the project that hold the entry, each with the path to its features. */
function homesOf(
  disk: Disk,
  { name, feature, instance: { settings, configs } }: FeatureEntry,
): [SourceFile, KeyPath][] {
  const { flagsFile } = settings;
  return (flagsFile ? [flagsFile.file] : configs)
    .filter((file) => disk.mayConfigure(file))
    .flatMap((file) => {
      const source = disk.open(file, true)!;
      const paths = flagsFile ? [feature.path.slice(0, -1)] : inlineFeaturesIn(source.text);
      return paths
        .filter((path) => hasFeature(source.original, path, name))
        .map((path): [SourceFile, KeyPath] => [source, path]);
    });
}

/** Removes the entry, or with `isNeeded` decides it. Where a person must do that, it returns what to tell them. */
export function retireDefinition(
  disk: Disk,
  entry: FeatureEntry,
  state: Decided,
  isNeeded: boolean,
): (Position & { message: string })[] {
  const { name, feature } = entry;
  if (isNeeded && isSameState(finalStateOf(feature) ?? 'dynamic', state)) return [];
  const homes = homesOf(disk, entry);
  for (const [source, path] of homes) {
    const text = isNeeded
      ? decideFeature(source.text, path, name, state)
      : removeFeature(source.text, path, name);
    replaceText(source, { start: 0, end: source.text.length }, [{ text }]);
  }
  const task = isNeeded
    ? `Set the feature ${quote(name)} to ${JSON.stringify(jsonOfState(state))}`
    : `Remove the feature ${quote(name)}`;
  return homes.length > 0
    ? []
    : [{ ...positionOfEntry(entry), message: `${task} by hand: this is no JSON file of the project.` }];
}
