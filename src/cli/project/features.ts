// Each configured feature, with where it is defined and where it is used.
import type { KeyPath } from '../../options/check';
import type { FeatureSettings } from '../../options/features';
import type { Settings } from '../../options/settings';
import { readText } from '../../options/text-file';
import { byPosition, positionAt, type Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import type { LocatedFinding } from './findings';
import type { Instance } from './index';
import { startOf } from './source-file';

export interface FeatureEntry {
  readonly name: string;
  readonly feature: FeatureSettings;
  readonly instance: Instance;
  readonly uses: Position[];
}

/** Instances that read one flags file, or that have equal features, share their entries. */
function identityOf({ flagsFile, features }: Settings, name: string): string {
  const { state, modes, owner, expires } = features!.get(name)!;
  return JSON.stringify([name, flagsFile?.file ?? [state, [...modes], owner, expires]]);
}

export function featureEntries(
  instances: readonly Instance[],
  findings: readonly LocatedFinding[],
): FeatureEntry[] {
  const entries = new Map<string, FeatureEntry>();
  for (const instance of instances) {
    for (const [name, feature] of instance.settings.features ?? [])
      entries.set(identityOf(instance.settings, name), { name, feature, instance, uses: [] });
  }
  for (const finding of findings) {
    if (finding.kind === 'feature')
      entries.get(identityOf(finding.settings, finding.name))?.uses.push(finding.at);
  }
  for (const { uses } of entries.values()) uses.sort(byPosition);
  return [...entries.values()];
}

/** In a flags file this is exact. A config may be a program, so there it is the name's first mention as a key or id. */
export function positionOfEntry(
  { name, feature, instance: { settings, configs } }: FeatureEntry,
  keys: KeyPath = [],
): Position {
  const position = settings.flagsFile?.locate([...feature.path, ...keys], true);
  if (position) return { ...position, file: shortPath(position.file) };
  for (const config of configs) {
    const text = readText(config);
    const offsets = [`"${name}"`, `'${name}'`, `${name}:`].map((form) => text.indexOf(form));
    const offset = Math.min(...offsets.filter((found) => found >= 0));
    if (offset < Infinity) return positionAt(shortPath(config), text, offset);
  }
  return startOf(configs[0] ?? '.');
}

export const isExpired = ({ expires }: FeatureSettings): boolean =>
  expires !== undefined && expires < new Date().toISOString().slice(0, 10);
