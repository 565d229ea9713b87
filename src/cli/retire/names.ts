// A flag's declarations in one script: `Cart = 'cart'` in an enum, `cart: false` in a table or a test, `'cart' |` in a union.
import type * as T from '@babel/types';
import { hasType } from '../../ast/node-types';
import { closest, fieldsOf, type Place } from '../../ast/place';
import { identifierName, staticString, unwrap } from '../../ast/syntax';
import { TOOLS } from '../../compile/standalone';
import { isPure } from '../../engine/analysis/effects';
import type { References } from '../../engine/references';
import { FLAG_WORD } from '../project/uses/wrappers';

export interface Declaration {
  readonly place: Place;
  /** A `name` is how code has named the flag. A `setting` gives it a value in a test or a story. */
  readonly kind: 'constant' | 'name' | 'type' | 'setting';
  /** The key by which code reads it. A member of a union type has none. */
  readonly key: string | undefined;
  /** The names in its list. Of a type, those that an instance must have. */
  readonly list: readonly string[];
}

export interface Sought {
  readonly flag: string;
  /** The keys by which the retired uses named it. */
  readonly keys: ReadonlySet<string>;
  readonly isFeature: (name: string) => boolean;
  /** Whether the `import` option names this file. */
  readonly isFlagModule: boolean;
  readonly isTest: boolean;
  readonly code: string;
}

/** A member's key and its text, where they are written out. */
function wordsOf(node: T.Node | null): { key?: string; text?: string } {
  const named = (key: T.Node, value?: T.Node | null): { key?: string; text?: string } => ({
    key:
      (key.type === 'Identifier' && !(node && 'computed' in node && node.computed)) ||
      key.type === 'StringLiteral'
        ? identifierName(key)
        : undefined,
    text: value ? staticString(unwrap(value)) : undefined,
  });
  switch (node?.type) {
    case 'TSEnumMember':
      return named(node.id, node.initializer);
    case 'VariableDeclarator':
      return named(node.id, node.init);
    case 'ObjectProperty':
      return named(node.key, node.value);
    case 'TSPropertySignature':
    case 'ObjectTypeProperty':
      return named(node.key);
    case 'TSLiteralType':
      return { text: staticString(node.literal) };
    case 'StringLiteralTypeAnnotation':
      return { text: node.value };
    default:
      return {};
  }
}

export function declarationsIn(
  references: References,
  places: readonly Place[],
  sought: Sought,
): Declaration[] {
  const { flag, keys, isFeature, isFlagModule, isTest, code } = sought;
  const isNamedThrough = ({ node }: Place): boolean =>
    wordsOf(node).text === flag && keys.has(wordsOf(node).key ?? '');
  const isHome = isFlagModule || places.some(isNamedThrough);

  return places.flatMap((place): Declaration[] => {
    const { node, parent } = place;
    const { key, text } = wordsOf(node);
    if (!parent || (key !== flag && text !== flag)) return [];
    const members = [fieldsOf(parent.node)[place.key] ?? []].flat();
    const required = members.filter((each) => !(each && 'optional' in each && each.optional)).map(wordsOf);
    const as = (kind: Declaration['kind'], holds: boolean): Declaration[] =>
      holds ? [{ place, kind, key, list: required.flatMap((each) => each.key ?? each.text ?? []) }] : [];
    if (node.type === 'VariableDeclarator')
      return as(
        'constant',
        isNamedThrough(place) || (isHome && key === flag && keys.has(flag) && parent.key === 'declaration'),
      );

    // One feature's name among others proves nothing: `'in' | 'on' | 'under'`.
    const features = members.filter((each) =>
      Object.values(wordsOf(each)).some((word) => word && isFeature(word)),
    ).length;
    const owner = closest(
      parent.parent,
      ({ node: each }) =>
        TOOLS.t.isStatement(each) ||
        TOOLS.t.isProperty(each) ||
        hasType(each, 'VariableDeclarator', 'JSXAttribute', 'ObjectTypeProperty', 'TSParameterProperty'),
    );
    const isAboutFlags = FLAG_WORD.test(code.slice(owner?.node.start ?? 0, parent.node.start ?? 0));
    const listsFeatures = isAboutFlags
      ? features * 2 > members.length
      : features > 1 && features === members.length;
    const isListed = isNamedThrough(place) || (isHome && features >= Math.min(2, members.length));
    if (node.type === 'ObjectProperty') {
      if (parent.node.type !== 'ObjectExpression') return [];
      return isTest && key === flag
        ? as('setting', isAboutFlags && listsFeatures)
        : as('name', isListed && isPure(references, node.value));
    }
    // A member that has no value counts on from the one before, and without its last member a union is no type.
    if (node.type === 'TSEnumMember') return as('name', text !== undefined && (isListed || listsFeatures));
    return as('type', (isListed || listsFeatures) && (key !== undefined || place.key === 'types'));
  });
}

/** Whether code outside the `declarations` contains one of the words, as a name or as a whole string. */
export function mentionsAny(
  places: readonly Place[],
  words: readonly string[],
  declarations: readonly Declaration[],
): boolean {
  return places.some((place) => {
    const { node } = place;
    const word = node.type === 'Identifier' || node.type === 'JSXIdentifier' ? node.name : staticString(node);
    return (
      word !== undefined &&
      words.includes(word) &&
      !closest(place, (each) => declarations.some((own) => own.place === each))
    );
  });
}
