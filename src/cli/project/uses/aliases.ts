// The exports through which another file can reach a flag without containing its function or its name.
import { hasType } from '../../../ast/node-types';
import { walk } from '../../../ast/place';
import { isWrapper, staticString } from '../../../ast/syntax';
import { frozenObject } from '../../../engine/analysis/constants';
import type { Export } from '../../../engine/analysis/origins';
import { definitionOfExport, readExports } from '../../../engine/modules/exports';
import { Plan } from '../../../engine/plan';
import { FlagFinder } from '../../../engine/references/flags';
import { lastName, NAME } from '../../../options/patterns';
import type { FlagPattern } from '../../../options/selectors';
import { wordsOfFile } from '../../../util/specifiers';

/** Whether a constant, an enum or a table has a feature's name as its value, or as that of a member. */
function holdsName({ t, settings, references: { scan } }: Plan, finder: FlagFinder, value: Export): boolean {
  const definition =
    'binding' in value && value.binding.kind === 'enum'
      ? value.binding.id.parent.node
      : definitionOfExport(scan, value);
  let isFound = false;
  if (definition)
    walk(t, frozenObject(scan, definition) ?? definition, (node) => {
      const elements = node.type === 'ArrayExpression' ? node.elements : [];
      const texts = [staticString(node), ...elements.map((item) => finder.textOf(item ?? undefined, true))];
      isFound ||= texts.some((text) => settings.features!.has(text ?? ''));
      return (
        hasType(
          node,
          'TSEnumDeclaration',
          'TSEnumBody',
          'TSEnumMember',
          'ObjectExpression',
          'ObjectProperty',
          'ArrayExpression',
        ) || isWrapper(node)
      );
    });
  return isFound;
}

/** Each renamed flag or function, and each constant with a feature's name. The files that contain those are read too. */
export function findAliases(plan: Plan, finder: FlagFinder): string[] {
  const { scan, surroundings } = plan.references;
  const { follower } = surroundings;
  if (!follower) return [];
  const aliases: string[] = [];
  const { flagTargets, features } = plan.settings;
  for (const [name, value] of readExports(scan, finder.origins).named) {
    const origin = finder.origins.ofExport(value);
    const last = origin?.path.at(-1);
    const isRenamed = last !== undefined && last !== name && name !== 'default';
    const leadsToTarget = ({ module, path: steps }: FlagPattern): boolean => {
      const isNamed = steps.includes(NAME)
        ? features!.has(last!)
        : last === lastName(steps) || last === 'default';
      const exported = { module: follower.filename, via: 'import', path: [name], aliases: [] } as const;
      return !!module && isNamed && !!follower.match(exported, { module, path: steps });
    };
    if (
      holdsName(plan, finder, value) ||
      (isRenamed && (finder.aliases.includes(last) || flagTargets.some(leadsToTarget)))
    )
      aliases.push(...(name === 'default' ? wordsOfFile(follower.filename) : [name]));
  }
  return aliases;
}
