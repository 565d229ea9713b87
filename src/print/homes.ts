// The lists inside a replaced node, such as an `if`, from which the nodes that take its place may come.
import type { Node } from '@babel/types';
import { childKeys, fieldsOf } from '../tree/place';
import { Printer, type Old } from './printer';
import type { Range } from './source';

/** An original list of statements, or of JSX children, and the text that holds it. */
export interface Home extends Range {
  readonly key: string;
  readonly items: readonly Old[];
}

export const itemsOf = (node: Node, key: string): Old[] =>
  (fieldsOf(node)[key] as (Old | null)[]).filter((item) => item !== null);

/** Outermost first. */
export function homesIn(printer: Printer, root: Old): Home[] {
  const { editor, source } = printer;
  const homes: Home[] = [];
  const queue: Node[] = [root];
  for (const current of queue) {
    const node = editor.originalOf(current) as Old;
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
