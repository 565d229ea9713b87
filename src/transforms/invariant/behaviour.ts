// How the functions called `invariant` differ, as far as a rewrite must know. The well-known packages are listed, and
// a project's own function is read.
import type * as T from '@babel/types';
import { closest, containsNode, walk, type Place, type Types } from '../../ast/place';
import { forwardsValue, isFunction, isMember, isNamed, isTested, isThrown } from '../../ast/syntax';
import { isGlobal, type Binding, type Scan } from '../../engine/analysis/bindings';
import { findDestinations } from '../../engine/analysis/destinations';
import type { Origin } from '../../engine/analysis/origins';
import type { References } from '../../engine/references';
import { definitionBehind } from '../../engine/references/definitions';

export interface Behaviour {
  /** It reads only the condition's truth. A project's own may not: React Router's lets 0 and '' pass. */
  readonly testsTruthiness: boolean;
  /** It may throw its message as it is, as es-toolkit's does, and so must never go without one. */
  readonly throwsMessage: boolean;
  /** It may fail in another way without a message, as `message.replace(…)` and `message()` do. */
  readonly needsMessage: boolean;
  /** It may use the arguments after the message for more than the message's text, as it would a status code. */
  readonly takesMore: boolean;
  /** Its error has exactly the message that it is given, in production too. */
  readonly keepsMessage: boolean;
  /** Each error that it throws is built from its message, in production too. */
  readonly passesMessageOn: boolean;
  /** It is a `warning` under another name: it never throws, and does nothing in production. */
  readonly onlyWarns: boolean;
  /** The letters that take an argument after a `%` in its message. */
  readonly specifiers: string;
}

const UNKNOWN_BEHAVIOUR: Behaviour = {
  testsTruthiness: false,
  throwsMessage: false,
  needsMessage: false,
  takesMore: false,
  keepsMessage: false,
  passesMessageOn: false,
  onlyWarns: false,
  specifiers: 's',
};

const PACKAGES = new Map<string | undefined, Partial<Behaviour>>([
  ['invariant', { testsTruthiness: true, keepsMessage: true }],
  ['fbjs/lib/invariant', { testsTruthiness: true, keepsMessage: true }],
  ['tiny-invariant', { testsTruthiness: true }],
  ['warning', { testsTruthiness: true, onlyWarns: true }],
  ['tiny-warning', { testsTruthiness: true, onlyWarns: true }],
  ['outvariant', { throwsMessage: true, keepsMessage: true, specifiers: 'sdijo' }],
  ['es-toolkit', { throwsMessage: true, keepsMessage: true }],
]);

/** The `throw` that always evaluates this expression, if there is one. */
function throwOf(place: Place): T.Node | undefined {
  const end = closest(
    place,
    (at) => at.node.type === 'ThrowStatement' || isFunction(at.node) || !!forwardsValue(at),
  );
  return end?.node.type === 'ThrowStatement' ? end.node : undefined;
}

/** Whether the parameter is called, taken apart or handed to other code, where no test has shown that it can be. */
function isNeeded(t: Types, scan: Scan, { id, references }: Binding): boolean {
  const uses = findDestinations(scan, id);
  const checksType = uses.some((use) => use.kind === 'operand' && use.operator === 'typeof');
  const isRead = (node: T.Node): boolean => references.some(({ place }) => place.node === node);
  const isGuarded = ({ parent, key }: Place): boolean => {
    const outer = parent?.node;
    const test = t.isConditional(outer) ? outer.test : t.isLogicalExpression(outer) && outer.left;
    return key !== 'test' && key !== 'left' && !!test && containsNode(t, test, isRead);
  };
  return uses.some((use) => {
    if (use.kind === 'called' && !checksType) return true;
    // `Error(message)` and `console.error(message)` take `undefined`.
    const callee = use.kind === 'argument' && (isMember(use.callee) ? use.callee.object : use.callee);
    const mayFail = callee
      ? !t.isNewExpression(use.place.parent?.node) &&
        !(t.isIdentifier(callee) && isGlobal(scan, callee, callee.name))
      : ['called', 'member', 'destructured', 'spread'].includes(use.kind);
    return mayFail && use.only !== 'truthy' && !closest(use.place, isGuarded);
  });
}

function readFunction(t: Types, scan: Scan, fn: T.Function): Partial<Behaviour> {
  // TypeScript's `this` parameter takes no argument.
  const params = fn.params.filter((param) => !isNamed(param, 'this'));
  const [condition, message] = params.map((param, index) => {
    const id = index > 0 && param.type === 'AssignmentPattern' ? param.left : param;
    return scan.declarations.get(id);
  });
  const messages = (message?.references ?? []).map(({ place }): Place => place);
  const throws: T.Node[] = [];
  walk(t, fn.body, (node) => {
    if (node.type === 'ThrowStatement') throws.push(node);
  });
  const readsArguments = containsNode(t, fn, (node) => isNamed(node, 'arguments'));
  return {
    testsTruthiness:
      condition?.isVolatile === false &&
      condition.references.every(({ place, role }) =>
        role === 'read' ? isTested(place) : role === 'mention',
      ) &&
      !readsArguments,
    needsMessage: message ? isNeeded(t, scan, message) : params.length > 1,
    takesMore: params.length > 2 || t.isRestElement(params[1]) || readsArguments,
    throwsMessage: messages.some(isThrown),
    passesMessageOn:
      message?.reassigned === false &&
      throws.length > 0 &&
      throws.every((node) => messages.map(throwOf).includes(node)),
  };
}

function readOwnFunction(t: Types, references: References, origin: Origin): Partial<Behaviour> {
  const definition = definitionBehind(references, origin);
  if (!definition || !isFunction(definition.node)) return {};
  const behaviour = readFunction(t, definition.scan, definition.node);
  // Another platform's file may differ, so only the cautious findings count.
  return definition.hasVariants
    ? { ...behaviour, testsTruthiness: false, passesMessageOn: false }
    : behaviour;
}

export function findBehaviour(t: Types, references: References, origin: Origin): Behaviour {
  const thirdParty = PACKAGES.has(origin.module) ? origin.module : references.packageOf(origin);
  return {
    ...UNKNOWN_BEHAVIOUR,
    ...(thirdParty === undefined
      ? readOwnFunction(t, references, origin)
      : (PACKAGES.get(thirdParty) ?? { throwsMessage: true, takesMore: true })),
  };
}
