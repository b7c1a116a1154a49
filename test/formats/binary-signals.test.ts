// The files are made, and read back, by SoX, NumPy and Python's wave module.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { openSignal } from '../../src/formats/signal-file.js';
import { SignalWriter } from '../../src/formats/signals/writer.js';
import { asBigInts, samplesOf } from '../../src/ladder/samples.js';
import { below, seededRandom } from '../../src/math/random.js';
import { execute, tempFolder, withNumpy, writeIn } from '../support.js';

const read = (path, wanted, options = {}, warn = expect.fail) =>
  [...openSignal(path, wanted, options, warn).pieces()].flatMap(asBigInts).map(Number);

/** Both rails, and others that use every byte, in a multiple of three and of two. */
const samplesAt = (bits) =>
  [-1, 1, 0.3, -0.7, 0, -0.001].map((x) => Math.min(2 ** (bits - 1) - 1, Math.floor(x * 2 ** (bits - 1))));

function sox(args, cwd) {
  expect(execute('sox', ['-D', '-V1', ...args.split(' ')], { cwd })).toMatchObject({ status: 0 });
}

function bySox(bits, channels, format, name = 'out.wav') {
  const cwd = tempFolder();
  writeIn(cwd, 'in.raw', Buffer.from(Int32Array.from(samplesAt(bits), (x) => x * 2 ** (32 - bits)).buffer));
  sox(`-r 8000 -c ${channels} -e signed -b 32 in.raw ${format} ${name}`, cwd);
  return join(cwd, name);
}

describe('WAV', () => {
  test.each([
    [8, 1, '-b 8 -e unsigned'],
    [16, 2, '-b 16'],
    [16, 3, '-b 16'],
    [16, 1, '-b 16 -B'],
    [24, 1, '-b 24'],
    [24, 2, '-b 24 -t wavpcm'],
    [32, 3, '-b 32'],
    [16, 2, '-b 32 -e float'],
    [24, 1, '-b 64 -e float'],
  ])('%i bits in %i channels, from sox %s', (inputWidth, interleave, format) => {
    const path = bySox(inputWidth, interleave, format);
    expect(read(path, { inputWidth, interleave })).toEqual(samplesAt(inputWidth));
    const last = samplesAt(inputWidth).filter((_, i) => i % interleave === interleave - 1);
    expect(read(path, { inputWidth }, { channel: interleave })).toEqual(last);
  });

  test('of 64 bits, and extensible in big-endian order', () => {
    const wav = (...hex) => writeIn(tempFolder(), 'x.wav', Buffer.from(hex.join(''), 'hex'));
    const wide = wav(
      '524946463400000057415645666d742010000000',
      '01000100401f000000fa000008004000',
      '6461746110000000',
      '0300000000000000f4ffffffffffffff',
    );
    const turned = wav(
      '524946580000004057415645666d742000000028',
      'fffe000100001f4000003e8000020010',
      '0016001000000004',
      '00000001000000108000' + '00aa00389b71',
      '6461746100000004',
      '0003fff4',
    );
    for (const path of [wide, turned]) expect(read(path, { inputWidth: 16 })).toEqual([3, -12]);
  });

  const patched = (path, change) => writeIn(tempFolder(), 'x.wav', change(readFileSync(path)));

  test('valid bits lie at the top of their bytes', () => {
    const path = patched(bySox(20, 1, '-b 24'), (bytes) => bytes.fill(20, 38, 39));
    expect(read(path, { inputWidth: 20 })).toEqual(samplesAt(20));
  });

  test('chunks of an odd size are stepped over, and RF64 gives the length in its own', () => {
    const ds64 = Buffer.concat([Buffer.from('ds64\x1c\0\0\0', 'latin1'), Buffer.alloc(28).fill(12, 8, 9)]);
    const path = patched(bySox(16, 1, '-b 16'), (bytes) => {
      const parts = [
        'RF64\xff\xff\xff\xffWAVE',
        ds64,
        'note\x01\0\0\0x\0',
        bytes.fill(255, 40, 44).subarray(12),
        'LIST',
      ];
      return Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
    });
    expect(read(path, { inputWidth: 16 })).toEqual(samplesAt(16));
  });

  test('one that was written to a pipe is read to its end', () => {
    const cwd = tempFolder();
    const warnings = [];
    execute('sh', ['-c', 'head -c 20 /dev/zero | sox -t s16 -r 8000 -c 1 - -t wav - | cat >x.wav'], { cwd });
    expect(read(join(cwd, 'x.wav'), { inputWidth: 16 }, {}, (warning) => warnings.push(warning))).toHaveLength(10);
    expect(warnings).toEqual([expect.stringContaining('gives no length')]);
  });

  test('it is refused as truncated wherever it is cut', () => {
    const bytes = readFileSync(bySox(24, 2, '-b 24'));
    const folder = tempFolder();
    for (let length = 4; length < bytes.length; length++) {
      const path = writeIn(folder, 'x.wav', bytes.subarray(0, length));
      expect(() => read(path, { inputWidth: 24, interleave: 2 })).toThrow('x.wav: the file is truncated');
    }
  });

  test.each([
    [2, '-b 16', { inputWidth: 16 }, 'it has 2 channels, and the design takes 1 channel; choose, as in --channel 1'],
    [1, '-b 16', { inputWidth: 16, interleave: 2 }, 'it has 1 channel, and the design takes 2 channels'],
    [2, '-b 16', { inputWidth: 12, interleave: 2 }, 'sample 0 of channel 1: -32768 does not fit 12 bits'],
    [1, '-e a-law', { inputWidth: 16 }, 'compressed (A-law)'],
  ])('%i channels from sox %s are refused for %j', (channels, format, wanted, message) => {
    expect(() => read(bySox(16, channels, format), wanted)).toThrow(message);
  });
});

