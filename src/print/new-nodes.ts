// Nodes that are not from the file. Blocks and switches get lines of their own, and Babel's generator writes the rest.
import type { SwitchCase, SwitchStatement } from '@babel/types';
import type { Site } from '../tree/site';
import { generateAround } from './generate';
import { writeSuccessors } from './lists';
import { writeMoved } from './moved';
import { Printer, type Replaced } from './printer';

export function writeNew(printer: Printer, site: Site, replaced: Replaced, hasBrackets: boolean): void {
  const { out, source, editor } = printer;
  const { node } = site;
  const { old, indent } = replaced;
  if (node.type !== 'BlockStatement' || !old) return printer.writeInPlace(site, hasBrackets, replaced);
  if (node.body.length === 0) return out.write('{}');
  const inner = indent + source.indentUnit;
  out.write('{');
  out.newLine(inner);
  // The copy that `exchangeEdits` makes has lost its identity, by which the editor knows its changes.
  const original = editor.predecessors
    .get(node)
    ?.findLast(({ start, type }) => type === old.type && start! >= old.start);
  writeSuccessors(printer, { node: original ?? old, parent: site, key: 'body' }, node.body, inner);
  out.newLine(indent);
  out.write('}');
}

export function writeGenerated(printer: Printer, site: Site, replaced: Replaced): void {
  const { out, editor } = printer;
  const { node } = site;
  if (node.type === 'BooleanLiteral') return out.write(String(node.value));
  if (replaced.old && (node.type === 'SwitchStatement' || node.type === 'SwitchCase'))
    return writeSwitch(printer, site as Site<typeof node>, replaced);
  const parts =
    node.type === 'ExpressionStatement'
      ? [{ node: node.expression, parent: site, key: 'expression' }, ';']
      : generateAround(editor.t, printer.generate, site);
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'string') writeMoved(printer, part, replaced);
    else out.write(index < parts.length - 1 ? part : part.replace(/;$/, () => printer.semicolon));
  }
}

function writeSwitch(printer: Printer, site: Site<SwitchStatement | SwitchCase>, replaced: Replaced): void {
  const { out, source } = printer;
  const { node } = site;
  const isCase = node.type === 'SwitchCase';
  const [head, key, items] = isCase
    ? [node.test, 'consequent', node.consequent]
    : [node.discriminant, 'cases', node.cases];
  out.write(isCase ? (head ? 'case ' : 'default') : 'switch (');
  if (head)
    writeMoved(printer, { node: head, parent: site, key: isCase ? 'test' : 'discriminant' }, replaced);
  out.write(isCase ? ':' : ') {');
  const indent = replaced.indent + source.indentUnit;
  for (const item of items) {
    out.newLine(indent);
    writeMoved(printer, { node: item, parent: site, key }, { ...replaced, indent });
  }
  if (isCase) return;
  out.newLine(replaced.indent);
  out.write('}');
}
