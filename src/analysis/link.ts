// JavaScript's scoping rules: which declaration each reference means, and which bindings cannot be trusted.
import type { Identifier, Program } from '@babel/types';
import { closest } from '../tree/site';
import { isSurelyStrict } from '../tree/syntax';
import { isGlobal, lookUp } from './bindings';
import type { Binding, BindingKind, Place, Reference, Scan, Scope } from './bindings';

const COMMONJS_GLOBALS = ['require', 'module', 'exports'];

function distrust(binding: Binding): void {
  binding.escapes = true;
  binding.reassigned ||= binding.kind !== 'const' && binding.kind !== 'import';
}

function isExported({ parent }: Place): boolean {
  const declaration = closest(parent, ({ node }) => node.type.endsWith('Declaration'));
  if (declaration?.node.type === 'TSImportEqualsDeclaration' && declaration.node.isExport) return true;
  return declaration?.parent?.node.type.startsWith('Export') ?? false;
}

export class Linker {
  readonly scan: Scan;
  hasWith = false;
  private readonly isStrict: boolean;
  private readonly vars: Place<Identifier>[] = [];
  private readonly blockFunctions: Place<Identifier>[] = [];

  constructor(program: Program) {
    this.isStrict = isSurelyStrict(program);
    this.scan = {
      program,
      bindings: [],
      references: new Map(),
      globals: new Map(),
      calls: [],
      memberWrites: [],
      hasJsx: false,
    };
  }

  refer(place: Reference['place'], name: string, role: Reference['role']): void {
    this.scan.references.set(place.node, { place, name, role, binding: undefined });
  }

  declare(id: Place<Identifier>, kind: BindingKind): void {
    const body = closest(id.scope, (scope) => scope.kind === 'body')!;
    const binding = this.bind(id, kind, kind === 'var' ? body : id.scope);
    if (kind === 'var') this.vars.push(id);
    if (kind !== 'other' && isExported(id)) binding.escapes = true;
    if (kind === 'function' && id.scope !== body && !this.isStrict) {
      distrust(binding);
      this.blockFunctions.push(id);
    }
  }

  finish(): Scan {
    const { scan } = this;
    for (const id of this.blockFunctions) this.hoist(id);
    for (const reference of scan.references.values()) this.resolve(reference);
    for (const id of this.vars) this.checkClash(id);
    if (scan.globals.has('eval')) this.distrustAroundEval();
    const isPageScript =
      scan.program.sourceType === 'script' && !COMMONJS_GLOBALS.some((name) => scan.globals.has(name));
    if (isPageScript) for (const binding of scan.bindings) binding.escapes ||= !binding.scope.parent;
    return scan;
  }

  private bind(id: Place<Identifier>, kind: BindingKind, scope: Scope): Binding {
    const earlier = scope.bindings?.get(id.node.name);
    if (earlier) {
      earlier.ids.push(id);
      distrust(earlier);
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
    };
    (scope.bindings ??= new Map()).set(id.node.name, binding);
    this.scan.bindings.push(binding);
    return binding;
  }

  /** Outside strict mode a function in a block is also a `var` of its function, unless an outer block has the name. */
  private hoist(id: Place<Identifier>): void {
    let scope = id.scope.parent!;
    for (; scope.kind !== 'body'; scope = scope.parent!) {
      const rival = scope.bindings?.get(id.node.name);
      if (rival && rival.id.key !== 'param') return distrust(rival);
    }
    distrust(this.bind(id, 'var', scope));
  }

  private resolve(reference: Reference): void {
    const { name, place, role } = reference;
    const binding = lookUp(place.scope, name);
    reference.binding = binding;
    if (this.hasWith && role === 'read' && closest(place.scope, ({ kind }) => kind === 'with'))
      reference.role = 'mention';
    if (binding) {
      binding.references.push(reference);
      if (role === 'write') binding.reassigned = true;
    } else if (this.scan.globals.has(name)) this.scan.globals.get(name)!.push(reference);
    else this.scan.globals.set(name, [reference]);
  }

  /** A `var` that repeats a parameter's or a caught error's name, or stands in a `with`, writes to more than itself. */
  private checkClash({ node: { name }, scope }: Place<Identifier>): void {
    const body = closest(scope, ({ kind }) => kind === 'body')!;
    const own = body.bindings!.get(name)!;
    const nearest = lookUp(scope, name)!;
    const param = body.parent?.kind === 'params' ? body.parent.bindings?.get(name) : undefined;
    const isInWith = this.hasWith && closest(scope, ({ kind }) => kind === 'with');
    if (nearest !== own || param || isInWith) [own, nearest, param ?? own].forEach(distrust);
  }

  private distrustAroundEval(): void {
    for (const { node, scope: innermost } of this.scan.calls) {
      if (!isGlobal(this.scan, node.callee, 'eval')) continue;
      for (let scope: Scope | undefined = innermost; scope; scope = scope.parent)
        scope.bindings?.forEach(distrust);
    }
  }
}
