// Frames, interleaved channels and trees, in the HDL itself.
import { describe, expect, test } from 'vitest';
import { verify } from '../../src/commands/verify.js';
import { designFile, LEGALL_STEPS, step } from '../fixtures/signals.js';
import { execute, inFullRun } from '../support.js';
import { edit } from '../verify/folders.js';
import { emitted, expectNoWarning, expectPass } from './checks.js';

const HAAR = [step(1, -1, 0, [1]), step(0, 1, 0, [1], 1)];
const LOPSIDED = [step(1, -1, 1, [3, 0, -2], 2, 1), { ...step(0, 1, -3, [1, 2], 3, 4), feedback: [2] }];
const NARROW = { inputWidth: 6 };

const FRAMES = designFile(LOPSIDED, { ...NARROW, boundary: 'mirror', backpressure: false });
const IN_RAM = designFile(LEGALL_STEPS, { ...NARROW, interleave: 17, backpressure: false });
const TREE = { ...designFile(HAAR, NARROW), transform: { bands: [4, 8, 8, 2] } };
const FRAMED_TREE = {
  ...designFile(LEGALL_STEPS, { ...NARROW, boundary: 'clamp', interleave: 2 }),
  transform: { bands: [2, 4, 4] },
};
const GAPPED_TREE = {
  ...designFile(LEGALL_STEPS, { ...NARROW, boundary: 'zero', backpressure: false }),
  transform: { levels: 2 },
};

describe.each([
  ['frames', FRAMES, ['icarus', ...inFullRun('ghdl', 'builtin')]],
  ['delays in RAM', IN_RAM, ['icarus', 'ghdl']],
  ['a packet tree', TREE, ['ghdl', ...inFullRun('builtin')]],
  ['a tree on interleaved frames', FRAMED_TREE, ['icarus', 'ghdl']],
  ['a tree on frames without tready', GAPPED_TREE, ['icarus']],
])('cores with %s', (_, file, simulators) => {
  test('draw no warning in either language', () => expectNoWarning(emitted(file)));

  test.each(simulators)('are bit-exact in %s', (sim) => expectPass(emitted(file), sim));
});

test('only frames that start with a block, in a core without tready, need a gap', () => {
  const gaps = [FRAMES, FRAMED_TREE, GAPPED_TREE].map((file) =>
    emitted(file).cores.map(({ frameGap }) => frameGap !== undefined),
  );
  expect(gaps).toEqual([
    [false, false],
    [false, false],
    [true, true],
  ]);
});

test('synthesis finds the RAMs in both languages', () => {
  const {
    folder: cwd,
    cores: [{ top, verilog, vhdl }],
  } = emitted({ ...IN_RAM, hardware: { inputWidth: 16, interleave: 64 } });
  expect(execute('sh', ['-c', `ghdl --synth --std=93 --out=verilog ${vhdl} -e ${top} >vhdl.v`], { cwd }).status).toBe(
    0,
  );
  for (const source of [verilog[0], 'vhdl.v']) {
    const { stdout } = execute('yosys', ['-p', `read_verilog ${source}; synth_ice40 -run :map_ffram; stat`], { cwd });
    expect(stdout).toMatch(/^ +(SB_RAM40_4K +\d+|\d+ +SB_RAM40_4K)$/m);
    expect(stdout).not.toMatch(/^ +(\$mem\w* +\d+|\d+ +\$mem\w*)$/m);
  }
});

test.each([
  [
    'a RAM that is not masked',
    IN_RAM,
    /(_masked += )\w+ \? (\w+) : \S+;/,
    '$1$2;',
    /stimulus impulses, beat \d+: got .*undefined/,
  ],
  ['an end that is not pushed out', FRAMES, /beat_enters = .*;/, 'beat_enters = offered;', /no beat came in time/],
  [
    'an odd frame taken for an even one',
    FRAMES,
    /s_axis_tkeep\[1\];/,
    "1'b1;",
    /stimulus short-frames, beat 0: got .*tkeep/,
  ],
  ['a wrong band number', TREE, /m_axis_tuser += /, 'm_axis_tuser = ~', /got .*tuser 3; expected .*tuser 0/],
])('%s fails', async (_, file, pattern, replacement, message) => {
  const { folder } = emitted(file);
  edit(folder, 'rtl/bank_analysis.v', pattern, replacement);
  expect(await verify(folder, { sim: 'icarus' })).toMatchObject({
    passed: false,
    summary: expect.stringMatching(message),
  });
});
