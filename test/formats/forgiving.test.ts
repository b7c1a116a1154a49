import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { coefficientText, readCoefficients } from '../../src/formats/coefficients/file.js';
import { parseDesign } from '../../src/formats/design-file.js';
import { readSource } from '../../src/formats/source.js';
import { anySpecFrom } from '../../src/commands/design.js';
import { examplePath, tempFolder, writeIn } from '../support.js';
import { readSignal } from './support.js';

const SPEC = `name: bank
response:
  passbandEdge: 0.34
  stopbandDb: [39.2, 39.1]
  maxDelay: 13
transform:
  channels: 2
hardware:
  backpressure: false
`;

const specOf = (text) => anySpecFrom(readSource(writeIn(tempFolder(), 'spec.yaml', text)), {});
const designOf = (text) => parseDesign(readSource(writeIn(tempFolder(), 'design.json', text)), expect.fail);
const LEGALL = readFileSync(examplePath('legall.json'), 'utf8');
const quotedNumbers = (text) => text.replace(/(?<=[ [])-?\d+(\.\d+)?|false/g, '"$&"');

const SAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16, big-endian and unmarked': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  tabs: (text) => text.replace(/^ +/gm, (spaces) => '\t'.repeat(Math.ceil(spaces.length / 2))),
  'trailing blank lines': (text) => `${text}\n \n\t\n`,
  'a title': (text) => `# My bank, März\n${text}`,
  'quoted numbers': quotedNumbers,
  'a Unicode minus': (text) => text.replaceAll('-', '\u2212'),
  "an editor's pointer to the schema": (text) =>
    text[0] === '{' ? text.replace('{', '{"$schema": "x.json",') : `$schema: x.json\n${text}`,
};

describe.each(Object.entries(SAVINGS))('with %s', (_, saved) => {
  test('a spec is the same', () => expect(specOf(saved(SPEC))).toEqual(specOf(SPEC)));
  test('a design is the same', () => expect(designOf(saved(LEGALL))).toEqual(designOf(LEGALL)));
});

test('a decimal comma is read where it can be nothing else', () => {
  expect(specOf(SPEC.replace('0.34', '0,34').replace('39.2,', '"39,2",'))).toEqual(specOf(SPEC));
  expect(specOf('transform: {channels: "4"}\nresponse: {stopbandDb: "20"}').channels).toBe(4);
});

test.each([
  [
    'a comma that may mark thousands',
    SPEC.replace('13', '1,000'),
    /:5:3: response.maxDelay is "1,000"; it must be a whole number/,
  ],
  [
    'decimal commas in a list',
    SPEC.replace('39.2, 39.1', '39,2, 39,1'),
    /:4:3: response.stopbandDb is \[39, 2, 39, 1\]/,
  ],
  ['tabs among spaces', SPEC.replace('  maxDelay', '\tmaxDelay'), /:5:1: .*indented with both tabs and spaces/],
  ['deep brackets', `a: ${'['.repeat(100_000)}`, /:1: this is nested more than 32 deep/],
  ['deep lists', `${'- '.repeat(100_000)}1`, /:1: this is nested more than 32 deep/],
  ['an alias that holds itself', 'response: &a [*a]', /nested more than 32 deep/],
  ['5 MB', `${SPEC}#${'x'.repeat(5e6)}`, /may have at most 4194304 bytes/],
])('a spec with %s is refused by its cause', (_, text, message) => expect(() => specOf(text)).toThrow(message));

const FILTERS = {
  filters: [
    { role: 'low', first: 0, taps: [1n << 511n, 1n << 511n] },
    { role: 'high', first: 0, taps: [1n << 512n, -1n << 512n] },
  ],
};
const example = (name) => readFileSync(examplePath(name), 'utf8');
const readSpec = (path) => anySpecFrom(readSource(path), {});
const readDesign = (path) => parseDesign(readSource(path), () => undefined);
const PIECES = [
  '',
  '',
  ' ',
  '\n',
  '\t',
  ',',
  ';',
  ':',
  '-',
  '"',
  "'",
  '#',
  '[',
  ']',
  '{',
  '}',
  '/',
  '0',
  '9',
  '1e400',
  '99999999999',
  '.5',
  '/0',
  'null',
  'x',
  '&a ',
  '*a',
  '\0',
  '\u2212',
];

