// Names the places where an edit keeps what the code does, but changes a type that tsc infers.
import type * as T from '@babel/types';
import type { Place } from '../../ast/place';
import { isFunction, isWrapper, itemName, memberOn, staticKey } from '../../ast/syntax';
import { findDestinations, functionAround } from '../../engine/analysis/destinations';
import type { Plan } from '../../engine/plan';
import { isOriginal } from '../../engine/print/source';
import type { Script } from './script';

const contains = (outer: T.Node, inner: T.Node): boolean =>
  isOriginal(outer) && isOriginal(inner) && outer.start <= inner.start && inner.end <= outer.end;

/** `places` are those of the edited script. */
export function addTypeNotes(script: Script, plan: Plan, places: readonly Place[]): void {
  const { editor, references, parsed } = script;
  const { scan } = references;
  const live = new Set(places.map(({ node }) => node));
  const lost = [...editor.removed].filter((node) => !live.has(node));
  const [lostKeys, lostReturns] = ['ObjectProperty', 'ReturnStatement'].map((kind) =>
    lost.filter(({ type }) => type === kind),
  );
  const goesTo = (place: Place, kinds: RegExp): boolean =>
    findDestinations(scan, place).some(({ kind }) => kinds.test(kind));
  const returnTypeAround = (place: Place): string => {
    const { node } = functionAround(place) ?? place;
    return isFunction(node) && node.returnType
      ? parsed.code.slice(node.returnType.start ?? 0, node.returnType.end ?? 0)
      : '';
  };

  /** The keys that a spread in the object, the other side of its test, or another `return` gave its type. */
  function keysLostBy(place: Place, object: T.ObjectExpression): string[] {
    const fn =
      place.parent?.node.type === 'ReturnStatement' && !returnTypeAround(place) && functionAround(place);
    const sources = [
      ...editor.originalOf(object).properties.filter(({ type }) => type === 'SpreadElement'),
      ...editor.lineageOf(object).slice(1),
      ...(fn ? (lostReturns ?? []).filter((each) => contains(fn.node, each)) : []),
    ];
    const keys = sources.flatMap((source) =>
      (lostKeys ?? []).flatMap((item) => (contains(source, item) && itemName(item)) || []),
    );
    return [...new Set(keys)].filter((key) => !object.properties.some((item) => itemName(item) === key));
  }

  function noteFor(place: Place): string | undefined {
    const { node, parent = place } = place;
    if (
      isWrapper(parent.node) ||
      (parent.node.type === 'VariableDeclarator' &&
        'typeAnnotation' in parent.node.id &&
        parent.node.id.typeAnnotation)
    )
      return undefined;
    if (node.type === 'NullLiteral')
      return !isOriginal(node) &&
        goesTo(place, /returned|assigned|argument|property/) &&
        !/null|ReactNode/.test(returnTypeAround(place))
        ? 'This is now null, which the type that is expected here may not allow.'
        : undefined;
    if (plan.decided.has(node) && node.type !== 'BooleanLiteral')
      return !plan.decided.has(parent.parent?.node ?? parent.node) &&
        goesTo(place, /property|assigned|returned|argument|exported/)
        ? "This value no longer has the flag's type, and tsc may infer a wider or a narrower one. Add the type if it matters."
        : undefined;
    if (
      node.type === 'ArrayExpression' &&
      node.elements.length === 0 &&
      editor.added.has(node) &&
      place.key === 'init'
    )
      return 'tsc took the type of this array from the side that is gone. Add the type.';
    const keys = node.type === 'ObjectExpression' ? keysLostBy(place, node) : [];
    const isRead = (to: ReturnType<typeof findDestinations>[number]): boolean =>
      to.kind === 'member'
        ? keys.includes(to.key ?? '') && live.has(to.place.node)
        : /returned|exported|destructured|property|spread/.test(to.kind);
    return keys.length > 0 && findDestinations(scan, place).some(isRead)
      ? `This object has lost ${keys.join(', ')}, and so has its type. tsc will refuse each read of that.`
      : undefined;
  }

  for (const place of places) {
    const message = noteFor(place);
    if (message) script.note(place.node, message);
  }
  for (const { id, references: uses } of scan.bindings) {
    const changes = ({ role, place }: (typeof uses)[number]): boolean => {
      const member = memberOn(place);
      return (
        !live.has(place.node) &&
        (role === 'write' || (!!member && /^(push|unshift)$/.test(staticKey(member.node) ?? '')))
      );
    };
    // tsc works out the type of `[]`, of `null` and of no value from what is written later, and narrows a union by that.
    const declaration = parsed.code.slice(id.node.start ?? 0, id.parent?.node.end ?? 0);
    if (
      live.has(id.node) &&
      /^[\w$]+(\s*=\s*(\[\]|null|undefined))?$|^[^=]*\|/.test(declaration) &&
      uses.some(changes)
    )
      script.note(
        id.node,
        `Code that changed ${id.node.name} is gone, so tsc may infer another type for it.`,
      );
  }
}
