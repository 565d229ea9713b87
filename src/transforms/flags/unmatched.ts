// For the command alone: notes what could be a flag that no target matches. It changes nothing.
import type { JSXElement, Node } from '@babel/types';
import path from 'node:path';
import type { Place } from '../../analysis/bindings';
import { receiverOf } from '../../analysis/receivers';
import { exportsOf } from '../../modules/exports';
import { isRelative, lastSegment } from '../../options/modules';
import { specifierFrom } from '../../options/paths';
import { CALL, formatPattern, formatSteps, keywordOf, NAME } from '../../options/patterns';
import { quote } from '../../options/quoting';
import type { Plan } from '../../plan';
import type { FlagFinder, FlagUse } from '../../references/flags';
import { endingsOf } from '../../references/flags/anywhere';
import { rendersSomething } from '../../references/flags/gates';
import { isOnlyTested, nonBooleanUseOf } from '../../references/flags/results';
import { exportPath } from '../../references/matchers';
import { walk } from '../../tree/site';
import {
  isCallee,
  isFunctionValue,
  isMember,
  isText,
  keyOf,
  stringOf,
  unwrap,
  wrapped,
  type Call,
} from '../../tree/syntax';
import { finderFor } from './index';

export function noteUnmatched(plan: Plan): void {
  const { source, settings, references, flagUses: built } = plan;
  if (!source.aliases || !settings.features || settings.flagTargets.length + settings.gates.length === 0)
    return;
  const finder = finderFor(plan, source.aliases);
  const uses = source.aliases.length > 0 ? finder.find() : built;
  const seen = new Set(built.map(({ place }) => place.node));
  for (const use of uses) if (!seen.has(use.place.node)) reportRenamed(plan, finder, use);
  const gates = finder.findGates(settings.gates);
  const matched = new Set([...uses, ...gates].map(({ place }) => place.node));
  for (const place of references.scan.calls) if (!matched.has(place.node)) noteCall(plan, finder, place);
  for (const place of references.scan.elements)
    if (!matched.has(place.node)) noteElement(plan, finder, place);
  noteTables(plan, finder);
  noteAliases(plan, finder);
}

function reportRenamed(plan: Plan, finder: FlagFinder, { node, name, place, target }: FlagUse): void {
  if (name === undefined || plan.isIgnored(place.node)) return;
  if (plan.settings.features!.has(name)) plan.findings.push({ kind: 'feature', node, name, isLeft: true });
  const remedy =
    target.argument === undefined
      ? 'Import the flag under its own name.'
      : `Add ${JSON.stringify(subjectFor(plan, finder, (place.node as Call).callee).targetFor((steps) => formatPattern(steps, target.argument!)))} to "import".`;
  const message = `This reads a flag through a module that has renamed it, and nothing in this file shows that, so the build does not fold it. ${remedy}`;
  plan.report({ node, rule: 'unmatched-call', severity: 'note', message });
}

/** A specifier as the config must spell it. */
export function moduleFromConfig({ source: { filename, settings } }: Plan, specifier: string): string {
  if (!isRelative(specifier) || !filename) return specifier;
  return specifierFrom(settings.written.folderOf('import'), path.resolve(path.dirname(filename), specifier));
}

interface Subject {
  /** The same in every file. */
  readonly name: string;
  /** The target that would match it, given the pattern for its path. */
  readonly targetFor: (pattern: (steps: readonly string[], inFull: boolean) => string) => object;
}

function subjectFor(plan: Plan, finder: FlagFinder, callee: Node): Subject {
  const origin = finder.origins.of(callee);
  if (origin?.module === undefined) {
    const steps = endingsOf(plan.references, callee, 2).find((ending) => ending[0] !== CALL) ?? [];
    const spelt =
      isMember(unwrap(callee)) && steps.length > 0 ? steps : (endingsOf(plan.references, callee, 1)[0] ?? []);
    return { name: spelt.join('.'), targetFor: (pattern) => ({ anywhere: pattern(spelt, true) }) };
  }
  const steps = exportPath(origin);
  const module = moduleFromConfig(plan, origin.module);
  const named = steps.map((step) => (step === 'default' ? lastSegment(module) : step));
  return {
    name: named.slice(-2).join('.'),
    targetFor: (pattern) => ({ module, name: pattern(steps, false) }),
  };
}

/** An imported constant is looked up only where it is spelt as one, as `Flag.Cart` and `CART` are. */
export function isSpeltAsConstant(argument: Node): boolean {
  const node = unwrap(argument);
  return isMember(node)
    ? isSpeltAsConstant(node.object)
    : node.type === 'Identifier' && /^[A-Z]/.test(node.name);
}

