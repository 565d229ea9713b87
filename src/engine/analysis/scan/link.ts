// JavaScript's scoping rules: which declaration each reference means, and which bindings cannot be trusted.
import type { Identifier, Program } from '@babel/types';
import { hasType, isDeclaration, isExportDeclaration, isTypeReference } from '../../../ast/node-types';
import { closest, type Place } from '../../../ast/place';
import { hasModuleSyntax, isSurelyStrict } from '../../../ast/syntax';
import { append } from '../../../util/collections';
import {
  isGlobal,
  lookUp,
  scopeOf,
  type Binding,
  type BindingKind,
  type Reference,
  type Scan,
  type ScannedPlace,
  type Scope,
} from '../bindings';

const MODULE_GLOBALS = ['require', 'module', 'exports', 'import.meta'];

/** Types have names of their own: `type Flag` may be declared beside `const Flag`. */
const typeName = (name: string): string => `type ${name}`;

export const lookUpType = (scope: Scope | undefined, name: string): Binding | undefined =>
  lookUp(scope, typeName(name));
const NAMES_NO_TYPE: ReadonlySet<BindingKind> = new Set(['const', 'let', 'var', 'function']);

function markEscaping(binding: Binding): void {
  binding.escapes = true;
  binding.isVolatile ||= binding.kind !== 'const' && binding.kind !== 'import';
  binding.reassigned ||= binding.isVolatile;
}

export function isExported({ parent }: Place): boolean {
  const declaration = closest(parent, ({ node }) => isDeclaration(node));
  if (declaration?.node.type === 'TSImportEqualsDeclaration' && declaration.node.isExport) return true;
  return isExportDeclaration(declaration?.parent?.node);
}

export class Linker {
  readonly scan: Scan;
  hasWith = false;
  private hasTypes = false;
  private readonly isStrict: boolean;
  private readonly vars: ScannedPlace<Identifier>[] = [];
  private readonly blockFunctions: ScannedPlace<Identifier>[] = [];

  constructor(program: Program) {
    this.isStrict = isSurelyStrict(program);
    this.scan = {
      program,
      bindings: [],
      declarations: new Map(),
      references: new Map(),
      globals: new Map(),
      calls: [],
      elements: [],
      members: [],
      memberWrites: [],
      thisUses: new Map(),
      hasJsx: false,
      isPageScript: false,
    };
  }

  refer(place: Reference['place'], name: string, role: Reference['role']): void {
    this.scan.references.set(place.node, { place, name, role, binding: undefined });
  }

  declare(id: ScannedPlace<Identifier>, kind: BindingKind): void {
    const body = closest(id.scope, (scope) => scope.kind === 'body')!;
    const binding = this.bind(id, kind, kind === 'var' ? body : id.scope);
    if (kind === 'var') this.vars.push(id);
    this.hasTypes ||= kind === 'type';
    if (kind !== 'other' && isExported(id)) binding.escapes = true;
    if (kind === 'function' && id.scope !== body && !this.isStrict) {
      markEscaping(binding);
      this.blockFunctions.push(id);
    }
  }

  /** Lets the other declarations of a merged namespace see one of its exports. */
  share(id: ScannedPlace<Identifier>, members: Scope): void {
    const binding = lookUp(id.scope, id.node.name);
    if (!binding) return;
    members.bindings!.set(id.node.name, binding);
    // `N.a = true` changes it from outside.
    if (binding.kind === 'let' || binding.kind === 'var') markEscaping(binding);
  }

  finish(): Scan {
    const { scan } = this;
    for (const id of this.blockFunctions) this.hoist(id);
    for (const reference of scan.references.values()) this.resolve(reference);
    for (const id of this.vars) this.checkClash(id);
    if (scan.globals.has('eval')) this.exposeToEval();
    scan.isPageScript =
      !hasModuleSyntax(scan.program) && !MODULE_GLOBALS.some((name) => scan.globals.has(name));
    if (scan.isPageScript)
      for (const binding of scan.bindings) if (!binding.scope.parent) markEscaping(binding);
    return scan;
  }

