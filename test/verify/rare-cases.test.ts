// Faults that noise does not find.
import { expect, test } from 'vitest';
import { emit } from '../../src/commands/emit.js';
import { prove } from '../../src/commands/prove.js';
import { verify } from '../../src/commands/verify.js';
import { fullRunTest, inFullRun, tempFolder } from '../support.js';
import { edit, emitLegall } from './folders.js';

const steps = (shift, predict, update, offsets = [2 ** (shift - 1), 2 ** (shift - 1)]) => [
  { target: 1, source: 0, sign: -1, first: 0, taps: predict, shift, offset: offsets[0] },
  { target: 0, source: 1, sign: 1, first: -1, taps: update, shift, offset: offsets[1] },
];
const SMALL = steps(2, [2, 2], [1, 1]);
const emitted = (file) => emit({ format: 1, name: 'rare', ...file }, { out: tempFolder() }).folder;

async function verdictOn(folder, sim = 'icarus') {
  const messages = [];
  const { simulations } = await verify(folder, { sim, onMessage: (message) => messages.push(message) });
  const failed = simulations[0].checks.filter(({ failure }) => failure !== undefined);
  return { failed: failed.map(({ route, stimulus }) => `${route}/${stimulus}`), first: failed[0]?.failure, messages };
}

test.each([
  [16, [28378, 4391], [-4390, 28377], 1],
  [23, [3632381, 562049], [-561923, 3632257], 64],
])('offsets that are a little off at shift %i fail in verify and in prove', async (shift, predict, update, error) => {
  const folder = emitted({ steps: steps(shift, predict, update), hardware: { inputWidth: 12 } });
  edit(
    folder,
    'design.json',
    new RegExp(`"offset": ${2 ** (shift - 1)}`, 'g'),
    `"offset": ${2 ** (shift - 1) - error}`,
  );
  const { failed, messages } = await verdictOn(folder);
  expect(failed).toEqual(expect.arrayContaining(['analysis/ties', 'synthesis/ties']));
  expect(messages.join()).toMatch(/the RTL is not what design.json gives: .*rare_analysis\.v differs from line \d+/);
  if (shift === 16)
    expect((await prove(folder)).summary).toMatch(/no word rounds the sum of step1 with the offset 32767/);
});

test('RTL that is as emitted draws no warning', async () => {
  expect(await verdictOn(emitLegall())).toMatchObject({ failed: [], messages: ['Simulating with icarus'] });
});

fullRunTest('cores for lower frames than the design asks for fail on the tallest', async () => {
  const hardware = { inputWidth: 8, maxWidth: 8, maxHeight: 720 };
  const folder = emitted({ transform: { dimensions: 2 }, steps: SMALL, hardware });
  edit(folder, 'design.json', /720/, '1080');
  expect((await verdictOn(folder)).failed).toContain('chain/tallest');
});

test.each(['icarus', ...inFullRun('verilator', 'builtin')])('a reset that ce overrules fails in %s', async (sim) => {
  const folder = emitted({ steps: SMALL, hardware: { inputWidth: 12, clockEnable: true } });
  edit(folder, 'rtl/rare_analysis.v', /if \(rst\)/g, 'if (rst && !ce)');
  expect((await verdictOn(folder, sim)).failed).toContain('analysis/reset-with-ce');
});

test.each([['icarus', 50], ['ghdl', 4], ...inFullRun(['verilator', 6], ['builtin', 6])])(
  '%s fails a manifest whose latency is %i for 5',
  async (sim, latency) => {
    const folder = emitLegall();
    edit(folder, 'manifest.json', /"latency": 5/, `"latency": ${latency}`);
    const { failed, first } = await verdictOn(folder, sim);
    expect(failed).toContain('synthesis/latency');
    if (latency > 5)
      expect(first).toContain(`came in clock 5, and by the latency in manifest.json it is due in clock ${latency}`);
  },
);
