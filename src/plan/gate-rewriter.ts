// What takes a decided gate's place. The flags transform and `prune` both use it.
import type * as T from '@babel/types';
import { definitionOf, readOf, type Scan } from '../analysis/bindings';
import { effectsOf } from '../analysis/effects';
import type { Slot } from '../options/patterns';
import { quote } from '../options/quoting';
import { References } from '../references';
import { isFactoryCall, readGateUse, type GateUse } from '../references/flags/gates';
import type { Replacement } from '../tree/editor';
import type { Site, Types } from '../tree/site';
import { attributeNameOf, calleeName, isCall, resultOf } from '../tree/syntax';
import { literal, property, sequence } from '../tree/values';

const GIVES_NO_FUNCTION = /^(map|flatMap|filter|join|t|translate|formatMessage)$/;

function mayBeFunction(scan: Scan, expression: T.Node, depth = 0): boolean {
  const node = resultOf(expression);
  const may = (part: T.Node): boolean => depth > 8 || mayBeFunction(scan, part, depth + 1);
  if (node.type === 'ConditionalExpression') return may(node.consequent) || may(node.alternate);
  if (node.type === 'LogicalExpression') return may(node.right) || (node.operator !== '&&' && may(node.left));
  if (isCall(node)) return !isFactoryCall(node) && !GIVES_NO_FUNCTION.test(calleeName(node));
  if (node.type !== 'Identifier')
    return !/^JSX(Element|Fragment|Text)$|Literal$|^(Array|Binary|Unary)Expression$/.test(node.type);
  const binding = readOf(scan, node)?.binding;
  const value = binding && definitionOf(binding);
  return value ? may(value) : binding !== undefined || node.name !== 'undefined';
}

const isKey = (item: T.Node): boolean => attributeNameOf(item) === 'key';

export class GateRewriter {
  private readonly live: Slot | undefined;
  private readonly dead: Slot | undefined;

  constructor(
    private readonly t: Types,
    private readonly references: References,
    private readonly use: GateUse,
    isOn: boolean,
  ) {
    [this.live, this.dead] = isOn ? [use.gate.on, use.gate.off] : [use.gate.off, use.gate.on];
  }

  /** Why the gate must stay. */
  get obstacle(): string | undefined {
    const { gate, slots, hasSpread, key } = this.use;
    const other = [...slots.keys()].find((slot) => !gate.slots.includes(slot));
    if (hasSpread) return 'has a spread';
    if (other !== undefined)
      return `has ${typeof other === 'string' ? quote(other) : 'an argument'}, which its pattern does not name`;
    const { side } = this;
    if (!gate.isElement || !side) return undefined;
    if (!this.hasSeveral && mayBeFunction(this.references.scan, side))
      return 'has a live side that may be a render function';
    const takesKey =
      !this.hasSeveral && (side.type === 'JSXElement' || isFactoryCall(side)) && !readGateUse(side, gate).key;
    return key && !takesKey && !this.fragmentTag()
      ? 'has a key, and its live side is not one element without a key'
      : undefined;
  }

  liveSide(site: Site): Replacement {
    const { t, references, use } = this;
    const { gate, slots, node } = use;
    const others = [...slots].filter(([slot]) => ![gate.name, gate.test, gate.on, gate.off].includes(slot));
    const effects = others.flatMap(([, value]) =>
      t.isExpression(value) ? effectsOf(references, value) : [],
    );
    const value = !gate.isElement
      ? ((this.side as T.Expression | undefined) ?? literal(t, undefined))
      : this.rendered(site.key === 'children');
    const result = sequence(t, [...effects, value]);
    return node.type === 'JSXElement' && /^JSX(Element|Fragment|Attribute)$/.test(site.parent!.node.type)
      ? t.jsxExpressionContainer(result)
      : result;
  }

  /** The nodes of the dead side, where it has any that cost something. */
  get deadNodes(): readonly T.Node[] {
    const { slots, children } = this.use;
    const side = this.dead === undefined ? undefined : slots.get(this.dead);
    if (!side || side.type === 'NullLiteral') return [];
    return this.dead === 'children' && children.length > 0 ? children : [side];
  }

