import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assess } from '../../src/accuracy/assessment.js';
import { hardwareSection } from '../../src/formats/sections.js';
import { emit } from '../../src/commands/emit.js';
import { report } from '../../src/commands/report.js';
import { runInverse } from '../../src/commands/run-inverse.js';
import { run } from '../../src/commands/run.js';
import { verify } from '../../src/commands/verify.js';
import { designFile, LEGALL_STEPS, parsed, step } from '../fixtures/signals.js';
import { COMBINATIONS, EVERY_OPTION, OPTION_VALUES } from '../fixtures/options.js';
import { execute, fullRunTest, inFullRun, liftgen, tempFolder, writeIn } from '../support.js';
import { edit } from '../verify/folders.js';
import { expectBitTrueC } from './c-checks.js';
import { emitted, expectNoWarning, expectPass, SILENT } from './checks.js';

const legall = ({ levels = 1, ...hardware }) => ({
  ...designFile(LEGALL_STEPS, { inputWidth: 9, ...hardware }),
  transform: { levels },
});

describe('the covering array', () => {
  test('holds every pair of values of every two options', () => {
    const values = Object.entries(OPTION_VALUES).flatMap(([key, all]) => all.map((value) => [key, value]));
    const pairs = values.flatMap((a) => values.filter((b) => a[0] < b[0]).map((b) => [a, b]));
    const holds = (row, pair) => pair.every(([key, value]) => row[key] === value);
    expect(pairs.filter((pair) => !COMBINATIONS.some((row) => holds(row, pair)))).toEqual([]);
    const others = Object.keys(hardwareSection.shape).filter((key) => !(key in OPTION_VALUES));
    expect(others, 'these shape the datapath, not the interface').toEqual([
      'inputWidth',
      'fractionBits',
      'headroomBits',
      'maxAdderDepth',
      'target',
      'clock',
      'maxLength',
      'lengthCheck',
      'maxWidth',
      'maxHeight',
    ]);
  });

  test.each(COMBINATIONS)('%j lints clean, and is bit-exact', async (options) => {
    const output = emitted(legall(options));
    expectNoWarning(output);
    // The rows take turns, and the full run has both for each.
    const [first, second] = COMBINATIONS.indexOf(options) % 2 ? ['icarus', 'ghdl'] : ['ghdl', 'icarus'];
    for (const sim of [first, ...inFullRun(second)]) await expectPass(output, sim);
  });
});

describe('all options at once', () => {
  fullRunTest('pass in Verilator and the built-in simulator, long noise included', async () => {
    const { folder } = emitted(legall(EVERY_OPTION));
    for (const sim of ['verilator', 'builtin']) {
      const { summary } = await verify(folder, { sim, samples: 101 });
      expect(summary).toMatch(/PASS .*: bit-exact, but no longer lossless/);
    }
  });

  test.each(['mirror', 'none'])('are bit-true in the C model, with boundary %s', (boundary) => {
    const file = legall({ ...EVERY_OPTION, boundary });
    const { folder, manifest } = emit(file, { out: tempFolder() });
    expectBitTrueC(folder, parsed(file), manifest);
  });

  test('give VHDL that synthesises, with no latch and no complaint', () => {
    const { folder: cwd, cores } = emitted(legall(EVERY_OPTION));
    for (const { vhdl, wrapper } of cores) {
      const { stdout, ...rest } = execute('ghdl', ['--synth', '--std=93', ...vhdl, '-e', wrapper.top], { cwd });
      expect({ ...rest, stdout: '' }).toEqual(SILENT);
      expect(stdout).toMatch(/process \(clk, \w+\)/);
    }
  });

  test("show in the datasheet's ports", async () => {
    const { folder } = emitted(legall({ ...EVERY_OPTION, boundary: 'none', interleave: 1, levels: 2 }));
    expect((await report(folder, { sim: 'icarus', samples: 55 })).passed).toBe(true);
    const sheet = readFileSync(join(folder, 'datasheet.md'), 'utf8').replaceAll('\\', '');
    for (const row of ['rst_n | in | 1 | 1 | asynchronous, active low', 'ce | in', 's_axis_tdata | in | 16 | 16'])
      expect(sheet).toContain(`| ${row} |`);
    expect(sheet).toContain('no longer lossless');
  });
});

