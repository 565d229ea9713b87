// JSON as people save it, with errors reported by file, line and column.
import { getNodeValue, parse, parseTree, printParseErrorCode, visit, type Node } from 'jsonc-parser';
import { attempt } from '../util/attempt';
import { cached } from '../util/collections';
import { Lines, positionAt, type Position } from '../util/lines';
import { quote } from '../util/quoting';
import { InputError, isRecord, OptionError, type KeyPath } from './check';
import { MAX_CRITERIA_DEPTH } from './criteria';
import { formatPosition, readText } from './text-file';

const MAX_MEGABYTES = 10;
// The file and the feature are the two levels above its criteria.
const MAX_DEPTH = MAX_CRITERIA_DEPTH + 2;
const LENIENT = { allowTrailingComma: true };

export class JsonFile {
  private readonly root: Node;
  private readonly children = new Map<Node, Map<unknown, Node | undefined>>();
  private lines: Lines | undefined;

  constructor(
    readonly file: string,
    private readonly text = readText(file, MAX_MEGABYTES),
  ) {
    this.checkSyntax();
    this.root = parseTree(text, [], LENIENT)!;
  }

  /** Hands the content to `check`, and adds the line and column to an OptionError that it throws. */
  read<T>(check: (value: unknown) => T): T {
    try {
      return check(getNodeValue(this.root));
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      throw new InputError(`${formatPosition(this.locate(error.path, error.atKey))}: ${error.reason}`);
    }
  }

  locate(path: KeyPath, atKey: boolean): Position {
    const node = path.reduce<Node | undefined>(
      (outer, key) => outer && this.childrenOf(outer).get(key),
      this.root,
    );
    if (!node) return this.locate(path.slice(0, -1), false);
    const { offset } = atKey && node.parent?.type === 'property' ? node.parent : node;
    return { file: this.file, ...(this.lines ??= new Lines(this.text)).positionOf(offset) };
  }

  /** They are indexed once, since `check` may locate each of thousands of features. */
  private childrenOf(node: Node): Map<unknown, Node | undefined> {
    return cached(
      this.children,
      node,
      () =>
        new Map(
          (node.children ?? []).map((child, index): [unknown, Node | undefined] =>
            child.type === 'property' ? [child.children?.[0]?.value, child.children?.[1]] : [index, child],
          ),
        ),
    );
  }

  /** Stops at the first error, and before the parser's recursion can overflow. */
  private checkSyntax(): void {
    const fail = (offset: number, reason: string): never => {
      throw new InputError(`${formatPosition(positionAt(this.file, this.text, offset))}: ${reason}`);
    };
    const open: Set<string>[] = [];
    const enter = (offset: number): void => {
      if (open.push(new Set()) > MAX_DEPTH) fail(offset, `nested past ${MAX_CRITERIA_DEPTH} levels.`);
    };
    const leave = (): void => {
      open.pop();
    };
    visit(
      this.text,
      {
        onObjectBegin: enter,
        onArrayBegin: enter,
        onObjectEnd: leave,
        onArrayEnd: leave,
        onObjectProperty(key, offset) {
          const keys = open.at(-1);
          if (keys?.has(key)) fail(offset, `duplicate key ${quote(key)}.`);
          keys?.add(key);
        },
        onError: (code, offset, length) => {
          const problem = printParseErrorCode(code)
            .replace(/\B[A-Z]/g, ' $&')
            .toLowerCase();
          const found =
            length > 0
              ? quote(this.text.slice(offset, offset + Math.min(length, 40)))
              : 'the end of the file';
          fail(offset, `syntax error: ${problem}, at ${found}.`);
        },
      },
      LENIENT,
    );
  }
}

/** The object in another tool's JSON file, or an empty one. Its errors are for that tool to report. */
export function readLooseJson(file: string): Record<string, unknown> {
  const value = attempt((): unknown => parse(readText(file)));
  return isRecord(value) ? value : {};
}
