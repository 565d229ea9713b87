// The walk itself. What each kind of node declares or refers to is in the tables of visitors.
import type * as T from '@babel/types';
import { childKeys, fieldsOf, type Place, type Types } from '../../../ast/place';
import type { Member } from '../../../ast/syntax';
import { cached } from '../../../util/collections';
import type { Binding, BindingKind, Reference, Scan, ScannedPlace, Scope } from '../bindings';
import { isExported, Linker } from './link';

// TypeScript merges the enums or namespaces of one name, so each declaration sees the members of the others.

type Members = Map<string, Binding>;

const qualifiedNames = (id: T.Node): string[] =>
  id.type === 'TSQualifiedName' ? [...qualifiedNames(id.left), id.right.name] : [(id as T.Identifier).name];

class Merges {
  private readonly byOwner = new Map<Scope | Members, Map<string, Members>>();
  private readonly scopes = new Set<Scope>();

  /** The scope of a declaration's members. Its bindings are shared with each declaration that it merges with. */
  enter({ node, key, scope: outer }: ScannedPlace<T.TSEnumDeclaration | T.TSModuleDeclaration>): Scope {
    // One that a namespace exports also merges with those in the namespace's other declarations.
    const around = key === 'body' ? outer : key === 'declaration' ? this.membersAround(outer) : undefined;
    let owner: Scope | Members = around?.bindings ?? outer;
    let scope = outer;
    for (const name of qualifiedNames(node.id)) {
      const siblings: Map<string, Members> = cached(this.byOwner, owner, () => new Map<string, Members>());
      const bindings = cached(siblings, name, (): Members => new Map());
      scope = { parent: scope, kind: 'block', bindings };
      this.scopes.add(scope);
      owner = bindings;
    }
    return scope;
  }

  /** The members' scope, where `scope` is the body of a namespace. */
  membersAround({ kind, parent }: Scope): Scope | undefined {
    return kind === 'body' && parent && this.scopes.has(parent) ? parent : undefined;
  }
}

/** What to do with a name in a pattern. */
type NameHandler = (id: ScannedPlace<T.Identifier>) => void;

export type Visitor<N extends T.Node = T.Node> = (
  scanner: Scanner,
  place: ScannedPlace<N>,
  target?: NameHandler,
) => void;
export type Visitors = { readonly [N in T.Node as N['type']]?: Visitor<N> };

/** The fields through which a pattern leads on to its names. */
const PATTERN_KEYS = new Set([
  'properties',
  'value',
  'elements',
  'left',
  'argument',
  'parameter',
  'expression',
]);

export const nest = (parent: Scope | undefined, kind: Scope['kind']): Scope => ({
  parent,
  kind,
  bindings: undefined,
});

/** `b` in `a.b` or `{ b: 1 }`, and labels: names that refer to no binding. */
const isLabelOrKey = (node: T.Node, key: string): boolean =>
  key === 'label' || ((key === 'key' || key === 'property') && !(node as Member).computed);

export class Scanner {
  readonly linker: Linker;
  readonly scan: Scan;
  readonly merges = new Merges();
  /** Inside a type, a name is only mentioned, and the visitors of code do not apply. */
  inType = false;

  readonly write: NameHandler = (id) => this.refer(id, id.node.name, 'write');
  readonly mention: NameHandler = (id) => this.refer(id, id.node.name, 'mention');

  constructor(
    readonly t: Types,
    program: T.Program,
    private readonly visitors: ReadonlyMap<string, Visitor>,
  ) {
    this.linker = new Linker(program);
    this.scan = this.linker.scan;
  }

  refer(place: ScannedPlace, name: string, role: Reference['role']): void {
    this.linker.refer(place as Reference['place'], name, this.inType ? 'mention' : role);
  }

  declare(kind: BindingKind): NameHandler {
    return (id) => {
      this.linker.declare(id, kind);
      const members = this.merges.membersAround(id.scope);
      if (members && isExported(id)) this.linker.share(id, members);
    };
  }

  visit(place: ScannedPlace, target?: NameHandler): void {
    const { type } = place.node;
    const visitor = this.visitors.get(this.inType && type !== 'Identifier' ? 'TSTypeAnnotation' : type);
    if (visitor) visitor(this, place, target);
    else this.visitChildren(place, place.scope, undefined, target);
  }

  visitList(
    list: readonly (T.Node | null)[],
    parent: Place,
    key: string,
    scope: Scope,
    target?: NameHandler,
  ): void {
    for (let index = 0; index < list.length; index++) {
      const node = list[index];
      if (node) this.visit({ node, parent, key, index, scope }, target);
    }
  }

  visitField(parent: Place, key: string, scope: Scope, target?: NameHandler): void {
    const field = fieldsOf(parent.node)[key];
    if (Array.isArray(field)) this.visitList(field, parent, key, scope, target);
    else if (field && !isLabelOrKey(parent.node, key))
      this.visit({ node: field, parent, key, index: undefined, scope }, target);
  }

  /** Visits the children in `scope`, all but the field `except`. */
  visitChildren(place: ScannedPlace, scope: Scope, except?: string, target?: NameHandler): void {
    for (const key of childKeys(this.t, place.node))
      if (key !== except)
        this.visitField(place, key, scope, target && PATTERN_KEYS.has(key) ? target : undefined);
  }

  /** Hands the names at `key` to `target`, and visits the other children in `inner`. */
  visitWithTarget(place: ScannedPlace, key: string, target: NameHandler, inner = place.scope): void {
    this.visitField(place, key, place.scope, target);
    this.visitChildren(place, inner, key);
  }
}
