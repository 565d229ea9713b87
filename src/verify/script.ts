// Reads one built script. Bundles are large, so Acorn's nodes are looked at as they are made, and then let go.
import { Parser, type AnyNode } from 'acorn';
import jsx from 'acorn-jsx';

export const OUR_GLOBALS = ['__DEV__', '__FLAGFOLD_FEATURES__'];

export interface BuiltScript {
  /** The reads of our globals that no `typeof` guards and no local explains. */
  readonly reads: readonly { readonly name: string; readonly offset: number }[];
  /** Those that it gives a value, which other scripts see too. */
  readonly sets: ReadonlySet<string>;
}

/** The parts of Acorn's parser that its plugins build on. */
interface Internals {
  readonly scopeStack: readonly unknown[];
  finishNode(node: AnyNode, type: string): AnyNode;
  parseExprAtom(...args: unknown[]): AnyNode;
  declareName(name: string, ...args: unknown[]): void;
  parse(): unknown;
}

const Base = Parser.extend(jsx()) as unknown as new (options: object, code: string) => Internals;

class ScriptReader extends Base implements BuiltScript {
  reads: { name: string; offset: number }[] = [];
  readonly sets = new Set<string>();
  private readonly guards: { name: string; offset: number }[] = [];
  private readonly locals: { name: string; offset: number }[] = [];

  declare readonly start: number;

  constructor(
    code: string,
    sourceType: string,
    private readonly onText: (text: string, offset: number) => void,
  ) {
    super(
      {
        ecmaVersion: 'latest',
        sourceType,
        allowReturnOutsideFunction: true,
        allowAwaitOutsideFunction: sourceType === 'module',
        checkPrivateFields: false,
      },
      code,
    );
  }

  override parseExprAtom(...args: unknown[]): AnyNode {
    const node = super.parseExprAtom(...args);
    if (node.type === 'Identifier' && OUR_GLOBALS.includes(node.name))
      this.reads.push({ name: node.name, offset: node.start });
    return node;
  }

  override declareName(name: string, ...args: unknown[]): void {
    super.declareName(name, ...args);
    if (!OUR_GLOBALS.includes(name)) return;
    if (this.scopeStack.length === 1) this.sets.add(name);
    else this.locals.push({ name, offset: this.start - 1 });
  }

  override finishNode(unfinished: AnyNode, type: string): AnyNode {
    const node = super.finishNode(unfinished, type);
    switch (node.type) {
      case 'Literal':
        if (typeof node.value === 'string') this.onText(node.value, node.start);
        break;
      case 'TemplateElement':
        this.onText(node.value.cooked ?? '', node.start);
        break;
      case 'UnaryExpression':
        if (
          node.operator === 'typeof' &&
          node.argument.type === 'Identifier' &&
          this.reads.at(-1)?.offset === node.argument.start
        )
          this.guards.push(this.reads.pop()!);
        break;
      case 'AssignmentExpression':
        this.noteSet(node.left.type === 'MemberExpression' ? node.left.property : node.left);
        break;
      case 'CallExpression':
        if (node.arguments.length === 3 && node.arguments[2]!.type === 'ObjectExpression')
          this.noteSet(node.arguments[1]!);
        break;
      case 'LogicalExpression':
      case 'ConditionalExpression':
      case 'IfStatement':
        if (this.guards.length > 0)
          this.explain(this.guards, node.start, 'test' in node ? node.test.end : node.left.end);
        break;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        if (this.locals.length > 0) this.explain(this.locals, node.start, node.end, true);
        Object.assign(node, { body: null });
        break;
      default:
        if (type === 'JSXText') this.onText(String((node as { value?: unknown }).value), node.start);
    }
    return node;
  }

  private noteSet(target: AnyNode): void {
    const name =
      target.type === 'Identifier' ? target.name : target.type === 'Literal' ? String(target.value) : '';
    if (OUR_GLOBALS.includes(name)) this.sets.add(name);
  }

  /** Drops the reads from `start` on, of each name that one of `reasons` gives before `end`. */
  private explain(
    reasons: { name: string; offset: number }[],
    start: number,
    end: number,
    endsHere = false,
  ): void {
    const names = reasons.filter(({ offset }) => offset >= start && offset <= end).map(({ name }) => name);
    if (names.length > 0)
      this.reads = this.reads.filter(({ name, offset }) => offset < start || !names.includes(name));
    if (endsHere) reasons.length -= names.length;
  }
}

/** Throws Acorn's error, which has `pos`, where the code is neither a module nor a script. */
export function readBuiltScript(code: string, onText: (text: string, offset: number) => void): BuiltScript {
  const errors: (Error & { pos?: number })[] = [];
  for (const sourceType of ['module', 'script']) {
    const reader = new ScriptReader(code, sourceType, onText);
    try {
      reader.parse();
      return reader;
    } catch (error) {
      errors.push(error as Error);
    }
  }
  throw errors.reduce((best, error) => ((error.pos ?? 0) > (best.pos ?? 0) ? error : best));
}
