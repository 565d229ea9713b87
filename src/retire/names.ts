// A flag's members in the project's own tables: `Cart = 'cart'` in an enum, `cart: false`, `'cart' |` in a union.
import type * as T from '@babel/types';
import { isPure } from '../analysis/effects';
import { childKeys, fieldsOf, walk, type Place } from '../tree/place';
import { nameOf, stringOf, unwrap } from '../tree/syntax';
import type { Script } from './script';

export interface Entry {
  readonly site: Place;
  /** The key by which code reads the member. A member of a union type has none. */
  readonly key: string | undefined;
}

/** A member's key and its value, where they are written out. */
function spellingsOf(node: T.Node): { key?: string; text?: string } | undefined {
  const named = (key: T.Node, value?: T.Node | null): { key?: string; text?: string } => ({
    key:
      (key.type === 'Identifier' && !('computed' in node && node.computed)) || key.type === 'StringLiteral'
        ? nameOf(key)
        : undefined,
    text: value ? stringOf(unwrap(value)) : undefined,
  });
  switch (node.type) {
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
      return { text: stringOf(node.literal) };
    case 'StringLiteralTypeAnnotation':
      return { text: node.value };
    default:
      return undefined;
  }
}

export interface Sought {
  readonly flag: string;
  /** The keys by which the retired uses named it. */
  readonly keys: ReadonlySet<string>;
  readonly isFeature: (name: string) => boolean;
  /** Whether the `import` option names this file. */
  readonly isFlagModule: boolean;
}

export function membersIn(
  { editor, references }: Script,
  { flag, keys, isFeature, isFlagModule }: Sought,
): Entry[] {
  const used: Place[] = [];
  const listed: Place[] = [];
  function visit(site: Place, siblings: readonly (T.Node | null)[]): void {
    const { node } = site;
    const { key, text } = spellingsOf(node) ?? {};
    const isConstant = node.type === 'VariableDeclarator';
    const namesFeature = (other: T.Node | null): boolean =>
      Object.values((other && spellingsOf(other)) ?? {}).some(
        (word) => word !== undefined && isFeature(word),
      );
    if (text === flag && keys.has(key ?? '')) used.push(site);
    else if (
      isConstant
        ? key === flag && keys.has(flag) && site.parent!.key === 'declaration'
        : (key === flag || text === flag) &&
          siblings.filter(namesFeature).length >= Math.min(2, siblings.length)
    )
      listed.push(site);
    for (const field of childKeys(editor.t, node)) {
      const children = [fieldsOf(node)[field]].flat().map((child) => child ?? null);
      for (const child of children) if (child) visit({ node: child, parent: site, key: field }, children);
    }
  }
  visit({ node: editor.program, parent: undefined, key: 'program' }, []);

  const mayGo = ({ node, parent, key }: Place): boolean => {
    if (node.type === 'ObjectProperty')
      return parent!.node.type === 'ObjectExpression' && isPure(references, node.value);
    // Without its last member a union is no type, and a member that has no value counts on from the one before.
    if (node.type === 'TSEnumMember') return stringOf(node.initializer) !== undefined;
    return /Literal/.test(node.type) ? key === 'types' : true;
  };
  return [...used, ...(isFlagModule || used.length > 0 ? listed : [])]
    .filter(mayGo)
    .map((site) => ({ site, key: spellingsOf(site.node)!.key }));
}

/** Whether code outside the `members` still spells one of the words, as a name or as a whole string. */
export function spellsAny(
  t: Script['editor']['t'],
  program: T.Program,
  words: ReadonlySet<string>,
  members: readonly Entry[] = [],
): boolean {
  let found = false;
  walk(t, program, (node) => {
    if (found || members.some(({ site }) => site.node === node)) return false;
    const word = node.type === 'Identifier' || node.type === 'JSXIdentifier' ? node.name : stringOf(node);
    found = word !== undefined && words.has(word);
    return true;
  });
  return found;
}
