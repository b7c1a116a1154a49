import { expect, test } from 'vitest';
import { openSignal } from '../../src/formats/signal-file.js';
import { tempFolder, writeIn } from '../support.js';
import { readSignal } from './support.js';

const read = (content, options = {}, warn = (message) => expect(message).toContain(': note: ')) =>
  readSignal(writeIn(tempFolder(), 's.txt', content), 8, warn, options);

test.each([
  ['no last line end', '127\n-128\n0'],
  ['a byte-order mark and CRLF', '\ufeff127\r\n-128\r\n0\r\n\r\n'],
  ['UTF-16', Buffer.from('\ufeff127\n\u2212128\n0\n', 'utf16le')],
  ['comments', '# volts\n\n+127 # top\n#bottom\n% MATLAB\n// C\n  -128\n0\n'],
  ["NumPy's exponents", '1.270000000000000000e+02\n-1.28e+02\n0.0\n'],
  ['three decimals, where a zero shows that they are', '127.000\n-128.000\n0.000\n'],
  ['quotes and trailing separators', '"127",\n-128;\n0,\n'],
  ['a heading', 'Run 3, in µV\n127\n-128\n0\n'],
  ['one row', '127, -128, 0\n'],
  ['a column by number', '0.1\t127\n0.2\t-128\n0.3\t0\n', { channel: 2 }],
  ['a column by heading', '"t, in s",Volts\n2024-01-01,127\n2024-01-02,"-128"\n2024-01-03,0\n', { channel: 'volts' }],
  ['columns set out with spaces', ' t    x\n 1  127\n 2 -128\n10    0\n', { channel: 'x' }],
  ['semicolons and decimal commas', 't;x\n0,1;0,992\n0,2;-1,000\n0,3;0,001\n', { channel: 2, scale: 128 }],
  ['a mark that starts a cell', 'id,v\na,127\n#7,-128\n%8,0\n', { channel: 'v' }],
  ['marks inside cells', 'Sample #,url,v\n1 #a,http://x,127\n2 %,//y,-128\n3,z,0 # last\n', { channel: 'v' }],
  ['a comment with other cells than the heading', 't,v\n0,127\n# calibrated\n1,-128\n2,0\n', { channel: 2 }],
  ['empty cells', 'n,v,note\n0,127,peak\n,-128,\n2,0,\n', { channel: 'v' }],
  ['a last column that is always empty', 'n,v,note\n0,127,\n1,-128,\n2,0,\n', { channel: 'v' }],
  ['line breaks and quotes in cells', '"the\n""note""",v\n"a,\n1\n",127\n5" disk,-128\nb,0\n', { channel: 'v' }],
  [
    'single quotes and a row of units',
    "'t','MLII'\n'hh:mm','mV'\n'0:00',127\n'0:01',-128\n'0:02',0\n",
    { channel: 'MLII' },
  ],
  ['a dash for no unit', 'n,v\n-,V\n0,127\n1,-128\n2,0\n', { channel: 'v' }],
  ['Windows-1252', Buffer.from('t;Größe (µV)\n0;127\n1;-128\n2;0\n', 'latin1'), { channel: 'größe' }],
  ["savetxt's heading", '# t x\n0 127\n1 -128\n2 0\n', { channel: 'x' }],
  ['decimals with --scale', '1.270\n-1.280\n0\n', { scale: 100 }],
  ['radix 16', '7f\n80\n00\n', { radix: 16 }],
  ['radix 2', '0111_1111\n10000000\n00000000\n', { radix: 2 }],
  ['wider words that extend the sign', '007F\nFF80\n0000\n', { radix: 16 }],
  ['words and --word-bits', '07f\n080\n000\n', { radix: 16, wordBits: 8 }],
  ['addresses and comments', '/* a\n1 */ @10\n7f 80 // b\n@12 0\n', { radix: 16 }],
  ["ModelSim's header", '// format=hex addressradix=h dataradix=h version=1.0\n@0 7f 80 00\n'],
  ['prefixes', "0x7F\n8'h80\n'b0\n"],
  ['a .coe', '; samples\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n7f,\n80 00;\n'],
  ['the radix of a logic analyser', 'n,d[7:0]\nRadix - UNSIGNED,HEX\n0,7f\n1,80\n2,00\n', { channel: 'd', radix: 10 }],
  ['a heading that looks hexadecimal', 'n,adc\n0,7f\n1,80\n2,00\n', { channel: 'adc', radix: 16 }],
  ['a scale, which rounds half up', '253\n-257\n-1\n', { scale: 0.5 }],
])('a signal is read with %s', (_, content, options = {}) => {
  expect(read(content, options)).toEqual([127n, -128n, 0n]);
});

test.each([
  ['128', '128 does not fit 8 bits (-128 to 127)'],
  ['99999999999999999999', '99999999999999999999 does not fit 8 bits'],
  ['0.5', '0.5 is not a whole number; give --scale'],
  ['1,2', '1.2 is not a whole number'],
  ['1.000', '"1.000" may have decimals or thousands'],
  ['oops', '"oops" is not a number'],
  ['#N/A', '"#N/A" is not a number'],
  ['#DIV/0!', '"#DIV/0!" is not a number'],
  ['""', 'a sample is missing here'],
])('the line %s is refused by its number', (line, message) => {
  expect(() => read(`1\n${line}\n3\n`)).toThrow(`s.txt:2: ${message}`);
});

