// What takes a decided gate's place. The flags transform and `prune` both use it.
//
// A gate element is more than its live side: its parent can count, clone and test it, and it bounds the keys and the
// state of its children. So a build unwraps it only where none of that can be observed, and elsewhere leaves a neutral element.
//
//   <p><Feature name="on">New</Feature></p>             ->  <p>{'New'}</p>
//   <Tabs><Feature name="off"><Tab /></Feature></Tabs>  ->  <Tabs><_Gate /></Tabs>
import type * as T from '@babel/types';
import type { Replacement } from '../../ast/editor';
import { hasType, isJsxElement, isLiteral, needsJsxBraces } from '../../ast/node-types';
import { closest, findProgram, walk, type Place } from '../../ast/place';
import {
  attributeName,
  calleeName,
  isCall,
  isFunction,
  isNamed,
  resultExpression,
  unwrap,
} from '../../ast/syntax';
import { evaluateLiteral, literal, property, sequence } from '../../ast/values';
import type { Slot } from '../../options/patterns';
import { quote } from '../../util/quoting';
import { findDefinition, findRead, type Scan } from '../analysis/bindings';
import { extractSideEffects } from '../analysis/effects';
import { References } from '../references';
import { isFactoryCall, readGateUse, SOLID_SHOW, type GateUse } from '../references/flags/gates';
import { sideEffectsInChain, sideEffectsInName } from './chain-effects';
import type { Plan } from './index';
import { hasFragments, hasFunctionComponents, importsSolid } from './jsx';

const GIVES_NO_FUNCTION = /^(map|flatMap|filter|join|t|translate|formatMessage)$/;

/** The expressions of which this one's value is one, through `?:`, `&&`, `||`, `??` and constants. */
function alternativesOf(scan: Scan, expression: T.Node, depth = 0): T.Node[] {
  const node = resultExpression(expression);
  const binding = findRead(scan, node)?.binding;
  const parts =
    node.type === 'ConditionalExpression'
      ? [node.consequent, node.alternate]
      : node.type === 'LogicalExpression'
        ? [node.right, node.operator === '&&' ? undefined : node.left]
        : [binding && findDefinition(binding)];
  return parts[0] && depth < 8
    ? parts.flatMap((part) => (part ? alternativesOf(scan, part, depth + 1) : []))
    : [node];
}

/** Whether the value is surely no function and no object of slots. */
const isContent = (references: References, node: T.Node): boolean =>
  isCall(node)
    ? isFactoryCall(references, node) || GIVES_NO_FUNCTION.test(calleeName(node))
    : isNamed(node, 'undefined') ||
      isJsxElement(node) ||
      isLiteral(node) ||
      hasType(node, 'JSXText', 'ArrayExpression', 'BinaryExpression', 'UnaryExpression');

/** It renders its children, in React and its kin and in Vue. It is ES5, since it may follow a compiler. */
const NEUTRAL_COMPONENT = `(function (props, context) {
  if (props && props.children != null) return props.children;
  return context && context.slots && context.slots.default ? context.slots.default() : null;
})`;

const isKey = (item: T.Node): boolean => attributeName(item) === 'key';

/** Whether the place is a child of an HTML element, or of a fragment with `orFragment`. Those only render their children. */
function isOnlyRendered({ key, parent }: Place, orFragment = false): boolean {
  const { node } = parent!;
  if (key !== 'children' || node.type !== 'JSXElement') return orFragment && node.type === 'JSXFragment';
  const { name } = node.openingElement;
  return name.type === 'JSXIdentifier' && /^[a-z]/.test(name.name);
}

const isChoice = ({ node }: Place): boolean =>
  node.type === 'ConditionalExpression' || (node.type === 'LogicalExpression' && node.operator !== '&&');

/** Whether another element may take this one's place in a later render: after a `?:`, or from another `return`. */
function mayAlternate({ t }: Plan, place: Place): boolean {
  const outer = closest(place, (each) => isChoice(each) || isFunction(each.node));
  let returns = 0;
  if (outer)
    walk(t, outer.node, (node) => {
      if (node.type === 'ReturnStatement') returns++;
      return node === outer.node || !isFunction(node);
    });
  return !!outer && (isChoice(outer) || returns > 1);
}

export function reportUnfolded(plan: Plan, node: T.Node, obstacle: string): void {
  const message = `This gate ${obstacle}, so it is not folded, and picks its side at run time. Test the flag with "?" or "&&" here.`;
  plan.report({ node, rule: 'unfolded-gate', severity: 'warn', message });
}

