// Names the places where an edit keeps what the code does, but changes a type that tsc infers.
import type * as T from '@babel/types';
import { destinationsOf } from '../analysis/destinations';
import type { Plan } from '../plan';
import { isOriginal } from '../print/source';
import { closest, type Place } from '../tree/place';
import { isFunction, isWrapper, itemNameOf } from '../tree/syntax';
import type { Script } from './script';

/** `places` are those of the edited script. */
export function addTypeNotes(script: Script, plan: Plan, places: readonly Place[]): void {
  const { editor, references } = script;
  const { scan } = references;
  const live = new Set(places.map(({ node }) => node));
  const lost = [...editor.removed].filter(
    (node) => node.type === 'ObjectProperty' && isOriginal(node) && !live.has(node),
  );
  const goesTo = (place: Place, kinds: RegExp): boolean =>
    destinationsOf(scan, place).some(({ kind }) => kinds.test(kind));

  /** The keys that the object's spreads have lost. */
  const lostKeysOf = (object: T.ObjectExpression): string[] => {
    const spreads = editor.originalOf(object).properties.filter(({ type }) => type === 'SpreadElement');
    const isInSpread = ({ start, end }: T.Node): boolean =>
      spreads.some((each) => each.start! <= start! && end! <= each.end!);
    const keys = (spreads.length > 0 ? lost.filter(isInSpread) : []).flatMap(
      (item) => itemNameOf(item) ?? [],
    );
    return [...new Set(keys)].filter((key) => !object.properties.some((item) => itemNameOf(item) === key));
  };

  for (const place of places) {
    const { node, parent } = place;
    const isValue =
      /^(String|Numeric)Literal$|^(Object|Array)Expression$/.test(node.type) && plan.decided.has(node);
    if (
      isValue &&
      parent &&
      !isWrapper(parent.node) &&
      !plan.decided.has(parent.parent?.node ?? parent.node)
    ) {
      if (goesTo(place, /property|assigned|returned|argument|exported/))
        script.note(
          node,
          "This value no longer has the flag's type, and tsc may infer a wider or a narrower one. Add the type if it matters.",
        );
    } else if (
      node.type === 'NullLiteral' &&
      !isOriginal(node) &&
      goesTo(place, /returned|assigned|argument|property/)
    ) {
      const fn = closest(place, (each) => isFunction(each.node))?.node;
      const declared =
        fn && isFunction(fn) && fn.returnType
          ? script.parsed.code.slice(fn.returnType.start ?? 0, fn.returnType.end ?? 0)
          : '';
      if (!/null|ReactNode/.test(declared))
        script.note(node, 'This is now null, which the type that is expected here may not allow.');
    } else if (node.type === 'ObjectExpression' && editor.changed.has(node)) {
      const keys = lostKeysOf(node);
      const isRead = destinationsOf(scan, place).some((to) =>
        to.kind === 'member'
          ? keys.includes(to.key ?? '') && live.has(to.place.node)
          : /returned|exported|destructured|property|spread/.test(to.kind),
      );
      if (keys.length > 0 && isRead)
        script.note(
          node,
          `This object has lost ${keys.join(', ')}, and so has its type. tsc will refuse each read of that.`,
        );
    }
  }
}