  private bind(id: ScannedPlace<Identifier>, kind: BindingKind, scope: Scope): Binding {
    const name = kind === 'type' ? typeName(id.node.name) : id.node.name;
    const earlier = scope.bindings?.get(name);
    if (earlier) {
      earlier.ids.push(id);
      markEscaping(earlier);
      return earlier;
    }
    const binding: Binding = {
      id,
      ids: [id],
      kind,
      scope,
      references: [],
      reassigned: false,
      escapes: false,
      isVolatile: false,
      isLookedUp: false,
    };
    (scope.bindings ??= new Map()).set(name, binding);
    this.scan.bindings.push(binding);
    this.scan.declarations.set(id.node, binding);
    return binding;
  }

  /** Outside strict mode a function in a block is also a `var` of its function, unless an outer block or a `let` has the name. */
  private hoist(id: ScannedPlace<Identifier>): void {
    let scope = id.scope.parent!;
    for (; scope.kind !== 'body'; scope = scope.parent!) {
      const rival = scope.bindings?.get(id.node.name);
      if (rival && rival.id.key !== 'param') return markEscaping(rival);
    }
    const rival = scope.bindings?.get(id.node.name);
    const isBlocked = rival?.kind === 'const' || rival?.kind === 'let' || rival?.kind === 'class';
    markEscaping(isBlocked ? rival : this.bind(id, 'var', scope));
  }

  private resolve(reference: Reference): void {
    const { name, place, role } = reference;
    const value = lookUp(scopeOf(place), name);
    const binding = this.hasTypes ? (this.typeMeantBy(reference, value) ?? value) : value;
    reference.binding = binding;
    if (this.hasWith && closest(scopeOf(place), ({ kind }) => kind === 'with')) {
      if (role === 'read') reference.role = 'mention';
      if (binding) binding.isLookedUp = true;
    }
    if (binding) {
      binding.references.push(reference);
      if (role === 'write') binding.reassigned = true;
    } else append(this.scan.globals, name, reference);
  }

  /** Where a name may mean a type and a value at once, as in `export { A }`, it is the value, and the type is kept. */
  private typeMeantBy({ name, place }: Reference, value: Binding | undefined): Binding | undefined {
    const parent = place.parent.node;
    const isType = isTypeReference(parent);
    const mayBeType =
      isType ||
      hasType(
        parent,
        'ExportSpecifier',
        'ExportDefaultDeclaration',
        'TSExportAssignment',
        'TSNamespaceExportDeclaration',
        'DeclareExportDeclaration',
      );
    const type = mayBeType ? lookUpType(scopeOf(place), name) : undefined;
    if (isType && (!value || NAMES_NO_TYPE.has(value.kind))) return type;
    if (type) type.escapes = true;
    return undefined;
  }

  /** A `var` that repeats a parameter's or a caught error's name, or is in a `with`, writes to more than itself. */
  private checkClash({ node: { name }, scope }: ScannedPlace<Identifier>): void {
    const body = closest(scope, ({ kind }) => kind === 'body')!;
    const own = body.bindings!.get(name)!;
    const nearest = lookUp(scope, name)!;
    const param = body.parent?.kind === 'params' ? body.parent.bindings?.get(name) : undefined;
    const isInWith = this.hasWith && closest(scope, ({ kind }) => kind === 'with');
    if (nearest !== own || param || isInWith) [own, nearest, param ?? own].forEach(markEscaping);
  }

  private exposeToEval(): void {
    for (const { node, scope: innermost } of this.scan.calls) {
      if (!isGlobal(this.scan, node.callee, 'eval')) continue;
      for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
        for (const binding of scope.bindings?.values() ?? []) {
          markEscaping(binding);
          binding.isLookedUp = true;
        }
      }
    }
  }
}
