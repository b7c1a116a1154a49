import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emit } from '../../src/commands/emit.js';
import { coresOf } from '../../src/compile/compile.js';
import { designFile, LEGALL_STEPS, parsed, step, withHardware } from '../fixtures/signals.js';
import { examplePath, liftgen, tempFolder, writeIn } from '../support.js';
import { expectModelBeats } from './agreement.js';

const LOOP = [{ ...step(1, 1, 1, [5], 5, 16), feedback: [-21, 9] }];

function refusal(file) {
  try {
    emit(file, { out: tempFolder() });
  } catch (error) {
    return error;
  }
  return expect.fail('the clock was accepted');
}

test.each([
  [
    'a loop',
    LOOP,
    { backpressure: false, clock: '170 MHz' },
    /limited by the loop of "Step 1.*", with \d adders in a row/,
  ],
  ['a wide adder', LEGALL_STEPS, { inputWidth: 32, backpressure: false, clock: '180 MHz' }, /one adder of 3\d bits/],
  [
    'a stall',
    LEGALL_STEPS,
    { inputWidth: 8, clock: '230 MHz' },
    /a stall, which must reach the enables of \d+ flip-flops/,
  ],
])('%s limits the clock, and the one that is advised is met', (_, steps, hardware, cause) => {
  const { exitCode, message } = refusal(designFile(steps, { target: 'ice40', inputWidth: 12, ...hardware }));
  expect([exitCode, message]).toEqual([1, expect.stringMatching(cause)]);
  const [, megahertz] = /Set hardware.clock to (\d+) MHz/.exec(message);
  const file = designFile(steps, { target: 'ice40', inputWidth: 12, ...hardware, clock: `${megahertz} MHz` });
  const { manifest } = emit(file, { out: tempFolder() });
  expect(manifest.synthesis.estimate.megahertz).toBeGreaterThanOrEqual(Number(megahertz));
});

test('a clock that the estimate only just misses draws a warning', () => {
  const stored = JSON.parse(readFileSync(examplePath('designs/lowdelay.json'), 'utf8'));
  const messages = [];
  const file = withHardware(stored, { target: 'ice40', clock: '146 MHz' });
  emit(file, { out: tempFolder(), onMessage: (message) => messages.push(message) });
  expect(messages).toEqual([expect.stringMatching(/^warning: hardware.clock .* too close to call.* one adder/)]);
});

test('each stage keeps its own enable where one for all would miss the clock', () => {
  const file = (clock) => designFile(LEGALL_STEPS, { target: 'ice40', inputWidth: 12, boundary: 'mirror', clock });
  const hasOwn = (clock) => coresOf(parsed(file(clock))).synthesis.graph.hasStageEnables === true;
  expect([hasOwn('100 MHz'), hasOwn('175 MHz')]).toEqual([false, true]);
  expectModelBeats(file('175 MHz'), [1, 2, 7, 3, 20]);
});

test('the command exits with 1, writes nothing, and says that no tool times a Xilinx', () => {
  const folder = tempFolder();
  const path = writeIn(folder, 'design.json', designFile(LEGALL_STEPS, { target: 'xilinx', clock: '2 GHz' }));
  const { status, stderr } = liftgen(['emit', path, '-o', join(folder, 'out')]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/is 2 GHz, but .* MHz on xilinx, by an estimate/)]);
  expect(existsSync(join(folder, 'out/rtl'))).toBe(false);
});

test('a clock that is met is in the summary, the header and the constraint', () => {
  const { folder, summary } = emit(designFile(LEGALL_STEPS, { clock: 125e6 }), { out: tempFolder() });
  expect(summary).toMatch(/generic target, with the registers placed for 125 MHz.*register bits.*are an estimate/s);
  expect(readFileSync(join(folder, 'rtl/bank_analysis.v'), 'utf8')).toContain('Target:  generic, at 125 MHz');
  expect(readFileSync(join(folder, 'integration/clock.sdc'), 'utf8')).toContain('-period 8.000');
});

test.each([
  ['148.5 MHz', 148_500_000],
  ['100mhz', 1e8],
  ['1.2GHz', 1.2e9],
  ['32.768 kHz', 32_768],
  ['5e7 Hz', 5e7],
  [12e6, 12e6],
])('a clock of %j is read', (clock, hertz) => {
  expect(parsed(designFile([], { clock })).hardware.clock).toBe(hertz);
});

test.each([145, '145', '145 mHz', 'fast', '-3 MHz', 0, true])('a clock of %j is refused', (clock) => {
  expect(() => parsed(designFile([], { clock }))).toThrow(/hardware.clock is .*; it must be .* such as 145 MHz/);
});

test('a clock and addersPerStage exclude each other', () => {
  expect(() => parsed(designFile([], { clock: 1e8, addersPerStage: 2 }))).toThrow(/addersPerStage cannot stand beside/);
});
