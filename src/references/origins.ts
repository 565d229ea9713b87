// "Which export or global is this expression?", for every module syntax.
import type * as T from '@babel/types';
import { isCall, isMember, keyOf, nameOf, resultOf, stringOf, unwrap } from '../tree/syntax';
import { initialiserOf, readOf, type Binding, type Scan } from '../analysis/bindings';

/** One step on the way from a module, a global or a top-level declaration to an expression. */
export interface Origin {
  /** The module as the file spells it. */
  readonly module: string | undefined;
  /** `interop`: a `require` that a compiler wrapped to act as an ES import. */
  readonly via: 'import' | 'require' | 'interop' | 'global' | 'declaration';
  /** From a module, the export and its members. Otherwise the name and its members. */
  readonly path: readonly string[];
  /** The variables that the value passed through, each with the length that `path` had there. */
  readonly aliases: readonly { readonly binding: Binding; readonly depth: number }[];
}

// tsc's, Babel's, esbuild's and Rollup's. Their bodies change between releases, and their names do not.
const INTEROP_HELPER =
  /^(__import(Default|Star)|_?interopRequire(Default|Wildcard)\d*|__toESM\d*|_interop(Default|Namespace)\w*)$/;

function calleeName(call: T.CallExpression): string {
  const callee = resultOf(call.callee);
  return (isMember(callee) ? keyOf(callee) : callee.type === 'Identifier' ? callee.name : undefined) ?? '';
}

export const isInteropCall = (node: T.Node): boolean =>
  node.type === 'CallExpression' && INTEROP_HELPER.test(calleeName(node));

const ofModule = (module: string | undefined, via: Origin['via'], path: string[] = []): Origin | undefined =>
  module === undefined ? undefined : { module, via, path, aliases: [] };

export const extend = (origin: Origin, keys: readonly string[]): Origin => ({
  module: origin.module,
  via: origin.via,
  path: [...origin.path, ...keys],
  aliases: origin.aliases,
});

function ofImport({ id }: Binding): Origin | undefined {
  const { node, parent } = id.parent!;
  if (node.type === 'TSImportEqualsDeclaration') {
    const source = node.moduleReference;
    return source.type === 'TSExternalModuleReference'
      ? ofModule(source.expression.value, 'require')
      : undefined;
  }
  const path =
    node.type === 'ImportSpecifier'
      ? [nameOf(node.imported)]
      : node.type === 'ImportDefaultSpecifier'
        ? ['default']
        : [];
  return ofModule((parent!.node as T.ImportDeclaration).source.value, 'import', path);
}

export class Origins {
  private readonly byBinding = new Map<Binding, Origin | undefined>();

  constructor(private readonly scan: Scan) {}

  of(expression: T.Node): Origin | undefined {
    const node = resultOf(expression);
    switch (node.type) {
      case 'Identifier':
      case 'MetaProperty': {
        const reference = readOf(this.scan, node);
        if (reference?.binding) return this.ofBinding(reference.binding);
        return reference && { module: undefined, via: 'global', path: [reference.name], aliases: [] };
      }
      case 'MemberExpression':
      case 'OptionalMemberExpression': {
        const object = this.of(node.object);
        const key = object && keyOf(node);
        return key === undefined ? undefined : extend(object!, [key]);
      }
      case 'CallExpression':
        return this.ofCall(node);
      case 'AwaitExpression':
        return ofModule(dynamicImportOf(unwrap(node.argument)), 'import');
      default:
        return undefined;
    }
  }

  ofBinding(binding: Binding): Origin | undefined {
    if (this.byBinding.has(binding)) return this.byBinding.get(binding);
    this.byBinding.set(binding, undefined); // Ends a cycle such as `var a = b, b = a`.
    const source = binding.kind === 'import' ? ofImport(binding) : this.ofInitialiser(binding);
    let origin: Origin | undefined;
    if (source) origin = { ...source, aliases: [...source.aliases, { binding, depth: source.path.length }] };
    else if (!binding.scope.parent) {
      origin = { module: undefined, via: 'declaration', path: [binding.id.node.name], aliases: [] };
    }
    this.byBinding.set(binding, origin);
    return origin;
  }

  private ofInitialiser(binding: Binding): Origin | undefined {
    const initialiser = initialiserOf(binding);
    const origin = initialiser && this.of(initialiser.init);
    return origin && extend(origin, initialiser.keys);
  }

  private ofCall(call: T.CallExpression): Origin | undefined {
    const [first] = call.arguments;
    if (!first) return undefined;
    const source = stringOf(unwrap(first));
    if (source !== undefined)
      return this.isRequire(unwrap(call.callee)) ? ofModule(source, 'require') : undefined;
    const inner = isInteropCall(call) ? this.of(first) : undefined;
    return inner?.via === 'require' && inner.path.length === 0 ? { ...inner, via: 'interop' } : undefined;
  }

  private isRequire(callee: T.Node): boolean {
    const reference = readOf(this.scan, callee);
    if (!reference?.binding) return reference?.name === 'require';
    const init = initialiserOf(reference.binding)?.init;
    const maker = init && isCall(init) ? this.of(init.callee) : undefined;
    return /^(node:)?module$/.test(maker?.module ?? '') && maker?.path.at(-1) === 'createRequire';
  }
}

function dynamicImportOf(node: T.Node): string | undefined {
  if (node.type === 'ImportExpression') return stringOf(node.source);
  return node.type === 'CallExpression' && node.callee.type === 'Import'
    ? stringOf(node.arguments[0])
    : undefined;
}
