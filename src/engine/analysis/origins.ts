// "Which export or global is this expression?", for every module syntax.
import type * as T from '@babel/types';
import {
  identifierName,
  isCall,
  isNamed,
  resultExpression,
  staticKey,
  staticString,
  unwrap,
  type Call,
} from '../../ast/syntax';
import { CALL } from '../../options/patterns';
import { findInitialiser, findRead, type Binding, type Scan } from './bindings';
import { assignedOnce, isInteropCall, lazyImportOf, loweredImportOf, withoutExport } from './lowered';
import { isUnref, setupVariable } from './vue';

/** One step on the way from a module, a global or a top-level declaration to an expression. */
export interface Origin {
  /** The module as the file writes it. */
  readonly module: string | undefined;
  /** `interop`: a `require` that a compiler wrapped to act as an ES import. */
  readonly via: 'import' | 'require' | 'interop' | 'global' | 'declaration';
  /** From a module, the export and its members. Otherwise the name and its members. */
  readonly path: readonly string[];
  /** The variables that the value passed through, each with the length that `path` had there. */
  readonly aliases: readonly { readonly binding: Binding; readonly depth: number }[];
}

/** An export is a variable of the module, an expression, or another module's export passed on. */
export type Export =
  | { readonly binding: Binding }
  | { readonly node: T.Node }
  | { readonly origin: Origin }
  | { readonly isOpaque: true };

const ofModule = (module: string | undefined, via: Origin['via'], path: string[] = []): Origin | undefined =>
  module === undefined ? undefined : { module, via, path, aliases: [] };

export const extendOrigin = (origin: Origin, keys: readonly string[]): Origin => ({
  module: origin.module,
  via: origin.via,
  path: [...origin.path, ...keys],
  aliases: origin.aliases,
});

function ofImport({ id }: Binding): Origin | undefined {
  const { node, parent } = id.parent;
  if (node.type === 'TSImportEqualsDeclaration') {
    const source = node.moduleReference;
    return source.type === 'TSExternalModuleReference'
      ? ofModule(source.expression.value, 'require')
      : undefined;
  }
  const path =
    node.type === 'ImportSpecifier'
      ? [identifierName(node.imported)]
      : node.type === 'ImportDefaultSpecifier'
        ? ['default']
        : [];
  return ofModule((parent!.node as T.ImportDeclaration).source.value, 'import', path);
}

export class Origins {
  private readonly byBinding = new Map<Binding, Origin | undefined>();

  /** With `throughCalls`, a path goes on past a call: `useApi().isActive` has `['useApi', '()', 'isActive']`. */
  constructor(
    private readonly scan: Scan,
    private readonly throughCalls = false,
  ) {}

  of(expression: T.Node): Origin | undefined {
    const node = resultExpression(expression);
    switch (node.type) {
      case 'Identifier':
      case 'MetaProperty': {
        const reference = findRead(this.scan, node);
        if (reference?.binding) return this.ofBinding(reference.binding);
        return reference && { module: undefined, via: 'global', path: [reference.name], aliases: [] };
      }
      case 'JSXIdentifier': {
        const binding = this.scan.references.get(node)?.binding;
        return binding && this.ofBinding(binding);
      }
      case 'JSXMemberExpression': {
        const object = this.of(node.object);
        return object && extendOrigin(object, [node.property.name]);
      }
      case 'MemberExpression':
      case 'OptionalMemberExpression': {
        const object = this.of(node.object);
        const key = object && staticKey(node);
        if (key !== undefined) return extendOrigin(object!, [key]);
        const binding = isNamed(node.object, '$setup')
          ? setupVariable(this.scan, node.object, staticKey(node))
          : undefined;
        return binding && this.ofBinding(binding);
      }
      case 'CallExpression':
      case 'OptionalCallExpression':
        return this.ofLoad(node) ?? this.ofResult(node);
      case 'AwaitExpression':
      case 'YieldExpression':
        return node.argument ? this.ofAwaited(node.argument, node.type === 'AwaitExpression') : undefined;
      case 'AssignmentExpression':
        return withoutExport(node) === node ? undefined : this.of(withoutExport(node));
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

  ofExport(value: Export): Origin | undefined {
    if ('origin' in value) return value.origin;
    return 'binding' in value
      ? this.ofBinding(value.binding)
      : 'node' in value
        ? this.of(value.node)
        : undefined;
  }

  /** A call that only gives an import: `require`, an interop helper, a lazy import's function, or Vue's `unref`. */
  ofLoad(call: Call): Origin | undefined {
    const [first] = call.arguments;
    if (!first) {
      const loader = findRead(this.scan, call.callee)?.binding;
      const load = loader?.reassigned ? lazyImportOf(loader) : undefined;
      const origin = load ? this.of(load) : undefined;
      return origin?.module === undefined
        ? undefined
        : { ...origin, aliases: [{ binding: loader!, depth: 0 }] };
    }
    const source = staticString(unwrap(first));
    if (source !== undefined)
      return this.isRequire(unwrap(call.callee)) ? ofModule(source, 'require') : undefined;
    if (isUnref(this.scan, call)) return this.of(first);
    const inner = isInteropCall(call) ? this.of(first) : undefined;
    return inner?.via === 'require' && inner.path.length === 0 ? { ...inner, via: 'interop' } : undefined;
  }

  private ofResult({ callee }: Call): Origin | undefined {
    const origin = this.throughCalls ? this.of(callee) : undefined;
    return origin && origin.via !== 'global' ? extendOrigin(origin, [CALL]) : undefined;
  }

  /** Compiled for an old target, `await` is a `yield`. */
  private ofAwaited(argument: T.Node, isAwait: boolean): Origin | undefined {
    const node = unwrap(argument);
    const lowered = loweredImportOf(node);
    const origin = lowered ? this.of(lowered) : ofModule(dynamicImportOf(node), 'import');
    if (origin?.module !== undefined && (isAwait || lowered)) return origin;
    return isAwait && this.throughCalls ? this.of(node) : undefined;
  }

  private ofInitialiser(binding: Binding): Origin | undefined {
    const initialiser = findInitialiser(binding, this.throughCalls);
    if (initialiser) {
      const origin = this.of(initialiser.init);
      return origin && extendOrigin(origin, initialiser.keys);
    }
    const value = binding.reassigned ? assignedOnce(binding)?.value : undefined;
    const origin = value && this.of(value);
    return origin?.module === undefined ? undefined : origin;
  }

  private isRequire(callee: T.Node): boolean {
    const reference = findRead(this.scan, callee);
    if (!reference?.binding) return reference?.name === 'require';
    const init = findInitialiser(reference.binding)?.init;
    const maker = init && isCall(init) ? this.of(init.callee) : undefined;
    return /^(node:)?module$/.test(maker?.module ?? '') && maker?.path.at(-1) === 'createRequire';
  }
}

function dynamicImportOf(node: T.Node): string | undefined {
  if (node.type === 'ImportExpression') return staticString(node.source);
  return node.type === 'CallExpression' && node.callee.type === 'Import'
    ? staticString(node.arguments[0])
    : undefined;
}
