// Writes an editor's changes into the original text. What did not change is copied, byte for byte.
import type { File, Node, SwitchCase, SwitchStatement } from '@babel/types';
import { isAnnotation } from '../comments';
import type { Editor } from '../editor';
import { childKeys, fieldsOf, walk, type Site } from '../site';
import {
  isInLoopHead,
  isMisread,
  lastStatementIn,
  needsBrackets,
  takesElse,
  takesSemicolon,
} from './brackets';
import { generateAround, type Generate } from './generate';
import { Lists } from './lists';
import { Output, type Piece } from './output';
import { removalsOf } from './removals';
import { hasBreak, isOriginal, SourceText, tokenAfter, type Range, type Remark } from './source';
import { ownEditsOf, silentKeyOf } from './specifiers';

/** Replaces a range of the original by what `write` writes, or else removes it. */
export interface Edit extends Range {
  readonly write?: () => void;
  /** Whether it lies between JSX children, where a space is content. */
  readonly isInText?: boolean;
}

type Old = Node & Range;

/** After these, a line break would end the statement. */
const NO_BREAK_AFTER = /^(ReturnStatement|ThrowStatement|YieldExpression)$/;
/** Code that spans lines needs no brackets of its own inside these. */
const ENCLOSES =
  /^(JSX\w+|ArrayExpression|(Optional)?CallExpression|NewExpression|IfStatement|ExpressionStatement)$/;

export class Printer {
  readonly out: Output;
  private readonly lists = new Lists(this);
  private literalLines: Set<number> | undefined;
  private semicolon: string | undefined;

  constructor(
    readonly editor: Editor,
    readonly source: SourceText,
    private readonly generate: Generate,
  ) {
    this.out = new Output(source, (lineStart) =>
      (this.literalLines ??= this.findLiteralLines()).has(lineStart),
    );
  }

  isChanged(node: Node): boolean {
    return this.editor.changed.has(node) || this.editor.originals.has(node);
  }

