// What the names inside TypeScript's and Flow's types mean.
import type * as T from '@babel/types';
import type { Types } from '../../tree/place';
import { isFunction, WRAPPERS } from '../../tree/syntax';
import type { ScannedPlace } from '../bindings';
import { Scanner } from './scanner';

const RUNTIME_TYPE_SYNTAX = /^(TS(Enum|Module|ParameterProperty|ImportEquals|ExportAssignment)|Enum)/;
/** The node types that are erased with the types. */
export const erasedSyntaxOf = (t: Types): string[] =>
  [...t.TYPESCRIPT_TYPES, ...t.FLOW_TYPES].filter(
    (type) => !WRAPPERS.has(type) && !RUNTIME_TYPE_SYNTAX.test(type),
  );

const TYPE_DECLARATIONS: ReadonlySet<string> = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'InterfaceDeclaration',
  'TypeAlias',
]);

const PATTERN = /^(Object(Pattern|Property)|ArrayPattern|RestElement|AssignmentPattern)$/;

/** Whether an identifier in a type only labels something there, as `helper` does in `(helper: string) => void`. */
export function isLabelInType(place: ScannedPlace): boolean {
  const { key, parent } = place;
  if (key === 'params' || key === 'parameters' || key === 'name' || key === 'qualifier') return true;
  if (key === 'id') return parent!.node.type === 'ObjectTypeIndexer';
  // In `value is string`, the name is a real variable only where a real function returns that type.
  if (key === 'parameterName') return !isFunction(parent!.parent!.parent!.node);
  return key !== 'key' && PATTERN.test(parent!.node.type) && isLabelInType(parent!);
}

export function visitType(scanner: Scanner, place: ScannedPlace): void {
  const outer = scanner.inType;
  scanner.inType = true;
  if (!outer && TYPE_DECLARATIONS.has(place.node.type))
    scanner.visitWithTarget(place, 'id', scanner.declare('type'));
  else scanner.visitChildren(place, place.scope, place.node.type === 'TSQualifiedName' ? 'right' : undefined);
  scanner.inType = outer;
}

/** `declare const a` declares nothing, except as the export of a namespace. */
export function visitAmbient(scanner: Scanner, place: ScannedPlace): void {
  const isMember = scanner.merges.membersAround(place.scope) && place.key === 'declaration';
  for (const node of isMember ? Object.values(scanner.t.getOuterBindingIdentifiers(place.node)) : [])
    scanner.declare('let')({ node, parent: place, key: 'id', index: undefined, scope: place.scope });
  visitType(scanner, place);
}

/** An enum or a namespace, which merges with the others of its name. */
export function visitMerged(
  scanner: Scanner,
  place: ScannedPlace<T.TSEnumDeclaration | T.TSModuleDeclaration>,
): void {
  let id: ScannedPlace = {
    node: place.node.id,
    parent: place,
    key: 'id',
    index: undefined,
    scope: place.scope,
  };
  // Babel 8 has `namespace A.B` as one declaration.
  while (id.node.type === 'TSQualifiedName') id = { ...id, node: id.node.left };
  if (place.node.declare || id.node.type !== 'Identifier') return visitType(scanner, place);
  scanner.declare('enum')(id as ScannedPlace<T.Identifier>);
  scanner.visitChildren(place, scanner.merges.enter(place), 'id');
}