/** Notes the text that fills a slot, if it is text. `advise` is asked only where that is a feature's name. */
function noteText(
  plan: Plan,
  finder: FlagFinder,
  node: Node,
  slot: () => { slot: string; word: string; subject: string },
  advise: () => string,
): void {
  const text = finder.textOf(node, isSpeltAsConstant(node));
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

const BY_HAND = 'Test the flag itself here, or put "// flagfold-ignore-next-line" above.';
const wordOf = (name: string): string => name.split('.').findLast((step) => step !== CALL) ?? '';

/** A component, an element or a callback, which a boolean could not stand for. */
const isSide = (node: Node): boolean =>
  isFunctionValue(unwrap(node)) ||
  /^JSX|^ClassExpression/.test(unwrap(node).type) ||
  /^[A-Z][a-z]|^[A-Z]$/.test((unwrap(node) as { name?: string }).name ?? '');

function adviceForCall(plan: Plan, place: Place<Call>, subject: Subject, argument: number): string {
  const args = place.node.arguments;
  const sides = args.flatMap((node, index) => (index !== argument && isSide(node) ? index : []));
  if (sides.length === 2) {
    const roles = args.map((_, index) =>
      index === argument ? '*' : (['$on', '$off'][sides.indexOf(index)] ?? '_'),
    );
    const target = subject.targetFor((steps) => `${formatSteps(steps)}(${roles.join(', ')})`);
    return `If it gives the first of the two while the feature is on, and else the second, add ${JSON.stringify(target)} to "import".`;
  }
  const receiver = receiverOf(place);
  const isComponent = receiver?.type === 'Identifier' && /^[A-Z][a-z]/.test(receiver.name);
  const isHandedOn = /^(ExportDefaultDeclaration|Decorator)$/.test(wrapped<Place>(place).parent!.node.type);
  const member = nonBooleanUseOf(plan.references.scan, place);
  if (sides.length > 0 || isComponent || isHandedOn || isCallee(place)) return BY_HAND;
  const target = JSON.stringify(subject.targetFor((steps, inFull) => formatPattern(steps, argument, inFull)));
  return member === undefined && isOnlyTested(place)
    ? `Add ${target} to "import".`
    : `If it only gives the flag's value, add ${target} to "import".`;
}

function noteCall(plan: Plan, finder: FlagFinder, place: Place<Call>): void {
  const { node: call } = place;
  if (call.callee.type === 'Import' || plan.isIgnored(call) || finder.origins.ofLoad(call)) return;
  let subject: Subject | undefined;
  call.arguments.forEach((node, argument) => {
    const slot = (): { slot: string; word: string; subject: string } => {
      const { name } = (subject ??= subjectFor(plan, finder, call.callee));
      return { slot: `${name} ${argument}`, word: wordOf(name), subject: name };
    };
    noteText(plan, finder, node, slot, () => adviceForCall(plan, place, subject!, argument));
  });
}

function noteElement(plan: Plan, finder: FlagFinder, { node: element }: Place<JSXElement>): void {
  const { name: tag, attributes } = element.openingElement;
  if ((tag.type === 'JSXIdentifier' && /^[a-z]/.test(tag.name)) || plan.isIgnored(element)) return;
  const names = attributes.flatMap((item) =>
    item.type === 'JSXAttribute' && item.name.type === 'JSXIdentifier' ? item.name.name : [],
  );
  for (const item of attributes) {
    if (
      item.type !== 'JSXAttribute' ||
      item.name.type !== 'JSXIdentifier' ||
      !item.value ||
      item.name.name === 'key'
    )
      continue;
    const attribute = item.name.name;
    const subject = subjectFor(plan, finder, tag);
    const advise = (): string => {
      if (!element.children.some(rendersSomething)) return BY_HAND;
      const fallback = names.includes('fallback') ? ' fallback={$off}' : '';
      const target = subject.targetFor(
        (steps) => `<${formatSteps(steps)} ${attribute}={*} children={$on}${fallback} />`,
      );
      return `If it shows its children only while the feature is on, add ${JSON.stringify(target)} to "import".`;
    };
    const where = {
      slot: `<${subject.name} ${attribute}`,
      word: wordOf(subject.name),
      subject: `<${subject.name}>`,
    };
    noteText(
      plan,
      finder,
      item.value.type === 'JSXExpressionContainer' ? item.value.expression : item.value,
      () => where,
      advise,
    );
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
    for (const row of rows) {
      for (const item of row?.type === 'ObjectExpression' && row.properties.length > 1
        ? row.properties
        : []) {
        const key = item.type === 'ObjectProperty' ? keyOf(item) : undefined;
        if (
          key === undefined ||
          item.type !== 'ObjectProperty' ||
          plan.isIgnored(item) ||
          lettersOf(key) === lettersOf(stringOf(item.value))
        )
          continue;
        noteText(
          plan,
          finder,
          item.value,
          () => ({ slot: `{${key}`, word: key, subject: `The key ${quote(key)} of a table` }),
          () => advice,
        );
      }
    }
  });
}

/** Notes each export that is a flag or its function under a name of its own. */
function noteAliases(plan: Plan, finder: FlagFinder): void {
  const { scan, surroundings } = plan.references;
  const { follower } = surroundings;
  if (!follower) return;
  const { flagTargets, features } = plan.settings;
  for (const [name, value] of exportsOf(scan, finder.origins).named) {
    const origin = finder.origins.ofExport(value);
    const last = origin?.path.at(-1);
    if (!origin || last === undefined || last === name || name === 'default') continue;
    const isRenamed = flagTargets.some(({ module, path: steps }) => {
      const isNamed = steps.includes(NAME)
        ? features!.has(last)
        : last === keywordOf(steps) || last === 'default';
      const exported = { module: follower.filename, via: 'import', path: [name], aliases: [] } as const;
      return (
        module &&
        (isNamed || plan.source.aliases?.includes(last)) &&
        follower.match(exported, { module, path: steps }) !== undefined
      );
    });
    if (isRenamed) plan.findings.push({ kind: 'alias', node: scan.program, name });
  }
}