test.each([
  ['an empty file', '', {}, 'the file is empty'],
  ['a file of comments', '# nothing\n', {}, 'no samples'],
  ['a heading alone', 'volts\n', {}, 'no samples'],
  ['words alone', 'p\nq\nr\n', {}, 's.txt:2: "q" is not a number'],
  ['a first sample that is missing', 'NaN\n1\n2\n', {}, 's.txt:1: "NaN" is not a number'],
  ['a first sample that is mistyped', '1O\n1\n2\n', {}, 's.txt:1: "1O" is not a number'],
  ['a stray word in a column', 't,x\n0,1\n1,clip\n2,3\n', { channel: 2 }, 's.txt:3, column 2: "clip" is not a number'],
  ['a short row', '0,1\n1\n2,3\n', { channel: 2 }, 's.txt:2, column 2: a sample is missing'],
  ['a long row', '0,1\n1,2,5\n2,3\n', { channel: 2 }, 's.txt:2: this row has 3 columns, and the others 2'],
  ["pandas' numbered heading", ',0\n0,5\n1,6\n', { channel: 2 }, 's.txt:1: this row is unlike those below'],
  ['two columns', 't,x\n0,1\n', {}, 'it has 2 columns ("t", "x"), and the design takes 1 channel; choose'],
  ['decimal commas alone', '0,5\n1,5\n', {}, 'if the comma is a decimal one'],
  ['a column that is not there', '0,1\n1,2\n', { channel: 3 }, '--channel "3" picks none'],
  ['too many columns picked', '0,1\n1,2\n', { channel: [1, 2] }, '--channel picks 2 columns'],
  ['a scale too large', '0\n1\n', { scale: 128 }, 's.txt:2: 1 times 128 is 128, which does not fit 8 bits'],
  [
    'hexadecimal letters',
    '10\n1f\n',
    {},
    's.txt:2: "1f" is not a number in decimal; if the file is hexadecimal, give --radix 16',
  ],
  ['a first word that may be a heading', 'ff\n10\n12\n', {}, 's.txt:1: "ff" may be a heading or a hexadecimal word'],
  ['an exponent that may be a word', '10\n1e2\n', {}, 'give --radix 16 or --radix 10'],
  ['padded words', '40\n00\n', {}, 'padded with zeros to 2 digits, so they may not be decimal; give --radix 16 or'],
  ['a sign that depends on the width', 'f\n1\n', { radix: 16 }, '"f" is -1 in 4 bits and 15 in 8; give --word-bits 4'],
  ['undefined bits', '01\nxx\n', { radix: 2 }, 's.txt:2: "xx" has undefined bits'],
  ['a gap between addresses', '@0 01\n@5 02\n', { radix: 16 }, 's.txt:2: "@5" does not follow'],
  ['addresses with no radix', '@0\n10\n', {}, 'give --radix 16'],
  ['Intel HEX', ':020000000102FB\n', { radix: 16 }, 'Intel HEX'],
  ['a quote that never closes', 'n,v\n"a,1\nb,2\n', { channel: 2 }, 's.txt:2: a quote opens a cell here'],
  [
    'a marked row with no sample',
    'n,v\n0,1\n#1,n/a\n2,3\n',
    { channel: 2 },
    "s.txt:3: this line has the heading's 2 cells",
  ],
  ['a first row with no sample', 'id,v\nx,\ny,1\nz,2\n', { channel: 2 }, 's.txt:2, column 2: a sample is missing'],
  ['bytes', Buffer.from([1, 2, 3, 0, 0, 0]), {}, '--raw s16le'],
])('%s is refused', (_, content, options, message) => {
  expect(() => read(content, options)).toThrow(message);
});

test.each([
  ['a blank line between samples, which may be a lost one', '1\n\n2\n\n3\n', 's.txt:2: warning'],
  ['a heading', 'volts\n1\n2\n3\n', 'line 1 is taken for a heading'],
  ['a title above it', 'Scope 2\nvolts\n1\n2\n3\n', 'lines 1 to 2 are taken for'],
  ['a radix that the file states', 'radix=2; coefdata=00000001,00000010,00000011;', 'the radix is 2'],
])('there is one word of warning for %s', (_, content, message) => {
  const warnings = [];
  expect(read(content, {}, (warning) => warnings.push(warning))).toEqual([1n, 2n, 3n]);
  expect(warnings).toEqual([expect.stringContaining(message)]);
});

test.each(['utf8', 'utf16le'])('lines and their numbers survive the seams between reads, in %s', (encoding) => {
  // Five characters a line, so the seams fall at every place in one, between CR and LF too.
  const text = '\u221212\r\n'.replace('\u2212', encoding === 'utf8' ? '-' : '\u2212').repeat(70_000);
  const open = (content) =>
    openSignal(writeIn(tempFolder(), 's.txt', Buffer.from(content, encoding)), { inputWidth: 8 }, {}, expect.fail);
  const signal = open(`1\n${text}`);
  expect(new Set([...signal.pieces()].flatMap((piece) => [...piece]))).toEqual(new Set([1, -12]));
  expect(signal.length()).toBe(70_001);
  expect(() => open(`1\n${text}300`).length()).toThrow('s.txt:70002: 300 does not fit');
});

test('padded words are decimal with --radix 10, and need no flag where all radices agree', () => {
  expect(read('040\n007\n', { radix: 10 })).toEqual([40n, 7n]);
  expect(read('004\n007\n')).toEqual([4n, 7n]);
});
