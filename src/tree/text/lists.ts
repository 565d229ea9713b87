// Lists whose items have changed: which old item each new one stands for, and the text between them.
import type { Node, VariableDeclaration } from '@babel/types';
import { directsNext } from '../comments';
import type { Editor } from '../editor';
import { childKeys, fieldsOf, type Site } from '../site';
import { isBlankText } from '../syntax';
import { takesSemicolon } from './brackets';
import type { Edit, Printer } from './printer';
import { removalsOf, type Item } from './removals';
import type { Range, Remark } from './source';

type Old = Node & Range;

/** An original list of statements, or of JSX children, and the text that holds it. */
interface Home extends Range {
  readonly key: string;
  readonly items: readonly Old[];
}

const holdsStatements = (key: string): boolean => key === 'body' || key === 'consequent';
const hasCommas = (key: string): boolean =>
  !holdsStatements(key) && !/^(cases|children|attributes)$/.test(key);

const itemsOf = (node: Node, key: string): Old[] =>
  (fieldsOf(node)[key] as (Old | null)[]).filter((item) => item !== null);

/** The node, and those whose place it has taken. */
const lineageOf = (editor: Editor, node: Node): Node[] => [node, ...(editor.predecessors.get(node) ?? [])];

const isImport = (node: Node | undefined): boolean =>
  node?.type === 'ImportDeclaration' ||
  (node?.type === 'VariableDeclaration' &&
    node.declarations.some(
      ({ init }) =>
        init?.type === 'CallExpression' &&
        init.callee.type === 'Identifier' &&
        init.callee.name === 'require',
    ));

export class Lists {
  constructor(private readonly printer: Printer) {}

  /** The edits that turn the list `olds`, at `key` of `parent`, into `nodes`. */
  editsOf(parent: Site, key: string, olds: readonly Old[], nodes: readonly Node[]): Edit[] {
    const { printer } = this;
    const { editor, out } = printer;
    const heirs = new Map<Node, Node[]>();
    for (const old of olds) heirs.set(old, []);
    const heirsFor = (node: Node): Node[] | undefined =>
      heirs.get(editor.predecessors.get(node)?.findLast((old) => heirs.has(old)) ?? node);
    const added = nodes.filter((node) => !heirsFor(node)?.push(node));
    const isInPlace = (old: Node): boolean => heirs.get(old)!.length === 1 && heirs.get(old)![0] === old;
    const isUntouched = (old: Node | undefined): boolean =>
      !old || (isInPlace(old) && !printer.isChanged(old));
    const rangeAt = (index: number): Range => this.rangeOf(olds[index]!, olds[index - 1], key);
    const edits: Edit[] = [];
    for (let index = 0; index < olds.length; index++) {
      const old = olds[index]!;
      if (isUntouched(old)) {
        const mayFuse = !isUntouched(olds[index + 1]) && holdsStatements(key) && editor.t.isStatement(old);
        if (!mayFuse || !takesSemicolon(old)) continue;
        const { end } = rangeAt(index);
        edits.push({ start: end, end, write: () => out.seam('statement') });
        continue;
      }
      const successors = heirs.get(old)!;
      const site = { node: old, parent, key };
      const { start, end } = isInPlace(old) && !holdsStatements(key) ? old : rangeAt(index);
      if (isInPlace(old)) edits.push({ start, end, write: () => printer.inPlace(site) });
      else if (successors.length === 1 && hasCommas(key) && editor.t.isExpression(old))
        edits.push(...printer.exchange(site, successors[0]!));
      else if (successors.length > 0)
        edits.push(...printer.lostComments(old), { start, end, write: () => this.write(site, successors) });
    }
    if (added.length > 0) edits.push(this.additionOf(parent, key, added));
    const isGone = (old: Old): boolean => heirs.get(old)!.length === 0;
    if (!olds.some(isGone)) return edits;
    const items = olds.map((old, index): Item => ({
      ...rangeAt(index),
      isGone: isGone(old),
      // A variable whose value a flag decided has been inlined, and what its comment says may still matter.
      keepsTrailing: old.type === 'VariableDeclaration' && this.wasDecided(old),
      keeps: isGone(old) ? this.keeperFor(parent, olds, index, heirs) : undefined,
    }));
    return edits.concat(
      key === 'children'
        ? this.childRemovals(items, olds).map(({ start, end }) => ({ start, end, isInText: true }))
        : removalsOf(printer.source, items, hasCommas(key)),
    );
  }

