import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, runInverse } from '../../src/index.js';
import { AWKWARD, designFile, LEGALL_STEPS, withHardware } from '../fixtures/signals.js';
import { execute, filesIn, liftgen, tempFolder, writeIn } from '../support.js';

const LEGALL = designFile(LEGALL_STEPS);
const TREE = { ...withHardware(LEGALL, { boundary: 'mirror', interleave: 2 }), transform: { levels: 3 } };
const ramp = (length) => Array.from({ length }, (_, i) => ((i * 7919) % 65_536) - 32_768);

test('a stereo WAV goes to bands and back to the same bytes', () => {
  const cwd = tempFolder();
  writeIn(cwd, 'd.json', { ...TREE, hardware: { inputWidth: 16, interleave: 2 } });
  execute('sox', '-R -n -r 44100 -c 2 -b 16 in.wav synth 0.5 whitenoise sine 440'.split(' '), { cwd });
  expect(liftgen('run d.json --input in.wav -o bands --format wav'.split(' '), { cwd }).status).toBe(0);
  expect(execute('sox', ['--i', '-r', 'bands/band3.wav'], { cwd }).stdout).toBe('22050\n');
  expect(liftgen('run d.json --inverse --input bands -o out.wav'.split(' '), { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 'out.wav')).equals(readFileSync(join(cwd, 'in.wav')))).toBe(true);
});

test.each(['csv', 'txt', 'npy', 'wav', 'raw'])('bands in %s files give the signal back, empty ones too', (format) => {
  const out = tempFolder();
  for (const samples of [ramp(102), ramp(6)]) {
    run(TREE, samples, { out, format });
    expect(runInverse(TREE, out)).toEqual({ shape: [samples.length / 2, 2], samples: samples.map(BigInt) });
  }
});

test('bands past 64 bits go to text, and are refused for a format that cannot hold them', () => {
  const design = { ...AWKWARD['32 bits and sums past 64'], preShift: 32 };
  const out = tempFolder();
  expect(() => run(design, ramp(9), { out, format: 'npy' })).toThrow(/need \d+ bits, and npy holds 64/);
  run(design, ramp(9), { out });
  expect(runInverse(design, out).samples).toEqual(ramp(9).map(BigInt));
});

test('what run returns can be altered and run backwards', () => {
  const { shape, bands } = run(withHardware(LEGALL, { boundary: 'mirror' }), [0, 9, 4, 9, 8]);
  const smooth = { shape, bands: [bands[0], { samples: [0, 0] }] };
  expect(runInverse(withHardware(LEGALL, { boundary: 'mirror' }), smooth).samples).toEqual([4n, 5n, 7n, 8n, 10n]);
});

test('long bands print as CSV and as JSON just as the API gives them', () => {
  const cwd = tempFolder();
  const design = { ...withHardware(LEGALL, { interleave: 2 }), transform: { levels: 2 } };
  const samples = ramp(80_000);
  const args = ['run', writeIn(cwd, 'd.json', design), '--raw', 's16le:2', '--input'];
  args.push(writeIn(cwd, 's.raw', Buffer.from(Int16Array.from(samples).buffer)));
  const bands = run(design, samples).bands.map((band) => ({ ...band, samples: band.samples.map(Number) }));
  expect(JSON.stringify(JSON.parse(liftgen([...args, '--json']).stdout).bands)).toBe(JSON.stringify(bands));
  const [heading, ...rows] = liftgen(args)
    .stdout.trim()
    .split('\n')
    .map((row) => row.split(','));
  expect(heading.join()).toBe('n,band0_1,band0_2,band1_1,band1_2,band2_1,band2_2');
  bands.forEach(({ first, samples }, b) => {
    const filled = rows.filter((row) => row[1 + 2 * b] !== '');
    expect([filled[0][0], filled.flatMap((row) => row.slice(1 + 2 * b, 3 + 2 * b)).join()]).toEqual([
      `${first}`,
      samples.join(),
    ]);
  });
});

test('a bad sample far into a file leaves the old bands whole, and makes no new folder', () => {
  const out = tempFolder();
  run(LEGALL, ramp(10), { out });
  const before = filesIn(out);
  const bad = [...ramp(40_000), 40_000];
  for (const folder of [out, join(out, 'new')]) expect(() => run(LEGALL, bad, { out: folder })).toThrow('sample 40000');
  expect([filesIn(out), existsSync(join(out, 'new'))]).toEqual([before, false]);
});

test("a user's file is not replaced by a band, nor by the signal without force", () => {
  const out = tempFolder();
  const mine = writeIn(out, 'low.csv', 'mine');
  expect(() => run(LEGALL, [1, 2], { out })).toThrow('will not replace');
  run(LEGALL, [1, 2], { out, format: 'txt' });
  expect(() => runInverse(LEGALL, out, { out: mine })).toThrow('--force');
  expect(readFileSync(mine, 'utf8')).toBe('mine');
  runInverse(LEGALL, out, { out: mine, force: true });
  expect(readFileSync(mine, 'utf8')).toBe('1\n2\n');
});

test('the inverse refuses bands of another design, or of another length', () => {
  const out = tempFolder();
  expect(() => runInverse(LEGALL, out)).toThrow('there is no bands.json here');
  run(LEGALL, ramp(8), { out });
  expect(() => runInverse({ ...LEGALL, preShift: 1 }, out)).toThrow('another design made these bands');
  writeIn(out, 'high.csv', '0\n0\n');
  expect(() => runInverse(LEGALL, out)).toThrow('high.csv: it has 2 samples, and the band has 6');
});
