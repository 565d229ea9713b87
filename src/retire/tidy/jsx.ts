// {<A />}  ->  <A />,  {false}  ->  nothing,  className={'x'}  ->  className="x"
import type * as T from '@babel/types';
import { definitionOf, readOf } from '../../analysis/bindings';
import { rendersSomething } from '../../references/flags/gates';
import type { Replacement } from '../../tree/editor';
import { walk } from '../../tree/place';
import type { Site } from '../../tree/site';
import { attributeNameOf, isBlankText, keyOf, stringOf } from '../../tree/syntax';
import { literalOf } from '../../tree/values';
import { spreadProperties } from './lists';
import { isSpeltOut, type Tidying } from './tidying';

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
  return rendered(before) + text + rendered(after) === rendered(before + text + after);
}

/** In `{items.length && false}`, a count of 0 is rendered. */
function mayShowZero(tidying: Tidying, node: T.Node, depth = 0): boolean {
  let found = false;
  walk(tidying.t, node, (inner) => {
    found ||= inner.type === 'Identifier' && /(length|size|count|total)$/i.test(inner.name);
    const binding = depth < 8 ? readOf(tidying.facts.references.scan, inner)?.binding : undefined;
    const value = binding && definitionOf(binding);
    found ||= value?.type === 'LogicalExpression' && mayShowZero(tidying, value, depth + 1);
    return inner.type !== 'BinaryExpression' && inner.type !== 'UnaryExpression';
  });
  return found;
}

function rendersNothing(tidying: Tidying, node: T.Expression, isNew: boolean): boolean {
  const { facts } = tidying;
  if (node.type === 'LogicalExpression' || (node.type === 'Identifier' && isNew && !facts.operand(node)))
    return (
      facts.of(node)?.truthy === false && facts.effects(node).length === 0 && !mayShowZero(tidying, node)
    );
  const known = isNew ? facts.operand(node) : undefined;
  return (
    !!known &&
    (known.value === '' || !/string|number/.test(typeof known.value)) &&
    facts.effects(node).length === 0
  );
}

export function isFragment(node: Parent): boolean {
  const tag = node.type === 'JSXElement' ? node.openingElement.name : undefined;
  return !tag || (tag.type === 'JSXMemberExpression' ? tag.property : tag).name === 'Fragment';
}

/** A component may count, clone or require its children. An HTML element or a fragment only renders them. */
function isPlain(parent: Parent): boolean {
  const tag = parent.type === 'JSXElement' ? parent.openingElement.name : undefined;
  return isFragment(parent) || (tag!.type === 'JSXIdentifier' && /^[a-z]/.test(tag!.name));
}

function takesChildren(parent: Parent, fragment: T.JSXFragment): boolean {
  const edges = fragment.children.filter((child) => !isBlankText(child));
  return (
    isPlain(parent) && edges.length > 0 && [edges[0]!, edges.at(-1)!].every(({ type }) => type !== 'JSXText')
  );
}

function tidyChild(
  tidying: Tidying,
  parent: Parent,
  container: T.JSXExpressionContainer,
  child: T.Node,
): Replacement | undefined {
  const { t } = tidying;
  const { expression } = container;
  const isNew = tidying.isNew(expression) || tidying.isNew(container);
  if (expression.type === 'JSXEmptyExpression') return undefined;
  if (rendersNothing(tidying, expression, isNew)) {
    if (!isPlain(parent)) {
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
  if (expression.type === 'JSXFragment' && takesChildren(parent, expression))
    return expression.children.filter((inner) => !isBlankText(inner));
  if (expression.type === 'JSXElement' || expression.type === 'JSXFragment') return expression;
  const text = stringOf(expression) ?? '';
  if (
    !/^[\p{L}\p{N}][\p{L}\p{N} ,.:;!?%-]*(?<! )$/u.test(text) ||
    !isSpeltOut(tidying, text) ||
    !blendsIn(parent, child, text)
  )
    return undefined;
  asText.set(child, text);
  return Object.assign(t.jsxText(text), { extra: { raw: text, rawValue: text } });
}

/** The text as an attribute's value, in the file's own quotes. JSX has entities there, and no escapes. */
function quoted(tidying: Tidying, node: T.Node): T.StringLiteral | undefined {
  const { t, code } = tidying;
  const text = stringOf(node);
  const mark = /\s[\w-]+=(['"])/.exec(code)?.[1] ?? '"';
  if (
    text === undefined ||
    text.includes(mark) ||
    !isSpeltOut(tidying, text) ||
    /[&\\\p{Cc}\u2028\u2029]/u.test(text)
  )
    return undefined;
  return Object.assign(t.stringLiteral(text), { extra: { raw: mark + text + mark, rawValue: text } });
}

function tidyAttribute(
  tidying: Tidying,
  { name, value }: T.JSXAttribute,
  { attributes }: T.JSXOpeningElement,
): Replacement | undefined {
  const { t, facts, isNew } = tidying;
  if (value?.type !== 'JSXExpressionContainer' || !isNew(value.expression)) return undefined;
  const { expression } = value;
  if (literalOf(expression)?.value === true) return t.jsxAttribute(name);
  // After a spread, `undefined` overrides what the spread gave.
  const isUnset =
    expression.type === 'Identifier' && expression.name === 'undefined' && facts.operand(expression);
  return isUnset && attributes.every(({ type }) => type === 'JSXAttribute') ? [] : undefined;
}

function tidySpread(
  tidying: Tidying,
  { argument }: T.JSXSpreadAttribute,
  { attributes }: T.JSXOpeningElement,
): Replacement | undefined {
  const properties = spreadProperties(tidying, argument, attributes.map(attributeNameOf));
  const written = properties?.map((item) =>
    item.type === 'ObjectProperty' ? attributeOf(tidying, item) : undefined,
  );
  return written?.every((item) => item !== undefined) ? written : undefined;
}

export function attributeOf(tidying: Tidying, item: T.ObjectProperty): T.JSXAttribute | undefined {
  const { t } = tidying;
  if (!/^[a-z][\w-]*$/i.test(keyOf(item) ?? '')) return undefined;
  return t.jsxAttribute(
    t.jsxIdentifier(keyOf(item)!),
    quoted(tidying, item.value) ?? t.jsxExpressionContainer(item.value as T.Expression),
  );
}

/** `old` is the node that stands in the tree, where `node` is about to replace it. */
export function tidyJsx(tidying: Tidying, { node, parent, key }: Site, old = node): Replacement | undefined {
  const outer = parent!.node;
  // A gate reads its value after its attributes have had their turn.
  if (node.type === 'JSXAttribute' && tidying.gates.has(parent!.parent!.node)) return undefined;
  if (node.type === 'JSXAttribute') return tidyAttribute(tidying, node, outer as T.JSXOpeningElement);
  if (node.type === 'JSXSpreadAttribute') return tidySpread(tidying, node, outer as T.JSXOpeningElement);
  if (node.type !== 'JSXExpressionContainer') return undefined;
  if (key === 'children') return tidyChild(tidying, outer as Parent, node, old);
  return tidying.isNew(node.expression) ? quoted(tidying, node.expression) : undefined;
}
