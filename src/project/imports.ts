// What a script loads, by its syntax: the modules that it names, and the patterns of those that it computes.
import type * as T from '@babel/types';
import { definitionOf, readOf, type Scan } from '../analysis/bindings';
import { constantOf, interleave } from '../analysis/constants';
import { scanProgram } from '../analysis/scan';
import { TOOLS } from '../compile/standalone';
import { walk } from '../tree/site';
import { calleeName, isCall, isMember, isNamed, keyOf, stringOf, unwrap, type Call } from '../tree/syntax';
import { literalOf } from '../tree/values';

/** The text that is known, with undefined for each part that is computed. */
export type PathParts = readonly (string | undefined)[];

/** `isFromPackage`: a relative path starts from the working folder, as it does for Node's `fs` and for glob libraries. */
export type Computed = { readonly offset: number; readonly isFromPackage?: boolean } & (
  | { readonly parts: PathParts }
  | { readonly globs: readonly string[] }
  // webpack's `require.context(folder, isDeep, filter)`
  | { readonly folder: PathParts; readonly isDeep: boolean; readonly filter: RegExp | undefined }
);

export interface Imports {
  readonly specifiers: ReadonlySet<string>;
  readonly computed: readonly Computed[];
  /** Whether it declares globals or augments a module, which other files use without importing it. */
  readonly isAmbient: boolean;
}

/** Picks the files that may compute an import, and so need parsing. */
export const MAY_COMPUTE =
  /glob(?!al)|[cC]ontext\s*\(\s*['"`_p]|readdir|\b(import|require|(require|meta)\s*\.\s*resolve|URL|(Shared)?Worker|fork)\s*\(\s*(?![\s)]|(?<quote>['"])[^'"\n]*\k<quote>\s*[,)])/i;

function partsOf(scan: Scan, expression: T.Node, depth = 0): PathParts {
  const node = unwrap(expression);
  const known = constantOf(scan, node)?.value;
  const inner = (part: T.Node | string): PathParts =>
    typeof part === 'string' ? [part] : partsOf(scan, part, depth + 1);
  if (typeof known === 'string') return [known];
  if (depth > 20) return [undefined];
  if (isNamed(node, '__dirname') || (isMember(node) && keyOf(node) === 'dirname')) return ['.'];
  if (node.type === 'TemplateLiteral') return interleave(node).flatMap(inner);
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return [node.left, node.right].flatMap(inner);
  if (isCall(node) && /^(join|resolve)$/.test(calleeName(node))) {
    const list = isMember(node.callee) ? node.callee.object : undefined;
    const [items, glue] =
      list?.type === 'ArrayExpression' ? [list.elements, stringOf(node.arguments[0])] : [node.arguments, '/'];
    return items.flatMap((item, index) => [...(index > 0 ? [glue] : []), ...(item ? inner(item) : [])]);
  }
  const binding = readOf(scan, node)?.binding;
  const value = binding && definitionOf(binding);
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
      .map((item) => partsOf(scan, item))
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
      folder: partsOf(scan, first),
      isDeep: !second || literalOf(second)?.value !== false,
      filter,
    };
  }
  if (name === 'webpackContext' || name.startsWith('readdir'))
    return {
      offset,
      isFromPackage: name !== 'webpackContext',
      folder: partsOf(scan, first),
      isDeep: true,
      filter: undefined,
    };
  const loads =
    (/^(import|require|Worker|SharedWorker|fork)$/.test(name) && first.type !== 'NewExpression') ||
    (name === 'resolve' && (isNamed(owner, 'require') || owner?.type === 'MetaProperty')) ||
    (name === 'URL' && !!second && isMember(second) && second.object.type === 'MetaProperty');
  return loads ? { offset, isFromPackage: /Worker|fork/.test(name), parts: partsOf(scan, first) } : undefined;
}

export function specifierOf(node: T.Node): string | undefined {
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'ExportNamedDeclaration':
    case 'ImportExpression':
      return stringOf(node.source);
    case 'TSExternalModuleReference':
      return node.expression.value;
    case 'TSImportType':
      return stringOf((node as { source?: T.Node }).source ?? node.argument);
    case 'CallExpression':
      return node.callee.type === 'Import' || isNamed(node.callee, 'require')
        ? stringOf(node.arguments[0])
        : undefined;
    default:
      return undefined;
  }
}

export function importsOf(program: T.Program): Imports {
  const { t } = TOOLS;
  const specifiers = new Set<string>();
  const computed: Computed[] = [];
  let isAmbient = false;
  let scan: Scan | undefined;
  walk(t, program, (node) => {
    const specifier = specifierOf(node);
    if (specifier !== undefined) specifiers.add(specifier);
    else if (node.type === 'TSModuleDeclaration')
      isAmbient ||= node.id.type === 'StringLiteral' || (isNamed(node.id, 'global') && node.declare === true);
    else if (node.type === 'ImportExpression')
      computed.push({ offset: node.start!, parts: partsOf((scan ??= scanProgram(t, program)), node.source) });
    else if (
      (isCall(node) || node.type === 'NewExpression') &&
      (node.callee.type === 'Import' || LOADER.test(calleeName(node)))
    ) {
      const found = computedBy((scan ??= scanProgram(t, program)), node, node.start!);
      if (found) computed.push(found);
    }
  });
  // A tool that lists whatever folder it is given, and computes no import, loads nothing from there.
  const mayLoad = (each: Computed): boolean =>
    !('folder' in each && each.isFromPackage) ||
    each.folder.at(-1) !== undefined ||
    each.folder.some((part) => /\w/.test(part ?? '')) ||
    computed.some((other) => 'parts' in other);
  return { specifiers, computed: computed.filter(mayLoad), isAmbient };
}

const LOADER = /glob|context$|^(fg|sync|require|resolve|fork|URL|(Shared)?Worker|readdir\w*)$/i;
