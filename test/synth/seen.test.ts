// What synthesis makes of a core is what was simulated.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compiled } from '../../bench/cores.js';
import { ice40Script } from '../../src/synth/ice40.js';
import { chooseYosys } from '../../src/tools/yosys.js';
import { AWKWARD, designFile, LEGALL_STEPS, step, withHardware } from '../fixtures/signals.js';
import { emitted, expectPass } from '../emit/checks.js';
import { EVERY_OPTION } from '../fixtures/options.js';
import { execute, writeIn } from '../support.js';
import { edit } from '../verify/folders.js';

const BANK = designFile([step(1, -1, 0, [3, 3], 2, 1), LEGALL_STEPS[1]], { inputWidth: 6 });
const IN_RAM = designFile([step(1, -1, 0, [3, 1], 2, 2)], { inputWidth: 6, interleave: 17 });

const KINDS = {
  streams: AWKWARD['sums shared across delays'],
  'recursive steps': AWKWARD['recursive steps'],
  'frames with a loop': designFile([{ ...step(0, 1, -1, [1, 2], 3, 4), feedback: [2] }], { boundary: 'mirror' }),
  'interleaved channels in RAM': IN_RAM,
  'a packet tree': { ...withHardware(BANK, { backpressure: false }), transform: { bands: [4, 8, 8, 2] } },
  'a tree on frames': { ...withHardware(BANK, { boundary: 'clamp' }), transform: { levels: 2 } },
  'every option': withHardware(BANK, EVERY_OPTION),
};

const yosys = (script, cwd) => expect(execute('yosys', ['-q', '-p', script], { cwd }).status).toBe(0);

/** Its additions of two words, and what a core must never have. A counter or an address adds a constant. */
function contentsOf(sources, top, cwd) {
  const passes = `hierarchy -top ${top}; proc; flatten; opt_expr; opt_clean; memory_collect`;
  yosys(`read_verilog ${sources.join(' ')}; ${passes}; write_json cells.json`, cwd);
  const module = JSON.parse(readFileSync(join(cwd, 'cells.json'), 'utf8')).modules[top];
  const cells = Object.values(module.cells);
  const isWord = (bits) => new Set(bits.filter((bit) => typeof bit === 'number')).size > 1;
  const initial = [
    ...Object.values(module.netnames).map(({ attributes }) => attributes.init),
    ...cells.map(({ parameters }) => parameters.INIT),
  ];
  return {
    adders: cells.filter(({ type, connections: { A, B } }) => /^\$(add|sub)$/.test(type) && isWord(A) && isWord(B))
      .length,
    forbidden: cells.map(({ type }) => type).filter((type) => /latch|^\$(sr|mul|div|mod|pow|neg)/.test(type)),
    initialValues: initial.filter((bits) => /[01]/.test(bits ?? '')).length,
  };
}

test.each(Object.entries(KINDS))(
  "cores with %s synthesise from both languages to the manifest's adders: no multiplier, latch or initial value",
  (_, file) => {
    const { folder: cwd, cores } = emitted(file);
    for (const { top, verilog, vhdl, adders } of cores) {
      const synthesised = execute('ghdl', ['--synth', '--std=93', '--out=verilog', ...vhdl, '-e', top], { cwd });
      expect(synthesised.status).toBe(0);
      writeIn(cwd, 'vhdl.v', synthesised.stdout);
      for (const sources of [verilog, ['vhdl.v']])
        expect(contentsOf(sources, top, cwd), sources[0]).toEqual({ adders, forbidden: [], initialValues: 0 });
    }
  },
);

test('a multiplier, a latch and an initial value would be found', () => {
  const { folder } = emitted(BANK);
  const body = 'reg [3:0] r = 1; always @(posedge clk) r <= a * r; always @* if (clk) q = r + a;';
  writeIn(folder, 'bad.v', `module bad(input clk, input [3:0] a, output reg [3:0] q); ${body} endmodule`);
  const { adders, forbidden, initialValues } = contentsOf(['bad.v'], 'bad', folder);
  expect([adders, forbidden.sort(), initialValues]).toEqual([1, ['$dlatch', '$mul'], 1]);
});

test("a core mapped to the iCE40's cells, block RAM among them, is bit-exact from an unknown state", async () => {
  const { folder: cwd, cores } = emitted(IN_RAM);
  const [{ top, verilog }] = cores;
  yosys(`read_verilog ${verilog}; synth_ice40 -top ${top}; splitnets; write_verilog -noattr mapped.v`, cwd);
  yosys('write_file cells.v +/ice40/cells_sim.v', cwd);
  const [mapped, cells] = ['mapped.v', 'cells.v'].map((name) => readFileSync(join(cwd, name), 'utf8'));
  expect(mapped).toMatch(/SB_RAM40_4K #\(\s+\.INIT_0\(256'hx+\)/);
  writeIn(cwd, verilog[0], `\`define NO_ICE40_DEFAULT_ASSIGNMENTS\n${mapped}${cells}`);
  edit(cwd, verilog[0], /initial Q = 0;/, '');
  await expectPass({ folder: cwd }, 'icarus');
});

test('no cell of a carry chain gets one net on both inputs, which nextpnr may never route', async () => {
  const { analysis } = compiled(designFile([step(1, 1, 0, [11, 0, 495], 9)], { inputWidth: 8, target: 'ice40' }));
  const { result } = await chooseYosys('native')(analysis.sources, ice40Script('bank_analysis'));
  const luts = Object.values(JSON.parse(result).modules.bank_analysis.cells).filter(({ type }) => type === 'SB_LUT4');
  const doubled = luts.filter(({ connections: { I1, I2 } }) => typeof I1[0] === 'number' && I1[0] === I2[0]);
  expect([luts.length > 0, doubled]).toEqual([true, []]);
});