  editsIn(site: Site, old: Node, key: string): Edit[] {
    const { node } = site;
    const [olds, nodes] = [itemsOf(old, key), itemsOf(node, key)];
    const edits = this.editsOf(site, key, olds, nodes);
    if (
      nodes.length > 0 ||
      olds.length === 0 ||
      !/^(BlockStatement|(Array|Object)Expression|TSEnumBody)$/.test(node.type)
    )
      return edits;
    const inside = { start: node.start! + 1, end: node.end! - 1 };
    const { start, end } = this.trim(inside, edits);
    return start >= end ? [inside] : edits;
  }

  /** Writes `nodes`, which stand where the node at `site` stood, on lines with the indentation `indent`. */
  write(site: Site, nodes: readonly Node[], indent = this.printer.source.indentAt(site.node.start!)): void {
    const { printer } = this;
    const { editor, out, source } = printer;
    const { key, parent } = site;
    const old = site.node as Old;
    const homes = hasCommas(key) ? [] : this.homesIn(old);
    const homeOf = (node: Node): Home | undefined =>
      homes.find(({ items }) => lineageOf(editor, node).some((other) => items.includes(other as Old)));
    const isOnOwnLine =
      source.startsLine(old.start - Number(source.code[old.start - 1] === ';')) ||
      indent !== source.indentAt(old.start);
    for (let index = 0; index < nodes.length;) {
      if (index > 0 && hasCommas(key)) out.write(',');
      // Between JSX children a space is content, and a line break beside text takes that text's own spaces away.
      const isBesideText =
        key === 'children' && [nodes[index - 1], nodes[index]].some((node) => node?.type === 'JSXText');
      if (index > 0 && !isBesideText)
        void (isOnOwnLine ? out.newLine(indent) : key === 'children' || out.write(' '));
      const home = homeOf(nodes[index]!);
      const first = index++;
      while (home && index < nodes.length && homeOf(nodes[index]!) === home) index++;
      if (home?.key === 'body') printer.writeCommentsAbove(home.start - 1, old, indent);
      if (home) this.writeFrom(home, parent!, nodes.slice(first, index), indent);
      else printer.moved({ node: nodes[first]!, parent, key }, old, indent);
    }
  }

  /** Writes what is left of a block, with the comments and empty lines between its statements. */
  private writeFrom(home: Home, parent: Site, nodes: readonly Node[], indent: string): void {
    const { out, source } = this.printer;
    const olds = home.items.filter((item) => !isBlankText(item));
    const edits = this.editsOf(parent, home.key, olds, nodes);
    const range = this.trim(home, edits);
    const last = nodes.at(-1)!;
    const lastEnd =
      home.items.includes(last as Old) && home.key !== 'children'
        ? this.printer.rangeOf(last as Old).end
        : undefined;
    if (lastEnd !== undefined && takesSemicolon(last))
      edits.push({ start: lastEnd, end: lastEnd, write: () => out.seam('statement') });
    const inside = edits.filter(({ start, end }) => start >= range.start && end <= range.end);
    out.moved(source.indentAt(olds[0]!.start), indent, () => this.printer.copyWith(range, inside));
    if (
      source
        .commentsBefore(range.end)
        .slice(-1)
        .some((comment) => source.isLineComment(comment))
    )
      out.seam('line');
  }

  /** The range without the white space and the removed text at its two ends. */
  private trim(range: Range, edits: readonly Edit[]): Range {
    const { source } = this.printer;
    const removals = edits.filter(({ write }) => !write).sort((a, b) => a.start - b.start);
    let [start, end] = [source.afterWhiteSpace(range.start), source.beforeWhiteSpace(range.end)];
    for (const removal of removals)
      if (removal.start <= start && removal.end > start) start = source.afterWhiteSpace(removal.end);
    for (const removal of removals.reverse())
      if (removal.start < end && removal.end >= end) end = source.beforeWhiteSpace(removal.start);
    return { start, end };
  }

