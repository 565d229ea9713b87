// The property: a program does the same with the flags retired as it did with them set. The statements that have
// nothing to do with the flags keep their text, and a second run changes nothing.
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { require } from '../support/babel.mjs';
import { retireText } from '../support/retire.mjs';
import { parseProgram, STYLES } from './layouts.mjs';
import { prepare, programs, tally } from './same-trace.mjs';
import { traceOf } from './trace.mjs';

const t = require('@babel/types');

const RETIRED = [['on'], ['off'], ['on', 'off']];

// `retire` trusts a property read, unless the file shows a getter of that name.
const GETTER = '({ get value() {} });';

/** The calls at the top of a program that use no flag, and name no variable which a flag could have decided. */
function bystandersIn(code, names) {
  const { program } = parseProgram(code);
  const hasFlag = (node) => names.some((name) => code.slice(node.start, node.end).includes(`'${name}'`));
  const declared = new Set();
  for (const statement of program.body.slice(2).filter((node) => node.type !== 'ExpressionStatement'))
    t.traverseFast(statement, (node) => void (node.type === 'Identifier' && declared.add(node.name)));
  for (const name of ['log', 'attempt', 'spend', 'isEnabled']) declared.delete(name);
  const end = program.body.findIndex(
    (node) => hasFlag(node) && /\bthrow\b/.test(code.slice(node.start, node.end)),
  );
  return program.body.slice(0, end < 0 ? undefined : end).flatMap((statement) => {
    let isApart = statement.expression?.type === 'CallExpression' && !hasFlag(statement);
    t.traverseFast(statement, (node) => void (isApart &&= !declared.has(node.name)));
    return isApart ? code.slice(statement.start, statement.expression.end) : [];
  });
}

export function checkRetired(written, variant, style = 0) {
  const names = RETIRED[variant];
  const run = (text) => traceOf(text, true, { ENV: { MODE: 'web' }, Flags: { cart: { on: true } } });
  const { code, expected, file } = prepare(`${written}\n${GETTER}`, style, run);
  const states = Object.fromEntries(names.map((name) => [name, name === 'on' ? 'enabled' : 'disabled']));
  const { text: output, notes } = retireText(code, file, states);
  // The check on names would hide a wrong edit, by leaving the file as it is.
  assert.deepEqual(
    notes.filter(({ kind }) => kind === 'edit'),
    [],
    'An edit was refused.',
  );
  tally.programs++;
  tally.events += expected.length;
  if (output.split('log(').length < code.split('log(').length) tally.pruned++;
  assert.deepEqual(run(output), expected, `The output behaves differently:\n${output}`);
  for (const text of bystandersIn(code, names))
    assert(output.includes(text), `This has changed:\n${text}\n\nin:\n${output}`);
  assert.equal(retireText(output, file, states).text, output, `A second run changes:\n${output}`);
}

export const retiredTrace = fc.property(
  programs(true),
  fc.nat(RETIRED.length - 1),
  fc.nat(STYLES - 1),
  checkRetired,
);
