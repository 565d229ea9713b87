// How the code that Vue's compiler makes of a template reaches the names of the component's script.
import type * as T from '@babel/types';
import { closest, type Place } from '../../ast/place';
import {
  identifierName,
  isCall,
  isFunction,
  isMember,
  isNamed,
  type Call,
  type Member,
} from '../../ast/syntax';
import { findRead, lookUp, scopeOf, type Binding, type Scan } from './bindings';

function importsFromVue(binding: Binding | undefined, name: string): boolean {
  const { node, parent } = binding?.id.parent ?? {};
  if (node?.type !== 'ImportSpecifier' || identifierName(node.imported) !== name) return false;
  return (parent!.node as T.ImportDeclaration).source.value === 'vue';
}

/** In production, a template reads an import as `_unref(isEnabled)`, since it might be a ref. */
export const isUnref = (scan: Scan, { callee }: Call): boolean =>
  callee.type === 'Identifier' &&
  callee.name === '_unref' &&
  importsFromVue(findRead(scan, callee)?.binding, 'unref');

const isParameter = (scan: Scan, node: T.Node, name: string): boolean =>
  isNamed(node, name) && findRead(scan, node)?.binding?.scope.kind === 'params';

/** The object that `setup` hands to a template which is compiled apart, as in development. */
const returnedOf = (scan: Scan): Place | undefined =>
  scan.bindings.find(({ id }) => id.node.name === '__returned__')?.id;

/** The script's variable that a template reads as `$setup.isEnabled`, given `$setup` and the key. */
export function setupVariable(scan: Scan, object: T.Node, key: string | undefined): Binding | undefined {
  const returned = key !== undefined && isParameter(scan, object, '$setup') ? returnedOf(scan) : undefined;
  return returned && lookUp(scopeOf(returned), key!);
}

/** Whether a template reads this function from the script. */
export const isTemplateRead = (scan: Scan, callee: T.Node): boolean =>
  isCall(callee) ? isUnref(scan, callee) : isMember(callee) && isParameter(scan, callee.object, '$setup');

const RENDER = /^_?(sfc_)?(ssrRender|render)$/;

/** Whether this is `_ctx.__DEV__`: a template reads each name that the script does not declare from its instance. */
export function isTemplateGlobal(scan: Scan, place: Place<Member>): boolean {
  if (!isParameter(scan, place.node.object, '_ctx')) return false;
  const render = closest(findRead(scan, place.node.object)!.binding!.id, ({ node }) => isFunction(node))!;
  const { node } = render;
  return node.type === 'FunctionDeclaration'
    ? RENDER.test(node.id?.name ?? '')
    : render.parent!.node.type === 'ReturnStatement';
}
