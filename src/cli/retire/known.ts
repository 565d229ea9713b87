// What `retire` knows of a function or a value, from its import or its declaration. A name alone is never enough.
import type * as T from '@babel/types';
import { closest, fieldsOf, type Place } from '../../ast/place';
import { identifierName, isBoolean, isMember, staticKey, unwrap } from '../../ast/syntax';
import { findDefinition, findRead, isGlobal, type Binding, type Scan } from '../../engine/analysis/bindings';
import type { References } from '../../engine/references';
import { exportPath } from '../../engine/references/matchers';

const REACT_MODULE = '(react|preact(/hooks|/compat)?)';

/** Each is matched against a module and one of its exports, as in `react useMemo`. */
const KNOWN_EXPORTS = {
  /** The last argument is a dependency list, unless that is the first. */
  hook: `${REACT_MODULE} use(Memo|Callback|(Layout|Insertion)?Effect|ImperativeHandle)`,
  fragment: `${REACT_MODULE} Fragment`,
  /** These join class names, and pass over what is falsy. */
  classJoiner:
    '(clsx(/lite)?|classnames) (default|clsx)|tailwind-merge tw(Merge|Join)|(@emotion/css|class-variance-authority) cx',
  compact: '(lodash(-es)?|es-toolkit|underscore) compact|lodash(-es)?[./]compact default',
};

/** Whether an expression is one of those exports, also through the project's own barrels. */
export function isExportOf(
  { origins, surroundings }: References,
  node: T.Node,
  kind: keyof typeof KNOWN_EXPORTS,
): boolean {
  const origin = origins.of(node);
  if (origin?.module === undefined) return false;
  const pattern = new RegExp(`^(${KNOWN_EXPORTS[kind]})$`);
  const hops = [
    { specifier: origin.module, path: origin.path },
    ...(surroundings.follower?.routeOf(origin).hops ?? []),
  ];
  return hops.some((hop) =>
    pattern.test(
      `${hop.specifier} ${exportPath(hop)
        .join('.')
        .replace(/^default\./, '')}`,
    ),
  );
}

/** Babel 7 has a parameter's name as text, and Babel 8 as an identifier. */
function declaresTypeParameter(node: T.Node, name: string): boolean {
  const list = fieldsOf(node).typeParameters as T.Node | null | undefined;
  return (
    list?.type === 'TSTypeParameterDeclaration' &&
    list.params.some((each: { name: string | T.Identifier }) =>
      typeof each.name === 'string' ? each.name === name : each.name.name === name,
    )
  );
}

/** The type that a variable is declared with, on itself or on the pattern that it comes from. */
function declaredTypeOf(scan: Scan, { id }: Binding): T.Node | undefined {
  const annotationOf = (node: T.Node | undefined): T.Node | undefined =>
    node && 'typeAnnotation' in node && node.typeAnnotation?.type === 'TSTypeAnnotation'
      ? node.typeAnnotation.typeAnnotation
      : undefined;
  const property = id.parent?.node.type === 'AssignmentPattern' ? id.parent.parent : id.parent;
  if (property?.node.type !== 'ObjectProperty') return annotationOf(id.node);
  const key = staticKey(property.node);
  let type = annotationOf(property.parent?.node);
  if (type?.type === 'TSTypeReference' && type.typeName.type === 'Identifier') {
    // The scan does not bind a type parameter, so one of that name may hide the declaration.
    const { name } = type.typeName;
    const isHidden = closest<Place>(id, ({ node }) => declaresTypeParameter(node, name));
    const named = isHidden ? undefined : scan.references.get(type.typeName)?.binding?.id.parent.node;
    type =
      named?.type === 'TSInterfaceDeclaration'
        ? named.body
        : named?.type === 'TSTypeAliasDeclaration'
          ? named.typeAnnotation
          : undefined;
  }
  const members =
    type?.type === 'TSInterfaceBody' ? type.body : type?.type === 'TSTypeLiteral' ? type.members : [];
  return annotationOf(
    members.find(
      (each) =>
        each.type === 'TSPropertySignature' &&
        each.key.type === 'Identifier' &&
        identifierName(each.key) === key,
    ),
  );
}

const ARRAY_METHODS = {
  array: /^(map|flatMap|filter|flat|slice|concat|toSorted|toReversed)$/,
  boolean: /^(includes|some|every)$/,
};

/** With `mayBeUnset`, an optional boolean counts as one. */
export function kindOf(
  references: References,
  expression: T.Node,
  mayBeUnset = false,
  depth = 0,
): 'array' | 'boolean' | undefined {
  const { scan } = references;
  const node = unwrap(expression);
  const inner = (part: T.Node | undefined): ReturnType<typeof kindOf> =>
    part && depth < 8 ? kindOf(references, part, mayBeUnset, depth + 1) : undefined;
  if (isBoolean(node)) return 'boolean';
  if (node.type === 'ArrayExpression') return 'array';
  if (node.type === 'LogicalExpression')
    return inner(node.left) === inner(node.right) ? inner(node.left) : undefined;
  if (node.type === 'CallExpression') {
    if (isGlobal(scan, node.callee, 'Boolean')) return 'boolean';
    const [owner, method = ''] = isMember(node.callee) ? [node.callee.object, staticKey(node.callee)] : [];
    const isStatic = (name: string, methods: RegExp): boolean =>
      !!owner && isGlobal(scan, owner, name) && methods.test(method);
    if (isStatic('Object', /^(keys|values|entries)$/) || isStatic('Array', /^(from|of)$/)) return 'array';
    return inner(owner) === 'array'
      ? (['array', 'boolean'] as const).find((kind) => ARRAY_METHODS[kind].test(method))
      : undefined;
  }
  const binding = findRead(scan, node)?.binding;
  const type = binding && declaredTypeOf(scan, binding);
  if (type?.type === 'TSArrayType') return 'array';
  // Whether a declared boolean is optional takes more than this to tell.
  return type?.type === 'TSBooleanKeyword' && mayBeUnset
    ? 'boolean'
    : inner(binding && findDefinition(binding));
}
