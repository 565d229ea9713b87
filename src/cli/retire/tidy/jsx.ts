// The rules for the attributes and children of JSX elements.
import type * as T from '@babel/types';
import { hasType } from '../../../ast/node-types';
import type { Place } from '../../../ast/place';
import {
  attributeName,
  calleeName,
  isBlankText,
  isCall,
  staticKey,
  staticString,
  unwrap,
} from '../../../ast/syntax';
import { evaluateLiteral } from '../../../ast/values';
import { findDefinition, findRead } from '../../../engine/analysis/bindings';
import { rendersSomething } from '../../../engine/references/flags/gates';
import { isExportOf, kindOf } from '../known';
import { spreadProperties } from './lists';
import { alwaysNote, needsNoEscape, type Tidying, type TidyRule } from './tidying';

type Parent = T.JSXElement | T.JSXFragment;

/** For each child that has become text or nothing, that text. */
const asText = new WeakMap<T.Node, string>();

/** What a run of JSX text renders as: white space at a line break goes, and the lines are joined by a space. */
const rendered = (text: string): string =>
  text
    .split(/[ \t]*(?:\r\n?|\n)[ \t]*/)
    .filter(Boolean)
    .join(' ');

/** Whether the text on both sides of a child renders as before, once `text` stands in its place. */
function blendsIn({ children }: Parent, child: T.Node, text: string): boolean {
  const index = children.indexOf(child as Parent);
  const textOf = (node: T.Node | undefined): string | undefined =>
    node?.type === 'JSXText' ? node.value : node && asText.get(node);
  let before = '';
  for (let at = index - 1; textOf(children[at]) !== undefined; at--) before = textOf(children[at]) + before;
  const after = textOf(children[index + 1]) ?? '';
  // `A&` and `amp;` would join into an entity.
  return (
    !/&#?\w*$/.test(before) && rendered(before) + text + rendered(after) === rendered(before + text + after)
  );
}

/** `{unread && false}` renders a count of 0, so each operand that may be the result must be a boolean. A call such as `isPaid()` is taken for one, and named. */
function mayShowValue(tidying: Tidying, expression: T.Node, depth = 0): boolean {
  const { references } = tidying.facts;
  const node = unwrap(expression);
  const binding = findRead(references.scan, node)?.binding;
  const value = binding && findDefinition(binding);
  if (node.type === 'LogicalExpression')
    return [node.left, node.right].some((part) => mayShowValue(tidying, part, depth));
  if (value && depth < 8) return mayShowValue(tidying, value, depth + 1);
  if (isCall(node) && /^(is|has|can)[A-Z]/.test(calleeName(node))) {
    tidying.note(
      node,
      'A child that rendered the falsy result of this call is gone. That matters if it may give 0.',
    );
    return false;
  }
  return (
    !hasType(node, 'NullLiteral', 'JSXElement', 'JSXFragment') && kindOf(references, node, true) !== 'boolean'
  );
}

function rendersNothing(tidying: Tidying, node: T.Expression, isNew: boolean): boolean {
  const { facts } = tidying;
  if (node.type === 'LogicalExpression' || (node.type === 'Identifier' && isNew && !facts.operand(node)))
    return (
      facts.of(node)?.truthy === false && facts.effects(node).length === 0 && !mayShowValue(tidying, node)
    );
  const known = isNew ? facts.operand(node) : undefined;
  return (
    !!known &&
    (known.value === '' || !/string|number/.test(typeof known.value)) &&
    facts.effects(node).length === 0
  );
}

export const isFragment = ({ facts }: Tidying, node: Parent): boolean =>
  node.type === 'JSXFragment' || isExportOf(facts.references, node.openingElement.name, 'fragment');

const isHostElement = ({ name }: T.JSXOpeningElement): boolean =>
  name.type === 'JSXIdentifier' && /^[a-z]/.test(name.name);

/** A component may count, clone or require its children. An HTML element or a fragment only renders them. */
const isPlain = (tidying: Tidying, parent: Parent): boolean =>
  (parent.type === 'JSXElement' && isHostElement(parent.openingElement)) || isFragment(tidying, parent);

/** A fragment's children, where they render the same in its place. */
function childrenOf(fragment: T.JSXFragment, parent: Parent, child: T.Node): T.Node[] | undefined {
  const children = fragment.children.filter((inner) => !isBlankText(inner));
  const [first, last] = [children[0], children.at(-1)].map((edge) =>
    edge?.type === 'JSXText' ? edge.value : undefined,
  );
  const hasText = first !== undefined || last !== undefined;
  // An element at either edge cuts the text around it off, as any visible character would.
  const edges = `${first ?? ''}.${last ?? ''}`;
  if (children.length === 0 || (hasText && (/^\s|[\s&]$|\n/.test(edges) || !blendsIn(parent, child, edges))))
    return undefined;
  if (last !== undefined) asText.set(child, last);
  return children;
}