  /** The lists inside a replaced node from which its successors may come, outermost first. */
  private homesIn(root: Old): Home[] {
    const { editor, source } = this.printer;
    const homes: Home[] = [];
    const queue: Node[] = [root];
    for (const current of queue) {
      const node = (editor.originals.get(current) ?? current) as Old;
      if (node.type === 'BlockStatement')
        homes.push({ key: 'body', items: itemsOf(node, 'body'), start: node.start + 1, end: node.end - 1 });
      else if (node.type === 'JSXFragment')
        homes.push({
          key: 'children',
          items: itemsOf(node, 'children'),
          start: node.openingFragment.end!,
          end: node.closingFragment.start!,
        });
      else if (node.type === 'JSXElement' && node.closingElement)
        homes.push({
          key: 'children',
          items: itemsOf(node, 'children'),
          start: node.openingElement.end!,
          end: node.closingElement.start!,
        });
      else if (node.type === 'SwitchCase' && node.consequent.length > 0) {
        const end = source.commentsAfter(node.end).at(-1)?.end ?? node.end;
        homes.push({
          key: 'consequent',
          items: itemsOf(node, 'consequent'),
          start: source.tokenBefore(node.consequent[0]!.start!),
          end,
        });
      } else if (
        /^((If|Switch|DoWhile)Statement|JSXExpressionContainer|(Logical|Conditional)Expression)$/.test(
          node.type,
        )
      )
        queue.push(
          ...childKeys(editor.t, node)
            .flatMap((key) => fieldsOf(node)[key] ?? [])
            .filter((child) => child !== null),
        );
    }
    return homes;
  }

  /** In a file without semicolons, the one in `;[a, b] = pair` belongs to the statement that follows it. */
  private rangeOf(old: Old, previous: Old | undefined, key: string): Range {
    const { printer } = this;
    if (!holdsStatements(key)) return printer.source.withBrackets(old);
    const { start, end } = printer.rangeOf(old);
    return {
      start: previous && previous.end === start && printer.rangeOf(previous).end < start ? start - 1 : start,
      end,
    };
  }

  private wasDecided(declaration: Node): boolean {
    const { originals } = this.printer.editor;
    const { declarations } = (originals.get(declaration) ?? declaration) as VariableDeclaration;
    return declarations.some((each) => ((originals.get(each) ?? each) as typeof each).init !== each.init);
  }

  /** A comment above an import may head the file or a group of imports. */
  private keeperFor(
    parent: Site,
    olds: readonly Old[],
    index: number,
    heirs: Map<Node, Node[]>,
  ): Item['keeps'] {
    const { editor, source } = this.printer;
    const original = (node: Node | undefined): Node | undefined =>
      node && (editor.originals.get(node) ?? node);
    if (parent.node.type !== 'Program' || !isImport(original(olds[index]))) return undefined;
    let headsOthers = index === 0;
    for (let next = index + 1; !headsOthers && isImport(original(olds[next])); next++) {
      if (source.afterLineEnd(olds[next - 1]!.end) !== olds[next]!.start) break;
      headsOthers = heirs.get(olds[next]!)!.length > 0;
    }
    return (comment: Remark) => headsOthers && !directsNext(comment);
  }

  /** A helper goes to the end of the file, or to the start of its function. */
  private additionOf(parent: Site, key: string, nodes: readonly Node[]): Edit {
    const { printer } = this;
    const { out, source } = printer;
    const { node: holder } = parent;
    const directive = holder.type === 'BlockStatement' ? holder.directives.at(-1) : undefined;
    const isProgram = holder.type === 'Program';
    const at = isProgram ? source.code.length : (directive?.end ?? holder.start! + 1);
    const write = (): void => {
      if (directive) out.seam('statement');
      for (const node of nodes) {
        out.write(isProgram ? (out.isAtLineStart ? '' : source.eol) : ' ');
        printer.inPlace({ node, parent, key });
        if (isProgram) out.write(source.eol);
      }
    };
    return { start: at, end: at, write };
  }

  /** Between JSX children, spaces within a line are content. Only a line that is left empty goes. */
  private childRemovals(items: readonly Item[], olds: readonly Old[]): Range[] {
    const { source } = this.printer;
    return items.flatMap((item, index) => {
      if (!item.isGone || isBlankText(olds[index]!)) return [];
      const isAlone = source.startsLine(item.start) && source.endsLine(item.end);
      return isAlone ? removalsOf(source, [item], false) : [item];
    });
  }
}
