// What other plugins have put into a file. A plain walk finds that in a fraction of the time that a scan takes.
import type { Node } from '@babel/types';
import { walk, type Types } from '../ast/place';

function wordAt(node: Node): string | undefined {
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier':
      return node.name;
    case 'StringLiteral':
      return `'${node.value}'`;
    case 'TemplateElement':
      return `'${node.value.cooked}'`;
    case 'ThrowStatement':
      return 'throw';
    default:
      return undefined;
  }
}

/** The names and strings of the AST that the source text does not have in their place, as a text for the text test. */
export function findAddedWords(t: Types, program: Node, code: string): string {
  let words = '';
  walk(t, program, (node) => {
    const word = wordAt(node);
    if (word === undefined) return;
    const isWritten =
      typeof node.start === 'number' &&
      code.startsWith(word, node.start) &&
      (node.type !== 'Identifier' || !/[\w$]/.test(code.charAt(node.start + word.length)));
    if (!isWritten) words += `${word}\n`;
  });
  return words;
}
