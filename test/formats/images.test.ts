import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { openImage } from '../../src/formats/images/file.js';
import { analyze } from '../../src/commands/analyze.js';
import { runInverse } from '../../src/commands/run-inverse.js';
import { run } from '../../src/commands/run.js';
import { parsed } from '../fixtures/signals.js';
import { execute, liftgen, tempFolder, withNumpy, writeIn } from '../support.js';
import { designed, jpeg2000File } from '../fixtures/images.js';

const WIDE = jpeg2000File(2, { inputWidth: 16 });
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const opened = (content, file = WIDE) =>
  openImage(writeIn(tempFolder(), 'image', content), parsed(file), {}, () => undefined);
const planesIn = (content, file) => opened(content, file).frames.map(({ samples }) => [...samples]);

function png([width, height], depth, type, lines, { interlace = 0, palette } = {}) {
  const word = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (name, data) => bytes(word(data.length), name, data, word(crc32(bytes(name, data))));
  return bytes(
    '\x89PNG\r\n\x1a\n',
    chunk('IHDR', bytes(word(width), word(height), [depth, type, 0, 0, interlace])),
    palette ? chunk('PLTE', bytes(palette)) : [],
    chunk('IDAT', deflateSync(Buffer.from(lines.flatMap((line) => [0, ...line])))),
    chunk('IEND', bytes()),
  );
}

const GREY = [[-128, 127, -118, 0]];
const RAW = bytes('P5 2 2 255\n', [0, 255, 10, 128]);
const PNG = png([2, 2], 8, 0, [
  [0, 255],
  [10, 128],
]);

test.each([
  ['raw PGM', RAW, GREY],
  ['PGM with comments', bytes('P5\r\n# a 3 3\r\n2\t2 #\n255\n', [0, 255, 10, 128], '\n'), GREY],
  ['a raster that starts with white space', bytes('P5 2 1 255\n', [10, 32]), [[-118, -96]]],
  ['plain PGM', 'P2\r\n2 2\r\n255\r\n0 255 # x\r\n10 128\r\n\r\n', GREY],
  ['PGM of 10 bits', bytes('P5 2 1 1023\n', [0, 1, 3, 255]), [[-511, 511]]],
  ['PPM', bytes('P6 1 1 255\n', [1, 2, 3]), [[-127], [-126], [-125]]],
  ['PNG', PNG, GREY],
  ['interlaced PNG', png([2, 2], 8, 0, [[0], [255], [10, 128]], { interlace: 1 }), GREY],
  ['PNG of 16 bits', png([2, 1], 16, 0, [[0, 1, 255, 254]]), [[-32767, 32766]]],
  ['PNG of 1 bit', png([3, 1], 1, 0, [[0b10100000]]), [[0, -1, 0]]],
  ['PNG of 4 bits', png([3, 1], 4, 0, [[0x0f, 0x80]]), [[-8, 7, 0]]],
  [
    'interlaced PNG with a palette',
    png([2, 1], 2, 3, [[0x40], [0]], { interlace: 1, palette: [0, 0, 0, 128, 129, 130] }),
    [
      [0, -128],
      [1, -128],
      [2, -128],
    ],
  ],
  ['PNG with alpha', png([1, 1], 16, 6, [[128, 1, 128, 2, 128, 3, 0, 0]]), [[1], [2], [3]]],
  [
    'PNG with a palette',
    png([3, 1], 1, 3, [[0b10100000]], { palette: [128, 129, 130, 138, 139, 140] }),
    [
      [10, 0, 10],
      [11, 1, 11],
      [12, 2, 12],
    ],
  ],
])('%s is read, and centred', (_, content, planes) => {
  expect(planesIn(content)).toEqual(planes);
});

