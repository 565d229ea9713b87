// Takes a flag that has no use left out of the project's enums, tables, types and tests.
import { placesIn, type Place } from '../../ast/place';
import { unwrap } from '../../ast/syntax';
import { evaluateLiteral } from '../../ast/values';
import { wordTest } from '../../compile/mentions';
import { TOOLS } from '../../compile/standalone';
import { readExports } from '../../engine/modules/exports';
import { References } from '../../engine/references';
import { valueOfState, type Decided } from '../../options/features';
import type { Settings } from '../../options/settings';
import { jsonOfValue } from '../../options/values';
import { removeParts } from '../../prune/unused';
import { SCRIPT } from '../../util/filenames';
import { quote } from '../../util/quoting';
import { isTest } from '../project/entries';
import type { SourceFile } from '../project/source-file';
import { isSource } from '../project/sources';
import { reachOf } from './exports';
import { declarationsIn, mentionsAny, type Declaration } from './names';
import type { Retirement } from './retirement';

interface Found {
  readonly places: readonly Place[];
  readonly exported: readonly string[];
  readonly declarations: readonly Declaration[];
}

export function removeDeclarations(
  retirement: Retirement,
  flag: string,
  state: Decided,
  all: readonly Settings[],
): void {
  const { users, keys, workspace } = retirement;
  const homes = all.flatMap((settings) => settings.followed.targetFiles);
  const isFeature = (name: string): boolean => all.some(({ features }) => features?.has(name));
  const hasFlag = wordTest([flag]);
  const find = (source: SourceFile): Found | undefined => {
    const { file, text: code } = source;
    const program = SCRIPT.test(file) ? source.tryToParse()?.ast.program : undefined;
    if (!program) return undefined;
    const references = new References(TOOLS.t, program);
    const places = placesIn(TOOLS.t, program);
    const sought = {
      flag,
      keys,
      isFeature,
      code,
      isFlagModule: homes.includes(file),
      isTest: isTest('.', file),
    };
    return {
      places,
      exported: ['default', ...readExports(references.scan, references.origins).named.keys()],
      declarations: workspace.isWritable(file) ? declarationsIn(references, places, sought) : [],
    };
  };
  const holders = [...workspace.sources.values()].filter(
    ({ file, text }) => (isSource(file) || /\.(d\.ts|mdx)$/.test(file)) && hasFlag(text),
  );
  const found = new Map(holders.map((source) => [source, find(source)]));
  for (const [source, own] of found) {
    const constants = own?.declarations.filter(({ kind }) => kind === 'constant') ?? [];
    for (const { key = '' } of constants) retirement.removeExport({ source, name: key });
    if (constants.length > 0) found.set(source, find(source));
  }

  /** A test that sets the side which stays needs no setting. */
  const isNeedless = (source: SourceFile, { place: { node } }: Declaration): boolean => {
    const known = node.type === 'ObjectProperty' ? evaluateLiteral(unwrap(node.value)) : undefined;
    if (known?.value === jsonOfValue(valueOfState(state))) return true;
    const what = known
      ? 'the side that is gone. Remove or rewrite the test'
      : 'a value that no longer matters. Remove the setting';
    source.notes.push({
      offset: node.start ?? 0,
      message: `This sets ${quote(flag)} to ${what}.`,
      kind: 'edit',
      needsText: true,
    });
    return false;
  };
  const isUnread = (source: SourceFile, { places, exported, declarations }: Found): boolean => {
    const words = [flag, ...declarations.flatMap(({ key }) => key ?? [])];
    const hasWord = wordTest(words);
    const reads = (reader: SourceFile): boolean => {
      const other =
        hasWord(reader.text) && !/\.json\w?$/.test(reader.file) && (found.get(reader) ?? find(reader));
      return other !== false && (!other || mentionsAny(other.places, words, other.declarations));
    };
    return (
      !mentionsAny(places, words, declarations) &&
      !exported.some((name) => [...reachOf(users, { source, name }, 'text').importers].some(reads))
    );
  };
  const removable = new Map(
    [...found].map(([source, own]) => {
      const areNamesUnread = own?.declarations.some(({ kind }) => kind === 'name') && isUnread(source, own);
      const goes = (each: Declaration): boolean =>
        each.kind === 'setting'
          ? isNeedless(source, each)
          : each.kind === 'name'
            ? !!areNamesUnread
            : each.kind === 'type';
      return [source, own?.declarations.filter(goes) ?? []];
    }),
  );
  // A type reaches files that never import it, so any mention in the project keeps it.
  const areTypesNeeded = [...found].some(
    ([source, own]) => !own || mentionsAny(own.places, [flag], removable.get(source) ?? []),
  );
  const types = areTypesNeeded ? [...removable.values()].flat().filter(({ kind }) => kind === 'type') : [];
  /** An object that has every required member of a type that stays may be of that type. */
  const isRequired = ({ kind, list }: Declaration): boolean =>
    types.some(
      (type) =>
        kind === 'type' || (type.list.includes(flag) && type.list.every((name) => list.includes(name))),
    );

  for (const [source, declarations] of removable) {
    for (const { place } of declarations.filter(isRequired)) {
      const message = `Remove this once nothing else in the project names ${quote(flag)}.`;
      source.notes.push({ offset: place.node.start ?? 0, message, kind: 'edit', needsText: true });
    }
    const ids = declarations
      .filter((each) => !isRequired(each))
      .map(({ place: { node } }) => `${node.type} ${node.start}`);
    if (ids.length === 0) continue;
    retirement.edit(source, (script) => {
      const parts = placesIn(TOOLS.t, script.editor.program).filter(({ node }) =>
        ids.includes(`${node.type} ${node.start}`),
      );
      removeParts(script.editor, parts, () => false);
      script.cleanUp();
    });
  }
}
