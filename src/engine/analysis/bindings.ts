// What the scan of one file finds. Babel's own bindings go stale once another plugin edits the AST.
import type { Identifier, JSXElement, JSXIdentifier, MetaProperty, Node, Program } from '@babel/types';
import type { ChildPlace, Place } from '../../ast/place';
import { staticKey, type Call, type Member } from '../../ast/syntax';

export interface Scope {
  readonly parent: Scope | undefined;
  /** A `body` holds the `var`s of a function, program, namespace or static block. */
  readonly kind: 'body' | 'block' | 'params' | 'with';
  bindings: Map<string, Binding> | undefined;
}

/** A place in the AST as the scan saw it. */
export interface ScannedPlace<N extends Node = Node> extends ChildPlace<N> {
  readonly scope: Scope;
}

/** The scope of a place that the scan has found, or of one of its ancestors. */
export const scopeOf = (place: Place): Scope => (place as ScannedPlace).scope;

export type BindingKind =
  'import' | 'const' | 'let' | 'var' | 'function' | 'class' | 'enum' | 'type' | 'other';

export interface Binding {
  readonly id: ChildPlace<Identifier>;
  /** The identifier of each declaration of this variable, starting with `id`. */
  readonly ids: ChildPlace<Identifier>[];
  readonly kind: BindingKind;
  readonly scope: Scope;
  readonly references: Reference[];
  /** It may be assigned after its declaration. */
  reassigned: boolean;
  /** Code that we cannot see may use it. */
  escapes: boolean;
  /** Its references do not show every write: it is declared twice, or another script or `eval` can reach it. */
  isVolatile: boolean;
  /** `eval` or `with` looks it up by its name at run time. */
  isLookedUp: boolean;
}

export interface Reference {
  readonly place: ChildPlace<Identifier | JSXIdentifier | MetaProperty>;
  readonly name: string;
  /** A `mention` needs the name but cannot take a value in its place: a type, a JSX tag, an export, inside `with`. */
  role: 'read' | 'write' | 'mention';
  binding: Binding | undefined;
}

export interface Scan {
  readonly program: Program;
  readonly bindings: Binding[];
  /** Each binding, by the identifier of its first declaration. */
  readonly declarations: Map<Node, Binding>;
  /** Each reference, by its identifier's node. */
  readonly references: Map<Node, Reference>;
  /** The references to each global, by its name. `import.meta` counts as a global. */
  readonly globals: Map<string, Reference[]>;
  readonly calls: ScannedPlace<Call>[];
  readonly elements: ChildPlace<JSXElement>[];
  readonly members: ChildPlace<Member>[];
  readonly memberWrites: ChildPlace<Member>[];
  /** Each `this` and `super`, by the function that binds it. */
  readonly thisUses: Map<Node | undefined, Place[]>;
  hasJsx: boolean;
  /** Nothing shows that the file is a module, so other scripts on a page may share its top-level names. */
  isPageScript: boolean;
}

export function lookUp(from: Scope | undefined, name: string): Binding | undefined {
  for (let scope = from; scope; scope = scope.parent) {
    const binding = scope.bindings?.get(name);
    if (binding) return binding;
  }
  return undefined;
}

/** What `node` reads, if it is a plain read of a name. */
export function findRead(scan: Scan, node: Node): Reference | undefined {
  const reference = scan.references.get(node);
  return reference?.role === 'read' ? reference : undefined;
}

export function isGlobal(scan: Scan, node: Node, name: string): boolean {
  const reference = findRead(scan, node);
  return reference?.name === name && !reference.binding;
}

/** For `const { a: { b } } = init`, the binding `b` gives `init` and `['a', 'b']`. */
interface Initialiser {
  readonly declarator: Place;
  readonly init: Node;
  readonly keys: string[];
}

/** Where a variable that never changes gets its value. With `ignoresDefault`, `{ a = 1 }` counts as `{ a }`. */
export function findInitialiser(binding: Binding, ignoresDefault = false): Initialiser | undefined {
  if (binding.reassigned) return undefined;
  const keys: string[] = [];
  let place = binding.id.parent;
  if (ignoresDefault && place.node.type === 'AssignmentPattern') place = place.parent!;
  while (place.node.type === 'ObjectProperty') {
    const key = staticKey(place.node);
    if (key === undefined) return undefined;
    keys.unshift(key);
    place = place.parent!.parent!;
  }
  const init = place.node.type === 'VariableDeclarator' && place.node.init;
  return init ? { declarator: place, init, keys } : undefined;
}

/** The value of a binding that is never reassigned: its function declaration, or the whole of its initialiser. */
export function findDefinition(binding: Binding): Node | undefined {
  if (binding.kind === 'function') return binding.reassigned ? undefined : binding.id.parent.node;
  const initialiser = findInitialiser(binding);
  return initialiser?.keys.length === 0 ? initialiser.init : undefined;
}
