// For the command alone: notes what could be a flag that no target matches. It changes nothing.
import type { JSXElement, Node } from '@babel/types';
import { hasType } from '../../../ast/node-types';
import { walk, type Place } from '../../../ast/place';
import {
  attributeName,
  isMember,
  isText,
  isWrapper,
  staticKey,
  staticString,
  unwrap,
  type Call,
} from '../../../ast/syntax';
import { frozenObject } from '../../../engine/analysis/constants';
import type { Export } from '../../../engine/analysis/origins';
import { definitionOfExport, readExports } from '../../../engine/modules/exports';
import type { Plan } from '../../../engine/plan';
import type { Finding } from '../../../engine/plan/findings';
import type { FlagFinder, FlagUse } from '../../../engine/references/flags';
import { rendersSomething } from '../../../engine/references/flags/gates';
import { showsWord } from '../../../engine/references/follower';
import { CALL, formatPattern, formatSteps, lastName, NAME } from '../../../options/patterns';
import type { FlagPattern } from '../../../options/selectors';
import { createFlagFinder } from '../../../transforms/flags';
import { quote } from '../../../util/quoting';
import { wordsOfFile } from '../../../util/specifiers';
import { adviceForCall, BY_HAND, subjectFor, type Subject } from './advice';
import { mayDifferFromFlag } from './wrappers';

export function noteUnmatched(plan: Plan, aliases: readonly string[]): void {
  const { settings, references, flagUses: built } = plan;
  if (!settings.features || settings.flagTargets.length === 0) return;
  const finder = createFlagFinder(plan, aliases);
  const uses = aliases.length > 0 ? finder.findUses() : built;
  const seen = new Set(built.map(({ place }) => place.node));
  for (const use of uses) if (!seen.has(use.place.node)) reportRenamed(plan, finder, use);
  const gates = finder.findGates();
  const matched = new Set([...uses, ...gates].map(({ place }) => place.node));
  for (const place of references.scan.calls) if (!matched.has(place.node)) noteCall(plan, finder, place);
  for (const place of references.scan.elements)
    if (!matched.has(place.node)) noteElement(plan, finder, place);
  noteTables(plan, finder);
  noteAliases(plan, finder);
}

/** An imported constant is looked up only where it looks like one, as `Flag.Cart` and `CART` are. */
export function looksLikeConstant(argument: Node): boolean {
  const node = unwrap(argument);
  return isMember(node)
    ? looksLikeConstant(node.object)
    : node.type === 'Identifier' && /^[A-Z]/.test(node.name);
}

type TextSlot = Pick<Extract<Finding, { kind: 'call' }>, 'slot' | 'word' | 'subject'>;

/** Notes the text that fills a slot, if it is text. `advise` is asked only where that is a feature's name. */
function noteText(
  plan: Plan,
  finder: FlagFinder,
  node: Node,
  slot: () => TextSlot,
  advise: () => string,
): void {
  const origin = finder.origins.of(node);
  const isAliased = !!origin && showsWord(origin, finder.aliases);
  const text = finder.textOf(node, isAliased || looksLikeConstant(node));
  if (text === undefined && !isText(node)) return;
  const feature = text !== undefined && plan.settings.features?.has(text) ? text : undefined;
  const where = slot();
  if (where.word !== '')
    plan.findings.push({
      kind: 'call',
      node,
      ...where,
      feature,
      advice: feature === undefined ? '' : advise(),
    });
}

const wordOf = (name: string): string => name.split('.').findLast((step) => step !== CALL) ?? '';

function noteCall(plan: Plan, finder: FlagFinder, place: Place<Call>): void {
  const { node: call } = place;
  if (call.callee.type === 'Import' || plan.isIgnored(call) || finder.origins.ofLoad(call)) return;
  let subject: Subject | undefined;
  call.arguments.forEach((node, argument) => {
    const slot = (): TextSlot => {
      const { name } = (subject ??= subjectFor(plan, finder, call.callee));
      return { slot: `${name} ${argument}`, word: wordOf(name), subject: name };
    };
    noteText(plan, finder, node, slot, () => adviceForCall(plan, place, subject!, argument));
  });
}