const FAULTS = [
  ['ignores its clock enable', { clockEnable: true }, 'bank_analysis', [/ce && /g, ''], [/\bce and /g, '']],
  [
    'resets only on a clock',
    { asyncReset: true },
    'bank_synthesis',
    [/ or posedge rst/g, ''],
    [/if rst = '1' then/g, "if rising_edge(clk) and rst = '1' then"],
  ],
  [
    'loses a sample in its wrapper',
    { samplesPerBeat: 1 },
    'bank_synthesis_serial',
    [/m_axis_tready && !is_odd/, 'm_axis_tready'],
    [/m_axis_tready and not is_odd/, 'm_axis_tready'],
  ],
];

test.each(FAULTS)('a core that %s fails', async (_, options, module, verilog, vhdl) => {
  const { folder } = emitted(legall(options));
  edit(folder, `rtl/${module}.v`, ...verilog);
  edit(folder, `rtl/${module}.vhd`, ...vhdl);
  for (const sim of ['icarus', 'ghdl', ...(options.clockEnable ? inFullRun('builtin') : [])]) {
    const { summary } = await verify(folder, { sim, until: 'synthesis/rails' });
    expect(summary).toMatch(/FAIL.*\n.*, beat \d+: /);
  }
});

describe('run', () => {
  const samplesOf = ({ bands }) => bands.map(({ samples }) => samples.map(Number));
  const frame = (hardware) => legall({ boundary: 'mirror', inputWidth: 8, ...hardware });
  const SIGNAL = [-128, 127, -128, 5, 20, -7];

  test('centres unsigned samples, and gives them back', () => {
    const file = frame({ unsignedInput: true });
    const pixels = SIGNAL.map((sample) => sample + 128);
    expect(samplesOf(run(file, pixels))).toEqual(samplesOf(run(frame({}), SIGNAL)));
    expect(runInverse(file, run(file, pixels)).samples.map(Number)).toEqual(pixels);
    expect(() => run(file, [-1])).toThrow('-1 is negative');
    expect(() => run(file, [256])).toThrow('256 does not fit 8 bits (0 to 255)');
  });

  test('rounds and saturates narrowed bands', () => {
    const narrowed = (rounding) => samplesOf(run(frame({ narrowOutput: { width: 7, shift: 1, rounding } }), SIGNAL));
    expect(samplesOf(run(frame({}), SIGNAL)).join(' ')).toBe('0,-49,28 255,59,-27');
    expect(narrowed('half-up').join(' ')).toBe('0,-24,14 63,30,-13');
    expect(narrowed('floor').join(' ')).toBe('0,-25,14 63,29,-14');
  });
});

test('only a narrowing that can lose bits is reported as no longer lossless', () => {
  const summary = (narrowOutput) => emit(legall({ narrowOutput }), { out: tempFolder() }).summary;
  expect(summary({ width: 9 })).toContain('No longer lossless: the bands are saturated to 9 bits.');
  expect(summary({ width: 10 })).not.toContain('lossless');
});

test('one sample a beat on frames without tready is refused, also where a preset brings the frames', () => {
  const hardware = { samplesPerBeat: 1, backpressure: false };
  for (const file of [legall({ ...hardware, boundary: 'zero' }), { wavelet: 'jpeg2000-5/3', hardware }]) {
    const cwd = tempFolder();
    const { status, stderr } = liftgen(['build', writeIn(cwd, 'bank.json', file)], { cwd });
    expect(stderr).toMatch(/bank\.json.*hardware\.samplesPerBeat is 1, .* set backpressure: true/);
    expect(status).toBe(2);
  }
});

test('a step that narrow bands leave nothing to add keeps its lag, and a word that is never zero is in range', () => {
  const steps = [step(1, -1, 2, [1], 9, 256), { ...step(0, 1, 0, [-2], 6, 56), feedback: [8] }];
  const file = designFile(steps, { inputWidth: 2, narrowOutput: { width: 2 } });
  const { folder, manifest } = emit(file, { out: tempFolder() });
  expectBitTrueC(folder, parsed(file), manifest);
  expect(assess(parsed(file)).failures).toEqual([]);
});
