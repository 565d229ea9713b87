// Nodes that are not from the file. Blocks and switches get lines of their own, and Babel's generator writes the rest.
import type { SwitchCase, SwitchStatement } from '@babel/types';
import type { Place } from '../tree/place';
import { generateAround } from './generate';
import { writeSuccessors } from './lists';
import { writeMoved } from './moved';
import { Printer, type Replaced } from './printer';

export function writeNew(printer: Printer, place: Place, replaced: Replaced, hasBrackets: boolean): void {
  const { out, source, editor } = printer;
  const { node } = place;
  const { old, indent } = replaced;
  if (node.type !== 'BlockStatement' || !old) return printer.writeInPlace(place, hasBrackets, replaced);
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