export class GateRewriter {
  private readonly live: Slot | undefined;
  private readonly dead: Slot | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly place: Place,
    private readonly use: GateUse,
    isOn: boolean,
  ) {
    [this.live, this.dead] = isOn ? [use.gate.on, use.gate.off] : [use.gate.off, use.gate.on];
  }

  /** Whether the live side alone takes the gate's place. Solid has no elements to observe, and `retire` asks for review. */
  get unwraps(): boolean {
    const { plan, place, use } = this;
    if (!use.gate.isElement || plan.policy.unwrapsGates || importsSolid(plan)) return true;
    // Preact pairs old and new children by searching, and a `null` among them changes what it finds.
    return !use.key && !this.mayHoldState && isOnlyRendered(place) && !mayAlternate(plan, place);
  }

  /** Whether the live side is more than text. */
  get mayHoldState(): boolean {
    const { side } = this;
    return this.hasSeveral || (!!side && side.type !== 'JSXText' && !evaluateLiteral(side));
  }

  /** Whether the dead side may be called for the live one too, as `{(isOn) => …}` is, or hold it, as Vue's slots do. */
  get needsDeadSide(): boolean {
    const { plan, use, dead } = this;
    const side = dead === undefined ? undefined : use.slots.get(dead);
    if (
      !side ||
      !use.gate.isElement ||
      use.gate === SOLID_SHOW ||
      (dead === 'children' && use.children.length > 1)
    )
      return false;
    return alternativesOf(plan.references.scan, side).some((node) =>
      isFunction(node)
        ? node.params.length > 0
        : (dead === 'children' && !isContent(plan.references, node)) || node.type === 'ObjectExpression',
    );
  }

  /** Why the gate must stay. */
  get obstacle(): string | undefined {
    const { plan, side } = this;
    const { gate, slots, children, hasSpread, key } = this.use;
    const other = [...slots.keys()].find((slot) => !gate.slots.includes(slot));
    if (hasSpread || children.some((child) => hasType(child, 'SpreadElement', 'JSXSpreadChild')))
      return 'has a spread';
    if (other !== undefined)
      return `has ${typeof other === 'string' ? quote(other) : 'an argument'}, which its pattern does not name`;
    if (!gate.isElement) return undefined;
    if (this.needsDeadSide) return 'has a dead side that may be a render function or an object of slots';
    if (
      side &&
      !this.hasSeveral &&
      !alternativesOf(plan.references.scan, side).every((node) => isContent(plan.references, node))
    )
      return 'has a live side that may be a render function';
    if (!this.unwraps)
      return hasFunctionComponents(plan)
        ? undefined
        : 'needs an element in its place, which this JSX runtime may not take';
    return side && key && !this.elementWithoutKey && !this.fragmentTag()
      ? 'has a key, and its live side is not one element without a key'
      : undefined;
  }

  /** The nodes of the dead side, where it has any that cost something. */
  get deadNodes(): readonly T.Node[] {
    const { slots, children } = this.use;
    const side = this.dead === undefined ? undefined : slots.get(this.dead);
    if (!side || side.type === 'NullLiteral') return [];
    return this.dead === 'children' && children.length > 0 ? children : [side];
  }

  /** Declares the neutral component. Gates of one kind share it, so that they keep each other's state as they did. */
  declareNeutral(): string {
    const { t, source } = this.plan;
    const build = (name: string): T.Statement => {
      const { params, body } = unwrap(source.parse(NEUTRAL_COMPONENT)) as T.FunctionExpression;
      return t.functionDeclaration(t.identifier(name), params, body);
    };
    return this.plan.declare(findProgram(this.place), 'Gate', build, this.use.gate);
  }

  /** The live side, inside the component `neutral` if that is given. */
  liveSide(neutral?: string): Replacement {
    const { t, references } = this.plan;
    const { gate, slots, node } = this.use;
    const effects = [...slots].flatMap(([slot, value]) => {
      if (slot === gate.name) return sideEffectsInName(t, references, value);
      const isOther = ![gate.test, gate.on, gate.off].includes(slot) && t.isExpression(value);
      return isOther ? extractSideEffects(references, value) : [];
    });
    if (!gate.isElement && isCall(node)) effects.unshift(...sideEffectsInChain(references, node.callee));
    const value = !gate.isElement
      ? ((this.side as T.Expression | undefined) ?? literal(t, undefined))
      : neutral === undefined
        ? this.unwrapped()
        : this.wrappedIn(neutral);
    const result = sequence(t, [...effects, value]);
    return node.type === 'JSXElement' && needsJsxBraces(this.place.parent!.node)
      ? t.jsxExpressionContainer(result)
      : result;
  }

  private get side(): T.Node | undefined {
    return this.live === undefined ? undefined : this.use.slots.get(this.live);
  }

  private get hasSeveral(): boolean {
    return this.live === 'children' && this.use.children.length > 1;
  }

  private get elementWithoutKey(): T.JSXElement | T.CallExpression | undefined {
    const { side, use } = this;
    const isElement =
      side && !this.hasSeveral && (side.type === 'JSXElement' || isFactoryCall(this.plan.references, side));
    return isElement && !readGateUse(side, use.gate).key ? side : undefined;
  }

  /** The live side as a list of expressions. Text is written anew, since JSX has entities where a string has escapes. */
  private get values(): T.Expression[] {
    const { t } = this.plan;
    const { side, use } = this;
    if (!side) return [];
    if (this.live === 'children' && use.children.length > 0) {
      const values = use.node.type === 'JSXElement' ? t.react.buildChildren(use.node) : use.children;
      return values.map((each) =>
        each.type === 'StringLiteral' ? t.stringLiteral(each.value) : (each as T.Expression),
      );
    }
    if (side.type !== 'StringLiteral') return [side as T.Expression];
    return [
      t.stringLiteral(
        side.loc?.start.line === side.loc?.end.line ? side.value : side.value.replace(/\n\s+/g, ' '),
      ),
    ];
  }

  /** The live side as the children of a JSX element. */
  private childrenOf(node: T.JSXElement): T.JSXElement['children'] {
    const isWritten = this.live === 'children' && this.use.children.length > 0;
    return isWritten ? node.children : this.values.map((value) => this.plan.t.jsxExpressionContainer(value));
  }

  private element(node: T.JSXElement, tag: () => T.JSXIdentifier | T.JSXMemberExpression): T.JSXElement {
    const { t } = this.plan;
    const children = this.childrenOf(node);
    const isEmpty = children.length === 0;
    const opening = t.jsxOpeningElement(tag(), node.openingElement.attributes.filter(isKey), isEmpty);
    return t.jsxElement(opening, isEmpty ? null : t.jsxClosingElement(tag()), children);
  }

  private wrappedIn(name: string): T.Expression {
    const { t } = this.plan;
    const { node, key } = this.use;
    if (node.type === 'JSXElement') return this.element(node, () => t.jsxIdentifier(name));
    const [, , ...rest] = node.arguments;
    const { values } = this;
    if (!calleeName(node).includes('jsx')) {
      const props = key ? t.objectExpression([property(t, 'key', key as T.Expression)]) : t.nullLiteral();
      return t.callExpression(node.callee, [t.identifier(name), props, ...values]);
    }
    // `jsxs(…)` and `jsxDEV(…, key, true)` promise a list of children.
    const isList = /jsxs/.test(calleeName(node)) || (!!rest[1] && evaluateLiteral(rest[1])?.value === true);
    const children = isList && values[0]?.type !== 'ArrayExpression' ? [t.arrayExpression(values)] : values;
    const props = t.objectExpression(children.map((value) => property(t, 'children', value)));
    return t.callExpression(node.callee, [t.identifier(name), props, ...rest]);
  }

  /** How the file can write a fragment that takes a key. */
  private fragmentTag(): (() => T.JSXIdentifier | T.JSXMemberExpression) | undefined {
    const { t, references } = this.plan;
    for (const binding of this.use.node.type === 'JSXElement' ? references.scan.bindings : []) {
      const origin = binding.kind === 'import' ? references.origins.ofBinding(binding) : undefined;
      if (!origin || !/^p?react$/.test(origin.module ?? '')) continue;
      const name = (): T.JSXIdentifier => t.jsxIdentifier(binding.id.node.name);
      if (origin.path[0] === 'Fragment') return name;
      if ((origin.path[0] ?? 'default') === 'default')
        return () => t.jsxMemberExpression(name(), t.jsxIdentifier('Fragment'));
    }
    return undefined;
  }

  private unwrapped(): T.Expression {
    const { plan, place, values, elementWithoutKey: element } = this;
    const { t } = plan;
    const { node, key } = this.use;
    const [only, ...others] = values;
    const risk = plan.policy.unwrapsGates && this.risk;
    if (risk) plan.policy.review(node, `The gate that was here is gone. ${risk}`);
    if (!only) return t.nullLiteral();
    if (key && element) return this.withKey(element, key as T.Expression);
    const tag = key && this.fragmentTag();
    if (node.type === 'JSXElement' && tag) return this.element(node, tag);
    // Outside a list of children, other code may need an element.
    const standsAlone =
      others.length === 0 && (place.key === 'children' || isJsxElement(only) || only.type === 'NullLiteral');
    if (node.type === 'JSXElement' && !standsAlone && hasFragments(plan))
      return t.jsxFragment(t.jsxOpeningFragment(), t.jsxClosingFragment(), this.childrenOf(node));
    return others.length === 0 ? only : t.arrayExpression(values);
  }

  /** How unwrapping could be observed, if it could. */
  private get risk(): string | undefined {
    const { plan, place, use, values } = this;
    const position = closest(
      place,
      ({ parent }) =>
        !hasType(
          parent!.node,
          'JSXExpressionContainer',
          'LogicalExpression',
          'ConditionalExpression',
          'ParenthesizedExpression',
        ),
    )!;
    const isReturned = hasType(position.parent!.node, 'ReturnStatement', 'ArrowFunctionExpression');
    const hasKey = (node: T.Node): boolean =>
      (node.type === 'JSXElement' || isFactoryCall(plan.references, node)) &&
      !!readGateUse(node, use.gate).key;
    if (!isOnlyRendered(position, true) && !isReturned)
      return 'The code around it may count, clone or test what has taken its place.';
    if (values.some((value) => alternativesOf(plan.references.scan, value).some(hasKey)))
      return 'The keys inside it now count among those of its siblings.';
    if (this.mayHoldState && mayAlternate(plan, place))
      return 'Its content may now share state with what another branch renders in that place. Give it a key if it must not.';
    return undefined;
  }

  private withKey(element: T.JSXElement | T.CallExpression, key: T.Expression): T.Expression {
    const { t } = this.plan;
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
