// Keeps Babel's scope information true for the plugins that follow.
import type { NodePath } from '@babel/core';
import type { Identifier, Node, Program } from '@babel/types';
import type { Editor } from '../ast/editor';
import { childKeys, fieldsOf } from '../ast/place';

type BabelScope = NodePath['scope'];

const ownsScope = (path: NodePath): boolean => path.scope.path === path;

/** The path of one item in a list. `path.get` would be slower, since it sets up the paths of all the items. */
function listItemPath(parentPath: NodePath, listKey: string, key: number): NodePath {
  const { node: parent, context } = parentPath;
  const paths = parentPath.constructor as unknown as { get(position: object): NodePath };
  const container = fieldsOf(parent)[listKey];
  return paths.get({ parentPath, parent, container, listKey, key }).setContext(context);
}

function childPaths({ t, shifted }: Editor, path: NodePath, wants: (child: Node) => boolean): NodePath[] {
  const children: NodePath[] = [];
  for (const key of childKeys(t, path.node)) {
    const field = fieldsOf(path.node)[key];
    if (Array.isArray(field)) {
      // Getting a list renumbers the paths in it.
      if (shifted.has(field)) path.get(key);
      field.forEach((child, index) => child && wants(child) && children.push(listItemPath(path, key, index)));
    } else if (field && wants(field)) children.push(path.get(key) as NodePath);
  }
  return children;
}

/** Forgets what was removed. Returns false if a declaration moved, which only a crawl can follow. */
function forgetRemoved(scope: BabelScope, names: Set<string>, { removed, undeclared }: Editor): boolean {
  for (const name in scope.bindings) {
    const binding = scope.bindings[name]!;
    // A class lists its own name as well, with the binding of the scope around it.
    if (!names.has(name) || binding.scope !== scope) continue;
    if (undeclared.has(binding.identifier)) {
      scope.removeOwnBinding(name);
      continue;
    }
    const lostWrites = binding.constantViolations.filter(({ node }) => removed.has(node));
    if (removed.has(binding.identifier) || lostWrites.some((write) => !write.isExpression())) return false;
    if (lostWrites.length > 0) {
      binding.constantViolations = binding.constantViolations.filter(({ node }) => !removed.has(node));
      binding.constant = binding.constantViolations.length === 0;
    }
    binding.referencePaths = binding.referencePaths.filter(({ node }) => !removed.has(node));
    binding.references = binding.referencePaths.length;
    binding.referenced = binding.references > 0;
  }
  return true;
}

function registerAdded(editor: Editor, path: NodePath): void {
  const { node, scope } = path;
  if (node.type === 'TSTypeAnnotation') return;
  if (ownsScope(path)) return scope.crawl();
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
    if (!path.isReferencedIdentifier()) return;
    const binding = scope.getBinding(node.name);
    if (!binding) return scope.getProgramParent().addGlobal(node);
    // `binding.reference` would first search all the other references for this one.
    binding.references = binding.referencePaths.push(path);
    binding.referenced = true;
    return;
  }
  if (node.type === 'AssignmentExpression') {
    for (const target of Object.values(editor.t.getBindingIdentifiers(node.left))) {
      if (!scope.getBinding(target.name)) scope.getProgramParent().addGlobal(target);
    }
  }
  const deletes = node.type === 'UnaryExpression' && node.operator === 'delete';
  if (deletes || node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') {
    scope.registerConstantViolation(path);
  }
  for (const child of childPaths(editor, path, () => true)) registerAdded(editor, child);
}

/** Visits only what changed: crawling each changed file would cost several times all our other work. */
export function updateScopes(
  program: NodePath<Program>,
  editor: Editor,
  usesOf: (global: string) => Node[],
): void {
  const { added, changed, declared, removed } = editor;
  // A helper that pruning then moved has no binding yet, by which to notice the move.
  if ([...declared].some((statement) => removed.has(statement))) return crawlAll(program);
  const names = new Set<string>();
  for (const node of removed)
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') names.add(node.name);

  const { globals } = program.scope;
  // Babel 7 takes the name of an enum or a type for a global.
  const undeclaredNames = new Set([...editor.undeclared].map((id) => (id as Identifier).name));
  for (const name of names) {
    const uses = name in globals ? usesOf(name) : [];
    if ((uses.length > 0 || undeclaredNames.has(name)) && uses.every((node) => removed.has(node)))
      delete globals[name];
  }

  const descend = (path: NodePath): void => {
    if (added.has(path.node)) return registerAdded(editor, path);
    // An arrow that was given a block for its body owns what that block declares.
    const hasNewBody =
      path.isArrowFunctionExpression() &&
      added.has(path.node.body) &&
      path.node.body.type === 'BlockStatement';
    if (ownsScope(path) && (hasNewBody || !forgetRemoved(path.scope, names, editor)))
      return path.scope.crawl();
    if (declared.size > 0 && (path.node.type === 'Program' || path.node.type === 'BlockStatement')) {
      path.node.body.forEach((statement, index) => {
        if (declared.has(statement)) path.scope.registerDeclaration(listItemPath(path, 'body', index));
      });
    }
    for (const child of childPaths(editor, path, (node) => added.has(node) || changed.has(node)))
      descend(child);
  };
  descend(program);
}

/** Crawls the inner scopes first, since in an older Babel a crawl of the program would keep their old bindings. */
export function crawlAll(program: NodePath<Program>): void {
  program.traverse({ Scopable: (path) => path.scope.crawl() });
  program.scope.crawl();
}
