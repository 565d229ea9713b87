import { expect, test } from 'vitest';
import { flagfold } from '../support/cli.mjs';
import { makeFolder } from '../support/folders.mjs';

const GATE = 'ff1.7.5.nTsDp';
const LINES = 'ada@example.com\nbob@example.com\n42\n';
const encode = (content) => flagfold(makeFolder({ ids: content }), ['gate', 'encode', 'ids']);

test.each(
  Object.entries({
    'one id a line': LINES,
    'a JSON array': '["ada@example.com", "Bob@example.com", 42,]',
    'a BOM, CRLF, blank lines and quotes': '\ufeff"ada@example.com"\r\n\r\n  bob@example.com ,\r\n42',
    'UTF-16': Buffer.from(`\ufeff${LINES}`, 'utf16le'),
  }),
)('encodes %s', (_, content) => {
  expect(encode(content)).toEqual({ status: 0, stdout: `${GATE}\n`, stderr: '' });
});

test.each(['Email', 'Beta testers, March\n\nUser id'])('skips the heading %j, and says so', (heading) => {
  expect(encode(`${heading}\n${LINES}`)).toEqual({
    status: 0,
    stdout: `${GATE}\n`,
    stderr: expect.stringMatching(/ids:1:1: skipped ".*", which is a heading/),
  });
});

test('keeps a first id that looks like the others', () => {
  expect(encode('ada\nbob\neve').stderr).toBe('');
});

test('encodes standard input, at a rate', () => {
  const { stdout } = flagfold('.', ['gate', 'encode', '-', '--false-positive-rate', '0.001'], {
    input: LINES,
  });
  expect(stdout).toMatch(/^ff1\.10\./);
});

test.each([
  ['ada@example.com\nbob@example.com,Bob', 'ids:2:1: this line has several columns'],
  ['ada@example.com\tAda', 'several columns'],
  ['"ada@example.com', 'a quote is not closed'],
  ['10042.0', 'decimal point'],
  ['1.23457E+15', 'a spreadsheet has rounded'],
  ['["a", {}]', 'ids:1:7: [1]: expected an id'],
  ['\n\n', 'no ids'],
])('refuses %j', (content, message) => {
  expect(encode(content)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test.each([
  [GATE, 'ADA@example.com', 0, '"ADA@example.com" passes\n'],
  [GATE, 'eve@example.com', 1, '"eve@example.com" does not pass\n'],
  [GATE.slice(0, -1), 'ada@example.com', 2, ''],
])('check %s %s gives status %i', (gate, id, status, stdout) => {
  expect(flagfold('.', ['gate', 'check', gate, id])).toMatchObject({ status, stdout });
});

test.each(['admin', 'Ada Lovelace', 'root\nadmin'])('keeps a first id such as %j', (first) => {
  const { stdout, stderr } = encode(`${first}\nu1@example.com\nu2@example.com\n`);
  expect([stderr, flagfold('.', ['gate', 'check', stdout, first.split('\n')[0]]).status]).toEqual(['', 0]);
});
