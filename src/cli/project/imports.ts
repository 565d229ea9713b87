// What a script loads, by its syntax: the modules that it names, and the patterns of those that it computes.
import type * as T from '@babel/types';
import { hasType, isExportDeclaration, isTypeReference } from '../../ast/node-types';
import { walk, type Place } from '../../ast/place';
import {
  calleeName,
  isCall,
  isMember,
  isNamed,
  memberOn,
  staticKey,
  staticString,
  unwrap,
  type Call,
} from '../../ast/syntax';
import { evaluateLiteral } from '../../ast/values';
import { TOOLS, type Parsed } from '../../compile/standalone';
import { findDefinition, findRead, type Scan } from '../../engine/analysis/bindings';
import { evaluateConstant, interleave } from '../../engine/analysis/constants';
import { readExports } from '../../engine/modules/exports';
import { References } from '../../engine/references';
import { cached } from '../../util/collections';
import { TYPESCRIPT } from '../../util/filenames';

/** The text that is known, with undefined for each part that is computed. */
export type PathParts = readonly (string | undefined)[];

/** `isFromPackage`: a relative path starts from the working folder, as it does for Node's `fs` and for glob libraries. */
export type Computed = { readonly offset: number; readonly isFromPackage?: boolean } & (
  | { readonly parts: PathParts }
  | { readonly globs: readonly string[] }
  // webpack's `require.context(folder, isDeep, filter)`
  | { readonly folder: PathParts; readonly isDeep: boolean; readonly filter: RegExp | undefined }
);

/** All that one file does with one specifier. */
export interface Import {
  /** Whether the compiled file loads the module. An import of types does not, and nor does `jest.mock`. */
  isRuntime: boolean;
  /** `import './polyfill'` */
  isForSideEffects: boolean;
  /** `require`, `import()` and `jest.mock` do not show which exports they need. */
  isOpaque: boolean;
  /** The exports that the file itself reads. `*` stands for all. */
  readonly reads: Set<string>;
  /** The exports that it passes on, each with its new name. `export *` gives `*` for both. */
  readonly reexports: [name: string, as: string][];
}

export interface Imports {
  readonly named: ReadonlyMap<string, Import>;
  readonly computed: readonly Computed[];
  /** The names that it exports, other than by `export *`. */
  readonly exported: ReadonlySet<string>;
  /** Whether it declares globals or augments a module, which other files use without importing it. */
  readonly isAmbient: boolean;
}

/** Picks the files that may compute an import, and so need parsing. */
export const MAY_COMPUTE =
  /glob(?!al)|[cC]ontext\s*\(\s*['"`_p]|read(dir|File)|ReadStream|\b(import|require|(require|meta)\s*\.\s*resolve|URL|(Shared)?Worker|fork)\s*\(\s*(?![\s)]|(?<quote>['"])[^'"\n]*\k<quote>\s*[,)])/i;

function pathParts(scan: Scan, expression: T.Node, depth = 0): PathParts {
  const node = unwrap(expression);
  const known = evaluateConstant(scan, node)?.value;
  const inner = (part: T.Node | string): PathParts =>
    typeof part === 'string' ? [part] : pathParts(scan, part, depth + 1);
  if (typeof known === 'string') return [known];
  if (depth > 20) return [undefined];
  if (isNamed(node, '__dirname') || (isMember(node) && staticKey(node) === 'dirname')) return ['.'];
  if (node.type === 'TemplateLiteral') return interleave(node).flatMap(inner);
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return [node.left, node.right].flatMap(inner);
  if (isCall(node) && /^(join|resolve)$/.test(calleeName(node))) {
    const list = isMember(node.callee) ? node.callee.object : undefined;
    const [items, glue] =
      list?.type === 'ArrayExpression'
        ? [list.elements, staticString(node.arguments[0])]
        : [node.arguments, '/'];
    return items.flatMap((item, index) => [...(index > 0 ? [glue] : []), ...(item ? inner(item) : [])]);
  }
  const binding = findRead(scan, node)?.binding;
  const value = binding && findDefinition(binding);
  return value ? inner(value) : [undefined];
}

