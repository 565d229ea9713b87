// Reads a gate's use, as JSX, as JSX that a compiler has turned into calls, or as a call.
import type * as T from '@babel/types';
import { calleeName, isBlankText, isNamed, staticKey, type Call } from '../../../ast/syntax';
import { evaluateLiteral } from '../../../ast/values';
import { readPattern, type Slot } from '../../../options/patterns';
import type { FlagPattern } from '../../../options/selectors';
import { moduleName } from '../../../util/specifiers';
import { References } from '../index';

export interface GateUse {
  readonly gate: FlagPattern;
  readonly node: T.JSXElement | Call;
  /** An element's `children` are here only where there is one. */
  readonly slots: ReadonlyMap<Slot, T.Node>;
  readonly children: readonly T.Node[];
  readonly key: T.Node | undefined;
  readonly hasSpread: boolean;
  /** Whether a spread may override the name or the value. */
  readonly mayOverride: boolean;
}

/** Solid's control flow is a gate in every project. */
export const SOLID_SHOW: FlagPattern = {
  module: moduleName('solid-js', []),
  ...readPattern([], '<Show when={$if} children={$on} fallback={$off} />'),
};

const FACTORY = /^_?(jsxs?|jsxDEV|createElement|h)\d*$/;

const looksLikeFactoryCall = (node: T.Node): node is T.CallExpression =>
  node.type === 'CallExpression' && node.arguments.length > 0 && FACTORY.test(calleeName(node));

/** Whether the call makes an element. A function that the project declares may do anything, whatever its name. */
export function isFactoryCall(references: References, node: T.Node): node is T.CallExpression {
  const origin = looksLikeFactoryCall(node) ? references.origins.of(node.callee) : undefined;
  return !!origin && (origin.via === 'global' || references.packageOf(origin) !== undefined);
}

/** The component of an element, or the function of a call. */
export function gateSubject(
  node: T.JSXElement | Call,
  { isElement }: Pick<FlagPattern, 'isElement'>,
): T.Node | undefined {
  if (node.type === 'JSXElement') return isElement ? node.openingElement.name : undefined;
  return !isElement ? node.callee : looksLikeFactoryCall(node) ? node.arguments[0] : undefined;
}

const inner = (node: T.Node): T.Node => (node.type === 'JSXExpressionContainer' ? node.expression : node);

export const rendersSomething = (child: T.Node): boolean =>
  !isBlankText(child) && inner(child).type !== 'JSXEmptyExpression';

/** Each slot in turn. A spread has no name. */
function readSlots(
  node: T.JSXElement | Call,
  gate: FlagPattern,
): { entries: [Slot | undefined, T.Node][]; children: T.Node[] } {
  if (node.type === 'JSXElement') {
    const entries = node.openingElement.attributes.map((item): [Slot | undefined, T.Node] =>
      item.type === 'JSXAttribute' && item.name.type === 'JSXIdentifier'
        ? [item.name.name, inner(item.value ?? item)]
        : [undefined, item],
    );
    return { entries, children: node.children.filter(rendersSomething) };
  }
  const args = node.arguments;
  if (!gate.isElement) {
    const spread = args.findIndex(({ type }) => type === 'SpreadElement');
    return {
      entries: args.map((item, index) => [spread >= 0 && index >= spread ? undefined : index, item]),
      children: [],
    };
  }
  const [, props, ...rest] = args;
  const entries = (
    props?.type === 'ObjectExpression'
      ? props.properties
      : props && props.type !== 'NullLiteral'
        ? [props]
        : []
  ).map((item): [Slot | undefined, T.Node] =>
    item.type === 'ObjectProperty' ? [staticKey(item), item.value] : [undefined, item],
  );
  if (!calleeName(node).includes('jsx')) return { entries, children: rest };
  const hasKey =
    rest[0] &&
    !(evaluateLiteral(rest[0]) && evaluateLiteral(rest[0])!.value === undefined) &&
    !isNamed(rest[0], 'undefined');
  return { entries: hasKey ? [...entries, ['key', rest[0]!]] : entries, children: [] };
}

export function readGateUse(node: T.Node, gate: FlagPattern): GateUse {
  const { entries, children } = readSlots(node as GateUse['node'], gate);
  const slots = new Map(
    entries.filter(
      (entry): entry is [Slot, T.Node] =>
        entry[0] !== undefined && !/^__(self|source)$/.test(String(entry[0])),
    ),
  );
  const key = slots.get('key');
  slots.delete('key');
  if (children.length > 0) slots.set('children', inner(children[0]!));
  const lastSpread = entries.findLastIndex(([slot]) => slot === undefined);
  const decider = entries.findLastIndex(([slot]) => slot === (gate.name ?? gate.test));
  return {
    gate,
    node: node as GateUse['node'],
    slots,
    children,
    key,
    hasSpread: lastSpread >= 0,
    mayOverride: gate.isElement && lastSpread > decider,
  };
}