  private get side(): T.Node | undefined {
    return this.live === undefined ? undefined : this.use.slots.get(this.live);
  }

  private get hasSeveral(): boolean {
    return this.live === 'children' && this.use.children.length > 1;
  }

  /** How the file can spell a fragment that takes a key. */
  private fragmentTag(): (() => T.JSXIdentifier | T.JSXMemberExpression) | undefined {
    const { t, references } = this;
    for (const binding of this.use.node.type === 'JSXElement' ? references.scan.bindings : []) {
      const origin = binding.kind === 'import' ? references.origins.ofBinding(binding) : undefined;
      const name = (): T.JSXIdentifier => t.jsxIdentifier(binding.id.node.name);
      if (!/^p?react$/.test(origin?.module ?? '')) continue;
      if (origin!.path[0] === 'Fragment') return name;
      if ((origin!.path[0] ?? 'default') === 'default')
        return () => t.jsxMemberExpression(name(), t.jsxIdentifier('Fragment'));
    }
    return undefined;
  }

  private rendered(isChild: boolean): T.Expression {
    const { t, side, hasSeveral } = this;
    const { node, children, key } = this.use;
    if (!side) return t.nullLiteral();
    const isElement = !hasSeveral && (side.type === 'JSXElement' || isFactoryCall(side));
    if (isElement && !(key && readGateUse(side, this.use.gate).key))
      return key ? this.withKey(side, key as T.Expression) : side;
    if (node.type !== 'JSXElement')
      return hasSeveral ? t.arrayExpression(children as T.Expression[]) : (side as T.Expression);

    // An attribute's text has no escapes, so it is written anew.
    const value =
      side.type === 'StringLiteral'
        ? t.stringLiteral(
            side.loc?.start.line === side.loc?.end.line ? side.value : side.value.replace(/\n\s+/g, ' '),
          )
        : side;
    const isExpression = !hasSeveral && value.type !== 'JSXText';
    if (isExpression && !key && (isChild || value.type === 'JSXFragment' || value.type === 'NullLiteral'))
      return value as T.Expression;
    const content = isExpression ? [t.jsxExpressionContainer(value as T.Expression)] : node.children;
    const tag = key && this.fragmentTag();
    if (tag)
      return t.jsxElement(
        t.jsxOpeningElement(tag(), node.openingElement.attributes.filter(isKey)),
        t.jsxClosingElement(tag()),
        content,
      );
    const fragment = t.jsxFragment(t.jsxOpeningFragment(), t.jsxClosingFragment(), content);
    // Where JSX becomes calls of `h`, a fragment needs an import that the file may lack.
    const imports = (name: string): boolean =>
      this.references.scan.bindings.some(({ kind, id }) => kind === 'import' && id.node.name === name);
    return imports('h') && !imports('Fragment')
      ? t.arrayExpression(t.react.buildChildren(fragment) as T.Expression[])
      : fragment;
  }

  private withKey(element: T.JSXElement | T.CallExpression, key: T.Expression): T.Expression {
    const { t } = this;
    const { node } = this.use;
    if (element.type === 'JSXElement') {
      const { name, attributes, selfClosing } = element.openingElement;
      const own =
        node.type === 'JSXElement'
          ? node.openingElement.attributes.filter(isKey)
          : [t.jsxAttribute(t.jsxIdentifier('key'), t.jsxExpressionContainer(key))];
      const opening = {
        ...element.openingElement,
        ...t.jsxOpeningElement(name, [...own, ...attributes], selfClosing),
        start: null,
        end: null,
      };
      return t.jsxElement(opening, element.closingElement, element.children);
    }
    const [tag, props = t.nullLiteral(), ...rest] = element.arguments as T.Expression[];
    if (calleeName(element).includes('jsx'))
      return t.callExpression(element.callee, [tag!, props, key, ...rest.slice(1)]);
    const others =
      props.type === 'ObjectExpression'
        ? props.properties
        : props.type === 'NullLiteral'
          ? []
          : [t.spreadElement(props)];
    return t.callExpression(element.callee, [
      tag!,
      t.objectExpression([property(t, 'key', key), ...others]),
      ...rest,
    ]);
  }
}
