// What the names inside TypeScript's and Flow's types mean.
import type { Types } from '../tree/site';
import { isFunction, WRAPPERS } from '../tree/syntax';
import type { Place } from './bindings';

const RUNTIME_TYPE_SYNTAX = /^(TS(Enum|Module|ParameterProperty|ImportEquals|ExportAssignment)|Enum)/;
const erasedByBabel = new WeakMap<object, Set<string>>();

/** The node types that are erased with the types. */
export function erasedSyntaxOf(t: Types): ReadonlySet<string> {
  let erased = erasedByBabel.get(t.VISITOR_KEYS);
  if (!erased) {
    const all: string[] = [...t.TYPESCRIPT_TYPES, ...t.FLOW_TYPES];
    erased = new Set(all.filter((type) => !WRAPPERS.has(type) && !RUNTIME_TYPE_SYNTAX.test(type)));
    erasedByBabel.set(t.VISITOR_KEYS, erased);
  }
  return erased;
}

export const TYPE_DECLARATIONS: ReadonlySet<string> = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'InterfaceDeclaration',
  'TypeAlias',
]);

const PATTERN = /^(Object(Pattern|Property)|ArrayPattern|RestElement|AssignmentPattern)$/;

/** Whether an identifier in a type only labels something there, as `helper` does in `(helper: string) => void`. */
export function isLabelInType(place: Place): boolean {
  const { key, parent } = place;
  if (key === 'params' || key === 'parameters' || key === 'name' || key === 'qualifier') return true;
  if (key === 'id') return parent!.node.type === 'ObjectTypeIndexer';
  // In `value is string`, the name is a real variable only where a real function returns that type.
  if (key === 'parameterName') return !isFunction(parent!.parent!.parent!.node);
  return key !== 'key' && PATTERN.test(parent!.node.type) && isLabelInType(parent!);
}