function noteElement(plan: Plan, finder: FlagFinder, { node: element }: Place<JSXElement>): void {
  const { name: tag, attributes } = element.openingElement;
  if ((tag.type === 'JSXIdentifier' && /^[a-z]/.test(tag.name)) || plan.isIgnored(element)) return;
  const subject = subjectFor(plan, finder, tag);
  for (const item of attributes) {
    const attribute = attributeName(item);
    const value = item.type === 'JSXAttribute' ? item.value : undefined;
    if (!value || attribute === undefined || attribute === 'key') continue;
    const advise = (): string => {
      if (
        !element.children.some(rendersSomething) ||
        mayDifferFromFlag(plan, finder.origins.of(tag), subject.name, true)
      )
        return BY_HAND;
      const fallback = attributes.map(attributeName).includes('fallback') ? ' fallback={$off}' : '';
      const target = subject.targetFor(
        (steps) => `<${formatSteps(steps)} ${attribute}={*} children={$on}${fallback} />`,
      );
      return `If it shows its children only while the feature is on, add ${JSON.stringify(target)} to "import".`;
    };
    const slot = (): TextSlot => ({
      slot: `<${subject.name} ${attribute}`,
      word: wordOf(subject.name),
      subject: `<${subject.name}>`,
    });
    noteText(plan, finder, value.type === 'JSXExpressionContainer' ? value.expression : value, slot, advise);
  }
}

/** `[{ path: '/cart', flag: 'cart' }]`. A table of names, such as `{ Cart: 'cart' }`, has no rows. */
function noteTables(plan: Plan, finder: FlagFinder): void {
  const lettersOf = (text: string | undefined): string | undefined =>
    text?.replace(/[^a-z\d]/gi, '').toLowerCase();
  const advice =
    'Pick the entry with the flag itself, as in "...(flag ? [entry] : [])", or put "// flagfold-ignore-next-line" above.';
  walk(plan.t, plan.references.scan.program, (table) => {
    const rows =
      table.type === 'ArrayExpression'
        ? table.elements
        : table.type === 'ObjectProperty'
          ? [table.value]
          : [];
    const items = rows.flatMap((row) =>
      row?.type === 'ObjectExpression' && row.properties.length > 1 ? row.properties : [],
    );
    for (const item of items) {
      if (item.type !== 'ObjectProperty' || plan.isIgnored(item)) continue;
      const key = staticKey(item);
      if (key === undefined || lettersOf(key) === lettersOf(staticString(item.value))) continue;
      const slot = (): TextSlot => ({
        slot: `{${key}`,
        word: key,
        subject: `The key ${quote(key)} of a table`,
      });
      noteText(plan, finder, item.value, slot, () => advice);
    }
  });
}

// A flag or its function that a module passes on under another name.

function reportRenamed(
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
      ? value.binding.id.parent.node
      : definitionOfExport(scan, value);
  let isFound = false;
  if (definition)
    walk(t, frozenObject(scan, definition) ?? definition, (node) => {
      isFound ||= settings.features!.has(staticString(node) ?? '');
      return (
        hasType(
          node,
          'TSEnumDeclaration',
          'TSEnumBody',
          'TSEnumMember',
          'ObjectExpression',
          'ObjectProperty',
        ) || isWrapper(node)
      );
    });
  return isFound;
}

/**
 * Notes each export through which another file can reach a flag without containing its function or its name: a renamed
 * flag or function, or a constant that contains a feature's name. The command goes on to read the files that contain that name.
 */
function noteAliases(plan: Plan, finder: FlagFinder): void {
  const { scan, surroundings } = plan.references;
  const { follower } = surroundings;
  if (!follower) return;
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
      holdsName(plan, value) ||
      (isRenamed && (finder.aliases.includes(last) || flagTargets.some(leadsToTarget)))
    )
      for (const word of name === 'default' ? wordsOfFile(follower.filename) : [name])
        plan.findings.push({ kind: 'alias', node: scan.program, name: word });
  }
}
