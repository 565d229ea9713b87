// What a module exports, in ES syntax or in the CommonJS that people and compilers write.
import type * as T from '@babel/types';
import { closest, type Place } from '../../ast/place';
import {
  calleeName,
  identifierName,
  isCall,
  isFunction,
  isMember,
  isNamed,
  returnedBy,
  staticKey,
  staticString,
  unwrap,
} from '../../ast/syntax';
import { findDefinition, findRead, isGlobal, scopeOf, type Scan } from '../analysis/bindings';
import { exportedValue, isReset } from '../analysis/constants';
import { withoutExport } from '../analysis/lowered';
import { findMutations, findThisUses, type Mutation } from '../analysis/mutations';
import type { Export, Origins } from '../analysis/origins';
import { isExported } from '../analysis/scan/link';

export interface Exports {
  readonly named: Map<string, Export>;
  /** The modules whose exports it passes on whole. */
  readonly stars: string[];
  /** The value of `module.exports = …`. */
  whole: T.Node | undefined;
}

const OPAQUE: Export = { isOpaque: true };
const STAR_HELPER = /^(__exportStar|__export|_export_star|__reExport|_)$/;

const passedOn = (module: string, path: string[]): Export => ({
  origin: { module, via: 'import', path, aliases: [] },
});

function readModuleSyntax(scan: Scan, exports: Exports): void {
  const { named, stars } = exports;
  for (const binding of scan.bindings) {
    if (binding.scope.parent || binding.kind === 'type' || !isExported(binding.id)) continue;
    const isNamedExport = binding.id.parent.parent!.node.type !== 'ExportDefaultDeclaration';
    named.set(isNamedExport ? binding.id.node.name : 'default', { binding });
  }
  for (const statement of scan.program.body) {
    if (statement.type === 'ExportAllDeclaration' && statement.exportKind !== 'type')
      stars.push(statement.source.value);
    else if (statement.type === 'TSExportAssignment') exports.whole = statement.expression;
    else if (statement.type === 'ExportDefaultDeclaration' && !named.has('default'))
      named.set('default', { node: statement.declaration });
    if (statement.type !== 'ExportNamedDeclaration' || statement.exportKind === 'type') continue;
    for (const specifier of statement.specifiers) {
      const local = specifier.type === 'ExportSpecifier' ? specifier.local : undefined;
      const binding = local && scan.references.get(local)?.binding;
      const path = local
        ? [identifierName(local)]
        : specifier.type === 'ExportDefaultSpecifier'
          ? ['default']
          : [];
      const value = statement.source
        ? passedOn(statement.source.value, path)
        : binding
          ? { binding }
          : OPAQUE;
      named.set(identifierName(specifier.exported), value);
    }
  }
}

/** What `get() { return a }`, `get: function () { return a }` or `a: () => a` gives. */
function gottenBy(property: T.Node | undefined): Export {
  const getter = property?.type === 'ObjectProperty' ? property.value : property;
  const node = getter && isFunction(getter) ? returnedBy(getter) : undefined;
  return node ? { node } : OPAQUE;
}

const isModuleExports = (scan: Scan, node: T.Node): boolean =>
  isMember(node) && isGlobal(scan, node.object, 'module') && staticKey(node) === 'exports';

