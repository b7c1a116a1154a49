import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readManifest } from '../../src/formats/manifest-file.js';
import { readSynthesis } from '../../src/formats/synthesis-file.js';
import { measureArea } from '../../src/synth/area.js';
import { ice40Script, logicCellsOf, packedByPlacer } from '../../src/synth/ice40.js';
import { measureTiming } from '../../src/synth/timing.js';
import { chooseYosys } from '../../src/tools/yosys.js';
import { fullRunTest, liftgen, tempFolder, writeIn } from '../support.js';
import { edit, emitLegall } from '../verify/folders.js';

test('synth prints and saves the area and the clock rate, which go stale when the Verilog changes', () => {
  const folder = emitLegall();
  const { status, stdout } = liftgen(['synth', folder, '--target', 'ice40', 'generic', '--seeds', '1', '--json']);
  expect(status).toBe(0);
  expect(readFileSync(join(folder, 'synthesis.json'), 'utf8')).toBe(stdout);
  const manifest = readManifest(join(folder, 'manifest.json'));
  const [ice40, generic, ...others] = readSynthesis(folder, manifest).results;
  expect(ice40).toMatchObject({ core: 'legall_analysis', luts: ice40.cells.SB_LUT4, rams: 0, dsps: 0 });
  expect(ice40.timing.bySeed).toEqual([ice40.timing.megahertz]);
  expect(ice40.logicCells).toBeGreaterThanOrEqual(Math.max(ice40.luts, ice40.flipFlops));
  expect(generic.gateEquivalents).toBeGreaterThan(6 * generic.flipFlops);
  expect(generic.noTiming).toMatch(/only the iCE40/);
  expect(generic.flipFlops).toBe(ice40.flipFlops);
  expect(others.map(({ core }) => core)).toEqual(['legall_synthesis', 'legall_synthesis']);
  edit(folder, 'rtl/legall_analysis.v', /endmodule/, '\nendmodule');
  expect(readSynthesis(folder, manifest)).toBeUndefined();
});

test.each(['ecp5', 'xilinx'])('a multiplier, a RAM and a register are each counted on %s', async (target) => {
  const verilog = `module top(input clk, input [15:0] a, b, output reg [15:0] read, output [31:0] product, output reg q);
    reg [15:0] ram [0:1023];
    always @(posedge clk) begin ram[a[9:0]] <= b; read <= ram[a[9:0]]; q <= ^a; end
    assign product = a * b;
  endmodule`;
  const { area } = await measureArea(chooseYosys('native'), new Map([['top.v', verilog]]), 'top', target);
  expect(area).toMatchObject({ dsps: 1, rams: 1, flipFlops: 1 });
  expect(area.luts).toBeGreaterThan(0);
});

const ADDER = new Map([
  [
    'top.v',
    `module inner(input [15:0] a, b, output [15:0] y); assign y = a + b; endmodule
     module top(input clk, input [15:0] a, b, output reg [15:0] y, z);
       wire [15:0] sum; inner adder(a, b, sum);
       always @(posedge clk) begin y <= sum; z <= a; end
     endmodule`,
  ],
]);

test("an ECP5's LUTs include those of its carry cells", async () => {
  expect((await measureArea(chooseYosys('native'), ADDER, 'top', 'ecp5')).area).toMatchObject({ luts: 16, carries: 8 });
});

test("the logic cells that are counted without nextpnr are nextpnr's, but for its cells of constants", async () => {
  const { result } = await chooseYosys('native')(ADDER, ice40Script('top'));
  expect(logicCellsOf(JSON.parse(result).modules.top)).toBe(32);
  expect((await packedByPlacer(result)) - 32).toBeOneOf([0, 1, 2]);
});

test('the built-in Yosys gives a clock rate too', async () => {
  const sources = new Map([
    ['top.v', 'module top(input clk, a, output reg y); always @(posedge clk) y <= y ^ a; endmodule'],
  ]);
  expect((await measureTiming(chooseYosys('builtin'), sources, 'top', { seeds: 1 })).megahertz).toBeGreaterThan(100);
});

fullRunTest(
  'with no tool installed, the WebAssembly Yosys gives the area, and a warning says why there is no clock rate',
  () => {
    const folder = emitLegall();
    const env = { PATH: tempFolder() };
    const { status, stdout, stderr } = liftgen(['synth', folder, '--target', 'ice40'], { env });
    expect([status, stderr]).toEqual([0, expect.stringContaining('nextpnr-ice40 is not on the PATH')]);
    expect(stdout).toMatch(/Yosys 0.55.*legall_analysis +ice40 +[1-9]\d+ +0 +[1-9]\d+/s);
    expect(liftgen(['synth', folder, '--yosys', 'native'], { env }).status).toBe(3);
  },
);

test("broken Verilog, a wrong folder and a user's own synthesis.json are refused", () => {
  const folder = emitLegall();
  edit(folder, 'rtl/legall_analysis.v', /endmodule/, 'wire wire;\nendmodule');
  const refusal = (pattern) => ({ status: 2, stderr: expect.stringMatching(pattern) });
  expect(liftgen(['synth', folder])).toMatchObject(refusal(/legall_analysis.v:\d+: ERROR/));
  expect(existsSync(join(folder, 'synthesis.json'))).toBe(false);
  expect(liftgen(['synth', join(folder, 'rtl')])).toMatchObject(refusal(/no manifest.json here/));
  writeIn(folder, 'synthesis.json', 'mine');
  expect(liftgen(['synth', folder])).toMatchObject(refusal(/did not write this/));
});
