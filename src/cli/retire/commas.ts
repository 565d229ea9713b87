// A build keeps a dropped test's effects as `(track(), value)`. People write the effect as a statement of its own.
import type * as T from '@babel/types';
import type { Rewrite } from '../../ast/editor';
import type { NodeType } from '../../ast/node-types';
import {
  addAncestry,
  childKeys,
  containsNode,
  fieldsOf,
  walk,
  type Place,
  type Types,
} from '../../ast/place';
import { isFunction } from '../../ast/syntax';
import type { Binding } from '../../engine/analysis/bindings';
import { isInitialisedAt } from '../../engine/analysis/timing';
import { isOriginal } from '../../engine/print/source';
import { References } from '../../engine/references';
import { isInList } from '../../prune/branches';
import { append } from '../../util/collections';
import { TYPESCRIPT } from '../../util/filenames';
import { Script } from './script';

/** The nodes that evaluate each of their children, and once. */
const RUNS_ALL = new Set<NodeType>([
  'ExpressionStatement',
  'ReturnStatement',
  'ThrowStatement',
  'VariableDeclaration',
  'VariableDeclarator',
  'ExportNamedDeclaration',
  'ExportDefaultDeclaration',
  'CallExpression',
  'NewExpression',
  'ArrayExpression',
  'ObjectExpression',
  'MemberExpression',
  'BinaryExpression',
  'UnaryExpression',
  'AwaitExpression',
  'SequenceExpression',
  'ParenthesizedExpression',
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'ObjectProperty',
  'SpreadElement',
  'TemplateLiteral',
]);
/** The nodes that do so with one child. */
const RUNS_FIRST: Partial<Record<NodeType, string>> = {
  IfStatement: 'test',
  ConditionalExpression: 'test',
  LogicalExpression: 'left',
  SwitchStatement: 'discriminant',
};
const ONLY_BUILDS = new Set<NodeType>([
  'Identifier',
  'TemplateElement',
  'ArrayExpression',
  'ObjectExpression',
  'ObjectProperty',
  'LogicalExpression',
  'ConditionalExpression',
]);

const HAS_DEAD_ZONE = new Set<Binding['kind']>(['let', 'const', 'class']);

/** Whether code gives the same, and does the same, if an effect runs before it. */
function isSteady(references: References, root: T.Node, t: Types): boolean {
  let steady = true;
  walk(t, root, (node) => {
    if (isFunction(node) || references.isImport(node, 1)) return false;
    const reference = references.scan.references.get(node);
    const binding = reference?.binding;
    const mayThrow =
      !!binding && HAS_DEAD_ZONE.has(binding.kind) && !isInitialisedAt(binding, reference.place);
    steady &&=
      !binding?.reassigned &&
      !mayThrow &&
      (!reference || !!binding || reference.place.key !== 'arguments') &&
      (t.isJSX(node) || t.isLiteral(node) || ONLY_BUILDS.has(node.type));
    return steady;
  });
  return steady;
}

/** The statement, or the arrow's body, before which a side effect at `place` may run instead. */
export function statementToPrecede(t: Types, references: References, place: Place): Place | undefined {
  for (let at = place; at.parent; at = at.parent) {
    if (t.isStatement(at.node) && isInList(at)) return at;
    const outer = at.parent.node;
    if (outer.type === 'ArrowFunctionExpression' && at.key === 'body') return at;
    if (!(RUNS_ALL.has(outer.type) || RUNS_FIRST[outer.type] === at.key || t.isJSX(outer))) return undefined;

    const children = childKeys(t, outer).flatMap((key) =>
      key === 'id' ? [] : [fieldsOf(outer)[key] ?? []].flat(),
    );
    const earlier = children.slice(0, children.indexOf(at.node));
    if (!earlier.every((node) => !node || isSteady(references, node, t))) return undefined;
  }
  return undefined;
}

type Comma = T.SequenceExpression & { readonly start?: undefined };

export const isNewComma = (node: T.Node): node is Comma =>
  node.type === 'SequenceExpression' && !isOriginal(node) && node.expressions[0]!.type !== 'NumericLiteral';

const flatten = (node: T.Expression): T.Expression[] =>
  isNewComma(node) ? node.expressions.flatMap(flatten) : [node];

/** What would mean something else inside `((_0) => …)(effect)`. */
const needsItsPlace = (node: T.Node): boolean =>
  node.type === 'AwaitExpression' ||
  node.type === 'YieldExpression' ||
  ((node.type === 'Identifier' || node.type === 'JSXIdentifier') && /^_\d+$/.test(node.name));

/** `tidy` gets each node around a value that has lost its comma. */
export function removeCommas(script: Script, tidy: Rewrite): void {
  const { editor, references } = script;
  const { t } = editor;
  const before = new Map<T.Node, T.Statement[]>();
  const freed = new Set<T.Node>();
  editor.rewrite(
    (node) => !isFunction(node) || editor.changed.has(node) || editor.added.has(node),
    (place) => {
      const { node } = place;
      const withEffects = (value: T.Node): T.Node | T.Node[] => {
        const effects = before.get(node);
        if (!effects) return value;
        return t.isExpression(value)
          ? t.blockStatement([...effects, t.returnStatement(value)])
          : [...effects, value];
      };
      if (before.has(node))
        return withEffects(t.isStatement(node) ? node : ([tidy(place) ?? node].flat()[0] ?? node));
      if (freed.has(node) && !isNewComma(node) && !t.isStatement(node)) return tidy(place);
      if (!isNewComma(node) || isNewComma(place.parent.node)) return undefined;
      const effects = flatten(node);
      const value = effects.pop()!;
      const statement = statementToPrecede(t, references, place);
      if (statement) {
        for (const effect of effects) append(before, statement.node, t.expressionStatement(effect));
        addAncestry(freed, place.parent);
        return withEffects(value);
      }
      script.note(
        effects[0]!,
        'This must still run here, though its result no longer matters. Move it, or remove it.',
      );
      const unused = effects.map((_, index) => t.identifier(`_${index}`));
      const isTyped = TYPESCRIPT.test(script.parsed.filename);
      for (const id of isTyped ? unused : []) id.typeAnnotation = t.tsTypeAnnotation(t.tsUnknownKeyword());
      if (containsNode(t, value, needsItsPlace)) return undefined;
      return t.callExpression(t.arrowFunctionExpression(unused, value), effects);
    },
  );
}