describe('raw', () => {
  test.each([
    [8, 's8', '-b 8 -e signed'],
    [16, 's16be', '-b 16 -B'],
    [24, 's24le', '-b 24 -L'],
    [24, 's24be', '-b 24 -B'],
    [32, 's32le', '-b 32 -L'],
  ])('%i bits as %s', (inputWidth, type, format) => {
    const path = bySox(inputWidth, 2, format, 'out.raw');
    expect(read(path, { inputWidth, interleave: 2 }, { raw: `${type}:2` })).toEqual(samplesAt(inputWidth));
  });

  test.each([
    [undefined, 'give the type of its samples'],
    ['s16', 'as in s16le'],
    ['s32le', 'its 6 bytes are no multiple of the 4'],
  ])('--raw %s is refused', (raw, message) => {
    expect(() => read(writeIn(tempFolder(), 'x.bin', 'abcdef'), { inputWidth: 32 }, { raw })).toThrow(message);
  });
});

test('NumPy arrays are read in every type, order and version, or refused by their cause', () => {
  const cwd = tempFolder();
  withNumpy(
    `a = np.arange(40000).reshape(-1, 2) % 251 - 125
for i, t in enumerate(['i1', '<i2', '>i2', '<i4', '<i8', '>i8', '<f4', '>f8']): np.save(f'good{i}', a.astype(t))
np.save('good-fortran', np.asfortranarray(a))
for v in (2, 3): np.lib.format.write_array(open(f'good-v{v}.npy', 'wb'), a, (v, 0))
np.savetxt('good.csv', a, delimiter=',', header='left,right')
np.save('row', np.array([[1, 2, 200]], 'u1'))
np.save('long', np.array([2**63 - 1, -2**53 - 1]))
np.save('wide', a.T); np.save('cube', np.zeros((2, 2, 2))); np.save('complex', a * 1j); np.save('none', a[:0])
np.save('nan', [0, np.nan]); np.save('half', [0, 0.5]); np.save('pickled', np.array([{}])); np.savez('zipped', a)`,
    cwd,
  );
  const expected = String(Array.from({ length: 40_000 }, (_, i) => (i % 251) - 125));
  const good = readdirSync(cwd).filter((name) => name.startsWith('good'));
  expect(good).toHaveLength(12);
  for (const name of good) expect(String(read(join(cwd, name), { inputWidth: 8, interleave: 2 })), name).toBe(expected);
  expect(read(join(cwd, 'row.npy'), { inputWidth: 9 })).toEqual([1, 2, 200]);
  expect([...openSignal(join(cwd, 'long.npy'), {}, {}, expect.fail).pieces()]).toEqual([
    [2n ** 63n - 1n, -(2n ** 53n) - 1n],
  ]);
  writeIn(cwd, 'cut.npy', readFileSync(join(cwd, 'half.npy')).subarray(0, -1));
  for (const [name, message] of Object.entries({
    'wide.npy': 'save the transpose',
    'cube.npy': 'its shape is (2, 2, 2)',
    'complex.npy': 'its type is "<c16"',
    'none.npy': 'no samples',
    'nan.npy': 'sample 1: NaN is not a number',
    'half.npy': 'sample 1: 0.5 is not a whole number',
    'pickled.npy': 'its type is "|O"',
    'zipped.npz': 'an archive',
    'cut.npy': 'truncated',
  }))
    expect(() => read(join(cwd, name), { inputWidth: 8 })).toThrow(message);
});

