// Which declarations can go without a trace, once nothing uses them.
import type * as T from '@babel/types';
import type { References } from '../references';
import { initialiserOf, type Binding, type Place } from '../analysis/bindings';
import { isPure } from '../analysis/effects';
import { isInteropCall } from '../references/origins';
import { isMember, unwrap } from '../tree/syntax';

/** The helpers that tsc's and esbuild's interop stands on. They look impure, and are not. */
const COMPILER_HELPER =
  /^(__(import(Default|Star)|createBinding|setModuleDefault|toESM|copyProps|create|defProp|getOwnProp(Desc|Names)|getProtoOf|hasOwnProp)|_interop\w+|_getRequireWildcardCache)$/;

export const isCompilerHelper = ({ id, scope }: Binding): boolean =>
  !scope.parent && COMPILER_HELPER.test(id.node.name);

/** `require('m')`, with any interop and members, and nothing else that runs. */
function isPlainImport(references: References, expression: T.Node): boolean {
  const node = unwrap(expression);
  if (isMember(node)) return isPlainImport(references, node.object);
  if (node.type !== 'CallExpression') return node.type === 'Identifier' && isPure(references, node);
  return !isInteropCall(node) || isPlainImport(references, node.arguments[0]!);
}

const hasRest = (pattern: T.Node): boolean =>
  pattern.type === 'ObjectPattern' && pattern.properties.some(({ type }) => type === 'RestElement');

/** The node to take out for `binding`: a specifier, a declarator, a property of a pattern, or a declaration. */
export function removablePart(
  references: References,
  binding: Binding,
  keeps: (module: string) => boolean,
): Place | undefined {
  const part = binding.id.parent!;
  const { node } = part;
  if (binding.escapes || binding.kind === 'other') return undefined;
  const module = references.origins.ofBinding(binding)?.module;
  const isKept = module !== undefined && keeps(module);
  if (binding.kind === 'import')
    return node.type === 'TSImportEqualsDeclaration' && isKept ? undefined : part;
  if (binding.kind === 'function' || binding.kind === 'class')
    return isPure(references, node) ? part : undefined;

  const initialiser = initialiserOf(binding);
  if (module !== undefined && initialiser && isPlainImport(references, initialiser.init)) {
    // Taking a property out of a pattern would hand it to the rest element.
    return isKept || hasRest(part.parent!.node) ? undefined : part;
  }
  if (node.type !== 'VariableDeclarator' || part.parent!.key === 'left') return undefined;
  return !node.init || isCompilerHelper(binding) || isPure(references, node.init) ? part : undefined;
}
