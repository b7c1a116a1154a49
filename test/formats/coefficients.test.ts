import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { anySpecFrom } from '../../src/commands/design.js';
import { findAnyDesign } from '../../src/commands/find.js';
import { InputError } from '../../src/errors.js';
import { namedWavelet } from '../../src/families/wavelets/lookup.js';
import { ownWavelet } from '../../src/families/wavelets/own.js';
import { zerosOfWavelet } from '../../src/families/wavelets/wavelet.js';
import { readCoefficients } from '../../src/formats/coefficients/file.js';
import { toExactText } from '../../src/formats/coefficients/numbers.js';
import { filtersOf } from '../../src/ladder/pair.js';
import { UNIT, withSum } from '../../src/math/precise.js';
import { exportCoefficients } from '../../src/commands/export.js';
import { info } from '../../src/commands/info.js';
import { tempFolder, writeIn } from '../support.js';
import { bandsIn, designed } from '../families/wavelets/support.js';

const read = (name, content) => ownWavelet(readCoefficients([writeIn(tempFolder(), name, content)]), name);
const lowOf = ({ pair: [low] }) => `${withSum(low, UNIT).weights.map(toExactText).join(' ')} @${low.low}`;
const printed = (name, digits) =>
  filtersOf(namedWavelet(name).pair).map(({ taps }) => taps.map((tap) => Number(tap.toFixed(digits))).reverse());

describe('the 5/3, as people write it', () => {
  test.each([
    ['labelled.csv', 'low,-1/8,1/4,3/4,1/4,-1/8\nhigh,-1/2,1,-1/2,,\n'],
    ['whole.txt', '-1 2 6 2 -1\n-1 2 -1'],
    ['swapped.txt', '1 -2 1\n-1 2 6 2 -1'],
    ['two-lowpasses.txt', '-1 2 6 2 -1\n1 2 1'],
    ['columns.csv', 'My bank\n\nn,Low pass,High pass\n0,-0.125,\n1,0.25,-0.5\n2,0.75,1\n3,0.25,-0.5\n4,-0.125,\n'],
    ['bare-columns.tsv', '-1\t\n2\t-1\n6\t2\n2\t-1\n-1\t\n'],
    ['blocks.txt', '# low\n-1\n2\n6\n2\n-1\n\n# high\n-1\n2\n-1\n'],
    ['german.csv', '\ufeffsep=;\r\nlow;-0,125;0,25;0,75;0,25;-0,125\r\nhigh;-0,5;1;-0,5\r\n'],
    ['quoted.csv', '"low","-0,125","0,25","0,75","0,25","-0,125"\n"high","-0,5","1","-0,5"\n'],
    ['matlab.txt', '% LeGall\nLo_D = [0 \u22121.25e-1 .25 .75 ...\n .25 -1/2^3];\nHi_D = [0 -.5 1 -.5 0 0];\n'],
    ['steps.csv', 'predict,1/2,1/2\nupdate,first=-1,0.25,0.25\n'],
    ['step-table.csv', 'type,first,taps\npredict,0,0.5,0.5\nupdate,-1,0.25,0.25\n'],
    ['pair.json', { low: [-0.125, 0.25, 0.75, 0.25, -0.125], high: ['-1/2', 1, '-1/2'] }],
    [
      'lists.json',
      [
        [-1, 2, 6, 2, -1],
        [-1, 2, -1],
      ],
    ],
    [
      'steps.json',
      {
        lifting: [
          { type: 'predict', taps: [0.5, 0.5] },
          { type: 'update', first: -1, taps: ['1/4', '1/4'] },
        ],
      },
    ],
    // PyWavelets' bior2.2.
    [
      'python.json',
      {
        dec_lo: [
          0, -0.1767766952966369, 0.3535533905932738, 1.0606601717798212, 0.3535533905932738, -0.1767766952966369,
        ],
        rec_lo: [0, 0.3535533905932738, 0.7071067811865476, 0.3535533905932738, 0, 0],
      },
    ],
    ['four-digits.txt', '-0.1768 0.3536 1.0607 0.3536 -0.1768\n0.3536 -0.7071 0.3536'],
    ['sets.coe', '; two sets\nRadix = 10; decimal\nCoefData = -1, 2, 6, 2, -1,\n; the high band\n0, -1, 2, -1, 0;\n'],
    ['hex.coe', 'radix=16;\ncoefficient_width=10;\ncoefdata=3ff,002,006,002,3FF,000,3ff,002,fff,000;'],
    ['binary.coe', 'radix=2; coefdata=1111,0010,0110,0010,1111,0000,1111,0010,1111,0000;'],
  ])('%s', (name, content) => {
    const wavelet = read(name, content);
    expect(lowOf(wavelet)).toBe('-1/8 1/4 3/4 1/4 -1/8 @-2');
    expect(wavelet.description).toMatch(/^(5 low-pass taps.* and 3 .*taps|2 steps of 2, 2 taps)/);
  });

  test('in two files beside the spec', async () => {
    const folder = tempFolder();
    writeIn(folder, 'low.coe', 'radix=10;\ncoefdata=-1,2,6,2,-1;');
    writeIn(folder, 'high.coe', 'radix=10;\ncoefdata=-1,2,-1;');
    const { design, messages } = await designed(writeIn(folder, 'bank.yaml', 'wavelet: [low.coe, high.coe]'));
    expect(design.steps.map(({ taps, shift }) => [taps, shift])).toEqual([
      [[1, 1], 1],
      [[1, 1], 2],
    ]);
    expect(messages).toContain('Read 5 low-pass taps and 3 high-pass taps; they reconstruct perfectly');
  });
});

