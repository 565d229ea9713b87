// Whether control can pass from a statement to the next.
import type * as T from '@babel/types';

/**
 * How a statement leaves its block. `decided` means only because a branch was pruned, so the code after it is ours to
 * remove.
 */
type Exit = 'always' | 'decided' | undefined;

const both = (a: Exit, b: Exit): Exit => a && b && (a === 'decided' ? a : b);

export class Exits {
  /** Each such exit, with the features that decided it. */
  readonly decided = new Map<T.Node, readonly string[]>();

  of(node: T.Node | null | undefined): Exit {
    if (!node) return undefined;
    if (this.decided.has(node)) return 'decided';
    switch (node.type) {
      case 'ReturnStatement':
      case 'ThrowStatement':
      case 'BreakStatement':
      case 'ContinueStatement':
        return 'always';
      case 'BlockStatement':
        return this.ofList(node.body);
      case 'IfStatement':
        return node.alternate ? both(this.of(node.consequent), this.of(node.alternate)) : undefined;
      case 'TryStatement':
        return (
          this.of(node.finalizer) ??
          both(this.of(node.block), node.handler ? this.of(node.handler.body) : 'always')
        );
      default:
        return undefined;
    }
  }

  ofList(statements: readonly T.Node[]): Exit {
    for (const statement of statements) {
      const exit = this.of(statement);
      if (exit) return exit;
    }
    return undefined;
  }

  /**
   * Notes that pruning left `statements` of a statement that could complete. Any exit among them is thus a `decided`
   * one.
   */
  decide(statements: readonly T.Node[], features: readonly string[]): void {
    const exit = statements.find((statement) => this.of(statement));
    if (exit) this.decided.set(exit, [...(this.decided.get(exit) ?? []), ...features]);
  }
}
