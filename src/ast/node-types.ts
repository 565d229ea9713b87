// Tests of a node's type that tsc can check, for code that has no `t` at hand.
import type * as T from '@babel/types';

/** Those of Babel 7, and those that only Babel 8 has. */
export type NodeType = T.Node['type'] | 'TSClassImplements' | 'TSInterfaceHeritage';

export const hasType = (node: T.Node | null | undefined, ...types: readonly NodeType[]): boolean =>
  !!node && types.includes(node.type);

export const isClass = (node: T.Node): node is T.Class =>
  hasType(node, 'ClassDeclaration', 'ClassExpression');

export const isExportDeclaration = (node: T.Node | undefined): boolean =>
  hasType(node, 'ExportNamedDeclaration', 'ExportDefaultDeclaration', 'ExportAllDeclaration');

/** The statements that declare a name. */
export const isDeclaration = (node: T.Node): boolean =>
  isClass(node) ||
  hasType(
    node,
    'VariableDeclaration',
    'FunctionDeclaration',
    'ImportDeclaration',
    'TSImportEqualsDeclaration',
    'TSEnumDeclaration',
    'TSModuleDeclaration',
    'TSInterfaceDeclaration',
    'TSTypeAliasDeclaration',
    'EnumDeclaration',
    'InterfaceDeclaration',
    'TypeAlias',
    'OpaqueType',
  );

export const isJsxElement = (node: T.Node): node is T.JSXElement | T.JSXFragment =>
  hasType(node, 'JSXElement', 'JSXFragment');

/** Whether an expression needs braces to stand in this node. */
export const needsJsxBraces = (parent: T.Node): boolean =>
  isJsxElement(parent) || parent.type === 'JSXAttribute';

export const isOptionalLink = (node: T.Node): boolean =>
  hasType(node, 'OptionalMemberExpression', 'OptionalCallExpression');

/** An object literal or pattern, or one of its members. */
export const isObjectPart = (node: T.Node): boolean =>
  hasType(node, 'ObjectExpression', 'ObjectPattern', 'ObjectProperty', 'ObjectMethod');

export const isLiteral = (node: T.Node): boolean =>
  hasType(
    node,
    'StringLiteral',
    'TemplateLiteral',
    'NumericLiteral',
    'BigIntLiteral',
    'BooleanLiteral',
    'NullLiteral',
    'RegExpLiteral',
  );

/** The nodes whose name refers to a type. */
export const isTypeReference = (node: T.Node | undefined): boolean =>
  hasType(
    node,
    'TSTypeReference',
    'TSExpressionWithTypeArguments',
    'TSClassImplements',
    'TSInterfaceHeritage',
    'GenericTypeAnnotation',
    'InterfaceExtends',
    'ClassImplements',
  );