test.each([
  ['spec.yaml', example('uniform-4.yaml'), readSpec],
  [
    'wavelet.yaml',
    'wavelet: { low: [1, "1/2"], high: [1, -1] }\ntolerance: { zeros: 1 }\ntransform: { levels: 2 }',
    readSpec,
  ],
  ['channels.yaml', example('modulated-8.yaml'), readSpec],
  ['design.json', example('liu-allpass.json'), readDesign],
  ['channels.json', example('designs/neville-4.json'), readDesign],
  ['allpass.json', example('designs/butterworth.json').replace(/,\s*"wavelet".*/s, '}'), readDesign],
  ['masks.json', example('designs/quincunx-orthogonal.json'), readDesign],
  ...['taps.csv', 'taps.txt', 'taps.json', 'taps.coe'].map((name) => [
    name,
    coefficientText(name, FILTERS, 'haar'),
    (path) => readCoefficients([path]),
  ]),
  ...Object.entries({
    'arrays.c': '/* Q1 */\nconst int16_t low[2] = {0x1, 1};\nhigh = np.array([1.0, -1.0]) / 2\nn = 1;\n',
    'bank.txt': '([1, 1], [-1, 1],\n [1, 1], [1, -1])\n',
    'console.txt': 'LoD =\n\n 1.0e+01 *\n\n Columns 1 through 2\n\n 1 2\n\n Column 3\n\n 1\n',
    'octave.txt': '# name: h\n# type: matrix\n# rows: 2\n# columns: 2\n 1 1\n 1 -1\n',
    'savetxt.csv': '# rec_lo,rec_hi\n1,1\n2,-2\n1,1\n',
    'filter.fcf': '% Coefficient Format: Hex\n% Numerator : s8,7\n% Filter Length : 2\nNumerator:\n7f\n80\n',
    'scheme.txt': "Type: 'predict'\nCoefficients: [-1 2]\nMaxOrder: 0\n",
    'radio.csv': 'restype,iir\nfs,1\nb,1,1\na,1,0\n',
  }).map(([name, text]) => [name, text, (path) => readCoefficients([path])]),
  ...[
    ['words.mem', '/* a */ @0\n0003 fff4 // b\n@2 000a\n', { radix: 16 }],
    ['words.coe', 'memory_initialization_radix=2;\nmemory_initialization_vector=0011,\n0101;\n', {}],
    ['analyser.csv', 'n,d[15:0]\nRadix - UNSIGNED,HEX\n0,0010\n1,01e2\n', { channel: 'd' }],
    ['quoted.csv', `'t',"v\n1",note\ns,mV,\n0,3,"a,""b"\n#1,0x10,\n`, { channel: 2 }],
  ].map(([name, text, options]) => [name, text, (path) => readSignal(path, 16, () => undefined, options)]),
  [
    'signal.csv',
    'A title\ntime;value\n0,5;"12"\n1,5;-7\n2,5;300\n',
    (path) => readSignal(path, 16, () => undefined, { channel: 2 }),
  ],
])('%s, edited at random, is read or refused, and nothing else', (name, text, read) => {
  const folder = tempFolder();
  expect(read(writeIn(folder, name, text))).toBeDefined();
  const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(3), fc.constantFrom(...PIECES)), {
    minLength: 1,
    maxLength: 3,
  });
  const holds = (all) => {
    const edited = all.reduce((now, [at, cut, piece]) => now.slice(0, at) + piece + now.slice(at + cut), text);
    try {
      read(writeIn(folder, name, edited));
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`${JSON.stringify(edited)}`, { cause: error });
    }
  };
  fc.assert(fc.property(edits, holds), {
    seed: 1,
    numRuns: import.meta.env.MODE === 'full' ? 5000 : 200,
    unbiased: true,
  });
});
