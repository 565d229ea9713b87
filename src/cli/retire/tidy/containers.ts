// The rules for objects, opening tags and fragments.
import type * as T from '@babel/types';
import { isBlankText, isNamed, itemName, staticKey } from '../../../ast/syntax';
import { isPure } from '../../../engine/analysis/effects';
import { attributeOf, isFragment } from './jsx';
import type { Tidying, TidyRule } from './tidying';

/** tsc refuses a key that a spread always overwrites. The new value takes the old one's place, as it does at run time. */
function withoutOverwritten<Item extends T.Node>(
  tidying: Tidying,
  items: readonly Item[],
  convert: (property: T.ObjectProperty) => Item | undefined,
): Item[] | undefined {
  const { editor, facts, isNew } = tidying;
  const isPureItem = (item: T.Node): boolean =>
    isPure(facts.references, item.type === 'ObjectProperty' ? item.value : item);
  const result: Item[] = [];
  let isChanged = false;
  for (const [position, item] of items.entries()) {
    const object =
      item.type === 'SpreadElement' || item.type === 'JSXSpreadAttribute' ? item.argument : undefined;
    const properties = object?.type === 'ObjectExpression' && isNew(object) ? object.properties : [];
    const parts = properties.map((each) =>
      each.type === 'ObjectProperty' && ![undefined, '__proto__'].includes(staticKey(each))
        ? convert(each)
        : undefined,
    );
    const indexOf = (part: Item): number => result.findIndex((other) => itemName(other) === itemName(part));
    const fits = (part: Item | undefined): part is Item =>
      !!part &&
      !items.slice(position + 1).some((later) => itemName(later) === itemName(part)) &&
      (indexOf(part) < 0 ||
        (isPureItem(result[indexOf(part)]!) &&
          (isPureItem(part) || result.slice(indexOf(part)).every(isPureItem))));
    if (parts.length === 0 || !parts.every(fits)) {
      if (parts.some((part) => part && indexOf(part) >= 0))
        tidying.note(object!, 'This spread now always overwrites a key before it.');
      result.push(item);
      continue;
    }
    isChanged = true;
    for (const part of parts) {
      const index = indexOf(part);
      const isInPlace = index >= 0 && result.slice(index).every((other) => itemName(other) !== undefined);
      const old = isInPlace ? result[index]! : item;
      editor.predecessors.set(part, editor.lineageOf(old));
      if (index >= 0) result.splice(index, 1, ...(isInPlace ? [part] : []));
      if (!isInPlace) result.push(part);
    }
  }
  return isChanged ? result : undefined;
}

export const writeShorthand: TidyRule = ({ t, facts, isNew }, { node }) => {
  if (node.type !== 'ObjectProperty') return undefined;
  const { key, value, computed } = node;
  if (computed || key.type !== 'Identifier' || key.name === '__proto__') return undefined;
  // A new identifier would lose what is known of the old one.
  if (!isNew(value) || !isNamed(value, key.name) || facts.noted(value)) return undefined;
  return t.objectProperty(t.identifier(key.name), t.identifier(key.name), false, true);
};

export const mergeOverwritten: TidyRule = (tidying, { node }) => {
  const { editor } = tidying;
  if (!editor.changed.has(node)) return undefined;
  if (node.type === 'ObjectExpression') {
    const properties = withoutOverwritten(tidying, node.properties, (item) => item);
    return properties && editor.revise(node, { properties });
  }
  if (node.type !== 'JSXOpeningElement') return undefined;
  const attributes = withoutOverwritten(tidying, node.attributes, (item) => attributeOf(tidying, item));
  return attributes && editor.revise(node, { attributes });
};

export const dropFragment: TidyRule = (tidying, { node }) => {
  const { editor } = tidying;
  if (node.type !== 'JSXFragment' && node.type !== 'JSXElement') return undefined;
  if (!editor.changed.has(node) || !isFragment(tidying, node)) return undefined;
  if (node.type === 'JSXElement' && node.openingElement.attributes.length > 0) return undefined;
  const before = editor.originalOf(node);
  const [only, ...others] = node.children.filter((child) => !isBlankText(child));
  const wasNeeded = before.children.filter((child) => !isBlankText(child)).some((child) => child !== only);
  if (others.length > 0 || !wasNeeded) return undefined;
  if (only?.type === 'JSXElement' || only?.type === 'JSXFragment') return only;
  // Text or an expression in its place would have another type.
  tidying.note(node, `This fragment now has ${only ? 'one child' : 'no children'}.`);
  return undefined;
};
