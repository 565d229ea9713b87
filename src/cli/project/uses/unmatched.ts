// The features' names that no target matches. Each is a use that is left, and some are sure enough for a warning.
import type { JSXElement, Node } from '@babel/types';
import type { Place } from '../../../ast/place';
import { attributeName, type Call } from '../../../ast/syntax';
import { Plan } from '../../../engine/plan';
import { FlagFinder } from '../../../engine/references/flags';
import { rendersSomething } from '../../../engine/references/flags/gates';
import { chainEndings } from '../../../engine/references/matchers';
import { CALL, formatSteps, lastName } from '../../../options/patterns';
import { quote } from '../../../util/quoting';
import { adviceForCall, BY_HAND, subjectFor, type Subject } from './advice';
import { decidesBranch, findSites, type Site } from './sites';
import type { FileUses, UseInFile } from './types';
import { FLAG_WORD, mayDifferFromFlag } from './wrappers';

export const SAYS_FLAG = /flag|feature/i;

function adviceForElement(plan: Plan, finder: FlagFinder, { place, slot }: Site, subject: Subject): string {
  const {
    openingElement: { name: tag, attributes },
    children,
  } = place.node as JSXElement;
  if (!children.some(rendersSomething) || mayDifferFromFlag(plan, finder.origins.of(tag), subject.name, true))
    return BY_HAND;
  const fallback = attributes.map(attributeName).includes('fallback') ? ' fallback={$off}' : '';
  const target = subject.targetFor(
    (steps) => `<${formatSteps(steps)} ${slot}={*} children={$on}${fallback} />`,
  );
  return `If it shows its children only while the feature is on, add ${JSON.stringify(target)} to "import".`;
}

function adviceForSite(plan: Plan, finder: FlagFinder, site: Site, subject: Subject): string {
  const { kind, place, slot, within, name } = site;
  if (kind === 'row')
    return 'Pick the entry with the flag itself, as in "...(flag ? [entry] : [])", or put "// flagfold-ignore-next-line" above.';
  if (within || place.node.type === 'NewExpression') return BY_HAND;
  return kind === 'attribute'
    ? adviceForElement(plan, finder, site, subject)
    : adviceForCall(plan, place as Place<Call>, subject, Number(slot), name!);
}

/** `props.flags.cart`. A member of any other object is too common to be taken for a flag. */
function asMemberUse({ references: { scan } }: Plan, { name, node, place }: Site): UseInFile | undefined {
  const endings = chainEndings(scan, node, 3)
    .concat(chainEndings(scan, node, 2))
    .filter((steps) => steps.at(-1) === name);
  const owner = endings
    .map((steps) => steps.slice(steps.at(-2) === CALL ? 0 : -2, -1))
    .find((steps) => FLAG_WORD.test(lastName(steps) ?? ''));
  if (!owner) return undefined;
  const target = JSON.stringify({ anywhere: `${formatSteps(owner)}.*` });
  return {
    kind: 'unmatched',
    name,
    node,
    reason: `This looks like a read of the feature ${quote(name!)}, but no target matches it, so it is not folded. If that object holds the flags' values, add ${target} to "import". Otherwise put "// flagfold-ignore-next-line" above.`,
    rule: decidesBranch(scan, place) ? 'unmatched-call' : undefined,
  };
}

/** `matched` has the nodes of the uses that a target matches. */
export function findUnmatched(
  plan: Plan,
  finder: FlagFinder,
  matched: ReadonlySet<Node>,
): Omit<FileUses, 'aliases'> {
  const uses: UseInFile[] = [];
  const ordinarySlots: string[] = [];
  // A name is listed once, though `add([{ flag: 'cart', … }])` has it in a row and in an argument.
  const sites = findSites(plan, finder);
  const inRows = new Set(sites.flatMap(({ kind, node }) => (kind === 'row' ? node : [])));
  const names = new Set(sites.flatMap(({ kind, node }) => (kind === 'member' ? [] : node)));
  for (const site of sites) {
    const { kind, name, node, place, slot, within } = site;
    const isFeature = plan.settings.features!.has(name ?? '');
    const isDismissed = plan.isIgnored(node) || (kind !== 'row' && plan.isIgnored(place.node));
    if (matched.has(place.node) || matched.has(node) || isDismissed || (kind !== 'row' && inRows.has(node)))
      continue;
    if (kind === 'member') {
      const use = isFeature && !names.has(node) && asMemberUse(plan, site);
      if (use) uses.push(use);
      continue;
    }
    const subject = subjectFor(plan, finder, site.subject);
    const word = kind === 'row' ? String(slot) : (lastName(subject.name.split('.')) ?? '');
    const id = `${kind} ${kind === 'row' ? '' : subject.name} ${slot} ${within ?? ''}`;
    if (!isFeature) {
      ordinarySlots.push(id);
      continue;
    }
    const taker = {
      argument: subject.name || 'This function',
      attribute: `<${subject.name}>`,
      row: `The key ${quote(word)} of a table`,
    }[kind];
    const isSure =
      SAYS_FLAG.test(`${word} ${slot}`) ||
      (kind === 'argument' && decidesBranch(plan.references.scan, place));
    uses.push({
      kind: 'unmatched',
      name,
      node,
      reason: `${taker} is passed the feature ${quote(name!)}, but no target matches it, so it is not folded. ${adviceForSite(plan, finder, site, subject)}`,
      rule: isSure ? 'unmatched-call' : undefined,
      slot: word === '' || within === 'object' ? undefined : { id, word },
    });
  }
  return { uses, ordinarySlots };
}
