// Follows flags from the files that read them, through exports, into every importer.
import path from 'node:path';
import type { Shape } from '../../ast/shapes';
import { evaluateExports, wordsOfExports } from '../../compile/followed';
import { asWord, wordTest } from '../../compile/mentions';
import { createSource, TOOLS } from '../../compile/standalone';
import type { Keys } from '../../engine/analysis/mutations';
import { Modules } from '../../engine/modules';
import type { Followed } from '../../engine/plan';
import { factsIn, UNKNOWN_SHAPE, withoutMutatedExports, type ExportShapes } from '../../engine/plan/facts';
import { positionOf } from '../../engine/plan/findings';
import { withStates, type Settings } from '../../options/settings';
import { formatPosition } from '../../options/text-file';
import { attempt } from '../../util/attempt';
import { append } from '../../util/collections';
import { positionAt, type Position } from '../../util/lines';
import { shortPath, specifierFrom } from '../../util/paths';
import { quote } from '../../util/quoting';
import { isPlainFile } from '../../util/versions';
import { readSource } from './files';
import type { ProjectFindings } from './findings';
import { SourceFile } from './source-file';
import type { ListedUse } from './uses/types';

/**
 * Visits `starts`, and then each file that names an export which the flags decide, until nothing more is learnt.
 * Gives what the flags decide about each file's exports.
 */
export function followExports(
  texts: ReadonlyMap<string, string>,
  starts: Iterable<string>,
  visit: (file: string, followed: Followed) => ExportShapes,
): Map<string, ExportShapes> {
  const mutations = new Map<string, { keys: Keys }[]>();
  const visited = new Set(starts);
  // A file may change a table that an earlier one has folded. Then all of them start again, without those members.
  for (;;) {
    let isStale = false;
    const onMutation = (file: string, keys: Keys): void => {
      isStale = true;
      append(mutations, file, { keys });
    };
    const known = propagate(texts, visited, (file, followed) => {
      visited.add(file);
      const shapesOf = (other: string): ExportShapes | undefined =>
        withoutMutatedExports(followed.shapesOf(other) ?? new Map(), mutations.get(other) ?? []);
      return visit(file, { ...followed, shapesOf, onMutation });
    });
    if (!isStale) return known;
  }
}

function propagate(
  texts: ReadonlyMap<string, string>,
  starts: Iterable<string>,
  visit: (file: string, followed: Followed) => ExportShapes,
): Map<string, ExportShapes> {
  const known = new Map<string, ExportShapes>();
  const words = new Set<string>();
  const followed: Followed = { words, shapesOf: (file) => known.get(file) };
  const sizeOf = (shape: Shape | undefined): number =>
    shape ? factsIn(shape).length + Number(shape.kind === 'function' && shape.isInert) : 0;
  for (let due = [...starts]; due.length > 0;) {
    const fresh = new Set<string>();
    for (const file of due) {
      const shapes = visit(file, followed);
      const news = [...shapes].filter(([name, shape]) => sizeOf(shape) > sizeOf(known.get(file)?.get(name)));
      if (news.length > 0) known.set(file, new Map([...(known.get(file) ?? []), ...news]));
      // A barrel that renames a table is visited too, so its keys are not needed.
      for (const [name] of news)
        for (const word of wordsOfExports(file, new Map([[name, UNKNOWN_SHAPE]]))) fresh.add(word);
    }
    for (const word of fresh) words.add(word);
    const namesOne = wordTest([...fresh]);
    due = [...texts].filter(([, text]) => namesOne(text)).map(([file]) => file);
  }
  return known;
}

export interface ImportedUse {
  readonly at: Position;
  readonly name: string;
  readonly settings: Settings;
  readonly through: readonly { readonly file: string; readonly name: string }[];
}

/** The exports whose files `followExports` must list. A file that only passes one on under the same name need not be. */
export const unlistedIn = ({ through, settings }: ImportedUse): ImportedUse['through'] =>
  through.filter(
    ({ file, name }, index) => !settings.followed.files.has(file) && through[index + 1]?.name !== name,
  );

