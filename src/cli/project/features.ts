// Each configured feature, with where it is defined and where it is used.
import type { KeyPath } from '../../options/check';
import type { FeatureSettings } from '../../options/features';
import type { Settings } from '../../options/settings';
import { readText } from '../../options/text-file';
import { cached } from '../../util/collections';
import { byPosition, Lines, type Position } from '../../util/lines';
import { shortPath } from '../../util/paths';
import type { Instance } from './index';
import { startOf } from './source-file';
import type { ListedUse } from './uses/types';

export interface FeatureEntry {
  readonly name: string;
  readonly feature: FeatureSettings;
  readonly instance: Instance;
  readonly uses: ListedUse[];
}

/** Instances that read one flags file, or that have equal features, share their entries. */
function identityOf({ flagsFile, features }: Settings, name: string): string {
  const { state, modes, owner, expires } = features!.get(name)!;
  return JSON.stringify([name, flagsFile?.file ?? [state, [...modes], owner, expires]]);
}

export function featureEntries(instances: readonly Instance[], uses: readonly ListedUse[]): FeatureEntry[] {
  const entries = new Map<string, FeatureEntry>();
  for (const instance of instances) {
    for (const [name, feature] of instance.settings.features ?? [])
      entries.set(identityOf(instance.settings, name), { name, feature, instance, uses: [] });
  }
  for (const use of uses.toSorted((a, b) => byPosition(a.at, b.at)))
    if (use.settings.features?.has(use.name ?? '') && use.name !== undefined)
      entries.get(identityOf(use.settings, use.name))?.uses.push(use);
  return [...entries.values()];
}

const mentionsByConfig = new Map<string, Map<string, Position>>();

/** Where a config first has each string and each key. */
function findFirstMentions(config: string): Map<string, Position> {
  const text = readText(config);
  const lines = new Lines(text);
  const mentions = new Map<string, Position>();
  for (const { 1: double, 2: single, 3: key, index } of text.matchAll(/"([^"\n]*)"|'([^'\n]*)'|([\w$]+):/g))
    cached(mentions, double ?? single ?? key, () => ({
      file: shortPath(config),
      ...lines.positionOf(index),
    }));
  return mentions;
}

/** In a flags file this is exact. A config may be a program, so there it is the name's first mention as a key or id. */
export function positionOfEntry(
  { name, feature, instance: { settings, configs } }: FeatureEntry,
  keys: KeyPath = [],
): Position {
  const position = settings.flagsFile?.locate([...feature.path, ...keys], true);
  if (position) return { ...position, file: shortPath(position.file) };
  for (const config of configs) {
    const found = cached(mentionsByConfig, config, () => findFirstMentions(config)).get(name);
    if (found) return found;
  }
  return startOf(configs[0] ?? '.');
}

export const isExpired = ({ expires }: FeatureSettings): boolean =>
  expires !== undefined && expires < new Date().toISOString().slice(0, 10);