test.each([
  ['', /empty/],
  [RAW.subarray(0, -1), /truncated: its header promises 4 samples, and it holds 3/],
  ['P2 2 2 255 1 2 3', /truncated/],
  ['P2 2 1 255 1 x', /sample 2 is "x"/],
  ['P2 1 1 100 101', /above the header's 100/],
  ['P5 2', /header is damaged or truncated/],
  ['P5 0 4 255\n', /no pixel/],
  [bytes('P5 2 2 255\r\n', [0, 255, 10, 128]), /copied as text/],
  ['P5 99999 99999 255\n', /width is 99999, and the design takes at most 2048; raise hardware.maxWidth/],
  ['P5 2048 65535 255\n', /the most is 67108864 samples/],
  [bytes(RAW, RAW), /3 dimensions, and the design 2/],
  [PNG.subarray(0, -5), /truncated/],
  [png([2 ** 31 - 1, 2 ** 31 - 1], 8, 0, [[0]]), /the most is/],
  [png([1, 1], 8, 0, [Array(2 ** 20).fill(0)]), /more pixels than its header says/],
  [png([2, 2], 8, 0, [[0, 0]]), /too few pixels/],
  [png([8, 1], 1, 2, [[0]]), /no PNG of colour type 2 has 1 bits/],
  ['1 2 3\n', /no PGM, PPM, PNG or .npy/],
])('bad image %# is refused by its cause', (content, cause) => {
  expect(() => opened(content)).toThrow(cause);
});

test('a pixel that does not fit is named, and never wrapped', () => {
  expect(() => opened('P2 2 2 1023 512 512 512 700', jpeg2000File(1))).toThrow(
    /pixel at \(1, 1\) is 700, and inputWidth 8 takes .* 384 to 639/,
  );
  expect(planesIn('P2 2 1 65535 0 1023', jpeg2000File(1, { inputWidth: 10, unsignedInput: true }))).toEqual([
    [-512, 511],
  ]);
});

test('pixels that would fit as unsigned ones are told so', () => {
  expect(() => opened('P2 2 1 65535 0 4095', jpeg2000File(1, { inputWidth: 12 }))).toThrow(
    'set hardware.unsignedInput',
  );
});

test.each([3, 9, 12, 15])('an image of %i bits fills the range of its PNG, and reads back', (bits) => {
  const cwd = tempFolder();
  const most = 2 ** bits - 1;
  const file = jpeg2000File(1, { inputWidth: bits });
  const input = writeIn(cwd, 'in.pgm', `P2 2 2 ${most} 0 1 ${most - 1} ${most}`);
  runInverse(file, run(file, input), { out: join(cwd, 'back.png') });
  for (const design of [file, WIDE]) expect(run(design, join(cwd, 'back.png'))).toEqual(run(design, input));
  execute('opj_compress', ['-i', 'back.png', '-o', 'back.j2k', '-n', '1'], { cwd });
  execute('opj_decompress', ['-i', 'back.j2k', '-o', 'back.pgm'], { cwd });
  expect(readFileSync(join(cwd, 'back.pgm')).at(-1)).toBe(255);
});

test('a damaged file is read or refused, and nothing else', () => {
  const folder = tempFolder();
  const design = parsed(WIDE);
  const files = [
    RAW,
    PNG,
    bytes('P3 1 2 9\n1 2 3 4 5 6'),
    png([3, 1], 2, 3, [[0x1b]], { palette: [1, 2, 3] }),
    png([2, 1], 2, 0, [[0x40], [0]], { interlace: 1 }),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...files), edits, fc.nat(3), (file, changes, cut) => {
      const damaged = Buffer.from(file.subarray(0, file.length - cut));
      for (const [at, value] of changes) damaged[at % damaged.length] = value;
      try {
        const { frames } = openImage(writeIn(folder, 'image', damaged), design, {}, () => undefined);
        expect(frames.every(({ samples }) => samples.every(Number.isInteger))).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a colour image goes to bands that NumPy reads, and comes back whole, in a file that OpenJPEG reads', () => {
  const cwd = tempFolder();
  const raster = Array.from({ length: 5 * 3 * 3 * 2 }, (_, i) => (i * 97 + 5) % 256);
  writeIn(cwd, 'in.ppm', bytes('P6 5 3 65535\n', raster));
  writeIn(cwd, 'bank.json', WIDE);
  expect(liftgen(['run', 'bank.json', '--input', 'in.ppm', '-o', 'bands'], { cwd }).stdout).toMatch(
    /7 bands of 5 x 3.*mosaic.png/,
  );
  const { shape, bands } = JSON.parse(liftgen(['run', 'bank.json', '--input', 'in.ppm', '--json'], { cwd }).stdout);
  expect([shape, ...bands.map((band) => `${band.name} ${band.shape}`)]).toEqual([
    [3, 3, 5],
    'LL2 3,1,2',
    'HL2 3,1,1',
    'LH2 3,1,2',
    'HH2 3,1,1',
    'HL1 3,2,2',
    'LH1 3,1,3',
    'HH1 3,1,2',
  ]);
  expect(JSON.parse(withNumpy("print(np.load('bands/HL1.npy').ravel().tolist())", cwd))).toEqual(bands[4].samples);
  expect(
    openImage(join(cwd, 'bands/mosaic.png'), parsed(WIDE), {}, expect.fail).frames.map(({ size }) => size),
  ).toEqual(Array(3).fill([5, 3]));
  runInverse(WIDE, join(cwd, 'bands'), { out: join(cwd, 'back.png') });
  execute('opj_compress', ['-i', 'back.png', '-o', 'back.j2k', '-n', '1'], { cwd });
  execute('opj_decompress', ['-i', 'back.j2k', '-o', 'back.ppm'], { cwd });
  expect([...readFileSync(join(cwd, 'back.ppm')).subarray(-raster.length)]).toEqual(raster);
  expect(() => runInverse(jpeg2000File(1), join(cwd, 'bands'))).toThrow(/another design/);
});

test('the mosaic has the low band at the top left, and each detail in its quarter', () => {
  const out = tempFolder();
  const stripes = Array.from({ length: 30 }, (_, i) => ((i % 6) % 2 === 0 ? 0 : 40));
  run(jpeg2000File(1), { shape: [5, 6], samples: stripes }, { out, format: 'pgm' });
  const lines = [[128, 128, 128, 160, 160, 160], Array(6).fill(128)];
  expect([...readFileSync(join(out, 'mosaic.pgm')).subarray(-30)]).toEqual(
    [0, 0, 0, 1, 1].flatMap((line) => lines[line]),
  );
});

test('a volume is a PGM of several images, or an array in either order', async () => {
  const cwd = tempFolder();
  const file = await designed('neville-2-2', { dimensions: 3, lattice: 'face-centred' });
  withNumpy(
    "a = np.arange(24, dtype='uint8').reshape(4, 2, 3)\nnp.save('c.npy', a)\nnp.save('f.npy', np.asfortranarray(a))",
    cwd,
  );
  const planes = [0, 6, 12, 18].map((first) =>
    bytes(
      'P5 3 2 255\n',
      [0, 1, 2, 3, 4, 5].map((i) => first + i),
    ),
  );
  const [stack, ...arrays] = [writeIn(cwd, 'v.pgm', bytes(...planes)), join(cwd, 'c.npy'), join(cwd, 'f.npy')].map(
    (path) => run(file, path),
  );
  expect(arrays).toEqual([stack, stack]);
  expect(runInverse(file, stack)).toEqual({
    shape: [4, 2, 3],
    samples: Array.from({ length: 24 }, (_, i) => BigInt(i)),
  });
});

test('analyze predicts the rounding, saves frames that reach the extremes, and holds the limits', () => {
  const out = tempFolder();
  const file = jpeg2000File(2, { unsignedInput: true });
  const { passed, words, bands, rates } = analyze(file, { out });
  expect(passed).toBe(true);
  for (const { noisePower, bias } of bands) {
    expect(Math.abs(10 * Math.log10(noisePower.measured / noisePower.predicted))).toBeLessThan(1);
    expect(Math.abs(bias.measured - bias.predicted)).toBeLessThan(0.03);
  }
  expect(Math.max(...words.map(({ width, bitsNeeded }) => width - bitsNeeded))).toBeLessThanOrEqual(1);
  const { input, reached } = words[2];
  const details = run(file, input).bands.at(-1).samples;
  expect(details.includes(reached.min) || details.includes(reached.max)).toBe(true);
  expect(withNumpy(`print(np.load(${JSON.stringify(input)}).max())`, out)).toBe('255\n');
  expect(rates[0].psnrDb).toBe(Infinity);
  for (const key of ['psnrDb', 'bitsPerPixel'])
    expect(rates.map((rate) => rate[key])).toEqual(rates.map((rate) => rate[key]).sort((a, b) => b - a));
  expect(analyze(file, { out, maxError: 1 }).failures).toEqual([
    expect.stringMatching(/can reach .* wanted at most 1; hardware.fractionBits \d meets it/),
  ]);
});