describe('db2, as other programs write it', () => {
  const [decLo, decHi] = printed('db2', 8);
  const bank = [decLo, decHi, decLo.toReversed(), decHi.toReversed()];
  const [, , recLo, recHi] = bank;
  const lines = (rows, gap) => rows.map((row) => [row].flat().join(gap)).join('\n');
  const columns = (filters) => decLo.map((_, k) => filters.map((taps) => taps[k]));
  const whole = (taps) => taps.map((tap) => Math.round(32768 * tap));
  const double = (tap) =>
    Buffer.from(new Float64Array([tap]).buffer)
      .reverse()
      .toString('hex');

  test.each([
    ['bank.txt', `(${bank.map((taps) => `[${taps.join(', ')}]`).join(', ')})`],
    ['pretty.txt', `>>> pprint(w.filter_bank)\n(${bank.map((taps) => `[${taps.join(',\n  ')}]`).join(',\n ')})`],
    ['numpy2.txt', `dec_lo = [${decLo.map((tap) => `np.float64(${tap})`).join(', ')}]`],
    ['matrix.txt', `[[${lines(bank, ' ').replaceAll('\n', ']\n [')}]]`],
    ['repr.py', `w.rec_lo = array([${recLo.slice(0, 3)},\n   ${recLo[3]}], dtype=float32)`],
    ['stacked.txt', `[[${lines(columns([decLo, decHi]), ' ').replaceAll('\n', ']\n [')}]]`],
    ['bank.json', bank],
    ['savetxt.txt', lines(bank, ' ')],
    ['transposed.csv', `# dec_lo,dec_hi,rec_lo,rec_hi\n${lines(columns(bank), ',')}`],
    ['header.csv', `# db2: rec_lo, rec_hi\n${lines(columns([recLo, recHi]), ',')}`],
    ['blocks.dat', `% Lo_R\n${lines(recLo)}\n% Hi_R\n${lines(recHi)}`],
    [
      'octave.mat',
      `# Created by Octave 8.4.0\n# name: Lo_R\n# type: matrix\n# rows: 1\n# columns: 4\n ${recLo.join(' ')}\n\n`,
    ],
    [
      'console.txt',
      `>> LoR\n\nLoR =\n\n   1.0e+03 *\n\n  Columns 1 through 3\n\n ${recLo.slice(0, 3).join('  ')}\n\n  Column 4\n\n ${recLo[3]}\n`,
    ],
    [
      'taps.h',
      `#define N 4\n/* Q15 */\nstatic const int16_t db2_rec_lo[N] = {\n  ${whole(recLo).join(', ')}, // 4\n};\nconst int shift = 15;`,
    ],
    ['hex.c', `const int16_t low[4] = { ${whole(decLo).map((tap) => `0x${(tap & 0xffff).toString(16)}`)} };`],
    ['floats.c', `float h0[] = {${decLo.join('f, ')}f};\nfloat h1[] = {${decHi.join('f, ')}f};`],
    ['length.txt', `low[4] = ${decLo.join(', ')}`],
    ['scaled.m', `b = [${whole(decLo).join(' ')}] / 32768;\na = 1;`],
    ['columns.csv', `b,a\n${lines(columns([decLo, [1, 0, 0, 0]]), ',')}`],
    ['radio.csv', `restype,fir\nfs,32000.0\nwintype,0\nntaps,4\ntaps,${decLo}\n`],
    ['filter.fcf', `% Filter Length     : 4\n\nNumerator:\n${lines(decLo)}\n`],
    ['hex.fcf', `% Coefficient Format: Hexadecimal\n\nNumerator:\n${lines(decLo.map(double))}\n`],
    [
      'scheme.txt',
      "ls = \n\t Wavelet : 'db2'\n\t LiftingSteps : [3 × 1] liftingStep\n\t NormalizationFactors : [1.9319 0.5176]\n" +
        " Details of LiftingSteps :\n Type: 'predict'\n Coefficients: -1.7321\n MaxOrder: 0\n\n Type: 'update'\n" +
        " Coefficients: [-0.0670 0.4330]\n MaxOrder: 1\n\n Type: 'predict'\n Coefficients: 1\n MaxOrder: -1\n",
    ],
    [
      'liftwave.txt',
      "ls = {...\n'd' [ -1.73205081] [0]\n'p' [ -0.06698730  0.43301270] [1]\n'd' [ 1] [-1]\n[ 1.93] [ 0.52] []\n};",
    ],
  ])('%s', (name, content) => {
    expect(read(name, content).remarks).toContainEqual(expect.stringMatching(/^These are the filters of db2(,|$)/));
  });

  test('with no label, its synthesis filters are it reversed, and the reading is said', () => {
    expect(read('a.txt', lines([recLo, recHi], ' ')).remarks).toEqual([
      expect.stringMatching(/^a.txt: note: by their responses, the first filter is the analysis low-pass/),
      expect.stringContaining('db2 reversed in time'),
    ]);
  });

  test("its steps in MATLAB's order draw a warning", () => {
    const { remarks } = read('a.txt', 'predict first=0 1.7321\nupdate first=0 -0.0670 0.4330\npredict first=-1 -1');
    expect(remarks).toEqual([
      expect.stringMatching(/^warning: .*-11.8 dB; with each step's taps reversed it would be db2$/),
    ]);
  });
});

describe('what was brought is named', () => {
  test.each(['haar', 'db7', 'sym5', 'coif2', 'cdf-9/7', 'bior3.5', 'rbio2.4', 'spline-4-6', 'dd-6-2'])('%s', (name) => {
    expect(read('a.json', printed(name, 6)).remarks.at(-1)).toContain(`These are the filters of ${name}`);
  });

  test('with the standards that share its filters', () => {
    expect(read('a.txt', 'low -1 2 6 2 -1\nhigh -1 2 -1').remarks).toEqual([
      expect.stringContaining('jpeg2000-5/3 and vc2-1 have'),
    ]);
  });

  // Johnston's filter 8A, of 1980.
  const JOHNSTON = [0.00938715, -0.07065183, 0.06942827, 0.4899808];
  test.each([
    ['QMF', [...JOHNSTON, ...JOHNSTON.toReversed()]],
    ['half-band', [-3, 0, 19, 32, 19, 0, -3]],
  ])('a %s is refused with a spec that can be met', async (kind, taps) => {
    const message = await Promise.resolve()
      .then(() => read('a.txt', taps.join('\n')))
      .catch(String);
    expect(message).toContain(`this is a ${kind}`);
    const spec = parse(message.split('\n').at(-1));
    expect(spec.response.stopbandDb).toBeGreaterThan(20);
    const found = await findAnyDesign(anySpecFrom({ data: spec, place: () => '' }, { effort: 'quick' }), {});
    expect(found.response.stopbandDb).toEqual(Array(2).fill(spec.response.stopbandDb));
  });

  test('a ladder may have one step', async () => {
    const { design } = await designed(writeIn(tempFolder(), 'a.txt', 'predict 0.5 0.5'));
    expect(design.steps).toMatchObject([{ taps: [1, 1], shift: 1 }]);
  });
});

describe('a pair printed to a few digits', () => {
  test('is accepted with its distance, and keeps its symmetry', async () => {
    const [low, high] = printed('cdf-9/7', 4);
    const { design, messages } = await designed({ wavelet: { low, high } });
    expect(messages.join()).toMatch(/9 low-pass taps and 7 high-pass taps; they are 0\.000\d+ from perfect/);
    const weights = bandsIn(design).map((band) => band.map(([, weight]) => weight));
    expect(weights.map((band) => band.toReversed())).toEqual(weights);
    expect(weights.map((band) => band.length)).toEqual([9, 7]);
  });

  test('gives the steps that its exact form has', async () => {
    const [low, high] = printed('three-step-4-2', 8);
    const { steps } = await info({ wavelet: { low, high }, tolerance: { responseErrorDb: 10 } });
    expect(steps.map(({ taps }) => taps.length)).toEqual([4, 4, 2]);
  });

  test('has the zeros that its digits can show', () => {
    const zerosAt = ([name, digits]) => zerosOfWavelet(read('a.json', printed(name, digits)));
    expect(
      [
        ['db4', 4],
        ['db10', 15],
        ['cdf-9/7', 3],
      ].map(zerosAt),
    ).toEqual([
      [4, 4],
      [10, 10],
      [4, 4],
    ]);
  });

  test('is changed no more than its digits were, though a tap at its end was printed as zero', () => {
    const { description, uncertainty } = read('a.json', printed('coif3', 4));
    expect(description).toContain('17 low-pass taps (18 with the zeros at the ends)');
    expect(uncertainty).toBeLessThan(5e-4);
  });

  test('may be the low-pass filter of an orthogonal bank alone', () => {
    const { pair, uncertainty } = read('db5.txt', printed('db5', 3)[0].join('\n'));
    const [got, wanted] = [pair, namedWavelet('db5').pair].map((one) => filtersOf(one)[0].taps);
    expect(got).toEqual(wanted.map((tap) => expect.closeTo(tap, 2)));
    expect(uncertainty).toBeGreaterThan(1e-4);
  });
});

describe('export', () => {
  const formats = ['csv', 'tsv', 'txt', 'json', 'coe'];
  const body = (path) => readFileSync(path, 'utf8').replace(/Generated by liftgen.*|"name": "[^"]*"/, '');

  test.each(formats)('.%s reads back exactly', (format) => {
    for (const name of ['coifman-3-3', 'half-coiflet-7-5', 'near-coiflet-3']) {
      const file = exportCoefficients(name, join(tempFolder(), `one.${format}`)).file;
      const texts = ({ pair }) => pair.map(({ low, weights }) => [low, ...weights.map(toExactText)]);
      expect(texts(ownWavelet(readCoefficients([file]), file))).toEqual(texts(namedWavelet(name)));
    }
    for (const name of ['vc2-6', 'near-coiflet-2', 'db3']) {
      const one = exportCoefficients(name, join(tempFolder(), `one.${format}`), { steps: true }).file;
      const two = exportCoefficients(one, join(tempFolder(), `two.${format}`), { steps: true }).file;
      expect(body(two)).toBe(body(one));
    }
  });

  test("a design's steps come back as the same steps, however many bits they have", async () => {
    const taps = [
      [2 ** 40 + 1, 2 ** 40 - 1],
      [2 ** 44 - 3, 5],
      [1, -1],
    ];
    const steps = taps.map((own, i) => ({
      target: 1 - (i % 2),
      source: i % 2,
      sign: i === 0 ? -1 : 1,
      first: 0 - (i % 2),
      taps: own,
      shift: [41, 45, 48][i],
      offset: 0,
    }));
    const file = { format: 1, name: 'wide', steps, hardware: { inputWidth: 8 } };
    for (const format of ['json', 'coe']) {
      const path = join(tempFolder(), `wide.${format}`);
      expect(
        readCoefficients([exportCoefficients(file, path, { steps: true }).file]).steps.map((step) => step.taps.weights),
      ).toEqual(
        steps.map(({ sign, taps: own, shift }) => own.map((tap) => (BigInt(sign * tap) * UNIT) >> BigInt(shift))),
      );
      expect(ownWavelet(readCoefficients([exportCoefficients(file, path).file]), path).description).toContain(
        'reconstruct perfectly',
      );
    }
  });

  test("does not replace the user's file", () => {
    const path = writeIn(tempFolder(), 'mine.csv', '1,2,3');
    expect(() => exportCoefficients('haar', path)).toThrow(/will not replace it/);
    expect(readFileSync(path, 'utf8')).toBe('1,2,3');
  });
});

describe('bad input', () => {
  test.each([
    ['a.txt', '-1 2 6 2 -1\n-1 2x -1', /a\.txt:2: "2x" is not a number/],
    ['a.txt', '1\n2\nNaN\n1', /a\.txt:3: "NaN" is not a number/],
    ['a.csv', '1\n#DIV/0!\n1', /a\.csv:2: "#DIV\/0!" is not a number/],
    ['a.csv', 'low,1/0,1', /a\.csv:1: "1\/0" is not a number/],
    ['a.csv', 'low,high\n1,1\n2,\n1,1', /a\.csv:3: column 2 has a gap/],
    ['a.csv', 'low,-1,2,,2,-1\nhigh,-1,2,-1', /a\.csv:1: .*gap/],
    ['a.csv', 'predict,first=0,,0.5\nupdate,1/4,1/4', /a\.csv:1: .*gap/],
    ['a.csv', 'low,high\n1,\n2,\n1,', /high has no taps/],
    ['a.csv', 'predct,1\nupdate,0.5', /a\.csv:1: "predct" is not a label/],
    ['a.csv', 'predict,(0.0625),0.5625', /a\.csv:1: "\(0.0625\)" is not a number/],
    ['a.csv', 'low,1,1\nlow,1,-1', /a\.csv:2: low is given twice/],
    ['a.csv', 'predict,1\nupdat,0.5', /a\.csv:2: "updat" is not a label/],
    ['a.csv', 'predict,1\nlow,1,1', /a\.csv:2: give filters or steps, not both/],
    ['a.csv', 'predict,-1/2,-1/2\nupdate,1/4,1/4', /predict subtracts/],
    ['a.csv', 'predict,first=900,1', /filters of 1800 taps/],
    ['a.csv', '# nothing\n', /no coefficients/],
    ['a.txt', '1 3 1\n1 -2 1', /read 3 low-pass taps and 3 high-pass taps; they are 0\.25 from perfect reconstruction/],
    ['a.txt', '0.483 0.837 0.224 -0.129\n0.483 0.837 0.224 -0.129', /reverse one of them/],
    ['a.txt', `low ${'1 '.repeat(300)}`, /300 taps here/],
    ['a.json', '{\n"low": [1,\n"x"]}', /a\.json:3:1: low.* is "x"/],
    ['a.coe', 'radix=10;\ncoefdata=1,\n2;\n1;', /a\.coe:4: "1" follows no keyword/],
    ['a.coe', 'radix=10;\ncoefdata=1,\n2,', /a\.coe:3: .*semicolon/],
    ['a.coe', 'radix=8;\ncoefdata=1,1;', /a\.coe:1: the radix must be/],
    ['a.coe', 'radix=16;\ncoefdata=1,\n-1;', /a\.coe:3: "-1" is not a number in radix 16/],
    ['a.coe', '; set low first=0 taps=3\nradix=10;\ncoefdata=1,1;', /a\.coe:1: the set comments do not describe/],
    ['a.csv', 'low,high\nn/a,-0.5\n0.25,1\n0.75,-0.5', /a\.csv:2: "n\/a" is not a number/],
    ['a.c', 'int low[3] = {1, 1};', /has 2 numbers, and is declared with 3/],
    ['a.c', 'int low[] = {0x10, 0xfff0};', /the sign of "0x10" depends on its width/],
    ['a.txt', '[1 1]\n5', /a\.txt:2: "5" has a number outside the lists/],
    ['a.txt', '[0.1 0.2 ... 0.2 0.1]', /"..." is not a number/],
    ['a.csv', 'b,a\n0.2,1\n0.4,-0.4\n0.2,0.2', /denominator of an IIR filter/],
    ['a.txt', '# rec_lo\n1 1\n1 -1', /a\.txt:1: the comments name synthesisLow, and there are 2 lists/],
    ['a.fcf', '% Filter Length : 3\nNumerator:\n1\n1', /there are 2 taps, and the header says 3/],
    [
      'a.txt',
      "Type: 'predict'\nCoefficients: 1\nMaxOrder: 0\nType: 'update'\nCoefficients: 1",
      /a\.txt:4: .* no part of a whole step/,
    ],
    ['a.xls', '1 1', /must end in/],
  ])('%s with %j is refused', (name, content, message) => expect(() => read(name, content)).toThrow(message));

  test('any text gives a wavelet or a message, never a crash', () => {
    const folder = tempFolder();
    const pieces =
      'low high predict update first=1 1 -1 0 1/2 0.5 2 , ; " [ ] { } : # radix=10; radix=16; coefdata= x ( ) = b a /* */ 0x1f % Numerator: restype,fir taps MaxOrder: Columns * [2]'.split(
        ' ',
      );
    const text = fc.array(fc.constantFrom(...pieces, ' ', '\n', '\t', ' 1 ', '\n1', ',1'), {
      maxLength: 16,
      size: 'max',
    });
    const property = fc.property(fc.constantFrom('a.csv', 'a.coe', 'a.json'), text, (name, parts) => {
      try {
        return ownWavelet(readCoefficients([writeIn(folder, name, parts.join(''))]), name).pair.length === 2;
      } catch (error) {
        if (error instanceof InputError) return true;
        throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
