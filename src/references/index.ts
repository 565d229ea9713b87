// The one resolver: "where does this file use that export or global?"
import type { Node, Program } from '@babel/types';
import type { Types } from '../tree/site';
import { isMember, unwrap, type Call } from '../tree/syntax';
import { initialiserOf, type Binding, type Place, type Scan } from '../analysis/bindings';
import type { Matcher } from './matchers';
import { Origins, type Origin } from './origins';
import { scanProgram } from '../analysis/scan';

export interface Use<N extends Node = Node> {
  readonly place: Place<N>;
  readonly origin: Origin;
}

export interface AliasRead extends Use {
  /** What the variable's initialiser reads: `process.env` in `const { PORT } = process.env`. */
  readonly sourcePath: readonly string[];
}

/** Whether skipping the callee skips nothing: `(0, m.f)` is plain, and `(log(), m.f)` is not. */
function isPlainCallee(callee: Node): boolean {
  const node = unwrap(callee);
  if (isMember(node)) return isPlainCallee(node.object);
  if (node.type !== 'SequenceExpression') return node.type !== 'AwaitExpression';
  return node.expressions.every((item, index, all) =>
    index < all.length - 1 ? item.type === 'NumericLiteral' : isPlainCallee(item),
  );
}

export class References {
  readonly scan: Scan;
  readonly origins: Origins;
  private knownCalls: Use<Call>[] | undefined;
  private declarations: Map<Node, Binding> | undefined;
  private moduleWrites: Origin[] | undefined;

  constructor(t: Types, program: Program) {
    this.scan = scanProgram(t, program);
    this.origins = new Origins(this.scan);
  }

  /** The calls of every function that `matches` accepts. */
  calls(matches: Matcher): Use<Call>[] {
    this.knownCalls ??= this.resolve(this.scan.calls, (call) => call.callee);
    return this.knownCalls.filter(
      ({ place, origin }) =>
        matches(origin) && isPlainCallee(place.node.callee) && !this.isOverwritten(origin),
    );
  }

  /** The places that read a global by its own name. */
  reads(name: string): Place[] {
    return (this.scan.globals.get(name) ?? [])
      .filter(({ role }) => role === 'read')
      .map(({ place }) => place);
  }

  /** The places that read a variable which holds the global, or a member of it. */
  aliasReads(name: string): AliasRead[] {
    if (!this.scan.globals.has(name)) return [];
    return this.scan.bindings.flatMap((binding) => {
      const origin = this.origins.ofBinding(binding);
      if (origin?.via !== 'global' || origin.path[0] !== name) return [];
      const sourcePath = this.origins.of(initialiserOf(binding)!.init)!.path;
      return binding.references
        .filter(({ role }) => role === 'read')
        .map(({ place }) => ({ place, origin, sourcePath }));
    });
  }

  bindingDeclaredBy(id: Node): Binding | undefined {
    this.declarations ??= new Map(this.scan.bindings.map((binding) => [binding.id.node, binding]));
    return this.declarations.get(id);
  }

  private resolve<N extends Node>(places: Place<N>[], subject: (node: N) => Node): Use<N>[] {
    const uses: Use<N>[] = [];
    for (const place of places) {
      const origin = this.origins.of(subject(place.node));
      if (origin) uses.push({ place, origin });
    }
    return uses;
  }

  /** After `flags.isEnabled = stub`, a call of `flags.isEnabled` is no longer the export. */
  private isOverwritten({ module, path }: Origin): boolean {
    if (module === undefined) return false;
    this.moduleWrites ??= this.resolve(this.scan.memberWrites, (member) => member)
      .map(({ origin }) => origin)
      .filter((origin) => origin.module !== undefined);
    return this.moduleWrites.some(
      (write) => write.module === module && write.path.every((key, i) => key === path[i]),
    );
  }
}