  /** A node's text. A semicolon that starts the next line is left to that line. */
  rangeOf(node: Old): Range {
    const { source } = this;
    const { start, end } = node;
    if (node.type === 'Program') return { start: 0, end: source.code.length };
    const lendsSemicolon =
      source.code[end - 1] === ';' &&
      source.startsLine(end - 1) &&
      /[([`/+<-]/.test(source.code[end] ?? '') &&
      this.editor.t.isStatement(node) &&
      lastStatementIn(this.editor.originals.get(node) ?? node).type !== 'EmptyStatement';
    return { start, end: lendsSemicolon ? source.tokenBefore(end - 1) : end };
  }

  copyWith({ start, end }: Range, edits: Edit[]): void {
    let at = start;
    for (const edit of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
      this.out.copy(at, Math.min(edit.start, end));
      if (edit.write) edit.write();
      else if (!edit.isInText) this.out.seam('tokens');
      at = Math.max(at, edit.end);
    }
    this.out.copy(at, end);
  }

  /** Writes a node whose surroundings are already right for its kind. */
  inPlace(site: Site, hasBrackets = Boolean(site.node.extra?.parenthesized)): void {
    const { out, editor } = this;
    const { node, parent, key } = site;
    const { position } = out;
    if (!isOriginal(node)) this.writeNew(site);
    else if (node.type === 'Identifier' && !node.typeAnnotation && this.source.slice(node).includes(':'))
      out.write(node.name);
    else
      this.copyWith(
        this.rangeOf(node),
        this.isChanged(node) || !parent ? this.editsOf(site as Site<Old>) : [],
      );
    if (!parent) return;
    if (editor.t.isStatement(node)) {
      if (
        key === 'consequent' &&
        parent.node.type === 'IfStatement' &&
        parent.node.alternate &&
        takesElse(node)
      )
        out.enclose(position, '{ ', ' }');
      else if (takesSemicolon(node) && key !== 'init' && key !== 'left') out.seam('statement');
    } else if (node.type === 'SwitchCase') {
      if (node.consequent.length > 0 && takesSemicolon(node.consequent.at(-1)!)) out.seam('statement');
    } else if (!hasBrackets && editor.t.isExpression(node)) {
      let text: string | undefined;
      if (isMisread(site, () => (text ??= withoutTrivia(out.textFrom(position))))) out.enclose(position);
    }
  }

  /** The edits that put `node` where the node at `site` stood. */
  exchange(site: Site, node: Node): Edit[] {
    const { source } = this;
    const old = site.node as Old;
    const outer = this.editor.t.isStatement(old) ? this.rangeOf(old) : source.withBrackets(old);
    // Brackets stay where they set off code of several lines, or make a JSDoc cast.
    const isCast =
      outer.start < old.start &&
      source.commentsBefore(outer.start).some(({ value }) => value.includes('@type'));
    const keepsBrackets = isCast || (this.setsOff(outer, old) && this.spansLines(node));
    const range = keepsBrackets ? old : outer;
    const annotations =
      site.parent!.node.start! < outer.start ? source.commentsBefore(outer.start).filter(isAnnotation) : [];
    const write = (): void =>
      this.moved(
        { ...site, node },
        keepsBrackets ? old : { ...old, ...outer },
        source.indentAt(range.start),
        keepsBrackets,
      );
    return [...annotations, ...this.lostComments(old), { start: range.start, end: range.end, write }];
  }

  /** The removal of the comments that directed a tool to `old`. */
  lostComments(old: Old): Range[] {
    const { source, editor } = this;
    if (editor.lostComments.size === 0) return [];
    return [...source.commentsBefore(old.start), ...source.commentsAfter(old.end)]
      .filter((comment) => editor.lostComments.has(comment))
      .map(({ start, end }) =>
        source.startsLine(start) && source.endsLine(end)
          ? { start: source.beforeSpaces(start), end: source.afterLineEnd(end) }
          : { start: source.beforeSpaces(start), end },
      );
  }

  /** Writes a node in the place of `old`, with the brackets that it needs there and the comments that it had. */
  moved(site: Site, old: Old | undefined, indent: string, hasBrackets = false): void {
    const { out, source, editor } = this;
    const { node, parent, key } = site;
    const isChild = key === 'children';
    if (!isChild) out.seam('tokens');
    const { position } = out;
    const isExpression = editor.t.isExpression(node) && !isChild;
    let needs = isExpression && !hasBrackets && needsBrackets(site);
    if (!isOriginal(node)) this.writeNewIn(site, old, indent, hasBrackets || needs);
    else {
      const outer = source.withBrackets(node);
      const isSetOff =
        this.setsOff(outer, node) && this.spansLines(node) && !ENCLOSES.test(parent!.node.type);
      const isCast =
        outer.start < node.start &&
        source.commentsBefore(outer.start).some(({ value }) => value.includes('@type'));
      const range = isExpression && !hasBrackets && (isSetOff || isCast) ? outer : node;
      const isOwn = ({ start, end }: Range): boolean => !!old && start >= old.start && end <= old.end;
      const around = (edges: number[], find: (at: number) => Remark[]): Remark[] =>
        [...new Set(edges)].flatMap(find).filter(isOwn);
      const leading = [
        ...around([outer.start], (at) => source.commentsAboveOperator(at)),
        ...around([outer.start, range.start], (at) => source.commentsBefore(at)),
      ];
      for (const comment of leading) this.writeLeading(comment, indent, isChild);
      hasBrackets ||= range !== node;
      needs &&= !hasBrackets;
      out.moved(this.indentOf(range), indent, () =>
        this.copyWith(range === node ? this.rangeOf(node) : range, [
          { ...this.rangeOf(node), end: node.end, write: () => this.inPlace(site, hasBrackets || needs) },
        ]),
      );
      for (const comment of around([range.end, outer.end], (at) =>
        source.commentsAfter(at + Number(source.code[at] === ',')),
      ))
        this.writeTrailing(comment, site);
      const breaksLine = leading.some(({ start, end }) =>
        hasBreak(source.code.slice(start, source.afterWhiteSpace(end))),
      );
      needs ||= isExpression && breaksLine && followsKeyword(site);
      // These brackets are not needed, but Prettier would add them: `f((a = b))` and `() => (a ? b : c)`.
      const isHabit =
        node.type === 'AssignmentExpression'
          ? parent!.node.type !== 'ExpressionStatement'
          : key === 'body' && node.type === 'ConditionalExpression';
      needs ||= isHabit && !hasBrackets && !this.spansLines(node);
    }
    if (needs || (isExpression && isInLoopHead(site) && /\bin\b/.test(out.textFrom(position))))
      out.enclose(position);
    if (!isChild) out.seam('tokens');
  }

  /** Writes the comments above the `else` before `offset`, where they lie in `old`. */
  writeCommentsAbove(offset: number, old: Range, indent: string): void {
    for (const comment of this.source.commentsAboveOperator(offset))
      if (comment.start >= old.start) this.writeLeading(comment, indent, false);
  }

  private writeLeading(comment: Remark, indent: string, isChild: boolean): void {
    const { out, source } = this;
    if (isChild) out.write(`{${asBlockComment(comment)}}`);
    else out.moved(source.indentAt(comment.start), indent, () => out.copy(comment.start, comment.end));
    if (source.endsLine(comment.end)) out.newLine(indent);
    else if (!isChild) out.write(' ');
  }

  private writeTrailing(comment: Remark, { node, key }: Site): void {
    const { out } = this;
    if (key === 'children') return out.write(`{${asBlockComment(comment)}}`);
    if (!this.editor.t.isStatement(node)) return out.write(` ${asBlockComment(comment)}`);
    out.write(` ${this.source.slice(comment)}`);
    if (this.source.isLineComment(comment)) out.seam('line');
  }

  private editsOf(site: Site<Old>): Edit[] {
    const { editor, source, out } = this;
    const { node } = site;
    const old = editor.originals.get(node) ?? node;
    const own =
      node.type === 'Identifier' && (old as typeof node).name === node.name
        ? []
        : ownEditsOf(source, node, old);
    const edits: Edit[] = own.map(({ start, end, text }) => ({ start, end, write: () => out.write(text) }));
    // An import that lost its braces has nothing else to edit.
    if (node.type === 'ImportDeclaration' && own.some(({ start, end }) => start < end)) {
      const [first] = node.specifiers;
      return first
        ? [...edits, ...this.slotEdits({ node: first, parent: site, key: 'specifiers' }, first)]
        : edits;
    }
    for (const key of childKeys(editor.t, node)) {
      const [before, now] = [fieldsOf(old)[key], fieldsOf(node)[key] as Node | null];
      if (Array.isArray(before)) for (const edit of this.lists.editsIn(site, old, key)) edits.push(edit);
      else if (before && key !== silentKeyOf(old))
        edits.push(...this.slotEdits({ node: before, parent: site, key }, now));
    }
    return edits;
  }

  private slotEdits(site: Site, now: Node | null): Edit[] {
    const { source } = this;
    const old = site.node as Old;
    const parent = site.parent!.node;
    // A statement's neighbours may have changed, even where it has not.
    if (now === old) {
      const isDue = this.isChanged(old) || (site.key === 'consequent' && parent.type === 'IfStatement');
      return isDue ? [{ ...this.rangeOf(old), write: () => this.inPlace(site) }] : [];
    }
    if (now) return this.exchange(site, now);
    if (site.key !== 'alternate') return [old];
    const keyword = source.tokenBefore(old.start) - 'else'.length;
    const { end } = this.rangeOf(old);
    const [removal] = removalsOf(source, [{ start: keyword, end, isGone: true }], false);
    // The line break after the `else` part is outside this statement, so the one before it goes.
    const start = source.startsLine(keyword)
      ? source.beforeWhiteSpace(removal!.start)
      : source.beforeSpaces(keyword);
    const endsInComment = source.commentsBefore(start).some((comment) => source.isLineComment(comment));
    return [{ start, end, write: () => void (endsInComment && this.out.seam('line')) }];
  }

  private writeNewIn(site: Site, old: Old | undefined, indent: string, hasBrackets: boolean): void {
    const { out, source } = this;
    const { node } = site;
    const outer = this.context;
    this.context = { old, indent };
    if (node.type !== 'BlockStatement' || !old) this.inPlace(site, hasBrackets);
    else if (node.body.length === 0) out.write('{}');
    else {
      const inner = indent + source.indentUnit;
      out.write('{');
      out.newLine(inner);
      // The copy that `exchange` makes has lost its identity, by which the editor knows its changes.
      const original = this.editor.predecessors
        .get(node)
        ?.findLast(({ start, type }) => type === old.type && start! >= old.start);
      this.lists.write({ node: original ?? old, parent: site, key: 'body' }, node.body, inner);
      out.newLine(indent);
      out.write('}');
    }
    this.context = outer;
  }

  /** What the new node that is being written has replaced. */
  private context: { old: Old | undefined; indent: string } = { old: undefined, indent: '' };

  private writeNew(site: Site): void {
    const { out, editor } = this;
    const { node } = site;
    const { old, indent } = this.context;
    if (node.type === 'BooleanLiteral') return out.write(String(node.value));
    if (old && (node.type === 'SwitchStatement' || node.type === 'SwitchCase'))
      return this.writeSwitch(site as Site<typeof node>, old, indent);
    const parts =
      node.type === 'ExpressionStatement'
        ? [{ node: node.expression, parent: site, key: 'expression' }, ';']
        : generateAround(editor.t, this.generate, site);
    for (const [index, part] of parts.entries()) {
      if (typeof part !== 'string') this.moved(part, old, indent);
      else
        out.write(
          index < parts.length - 1
            ? part
            : part.replace(/;$/, () => (this.semicolon ??= this.findSemicolon())),
        );
    }
  }

  /** The generator would put it on one line. */
  private writeSwitch(site: Site<SwitchStatement | SwitchCase>, old: Old, indent: string): void {
    const { out, source } = this;
    const { node } = site;
    const isCase = node.type === 'SwitchCase';
    const [head, key, items] = isCase
      ? [node.test, 'consequent', node.consequent]
      : [node.discriminant, 'cases', node.cases];
    out.write(isCase ? (head ? 'case ' : 'default') : 'switch (');
    if (head) this.moved({ node: head, parent: site, key: isCase ? 'test' : 'discriminant' }, old, indent);
    out.write(isCase ? ':' : ') {');
    for (const item of items) {
      out.newLine(indent + source.indentUnit);
      this.moved({ node: item, parent: site, key }, old, indent + source.indentUnit);
    }
    if (isCase) return;
    out.newLine(indent);
    out.write('}');
  }

  /** Whether the brackets open at the end of a line, as they do around JSX of several lines. */
  private setsOff(outer: Range, inner: Range): boolean {
    return hasBreak(this.source.code.slice(outer.start, inner.start));
  }

  private spansLines(node: Node): boolean {
    return isOriginal(node) && hasBreak(this.source.slice(node));
  }

  /** The indentation to which a node's later lines are relative: that of its closing bracket, if it starts a line. */
  private indentOf({ start, end }: Range): string {
    const { source } = this;
    const lastLine = source.afterSpaces(source.lineStart(end));
    const isClosed = lastLine > start && /^([}\])>]|<\/|\/>)/.test(source.code.slice(lastLine, lastLine + 2));
    return source.indentAt(isClosed ? lastLine : start);
  }

  private findLiteralLines(): Set<number> {
    const lines = new Set<number>();
    walk(this.editor.t, this.editor.program, (node) => {
      if (!isOriginal(node) || !/^(TemplateLiteral|StringLiteral|DirectiveLiteral)$/.test(node.type)) return;
      for (const { index } of this.source.slice(node).matchAll(/\n/g)) lines.add(node.start + index + 1);
    });
    return lines;
  }

  /** New statements end as most of the file's do. */
  private findSemicolon(): string {
    const { code } = this.source;
    return (code.match(/;[ \t]*\r?$/gm)?.length ?? 0) * 2 >= (code.match(/[)'"][ \t]*\r?$/gm)?.length ?? 0)
      ? ';'
      : '';
  }
}

const withoutTrivia = (text: string): string => text.slice(tokenAfter(text, 0));

const asBlockComment = ({ value }: Remark): string =>
  `/*${value.replaceAll('*/', '* /')}${/^\s.*\S$/.test(value) ? ' ' : ''}*/`;

/** Whether the expression may be the first thing after `return`, `throw` or `yield`. */
function followsKeyword({ parent, key }: Site): boolean {
  if (NO_BREAK_AFTER.test(parent!.node.type)) return true;
  return (
    /^(left|test|object|callee|tag|expressions?)$/.test(key) &&
    parent!.node.type.endsWith('Expression') &&
    followsKeyword(parent!)
  );
}

export function printEdits(editor: Editor, { comments }: File, code: string, generate: Generate): Piece[] {
  const printer = new Printer(editor, new SourceText(code, (comments ?? []) as Remark[]), generate);
  printer.inPlace({ node: editor.program, parent: undefined, key: 'program' });
  return printer.out.finish();
}

export const textOf = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text).join('');
