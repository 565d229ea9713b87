// What must stay of code that never runs: the names that it declares for other code.
import type * as T from '@babel/types';
import { walk, type Types } from '../ast/place';

const isVar = (node: T.Node): node is T.VariableDeclaration =>
  node.type === 'VariableDeclaration' && node.kind === 'var';

/** Visits the statements of one function, without entering expressions or inner functions. */
export function walkStatements(t: Types, root: T.Node, visit: (node: T.Node) => unknown): void {
  walk(t, root, (node) => {
    if (t.isExpression(node) || visit(node) === false) return false;
    return !t.isDeclaration(node);
  });
}

/** Whether `test` holds for one of the function's own statements at or below `root`. */
export function holdsStatement(t: Types, root: T.Node, test: (node: T.Node) => boolean): boolean {
  let found = false;
  walkStatements(t, root, (node) => !(found ||= test(node)));
  return found;
}

/** Whether a statement declares a name for its own block, which must then stay a block. */
export function isLexical(t: Types, node: T.Node): boolean {
  return node.type === 'LabeledStatement' ? isLexical(t, node.body) : t.isDeclaration(node) && !isVar(node);
}

export class DeadDeclarations {
  /** The identifiers of the declarations made here, which go too if nothing uses them. */
  readonly placeholders = new Set<T.Node>();

  constructor(
    private readonly t: Types,
    private readonly isStrict: boolean,
  ) {}

  /** Outside strict mode a function in a block also declares a `var`, by rules not worth imitating. */
  canDrop(...nodes: (T.Node | null | undefined)[]): boolean {
    const isFunction = ({ type }: T.Node): boolean => type === 'FunctionDeclaration';
    return this.isStrict || !nodes.some((root) => root && holdsStatement(this.t, root, isFunction));
  }

  /**
   * What must stay of a dead branch that has its own scope: the declarations of its `var`s, which are hoisted out of
   * it.
   */
  ofBranch(branch: T.Node | null | undefined): T.Statement[] {
    const declarations: T.VariableDeclaration[] = [];
    if (branch)
      walkStatements(this.t, branch, (node) => {
        if (isVar(node)) declarations.push(node);
      });
    return this.declare('var', declarations);
  }

  /** What must stay of a dead statement whose block lives on. Undefined if the whole statement must stay. */
  ofUnreachable(statement: T.Statement): T.Statement[] | undefined {
    const { t } = this;
    if (statement.type === 'VariableDeclaration') {
      if (
        statement.declare ||
        statement.declarations.every(({ id, init }) => !init && this.placeholders.has(id))
      )
        return undefined;
    }
    // A `let` that is never reached keeps the name from meaning an outer variable.
    const isUnset =
      statement.type === 'ClassDeclaration' ||
      (statement.type === 'VariableDeclaration' && !isVar(statement));
    if (isUnset) return this.declare('let', [statement]);
    return isLexical(t, statement) || !this.canDrop(statement) ? undefined : this.ofBranch(statement);
  }

  private declare(kind: 'var' | 'let', declarations: T.Node[]): T.Statement[] {
    const { t } = this;
    const ids = new Map(
      declarations.flatMap((node) => Object.entries(t.getBindingIdentifiers(node))).reverse(),
    );
    const declarators = [...ids.values()].reverse().map((id) => {
      this.placeholders.add(id);
      // `let x!: T` and `const x: T` lose their initialiser, and need no type.
      return t.variableDeclarator(
        Object.assign(id, { typeAnnotation: null, leadingComments: null, trailingComments: null }),
      );
    });
    return declarators.length > 0 ? [t.variableDeclaration(kind, declarators)] : [];
  }
}
