// What a person takes to have no effect when they delete a test by hand. A build assumes none of this.
import type * as T from '@babel/types';
import { walk, type Types } from '../../ast/place';
import { isFunctionValue, isMember, returnedBy, staticKey, unwrap, type Call } from '../../ast/syntax';
import { findRead, isGlobal } from '../../engine/analysis/bindings';
import { isPure } from '../../engine/analysis/effects';
import type { References } from '../../engine/references';
import { kindOf } from './known';

const HOST_OBJECTS = /^(window|document|navigator|location|process|globalThis|self|import\.meta)$/;

/** Methods of strings, arrays and sets that only answer a question. */
const ONLY_ASKS = /^(includes|startsWith|endsWith|indexOf|has|toLowerCase|toUpperCase|trim)$/;

/** Methods of arrays that do nothing but call their function. */
const ONLY_CALLS = /^(find|findIndex|some|every|filter|map)$/;

/** The names of the getters in a file. Reading one of these runs code. */
export function gettersIn(t: Types, program: T.Program): Set<string> {
  const names = new Set<string>();
  walk(t, program, (node) => {
    if (!t.isMethod(node) || node.kind !== 'get') return;
    names.add(node.key.type === 'PrivateName' ? node.key.id.name : (staticKey(node as T.ObjectMethod) ?? ''));
  });
  return names;
}

/** Accepts `user.isAdmin`, `count > 3` and `<Panel />`, where their parts have no effect either. `guessedCalls` gains each call that is accepted by its name alone, and so must be named if it goes. */
export const assumePure =
  (getters: ReadonlySet<string>, guessedCalls: Set<Call>) =>
  (node: T.Node, references: References): boolean => {
    const arePure = (...parts: (T.Node | null | undefined)[]): boolean =>
      parts.every((part) => !part || isPure(references, part));
    if (isMember(node)) {
      const root = findRead(references.scan, unwrap(node.object));
      const isOnHost = !!root && !root.binding && HOST_OBJECTS.test(root.name);
      const key = node.property.type === 'PrivateName' ? node.property.id.name : staticKey(node);
      const isPlainKey = key === undefined ? getters.size === 0 && arePure(node.property) : !getters.has(key);
      return isPlainKey && (isOnHost || arePure(node.object));
    }
    switch (node.type) {
      case 'CallExpression':
      case 'OptionalCallExpression': {
        const method = (isMember(node.callee) && arePure(node.callee) && staticKey(node.callee)) || '';
        const [first] = node.arguments;
        const result = ONLY_CALLS.test(method) && first && isFunctionValue(first) && returnedBy(first);
        const onlyReads = result ? arePure(result) : ONLY_ASKS.test(method);
        if (onlyReads && isMember(node.callee) && kindOf(references, node.callee.object) !== 'array')
          guessedCalls.add(node);
        return (onlyReads || isGlobal(references.scan, node.callee, 'Boolean')) && arePure(...node.arguments);
      }
      case 'ThisExpression':
      case 'JSXText':
      case 'JSXEmptyExpression':
        return true;
      case 'BinaryExpression':
        return arePure(node.left, node.right);
      case 'UnaryExpression':
        return (
          node.operator === 'typeof' &&
          node.argument.type === 'Identifier' &&
          !findRead(references.scan, node.argument)?.binding
        );
      case 'TemplateLiteral':
        return arePure(...node.expressions);
      case 'JSXElement':
        return arePure(...node.openingElement.attributes, ...node.children);
      case 'JSXFragment':
        return arePure(...node.children);
      case 'JSXAttribute':
        return arePure(node.value);
      case 'JSXSpreadAttribute':
        return arePure(node.argument);
      case 'JSXExpressionContainer':
        return arePure(node.expression);
      default:
        return false;
    }
  };
