// Which comments and spaces stay when an item leaves a list.
import type { Node, VariableDeclaration } from '@babel/types';
import { directsNext } from '../tree/comments';
import type { Place } from '../tree/place';
import { isBlankText } from '../tree/syntax';
import { Printer, type Old } from './printer';
import { removalsOf, type Item } from './removals';
import type { Range, SourceComment } from './source';

const isImport = (node: Node | undefined): boolean =>
  node?.type === 'ImportDeclaration' ||
  (node?.type === 'VariableDeclaration' &&
    node.declarations.some(
      ({ init }) =>
        init?.type === 'CallExpression' &&
        init.callee.type === 'Identifier' &&
        init.callee.name === 'require',
    ));

export const wasDecided = ({ editor }: Printer, declaration: VariableDeclaration): boolean =>
  editor.originalOf(declaration).declarations.some((each) => editor.originalOf(each).init !== each.init);

/** A comment above an import may head the file or a group of imports. */
export function keeperFor(
  printer: Printer,
  parent: Place,
  olds: readonly Old[],
  index: number,
  heirs: Map<Node, Node[]>,
): Item['keeps'] {
  const { editor, source } = printer;
  const original = (node: Node | undefined): Node | undefined => node && editor.originalOf(node);
  if (parent.node.type !== 'Program' || !isImport(original(olds[index]))) return undefined;
  let headsOthers = index === 0;
  for (let next = index + 1; !headsOthers && isImport(original(olds[next])); next++) {
    if (source.afterLineEnd(olds[next - 1]!.end) !== olds[next]!.start) break;
    headsOthers = heirs.get(olds[next]!)!.length > 0;
  }
  return (comment: SourceComment) => headsOthers && !directsNext(comment);
}

/** Between JSX children, spaces within a line are content. Only a line that is left empty goes. */
export function childRemovals(printer: Printer, items: readonly Item[], olds: readonly Old[]): Range[] {
  const { source } = printer;
  return items.flatMap((item, index) => {
    if (!item.isGone || isBlankText(olds[index]!)) return [];
    const isAlone = source.startsLine(item.start) && source.endsLine(item.end);
    return isAlone ? removalsOf(source, [item], false) : [item];
  });
}
