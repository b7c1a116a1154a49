import { expect, test } from 'vitest';
import { readSignal } from '../../src/formats/signal-file.js';
import { tempFolder, writeIn } from '../support.js';

const read = (content, warn = (warning) => expect.fail(warning)) =>
  readSignal(writeIn(tempFolder(), 's.txt', content), 8, warn);

test.each([
  ['no last line end', '127\n-128\n0'],
  ['a byte-order mark and CRLF', '\ufeff127\r\n-128\r\n0\r\n\r\n'],
  ['UTF-16', Buffer.from('\ufeff127\n\u2212128\n0\n', 'utf16le')],
  ['comments', '# volts\n\n+127 # top\n#bottom\n  -128\n0\n'],
  ["NumPy's exponents", '1.270000000000000000e+02\n-1.28e+02\n0.0\n'],
  ['quotes and trailing separators', '"127",\n-128;\n0,\n'],
])('a signal is read with %s', (_, content) => {
  expect(read(content)).toEqual([127n, -128n, 0n]);
});

test.each([
  ['128', '128 does not fit 8 bits (-128 to 127)'],
  ['0.5', '"0.5" is not a whole number'],
  ['1,2', '"1,2" is not a whole number'],
  ['1.000', '"1.000" may have decimals or thousands'],
  ['#N/A', '"#N/A" is not a whole number'],
  ['#DIV/0!', '"#DIV/0!" is not a whole number'],
  ['""', '"" is not a whole number'],
])('the line %s is refused by its number', (line, message) => {
  expect(() => read(`1\n${line}\n3\n`)).toThrow(`s.txt:2: ${message}`);
});

test('a blank line between samples may be a lost one, so it draws a warning', () => {
  const warnings = [];
  expect(read('1\n\n2\n\n3\n', (warning) => warnings.push(warning))).toEqual([1n, 2n, 3n]);
  expect(warnings).toEqual([expect.stringContaining('s.txt:2: warning')]);
});

test('a file with no samples is refused', () => {
  expect(() => read('# nothing\n')).toThrow('no samples');
});
