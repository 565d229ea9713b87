// Nodes that are not from the file. Blocks and switches get lines of their own, and Babel's generator writes the rest.
import type { Expression, Node, SwitchCase, SwitchStatement } from '@babel/types';
import { randomUUID } from 'node:crypto';
import { childKeys, fieldsOf, type Place, type Types } from '../../ast/place';
import { isWrapper } from '../../ast/syntax';
import { writeSuccessors } from './lists';
import { writeMoved } from './moved';
import { Printer, type Generate, type Replaced } from './printer';
import { isOriginal } from './source';

// Babel's generator writes a new node. The original nodes inside it are left as holes, for the printer to fill.

// No text that users write can hold this, and it never reaches the output.
const HOLE = `hole_${randomUUID().replaceAll('-', '')}_`;

/** The node's text, with a place in place of each original node and of each inner statement that may start with one. */
function generateAround(t: Types, generate: Generate, root: Place): (string | Place)[] {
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
    // Babel 7 would print `(c as number)++` without its parentheses.
    const keepsParens = place !== root && node.extra?.parenthesized && isWrapper(result);
    return keepsParens ? t.parenthesizedExpression(result as Expression) : result;
  }
  return generate(copy(root), { concise: true, comments: false })
    .code.trim()
    .split(new RegExp(`${HOLE}(\\d+)_`))
    .map((part, index) => (index % 2 === 0 ? part : holes[Number(part)]!));
}

export function writeNew(printer: Printer, place: Place, replaced: Replaced, hasParens: boolean): void {
  const { out, source, editor } = printer;
  const { node } = place;
  const { old, indent } = replaced;
  if (node.type !== 'BlockStatement' || !old) return printer.writeInPlace(place, hasParens, replaced);
  if (node.body.length === 0) return out.write('{}');
  const inner = indent + source.indentUnit;
  out.write('{');
  out.newLine(inner);
  // The copy that `exchangeEdits` makes has lost its identity, by which the editor knows its changes.
  const original = editor.predecessors
    .get(node)
    ?.findLast(({ start, type }) => type === old.type && start! >= old.start);
  writeSuccessors(printer, { node: original ?? old, parent: place, key: 'body' }, node.body, inner);
  out.newLine(indent);
  out.write('}');
}

export function writeGenerated(printer: Printer, place: Place, replaced: Replaced): void {
  const { out, editor } = printer;
  const { node } = place;
  if (node.type === 'BooleanLiteral') return out.write(String(node.value));
  if (replaced.old && (node.type === 'SwitchStatement' || node.type === 'SwitchCase'))
    return writeSwitch(printer, place as Place<typeof node>, replaced);
  const parts =
    node.type === 'ExpressionStatement'
      ? [{ node: node.expression, parent: place, key: 'expression' }, ';']
      : generateAround(editor.t, printer.generate, place);
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'string') writeMoved(printer, part, replaced);
    else out.write(index < parts.length - 1 ? part : part.replace(/;$/, () => printer.semicolon));
  }
}

function writeSwitch(printer: Printer, place: Place<SwitchStatement | SwitchCase>, replaced: Replaced): void {
  const { out, source } = printer;
  const { node } = place;
  const isCase = node.type === 'SwitchCase';
  const [head, key, items] = isCase
    ? [node.test, 'consequent', node.consequent]
    : [node.discriminant, 'cases', node.cases];
  out.write(isCase ? (head ? 'case ' : 'default') : 'switch (');
  if (head)
    writeMoved(printer, { node: head, parent: place, key: isCase ? 'test' : 'discriminant' }, replaced);
  out.write(isCase ? ':' : ') {');
  const indent = replaced.indent + source.indentUnit;
  for (const item of items) {
    out.newLine(indent);
    writeMoved(printer, { node: item, parent: place, key }, { ...replaced, indent });
  }
  if (isCase) return;
  out.newLine(replaced.indent);
  out.write('}');
}
