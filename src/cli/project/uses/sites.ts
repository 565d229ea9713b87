// Every place where code hands a name to other code, or reads a member by name. Any of them may be a read of a flag.
import type * as T from '@babel/types';
import { placesIn, type Place } from '../../../ast/place';
import {
  attributeName,
  isCall,
  isCallee,
  isMember,
  isText,
  staticKey,
  staticString,
  unwrap,
} from '../../../ast/syntax';
import { findDefinition, findInitialiser, findRead, type Scan } from '../../../engine/analysis/bindings';
import { elementKey, evaluateConstant } from '../../../engine/analysis/constants';
import { findDestinations } from '../../../engine/analysis/destinations';
import { Plan } from '../../../engine/plan';
import { definitionBehind } from '../../../engine/references/definitions';
import { FlagFinder } from '../../../engine/references/flags';
import { showsWord } from '../../../engine/references/follower';
import type { Slot } from '../../../options/patterns';

export interface Site {
  /** A `row` is a key in a table's row, as in `[{ path: '/cart', flag: 'cart' }]`. */
  readonly kind: 'argument' | 'attribute' | 'row' | 'member';
  /** Undefined for text that is not known at build time. */
  readonly name: string | undefined;
  /** Where the name is written. */
  readonly node: T.Node;
  /** The call, the element or the row that takes the name, or the read of the member. */
  readonly place: Place;
  /** The callee or the tag, or else the node at `place`. */
  readonly subject: T.Node;
  readonly slot: Slot;
  /** What holds the name, if it does not fill the slot by itself. */
  readonly within?: 'list' | 'object';
}

type Name = Pick<Site, 'name' | 'node' | 'within'>;

/** An imported constant is looked up only where it looks like one, as `Flag.Cart` and `CART` are. */
function looksLikeConstant(argument: T.Node): boolean {
  const node = unwrap(argument);
  return isMember(node)
    ? looksLikeConstant(node.object)
    : node.type === 'Identifier' && /^[A-Z]/.test(node.name);
}

/** `flag || 'Untitled'` gives a default, and is no branch. */
export const decidesBranch = (scan: Scan, place: Place): boolean =>
  findDestinations(scan, place).some(
    ({
      kind,
      place: {
        parent: { node },
      },
    }) =>
      kind === 'tested' &&
      !(node.type === 'LogicalExpression' && node.operator === '||' && isText(node.right)),
  );

function namesInValue(plan: Plan, finder: FlagFinder, value: T.Node, within?: Site['within']): Name[] {
  const { references } = plan;
  const node = unwrap(value.type === 'JSXExpressionContainer' ? value.expression : value);
  const inParts = (parts: readonly (T.Node | null)[], inner = within): Name[] =>
    parts.flatMap((part) => (part ? namesInValue(plan, finder, part, inner) : []));
  switch (node.type) {
    case 'ArrayExpression':
      return inParts(node.elements, within ?? 'list');
    case 'ObjectExpression':
      return inParts(
        node.properties.map((item) => (item.type === 'ObjectProperty' ? item.value : null)),
        'object',
      );
    case 'SpreadElement':
      return inParts([node.argument]);
    case 'ConditionalExpression':
      return inParts([node.consequent, node.alternate]);
  }
  const origin = finder.origins.of(node);
  const follows = looksLikeConstant(node) || (!!origin && showsWord(origin, finder.aliases));
  const name = finder.textOf(node, follows);
  if (name !== undefined || isText(node)) return [{ name, node, within }];
  // A list that is a constant, here or in another file.
  const binding = findRead(references.scan, node)?.binding;
  const imported = follows && origin?.module !== undefined ? definitionBehind(references, origin) : undefined;
  const { node: definition, scan } = imported ?? {
    node: binding && findDefinition(binding),
    scan: references.scan,
  };
  const list = definition && unwrap(definition);
  return (list?.type === 'ArrayExpression' ? list.elements : []).flatMap((item, index) => {
    const own = item && evaluateConstant(scan, item, [], () => undefined)?.value;
    const text = own ?? finder.textOf(node, true, [elementKey(index)]);
    return typeof text === 'string' ? { name: text, node, within: within ?? 'list' } : [];
  });
}

const withoutPunctuation = (text: string | undefined): string | undefined =>
  text?.replace(/[^a-z\d]/gi, '').toLowerCase();

export function findSites(plan: Plan, finder: FlagFinder): Site[] {
  const { scan } = plan.references;
  const sites: Site[] = [];
  const add = (
    kind: Site['kind'],
    place: Place,
    subject: T.Node,
    slot: Slot,
    names: readonly Name[],
  ): void => {
    for (const name of names) sites.push({ kind, place, subject, slot, ...name });
  };
  for (const place of placesIn(plan.t, scan.program)) {
    const { node, key, parent } = place;
    if (isCall(node) || node.type === 'NewExpression') {
      if (node.callee.type === 'Import' || (isCall(node) && finder.origins.ofLoad(node))) continue;
      for (const [index, argument] of node.arguments.entries())
        add('argument', place, node.callee, index, namesInValue(plan, finder, argument));
    } else if (node.type === 'JSXElement') {
      const { name: tag, attributes } = node.openingElement;
      // An HTML element reads no flag.
      for (const item of tag.type === 'JSXIdentifier' && /^[a-z][^-]*$/.test(tag.name) ? [] : attributes) {
        const slot = attributeName(item) ?? 'key';
        if (item.type === 'JSXAttribute' && item.value && slot !== 'key')
          add('attribute', place, tag, slot, namesInValue(plan, finder, item.value));
      }
    } else if (
      node.type === 'ObjectExpression' &&
      node.properties.length > 1 &&
      (key === 'elements' || parent?.node.type === 'ObjectProperty')
    ) {
      for (const item of node.properties) {
        const slot = item.type === 'ObjectProperty' ? staticKey(item) : undefined;
        const value = (item as T.ObjectProperty).value;
        // `{ Cart: 'cart' }` is a table of names, and an object in a row is a row itself.
        if (
          slot !== undefined &&
          value.type !== 'ObjectExpression' &&
          withoutPunctuation(slot) !== withoutPunctuation(staticString(value))
        )
          add(
            'row',
            place,
            node,
            slot,
            namesInValue(plan, finder, value).filter(({ within }) => within !== 'object'),
          );
      }
    } else if (isMember(node) && staticKey(node) !== undefined && !isCallee(place))
      add('member', place, node, '', [{ name: staticKey(node), node }]);
  }
  for (const binding of scan.bindings) {
    const name = findInitialiser(binding, true)?.keys.at(-1);
    for (const { role, place } of name === undefined ? [] : binding.references)
      if (role === 'read') add('member', place, place.node, '', [{ name, node: place.node }]);
  }
  return sites;
}