function computedBy(scan: Scan, call: Call | T.NewExpression, offset: number): Computed | undefined {
  const [first, second, third] = call.arguments;
  if (!first) return undefined;
  const name = call.callee.type === 'Import' ? 'import' : calleeName(call);
  const owner = isMember(call.callee) ? call.callee.object : undefined;
  if (
    /glob|^fg$/i.test(name) ||
    (name === 'sync' && owner?.type === 'Identifier' && /glob|^fg$/i.test(owner.name))
  ) {
    const items = first.type === 'ArrayExpression' ? first.elements.filter((item) => item !== null) : [first];
    const globs = items
      .map((item) => pathParts(scan, item))
      .filter((parts) => parts.some((part) => /[./*]/.test(part ?? '')));
    return {
      offset,
      isFromPackage: owner?.type !== 'MetaProperty',
      globs: globs.map((parts) => parts.map((part) => part ?? '**').join('')),
    };
  }
  if (name === 'context' && isNamed(owner, 'require')) {
    const filter =
      third?.type === 'RegExpLiteral'
        ? new RegExp(third.pattern, third.flags.replace(/[gy]/g, ''))
        : undefined;
    return {
      offset,
      folder: pathParts(scan, first),
      isDeep: !second || evaluateLiteral(second)?.value !== false,
      filter,
    };
  }
  if (name === 'webpackContext' || name.startsWith('readdir'))
    return {
      offset,
      isFromPackage: name !== 'webpackContext',
      folder: pathParts(scan, first),
      isDeep: true,
      filter: undefined,
    };
  const isFromPackage = /^((Shared)?Worker|fork|readFile(Sync)?|createReadStream)$/.test(name);
  const loads =
    ((isFromPackage || name === 'import' || name === 'require') && first.type !== 'NewExpression') ||
    (name === 'resolve' && (isNamed(owner, 'require') || owner?.type === 'MetaProperty')) ||
    isAssetUrl(call);
  return loads ? { offset, isFromPackage, parts: pathParts(scan, first) } : undefined;
}

/** `new URL(path, import.meta.url)` */
function isAssetUrl({ callee, arguments: [, base] }: Call | T.NewExpression): boolean {
  return isNamed(callee, 'URL') && !!base && isMember(base) && base.object.type === 'MetaProperty';
}

const isMock = (node: T.Node): boolean => isCall(node) && /^(mock|doMock|\w+Actual)$/.test(calleeName(node));

export function specifierOf(node: T.Node): string | undefined {
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'ExportNamedDeclaration':
    case 'ImportExpression':
      return staticString(node.source);
    case 'TSExternalModuleReference':
      return node.expression.value;
    case 'TSImportType':
      return staticString((node as { source?: T.Node }).source ?? node.argument);
    case 'CallExpression':
    case 'NewExpression':
      return node.callee.type === 'Import' ||
        isNamed(node.callee, 'require') ||
        isAssetUrl(node) ||
        isMock(node)
        ? staticString(node.arguments[0])
        : undefined;
    default:
      return undefined;
  }
}

const isInType = ({ parent }: Place): boolean =>
  isTypeReference(parent?.node) || hasType(parent?.node, 'TSTypeQuery', 'TSQualifiedName');

const isPassedOn = ({ place }: { place: Place }): boolean => place.parent?.node.type === 'ExportSpecifier';

const isOfTypes = (node: object): boolean =>
  ('importKind' in node && /^type/.test(String(node.importKind))) ||
  ('exportKind' in node && node.exportKind === 'type');

export function importsIn({ ast: { program }, filename }: Parsed): Imports {
  const references = new References(TOOLS.t, program);
  const { scan, origins } = references;
  const named = new Map<string, Import>();
  const importOf = (specifier: string): Import =>
    cached(named, specifier, () => ({
      isRuntime: false,
      isForSideEffects: false,
      isOpaque: false,
      reads: new Set<string>(),
      reexports: [],
    }));
  // tsc drops an import whose names are used as types alone.
  const isValue = (item: T.Node): boolean =>
    !isOfTypes(item) &&
    (item.type === 'ExportSpecifier' ||
      !('local' in item && TYPESCRIPT.test(filename)) ||
      !references.bindingDeclaredBy(item.local)?.references.every(({ place }) => isInType(place)));

  const computed: Computed[] = [];
  let isAmbient = false;
  walk(TOOLS.t, program, (node) => {
    const specifier = specifierOf(node);
    if (specifier !== undefined) {
      const entry = importOf(specifier);
      const items: T.Node[] = ('specifiers' in node && node.specifiers) || [];
      const loadsNothing = isOfTypes(node) || node.type === 'TSImportType' || isMock(node);
      entry.isRuntime ||= !loadsNothing && (items.length === 0 || items.some(isValue));
      entry.isOpaque ||= node.type !== 'ImportDeclaration' && !isExportDeclaration(node);
      entry.isForSideEffects ||= node.type === 'ImportDeclaration' && items.length === 0;
    } else if (node.type === 'ExpressionStatement') {
      const loaded = isMock(node.expression) ? undefined : specifierOf(node.expression);
      if (loaded !== undefined) importOf(loaded).isForSideEffects = true;
    } else if (node.type === 'TSModuleDeclaration')
      isAmbient ||= node.id.type === 'StringLiteral' || (isNamed(node.id, 'global') && node.declare === true);
    else if (node.type === 'ImportExpression')
      computed.push({ offset: node.start!, parts: pathParts(scan, node.source) });
    else if (isCall(node) || node.type === 'NewExpression')
      computed.push(...[computedBy(scan, node, node.start!) ?? []].flat());
  });

  const exports = readExports(scan, origins);
  for (const specifier of exports.stars) importOf(specifier).reexports.push(['*', '*']);
  for (const [as, value] of exports.named) {
    const { module, path = [] } = origins.ofExport(value) ?? {};
    if (module === undefined) continue;
    if (path.length === 1) importOf(module).reexports.push([path.join(), as]);
    else importOf(module).reads.add(path[0] ?? '*');
  }
  for (const binding of scan.bindings) {
    const { module, path = [] } = (binding.kind === 'import' && origins.ofBinding(binding)) || {};
    if (module === undefined) continue;
    const { reads } = importOf(module);
    if (path[0] !== undefined && (binding.references.length === 0 || !binding.references.every(isPassedOn)))
      reads.add(path[0]);
    for (const { place } of path.length === 0 ? binding.references : []) {
      const member = memberOn(place);
      reads.add((member && staticKey(member.node)) ?? '*');
    }
  }
  // A tool that lists whatever folder it is given, and computes no import, loads nothing from there.
  const mayLoad = (each: Computed): boolean =>
    !('folder' in each && each.isFromPackage) ||
    each.folder.at(-1) !== undefined ||
    each.folder.some((part) => /\w/.test(part ?? '')) ||
    computed.some((other) => 'parts' in other && !other.isFromPackage);
  return { named, computed: computed.filter(mayLoad), exported: new Set(exports.named.keys()), isAmbient };
}
