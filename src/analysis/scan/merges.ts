// TypeScript merges the enums or namespaces of one name, so each declaration sees the members of the others.
import type * as T from '@babel/types';
import type { Binding, ScannedPlace, Scope } from '../bindings';

type Members = Map<string, Binding>;

const namesIn = (id: T.Node): string[] =>
  id.type === 'TSQualifiedName' ? [...namesIn(id.left), id.right.name] : [(id as T.Identifier).name];

export class Merges {
  private readonly byOwner = new Map<Scope | Members, Map<string, Members>>();
  private readonly scopes = new Set<Scope>();

  /** The scope of a declaration's members. Its bindings are shared with each declaration that it merges with. */
  enter({ node, key, scope: outer }: ScannedPlace<T.TSEnumDeclaration | T.TSModuleDeclaration>): Scope {
    // One that a namespace exports also merges with those in the namespace's other declarations.
    const around = key === 'body' ? outer : key === 'declaration' ? this.membersAround(outer) : undefined;
    let owner: Scope | Members = around?.bindings ?? outer;
    let scope = outer;
    for (const name of namesIn(node.id)) {
      const siblings: Map<string, Members> = this.byOwner.get(owner) ?? new Map<string, Members>();
      this.byOwner.set(owner, siblings);
      const bindings = siblings.get(name) ?? new Map<string, Binding>();
      siblings.set(name, bindings);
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