function written(folder, name, width, channels, samples) {
  const path = join(folder, name);
  const writer = new SignalWriter(path, { path, format: name.split('.')[1], width, channels, sampleRate: 4000 });
  for (const piece of [samples.slice(0, channels), [], samples.slice(channels)]) writer.write(samplesOf(piece));
  writer.finish();
  return path;
}

test.each([
  [16, 2],
  [24, 1],
  [32, 3],
])('SoX reads the WAV that is written with %i bits in %i channels', (bits, channels) => {
  const cwd = tempFolder();
  const samples = samplesAt(bits).slice(0, channels === 1 ? 5 : 6);
  written(cwd, 'x.wav', bits, channels, samples);
  sox('x.wav -b 32 x.raw', cwd);
  const bytes = readFileSync(join(cwd, 'x.raw'));
  expect(Array.from({ length: bytes.length / 4 }, (_, i) => bytes.readInt32LE(4 * i) / 2 ** (32 - bits))).toEqual(
    samples,
  );
  expect(execute('sox', ['--i', 'x.wav'], { cwd })).toMatchObject({
    stdout: expect.stringMatching(new RegExp(`Channels +: ${channels}\nSample Rate +: 4000\n`)),
    stderr: '',
  });
});

test('Python reads the other files that are written', () => {
  const cwd = tempFolder();
  for (const format of ['npy', 'raw', 'csv', 'txt', 'wav']) written(cwd, `x.${format}`, 16, 2, [1, -2, 3, -32768]);
  written(cwd, 'long.npy', 64, 1, [-(2n ** 63n), 5]);
  const printed = withNumpy(
    `import wave
w = wave.open('x.wav')
for a in [np.load('x.npy'), np.fromfile('x.raw', '<i2').reshape(-1, 2), np.loadtxt('x.csv', int, delimiter=','),
  np.loadtxt('x.txt', int), np.frombuffer(w.readframes(9), '<i2').reshape(-1, w.getnchannels()), np.load('long.npy')]: print(a.tolist())`,
    cwd,
  );
  expect(printed).toBe(`${'[[1, -2], [3, -32768]]\n'.repeat(5)}[-9223372036854775808, 5]\n`);
});

test('a damaged file is read or refused, and never crashes a reader', () => {
  const folder = tempFolder();
  const random = seededRandom(1);
  let refused = 0;
  for (const name of ['x.wav', 'x.npy', 'x.csv']) {
    const whole = readFileSync(written(folder, name, 24, 2, samplesAt(24)));
    for (let run = 0; run < 150; run++) {
      const bytes = Buffer.from(whole);
      for (let n = below(random, 3); n >= 0; n--)
        bytes[below(random, bytes.length)] = below(random, 2) * below(random, 256);
      try {
        read(writeIn(folder, name, bytes), { inputWidth: 24, interleave: 2 }, {}, () => {});
      } catch (error) {
        expect(error, bytes.toString('hex')).toBeInstanceOf(InputError);
        refused++;
      }
    }
  }
  expect(refused).toBeGreaterThan(150);
});
