// A flag or its function that a module passes on under another name.
import { frozenObject } from '../../analysis/constants';
import type { Export } from '../../analysis/origins';
import { definitionOfExport, exportsOf } from '../../modules/exports';
import { wordsOfFile } from '../../options/modules';
import { formatPattern, keywordOf, NAME } from '../../options/patterns';
import type { FlagTarget } from '../../options/selectors';
import type { Plan } from '../../plan';
import type { FlagFinder, FlagUse } from '../../references/flags';
import { walk } from '../../tree/place';
import { isWrapper, stringOf, type Call } from '../../tree/syntax';
import { subjectFor } from './advice';

export function reportRenamed(
  plan: Plan,
  finder: FlagFinder,
  { node, name, place, target: { name: slot } }: FlagUse,
): void {
  if (name === undefined || plan.isIgnored(place.node)) return;
  if (plan.settings.features!.has(name)) plan.findings.push({ kind: 'feature', node, name, isLeft: true });
  const remedy =
    slot === undefined
      ? 'Import the flag under its own name.'
      : `Add ${JSON.stringify(subjectFor(plan, finder, (place.node as Call).callee).targetFor((steps) => formatPattern(steps, slot)))} to "import".`;
  const message = `This reads a flag through a module that has renamed it, and nothing in this file shows that, so the build does not fold it. ${remedy}`;
  plan.report({ node, rule: 'unmatched-call', severity: 'note', message });
}

/** Whether a constant, an enum or a table has a feature's name as its value, or as that of a member. */
function holdsName({ t, settings, references: { scan } }: Plan, value: Export): boolean {
  const definition =
    'binding' in value && value.binding.kind === 'enum'
      ? value.binding.id.parent!.node
      : definitionOfExport(scan, value);
  let isFound = false;
  if (definition)
    walk(t, frozenObject(scan, definition) ?? definition, (node) => {
      isFound ||= settings.features!.has(stringOf(node) ?? '');
      return /^(TSEnum|Object(Expression|Property))/.test(node.type) || isWrapper(node);
    });
  return isFound;
}

/**
 * Notes each export through which another file can reach a flag without spelling its function or its name: a renamed
 * flag or function, or a constant that holds a feature's name. The command goes on to read the files that spell it.
 */
export function noteAliases(plan: Plan, finder: FlagFinder): void {
  const { scan, surroundings } = plan.references;
  const { follower } = surroundings;
  if (!follower) return;
  const { flagTargets, features } = plan.settings;
  for (const [name, value] of exportsOf(scan, finder.origins).named) {
    const origin = finder.origins.ofExport(value);
    const last = origin?.path.at(-1);
    const isRenamed = last !== undefined && last !== name && name !== 'default';
    const leadsToTarget = ({ module, path: steps }: FlagTarget): boolean => {
      const isNamed = steps.includes(NAME)
        ? features!.has(last!)
        : last === keywordOf(steps) || last === 'default';
      const exported = { module: follower.filename, via: 'import', path: [name], aliases: [] } as const;
      return !!module && isNamed && !!follower.match(exported, { module, path: steps });
    };
    if (
      holdsName(plan, value) ||
      (isRenamed && (plan.source.aliases?.includes(last) || flagTargets.some(leadsToTarget)))
    )
      for (const word of name === 'default' ? wordsOfFile(follower.filename) : [name])
        plan.findings.push({ kind: 'alias', node: scan.program, name: word });
  }
}
