// fresh  ->  true,  a && true && b  ->  a && b,  `btn ${'wide'}`  ->  `btn wide`
import type * as T from '@babel/types';
import { isTested } from '../../prune/expressions';
import type { Site } from '../../tree/site';
import { isBoolean, stringOf, wrapped } from '../../tree/syntax';
import { isSpeltOut, type Tidying } from './index';

function decided({ t, facts }: Tidying, value: boolean): T.BooleanLiteral {
  const node = t.booleanLiteral(value);
  facts.decide(node);
  return node;
}

function tidyLogical(tidying: Tidying, site: Site<T.LogicalExpression>): T.Expression | undefined {
  const { operator, left, right } = site.node;
  if (operator === '??' || right.type !== 'BooleanLiteral' || !tidying.isNew(right)) return undefined;
  if (right.value === (operator === '||')) {
    const isSettled = (isBoolean(left) || isTested(site)) && tidying.facts.effects(left).length === 0;
    return isSettled ? decided(tidying, right.value) : undefined;
  }
  const { parent, key } = wrapped<Site>(site);
  const goesOn =
    key === 'left' && parent!.node.type === 'LogicalExpression' && parent!.node.operator === operator;
  return goesOn || isBoolean(left) ? left : undefined;
}

/** Text that means the same inside a template, next to anything. */
const PLAIN_TEXT = /^[^`\\${}\p{Cc}\u2028\u2029]*$/u;

function tidyTemplate(tidying: Tidying, node: T.TemplateLiteral): T.Expression | undefined {
  const { t, isNew, code } = tidying;
  // The parser has changed the line ends in a template of several lines.
  if (!node.expressions.some(isNew) || code.slice(node.start!, node.end!).includes('\n')) return undefined;
  const texts = [node.quasis[0]!.value.raw];
  const expressions = node.expressions.filter((expression, index) => {
    const text = isNew(expression) ? stringOf(expression) : undefined;
    const next = node.quasis[index + 1]!.value.raw;
    const joins =
      text !== undefined &&
      PLAIN_TEXT.test(text) &&
      isSpeltOut(tidying, text) &&
      !/(\$|\\0)$/.test(texts.at(-1)!);
    texts.push(joins ? `${texts.pop()}${text}${next}` : next);
    return !joins;
  });
  if (expressions.length === node.expressions.length) return undefined;
  return t.templateLiteral(
    texts.map((raw) => t.templateElement({ raw })),
    expressions,
  );
}

export function tidyExpression(tidying: Tidying, site: Site): T.Expression | undefined {
  const { node, key } = site;
  switch (node.type) {
    case 'Identifier': {
      const value = tidying.facts.of(node)?.known?.value;
      return typeof value === 'boolean' ? decided(tidying, value) : undefined;
    }
    case 'AwaitExpression':
      return node.argument.type === 'BooleanLiteral' && tidying.isNew(node.argument)
        ? node.argument
        : undefined;
    case 'LogicalExpression':
      return tidyLogical(tidying, site as Site<T.LogicalExpression>);
    case 'TemplateLiteral':
      return key === 'quasi' ? undefined : tidyTemplate(tidying, node);
    default:
      return undefined;
  }
}