export const unwrapChild: TidyRule = (tidying, { node: container, key, parent: place }, child) => {
  if (container.type !== 'JSXExpressionContainer' || key !== 'children') return undefined;
  const { t } = tidying;
  const parent = place?.node as Parent;
  const { expression } = container;
  const isNew = tidying.isNew(expression) || tidying.isNew(container);
  if (expression.type === 'JSXEmptyExpression') return undefined;
  if (rendersNothing(tidying, expression, isNew)) {
    if (!isPlain(tidying, parent)) {
      const isLast = parent.children.every(
        (other) => other === child || !rendersSomething(other) || asText.get(other) === '',
      );
      tidying.note(
        parent,
        isLast
          ? 'This component now has no content. "{null}" keeps the place of its children.'
          : 'This component has lost a child. That matters if it takes its children by position.',
      );
      if (isLast)
        return expression.type === 'NullLiteral' ? undefined : t.jsxExpressionContainer(t.nullLiteral());
    }
    if (!blendsIn(parent, child, ''))
      return expression.type === 'StringLiteral' ? undefined : t.jsxExpressionContainer(t.stringLiteral(''));
    asText.set(child, '');
    return [];
  }
  if (!isNew) return undefined;
  if (expression.type === 'JSXFragment')
    return (isPlain(tidying, parent) && childrenOf(expression, parent, child)) || expression;
  if (expression.type === 'JSXElement') return expression;
  const text = staticString(expression) ?? '';
  if (
    !/^(?![\s/])[^{}<>&\\\p{C}\p{Zl}\p{Zp}\u00a0]+(?<!\s)$/u.test(text) ||
    !needsNoEscape(tidying, text) ||
    !blendsIn(parent, child, text)
  )
    return undefined;
  asText.set(child, text);
  return Object.assign(t.jsxText(text), { extra: { raw: text, rawValue: text } });
};

/** The text as an attribute's value, in the file's own quotes. JSX has entities there, and no escapes. */
function quoted(tidying: Tidying, node: T.Node): T.StringLiteral | undefined {
  const { t, code } = tidying;
  const text = staticString(node);
  const mark = /\s[\w-]+=(['"])/.exec(code)?.[1] ?? '"';
  if (
    text === undefined ||
    text.includes(mark) ||
    !needsNoEscape(tidying, text) ||
    /[&\\\p{Cc}\u2028\u2029]/u.test(text)
  )
    return undefined;
  return Object.assign(t.stringLiteral(text), { extra: { raw: mark + text + mark, rawValue: text } });
}

/** A gate reads its value after its attributes have had their turn, so they must stay as they are. */
const openingOf = ({ gates }: Tidying, { parent }: Place): T.JSXOpeningElement | undefined =>
  parent?.node.type === 'JSXOpeningElement' && !gates.has(parent.parent?.node ?? parent.node)
    ? parent.node
    : undefined;

export const shortenAttribute: TidyRule = (tidying, place) => {
  const { t, facts, isNew } = tidying;
  const [{ node }, opening] = [place, openingOf(tidying, place)];
  if (node.type !== 'JSXAttribute' || !opening || node.value?.type !== 'JSXExpressionContainer')
    return undefined;
  const { expression } = node.value;
  if (!isNew(expression)) return undefined;
  if (evaluateLiteral(expression)?.value === true) {
    if (!isHostElement(opening)) tidying.note(node.name, alwaysNote(true));
    return t.jsxAttribute(node.name);
  }
  // After a spread, `undefined` overrides what the spread gave.
  const isUnset =
    expression.type === 'Identifier' && expression.name === 'undefined' && facts.operand(expression);
  return isUnset && opening.attributes.every(({ type }) => type === 'JSXAttribute') ? [] : undefined;
};

export const quoteAttribute: TidyRule = (tidying, { node, key }) =>
  node.type === 'JSXExpressionContainer' && key === 'value' && tidying.isNew(node.expression)
    ? quoted(tidying, node.expression)
    : undefined;

export const inlineAttributes: TidyRule = (tidying, { node, parent }) => {
  if (node.type !== 'JSXSpreadAttribute' || parent?.node.type !== 'JSXOpeningElement') return undefined;
  const properties = spreadProperties(tidying, node.argument, parent.node.attributes.map(attributeName));
  const written = properties?.map((item) =>
    item.type === 'ObjectProperty' ? attributeOf(tidying, item) : undefined,
  );
  return written?.every((item) => item !== undefined) ? written : undefined;
};

export function attributeOf(tidying: Tidying, item: T.ObjectProperty): T.JSXAttribute | undefined {
  const { t } = tidying;
  if (!/^[a-z][\w-]*$/i.test(staticKey(item) ?? '')) return undefined;
  return t.jsxAttribute(
    t.jsxIdentifier(staticKey(item)!),
    quoted(tidying, item.value) ?? t.jsxExpressionContainer(item.value as T.Expression),
  );
}
