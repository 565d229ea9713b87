// Babel's generator writes a new node. The original nodes inside it are left as holes, for the printer to fill.
import type { Expression, Node } from '@babel/types';
import { randomUUID } from 'node:crypto';
import { childKeys, fieldsOf, type Place, type Types } from '../tree/place';
import { isWrapper } from '../tree/syntax';
import { isOriginal } from './source';

export type Generate = (node: Node, options: object) => { code: string };

// No text that users write can hold this, and it never reaches the output.
const HOLE = `hole_${randomUUID().replaceAll('-', '')}_`;

/** The node's text, with a place in place of each original node and of each inner statement that may start with one. */
export function generateAround(t: Types, generate: Generate, root: Place): (string | Place)[] {
  const holes: Place[] = [];
  function copy(place: Place): Node {
    const { node } = place;
    if (place !== root && (isOriginal(node) || node.type === 'ExpressionStatement')) {
      const name = `${HOLE}${holes.push(place) - 1}_`;
      // The generator parts two names with a space, which between JSX children would be content.
      return place.key === 'children' ? { type: 'JSXText', value: name } : { type: 'Identifier', name };
    }
    const result = { ...node };
    for (const key of childKeys(t, node)) {
      const field = fieldsOf(node)[key];
      const inner = (child: Node | null | undefined): Node | null =>
        child ? copy({ node: child, parent: place, key }) : null;
      fieldsOf(result)[key] = Array.isArray(field) ? field.map(inner) : inner(field);
    }
    // Babel 7 would print `(c as number)++` without its brackets.
    const keepsBrackets = place !== root && node.extra?.parenthesized && isWrapper(result);
    return keepsBrackets ? t.parenthesizedExpression(result as Expression) : result;
  }
  return generate(copy(root), { concise: true, comments: false })
    .code.trim()
    .split(new RegExp(`${HOLE}(\\d+)_`))
    .map((part, index) => (index % 2 === 0 ? part : holes[Number(part)]!));
}
