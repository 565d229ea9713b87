// What a module exports, in ES syntax or in the CommonJS that people and compilers write.
import type * as T from '@babel/types';
import { isGlobal, type Place, type Scan } from '../analysis/bindings';
import { exportedValue, isReset } from '../analysis/constants';
import { isExported } from '../analysis/scan/link';
import type { Export, Origins } from '../analysis/origins';
import { closest } from '../tree/site';
import {
  calleeName,
  isFunction,
  isMember,
  isNamed,
  keyOf,
  nameOf,
  returnedBy,
  stringOf,
  unwrap,
} from '../tree/syntax';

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
    const isNamedExport = binding.id.parent!.parent!.node.type !== 'ExportDefaultDeclaration';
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
      const path = local ? [nameOf(local)] : specifier.type === 'ExportDefaultSpecifier' ? ['default'] : [];
      const value = statement.source
        ? passedOn(statement.source.value, path)
        : binding
          ? { binding }
          : OPAQUE;
      named.set(nameOf(specifier.exported), value);
    }
  }
}

/** What `get() { return a }`, `get: function () { return a }` or `a: () => a` gives. */
function gottenBy(property: T.Node | undefined): Export {
  const getter = property?.type === 'ObjectProperty' ? property.value : property;
  const node = getter && isFunction(getter) ? returnedBy(getter) : undefined;
  return node ? { node } : OPAQUE;
}

function readCommonJs(scan: Scan, origins: Origins, exports: Exports): void {
  const { named, stars } = exports;
  const isModuleExports = (node: T.Node): boolean =>
    isMember(node) && isGlobal(scan, node.object, 'module') && keyOf(node) === 'exports';
  const passOn = (node: T.Node | undefined): void => {
    const origin = node && origins.of(node);
    if (origin?.module !== undefined && origin.path.length === 0) stars.push(origin.module);
  };

  for (const { node, parent } of scan.memberWrites) {
    const key = keyOf(node);
    const write = parent!.node;
    if (key === undefined || write.type !== 'AssignmentExpression') continue;
    const isTopLevel = parent!.parent!.parent?.node.type === 'Program';
    if (isModuleExports(node)) exports.whole = isTopLevel ? write.right : undefined;
    else if (isModuleExports(node.object))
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
      const getter = third.properties.find((item) => item.type !== 'SpreadElement' && keyOf(item) === 'get');
      named.set(stringOf(second) ?? '', gottenBy(getter));
    } else if (/^__?export$/.test(name) && second?.type === 'ObjectExpression') {
      for (const item of second.properties)
        if (item.type !== 'SpreadElement') named.set(keyOf(item) ?? '', gottenBy(item));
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
      else named.set(keyOf(item) ?? '', item.type === 'ObjectProperty' ? { node: item.value } : OPAQUE);
    }
  }
}

const copiesToExports = (scan: Scan, call: T.Node): boolean =>
  scan.globals.get('exports')?.some(({ place }) => closest<Place>(place, ({ node }) => node === call)) ??
  false;

export function exportsOf(scan: Scan, origins: Origins): Exports {
  const exports: Exports = { named: new Map(), stars: [], whole: undefined };
  readModuleSyntax(scan, exports);
  if (scan.globals.has('exports') || scan.globals.has('module')) readCommonJs(scan, origins, exports);
  return exports;
}
