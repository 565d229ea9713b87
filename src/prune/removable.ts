// Which declarations can be removed without a side effect being lost, once nothing uses them.
import type * as T from '@babel/types';
import { closest, type Place } from '../ast/place';
import {
  expressionStatementAround,
  isCall,
  isFunction,
  isFunctionValue,
  isMember,
  isNamed,
  memberOn,
  staticKey,
  unwrap,
} from '../ast/syntax';
import { findInitialiser, type Binding } from '../engine/analysis/bindings';
import { findProperty } from '../engine/analysis/constants';
import { isEnumValue, isPure } from '../engine/analysis/effects';
import { assignedOnce, isInteropCall, loweredEnumOf } from '../engine/analysis/lowered';
import { isInitialisedAt } from '../engine/analysis/timing';
import type { References } from '../engine/references';

const COMPILER_HELPER =
  /^(__(import(Default|Star)|createBinding|setModuleDefault|toESM|copyProps|create|defProp|getOwnProp(Desc|Names)|getProtoOf|hasOwnProp)|_interop\w+|_getRequireWildcardCache)$/;

/** A function, tsc's `(this && this.name) || …`, or a built-in such as esbuild's `Object.create`. */
function isHelperValue(expression: T.Node, name: string): boolean {
  const node = unwrap(expression);
  if (isMember(node))
    return !node.computed && (isNamed(node.object, 'Object') || isHelperValue(node.object, name));
  const shared = node.type === 'LogicalExpression' ? unwrap(node.left) : undefined;
  return shared?.type === 'LogicalExpression'
    ? isMember(shared.right) && staticKey(shared.right) === name
    : isFunction(node);
}

/** A helper of the compilers' interop, by its name and its value. Some of those values look impure, and are not. */
export function isCompilerHelper({ id, scope }: Binding): boolean {
  const { node } = id.parent;
  const value = node.type === 'VariableDeclarator' ? node.init : node;
  return !scope.parent && COMPILER_HELPER.test(id.node.name) && !!value && isHelperValue(value, id.node.name);
}

/** `require('m')`, with any interop and members, and nothing else that runs. */
function isPlainImport(references: References, expression: T.Node): boolean {
  const node = unwrap(expression);
  if (isMember(node)) return isPlainImport(references, node.object);
  if (node.type !== 'CallExpression') return node.type === 'Identifier' && isPure(references, node);
  return !isInteropCall(node) || isPlainImport(references, node.arguments[0]!);
}

/** A `require` inside `try` asks whether the module is there, and the answer is whether it throws. */
const isProbe = (place: Place): boolean =>
  closest(place, ({ key, node }) => key === 'block' || isFunction(node))?.key === 'block';

/** Taking a property out of such a pattern would hand it to the rest element. */
export const hasRest = (pattern: T.Node): boolean =>
  pattern.type === 'ObjectPattern' && pattern.properties.some(({ type }) => type === 'RestElement');

// What React and its kin read from a component, and the parts of a compound one such as `Panel.Header`.
const STATIC_KEY = /^(displayName|propTypes|defaultProps|(child)?[cC]ontextTypes?|[A-Z]\w*)$/;

/** Whether the declaration makes a new function or class, so that `Panel.displayName = …` affects nothing else. */
function isFreshComponent(references: References, declaration: T.Node): boolean {
  const node =
    declaration.type === 'VariableDeclarator' && declaration.init ? unwrap(declaration.init) : declaration;
  if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression')
    return !node.body.body.some(
      (member) => 'kind' in member && /^[gs]et$/.test(member.kind ?? '') && member.static,
    );
  return node.type === 'FunctionDeclaration' || isFunctionValue(node) || references.makesNewValue(node);
}

/** The statements that go with a declaration: its overloads, and each `Panel.displayName = …` beside it. */
function companionsOf(references: References, binding: Binding): Place[] {
  return binding.references.flatMap(({ place }) => {
    if (place.key === 'id' && place.parent.node.type === 'TSDeclareFunction') return [place.parent];
    const member = memberOn(place);
    const write = member?.key === 'left' ? member.parent : undefined;
    const statement = write && expressionStatementAround(write);
    if (!statement || write.node.type !== 'AssignmentExpression' || write.node.operator !== '=') return [];
    const goes =
      STATIC_KEY.test(staticKey(member!.node) ?? '') &&
      !binding.reassigned &&
      isFreshComponent(references, binding.id.parent.node) &&
      isInitialisedAt(binding, place) &&
      isPure(references, write.node.right);
    return goes ? [statement] : [];
  });
}

/** The declaration's own part, and the statements that give the variable its value. */
function partsOfVariable(
  references: References,
  binding: Binding,
  keeps: (module: string) => boolean,
): Place[] | undefined {
  const part = binding.id.parent;
  const { node } = part;
  const module = references.origins.ofBinding(binding)?.module;
  const initialiser = findInitialiser(binding);
  const assembly = initialiser ? undefined : assignedOnce(binding);
  const source = initialiser?.init ?? assembly?.value;
  if (module !== undefined && source && isPlainImport(references, source))
    return keeps(module) || hasRest(part.parent!.node) || isProbe(part)
      ? undefined
      : [part, ...(assembly?.statements ?? [])];

  if (initialiser?.keys.length === 1) {
    // `const { a } = { a: 1 }`, which a define or a flag has left.
    const isPlain =
      findProperty(references.scan, initialiser.init, initialiser.keys[0]!) &&
      isPure(references, initialiser.init);
    return isPlain && !hasRest(part.parent!.node) ? [part] : undefined;
  }
  if (node.type === 'ArrayPattern') {
    // `const [isOpen, setOpen] = useState(false)`, once neither is used.
    const { node: declarator } = part.parent!;
    const init = declarator.type === 'VariableDeclarator' ? declarator.init : undefined;
    const isUnused = (item: T.Node | null): boolean =>
      !item || references.bindingDeclaredBy(item)?.references.length === 0;
    return init &&
      isCall(init) &&
      references.origins.of(init.callee)?.path.at(-1) === 'useState' &&
      isPure(references, init) &&
      node.elements.every(isUnused)
      ? [part.parent!]
      : undefined;
  }
  if (node.type !== 'VariableDeclarator' || part.parent!.key === 'left') return undefined;
  const lowered = loweredEnumOf(binding);
  if (lowered && isEnumValue(lowered.value) && (!node.init || unwrap(node.init) === lowered.value))
    return [part, ...lowered.statements];
  return !node.init || isCompilerHelper(binding) || isPure(references, node.init) ? [part] : undefined;
}

/**
 * The nodes to take out for `binding`. The first is a specifier, a declarator, a property of a pattern, or a
 * declaration, and the others are statements that go with it.
 */
export function removableParts(
  references: References,
  binding: Binding,
  keeps: (module: string) => boolean,
): Place[] | undefined {
  const part = binding.id.parent;
  const { node } = part;
  if (binding.escapes || binding.kind === 'other') return undefined;
  if (binding.kind === 'type') return [part];
  if (binding.kind === 'import') {
    const module =
      node.type === 'TSImportEqualsDeclaration' ? references.origins.ofBinding(binding)?.module : undefined;
    return module !== undefined && keeps(module) ? undefined : [part];
  }
  const isDeclaration = binding.kind === 'function' || binding.kind === 'class' || binding.kind === 'enum';
  const parts = isDeclaration
    ? isPure(references, node) && [part]
    : partsOfVariable(references, binding, keeps);
  return parts ? [...parts, ...companionsOf(references, binding)] : undefined;
}
