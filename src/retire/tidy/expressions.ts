// fresh  ->  true,  a && true && b  ->  a && b,  `btn ${'wide'}`  ->  `btn wide`
import type * as T from '@babel/types';
import { definitionOf, readOf } from '../../analysis/bindings';
import { destinationsOf } from '../../analysis/destinations';
import type { Site } from '../../tree/site';
import {
  calleeName,
  isBoolean,
  isCall,
  isFunctionValue,
  isMember,
  keyOf,
  memberOn,
  returnedBy,
  stringOf,
  unwrap,
  wrapped,
} from '../../tree/syntax';
import { isSpeltOut, type Tidying } from './tidying';

function decided({ t, facts }: Tidying, value: boolean): T.BooleanLiteral {
  const node = t.booleanLiteral(value);
  facts.decide(node);
  return node;
}

function givesBoolean(tidying: Tidying, expression: T.Node, depth = 0): boolean {
  const node = unwrap(expression);
  const inner = (part: T.Node | undefined): boolean =>
    !!part && depth < 8 && givesBoolean(tidying, part, depth + 1);
  if (node.type === 'LogicalExpression') return inner(node.left) && inner(node.right);
  if (node.type === 'CallExpression')
    return /^(Boolean|includes|some|every|startsWith|endsWith)$/.test(calleeName(node));
  const binding = readOf(tidying.facts.references.scan, node)?.binding;
  return isBoolean(node) || inner(binding && definitionOf(binding));
}

/** With `keepsFalsy`, a falsy value may be passed on as it is, as `a && b` does. */
function isOnlyTruthRead({ facts, gates }: Tidying, site: Site, keepsFalsy: boolean): boolean {
  // A variable with a declared type could not take a value of another type.
  const uses = destinationsOf(facts.references.scan, site, (step) =>
    step.kind === 'variable'
      ? !step.binding.id.node.typeAnnotation
      : step.kind === 'chosen' && (step.place.parent!.node as T.LogicalExpression).operator !== '??',
  );
  return uses.every(
    (use) =>
      use.kind === 'tested' ||
      (keepsFalsy && use.only === 'falsy') ||
      (use.kind === 'prop' && use.name !== undefined && gates.get(use.element)?.test === use.name),
  );
}

/** What a list's own methods make anew, or only read. */
const MAKES_LIST = /^(map|flatMap|filter|flat|slice|concat|split|toSorted|keys|values|entries)$/;
const READS_LIST =
  /^(map|flatMap|filter|flat|slice|concat|toSorted|forEach|reduce|some|every|find|includes|join|length)$/;

/** `items.filter(() => true)` gives a copy, which matters only where the code may change it. */
function tidyFilter(
  { t, editor, facts }: Tidying,
  site: Site<T.CallExpression | T.OptionalCallExpression>,
): T.Expression | undefined {
  const {
    callee,
    arguments: [test, ...others],
  } = site.node;
  if (
    !isMember(callee) ||
    keyOf(callee) !== 'filter' ||
    !test ||
    others.length > 0 ||
    !isFunctionValue(test) ||
    !editor.changed.has(test)
  )
    return undefined;
  const result = test.async || test.generator ? undefined : returnedBy(test);
  if (!result || !facts.of(result)?.truthy || facts.effects(result).length > 0) return undefined;
  const list = callee.object;
  const next = memberOn(site);
  const isFresh = list.type === 'ArrayExpression' || (isCall(list) && MAKES_LIST.test(calleeName(list)));
  if (site.node.type === 'OptionalCallExpression') return !next && isFresh ? list : undefined;
  return isFresh || READS_LIST.test((next && keyOf(next.node)) ?? '')
    ? list
    : t.arrayExpression([t.spreadElement(list)]);
}

function tidyLogical(tidying: Tidying, site: Site<T.LogicalExpression>): T.Expression | undefined {
  const { operator, left, right } = site.node;
  if (operator === '??' || right.type !== 'BooleanLiteral' || !tidying.isNew(right)) return undefined;
  if (right.value === (operator === '||')) {
    const isSettled =
      (givesBoolean(tidying, left) || isOnlyTruthRead(tidying, site, false)) &&
      tidying.facts.effects(left).length === 0;
    return isSettled ? decided(tidying, right.value) : undefined;
  }
  const { parent, key } = wrapped(site);
  const goesOn =
    key === 'left' && parent!.node.type === 'LogicalExpression' && parent!.node.operator === operator;
  return goesOn || givesBoolean(tidying, left) || isOnlyTruthRead(tidying, site, operator === '&&')
    ? left
    : undefined;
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
    case 'CallExpression':
    case 'OptionalCallExpression':
      return tidyFilter(tidying, site as Site<typeof node>);
    case 'TemplateLiteral':
      return key === 'quasi' ? undefined : tidyTemplate(tidying, node);
    default:
      return undefined;
  }
}