/** The uses of flags in other files' exports, had the features the states that `vary` gives them. */
export function importedUsesOf(
  settingsByFile: ReadonlyMap<string, Settings>,
  starts: readonly string[],
  varies: readonly ((settings: Settings) => Settings)[],
): ImportedUse[] {
  if (starts.length === 0) return [];
  const modules = new Modules(TOOLS, new Map());
  const texts = new Map(
    [...settingsByFile.keys()].filter(isPlainFile).map((file) => [file, tryToRead(file)]),
  );
  const found = new Map<string, ImportedUse>();
  for (const vary of varies) {
    const varied = new Map(
      [...new Set(settingsByFile.values())].map((settings) => [settings, vary(settings)]),
    );
    followExports(
      texts,
      starts.filter((file) => texts.has(file)),
      (file, followed) => {
        const settings = settingsByFile.get(file)!;
        try {
          const parsed = new SourceFile(file, texts.get(file)!).parse();
          const { shapes, findings } = evaluateExports(
            { ...createSource(parsed, varied.get(settings)!, modules), followed },
            parsed.ast,
          );
          for (const each of findings) {
            if (each.kind !== 'feature' || !each.through) continue;
            const at = { file: shortPath(file), ...positionOf(each.node) };
            found.set(`${formatPosition(at)} ${each.name}`, {
              at,
              name: each.name,
              settings,
              through: each.through,
            });
          }
          return parsed.component ? new Map() : shapes;
        } catch {
          // Reading the sources has reported this file already.
          return new Map();
        }
      },
    );
  }
  return [...found.values()];
}

const tryToRead = (file: string): string => attempt(() => readSource(file)) ?? '';

/** A dynamic feature decides nothing, so both of its answers are tried. */
export const BOTH_WAYS = (['disabled', 'enabled'] as const).map(
  (answer) =>
    (settings: Settings): Settings =>
      withStates(settings, (_, state) => (typeof state === 'object' ? state : answer)),
);

/** For each file that a config with features covers, that config. */
export const settingsByFileOf = ({ covered }: ProjectFindings): Map<string, Settings> =>
  new Map(
    [...covered].flatMap(([file, { instances }]) =>
      instances
        .filter(({ settings }) => settings.features)
        .slice(0, 1)
        .map(({ settings }) => [file, settings] as const),
    ),
  );

/** Where a file exports a name. */
export function positionOfExport(file: string, name: string, text: string): Position {
  const word = asWord(name);
  const offset = [String.raw`(?<=\bexport\s+(\w+\s+){0,2}\*?)${word}`, word]
    .map((each) => text.search(new RegExp(each)))
    .find((at) => at >= 0);
  return positionAt(shortPath(file), text, offset ?? 0);
}

export const pathFromConfig = ({ written }: Settings, file: string): string =>
  specifierFrom(written.folderOf(written.has('followExports') ? 'followExports' : 'import'), file);

export function describeUnfollowed(use: ImportedUse): string {
  const { file, name } = unlistedIn(use)[0]!;
  return `The export ${quote(name)} is worked out from ${quote(use.name)}, but ${formatPosition(use.at)} does not fold it. Add ${quote(pathFromConfig(use.settings, file))} to "followExports".`;
}

/** The further uses in other files' exports: those that only one state decides, and those that are not followed. */
export function findImportedUses(found: ProjectFindings): ListedUse[] {
  const seen = new Set(found.uses.map(({ at, name }) => `${formatPosition(at)} ${name}`));
  const starts = new Set(
    found.uses.filter(({ kind }) => kind === 'read').map(({ at }) => path.resolve(at.file)),
  );
  return importedUsesOf(settingsByFileOf(found), [...starts], BOTH_WAYS)
    .filter(({ at, name }) => !seen.has(`${formatPosition(at)} ${name}`))
    .map((use) => ({
      ...use,
      kind: 'import',
      reason: unlistedIn(use).length > 0 ? describeUnfollowed(use) : undefined,
    }));
}