function readCommonJs(scan: Scan, origins: Origins, exports: Exports): void {
  const { named, stars } = exports;
  const passOn = (node: T.Node | undefined): void => {
    const origin = node && origins.of(node);
    if (origin?.module !== undefined && origin.path.length === 0) stars.push(origin.module);
  };

  for (const { node, parent } of scan.memberWrites) {
    const key = staticKey(node);
    const write = parent.node;
    if (key === undefined || write.type !== 'AssignmentExpression') continue;
    const isTopLevel = parent.parent!.parent?.node.type === 'Program';
    if (isModuleExports(scan, node)) exports.whole = isTopLevel ? write.right : undefined;
    else if (isModuleExports(scan, node.object))
      named.set(key, isTopLevel && !named.has(key) ? { node: write.right } : OPAQUE);
    else if (isGlobal(scan, node.object, 'exports') && !named.has(key)) {
      const value = exportedValue(scan, key);
      if (value) named.set(key, { node: value });
      else if (!isReset(write)) named.set(key, OPAQUE);
    }
  }

  for (const { node: call, scope } of scan.calls) {
    if (scope.parent) continue;
    const name = calleeName(call);
    const [first, second, third] = call.arguments.map(unwrap);
    if (name === 'defineProperty' && isNamed(first, 'exports') && third?.type === 'ObjectExpression') {
      const getter = third.properties.find(
        (item) => item.type !== 'SpreadElement' && staticKey(item) === 'get',
      );
      named.set(staticString(second) ?? '', gottenBy(getter));
    } else if (/^__?export$/.test(name) && second?.type === 'ObjectExpression') {
      for (const item of second.properties)
        if (item.type !== 'SpreadElement') named.set(staticKey(item) ?? '', gottenBy(item));
    } else if (STAR_HELPER.test(name) && (name !== '_' || isNamed(second, 'exports'))) {
      passOn(name === '__reExport' ? second : first);
    } else if (name === 'forEach' && isMember(call.callee) && copiesToExports(scan, call)) {
      // Babel and Rollup write `Object.keys(_m).forEach(key => … exports …)`.
      const keys = call.callee.object;
      if (keys.type === 'CallExpression' && calleeName(keys) === 'keys') passOn(keys.arguments[0]);
    }
  }

  const table = exports.whole && unwrap(exports.whole);
  if (table?.type === 'ObjectExpression') {
    for (const item of table.properties) {
      if (item.type === 'SpreadElement') passOn(item.argument);
      else if (item.type === 'ObjectMethod' && item.kind !== 'method')
        named.set(staticKey(item) ?? '', OPAQUE);
      else named.set(staticKey(item) ?? '', { node: item.type === 'ObjectProperty' ? item.value : item });
    }
  }
}

const copiesToExports = (scan: Scan, call: T.Node): boolean =>
  scan.globals.get('exports')?.some(({ place }) => closest(place, ({ node }) => node === call)) ?? false;

export function readExports(scan: Scan, origins: Origins): Exports {
  const exports: Exports = { named: new Map(), stars: [], whole: undefined };
  readModuleSyntax(scan, exports);
  if (scan.globals.has('exports') || scan.globals.has('module')) readCommonJs(scan, origins, exports);
  return exports;
}

/** The expression or function that an export is, directly or through its variable. */
export function definitionOfExport(scan: Scan, value: Export): T.Node | undefined {
  const node = 'node' in value ? withoutExport(value.node) : undefined;
  const binding = 'binding' in value ? value.binding : node && findRead(scan, node)?.binding;
  const definition = binding ? findDefinition(binding) : node;
  return definition && withoutExport(definition);
}

/** How a CommonJS module changes its own exports: through `exports`, `module.exports` or a method's `this`. */
export function findOwnMutations(scan: Scan, { named, stars, whole }: Exports): Mutation[] {
  if (!scan.globals.has('exports') && !scan.globals.has('module')) return [];
  const definitions = [...named.values()].flatMap((value) => definitionOfExport(scan, value) ?? []);
  const table = whole && unwrap(whole);
  const accessors = table?.type === 'ObjectExpression' ? table.properties : [];
  const places: Place[] = [
    ...(scan.globals.get('exports') ?? []).flatMap(({ role, place }) => (role === 'read' ? place : [])),
    ...scan.members.filter(({ node }) => isModuleExports(scan, node)),
    // `const api = (module.exports = {})`
    ...scan.memberWrites.flatMap(({ node, parent }) => (isModuleExports(scan, node) ? parent : [])),
    ...[...new Set([...definitions, ...accessors])].flatMap((node) => findThisUses(scan, node) ?? []),
  ];
  const isDefining = ({ kind, keys, place }: Mutation): boolean => {
    const { node } = place.parent!;
    const value = named.get(keys[0] ?? '');
    if (kind === 'call') return keys.length === 1;
    // A compiler's helpers take `exports` to define the exports, and to copy those of other modules.
    if (
      keys[0] === undefined &&
      (stars.length > 0 ||
        (isCall(node) && !scopeOf(place).parent && /^(defineProperty|_+export)$/.test(calleeName(node))))
    )
      return true;
    const own = value && 'node' in value ? value.node : undefined;
    const isSetUp =
      node.type === 'AssignmentExpression' &&
      (isNamed(node.left, 'exports') || node.right === own || (isReset(node) && !scopeOf(place).parent));
    return isSetUp || (!!own && !scopeOf(place).parent && !!closest(place, (at) => at.node === own));
  };
  return findMutations(scan, places).filter((each) => !isDefining(each));
}
