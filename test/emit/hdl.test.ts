import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyDesignFile, AWKWARD } from '../designs.js';
import { execute } from '../support.js';
import { emitted, expectNoWarning, expectPass, SILENT } from './checks.js';

describe.each(Object.entries(AWKWARD))('a ladder with %s', (_, file) => {
  test('draws no warning in either language', () => expectNoWarning(emitted(file)));

  test.each(['icarus', 'ghdl'])('is bit-exact in %s', (sim) => expectPass(emitted(file), sim));
});

// Verilator's ports change their C++ type at 32 and at 64 bits; other tests have 64.
test.each(['32 bits and sums past 64', 'preShift, wrap and no backpressure'])(
  'a ladder with %s is bit-exact in Verilator',
  (name) => expectPass(emitted(AWKWARD[name]), 'verilator'),
);

test('random ladders draw no warning in either language', () => {
  for (const file of fc.sample(anyDesignFile(), { seed: 1, numRuns: 12 })) expectNoWarning(emitted(file));
});

test("both languages synthesise to the manifest's adders, with no multiplier and no latch", () => {
  const { folder: cwd, cores } = emitted(AWKWARD['sums shared across delays']);
  for (const { top, verilog, vhdl, adders } of cores) {
    const synthesised = execute('sh', ['-c', `ghdl --synth --std=93 --out=verilog ${vhdl} -e ${top} >vhdl.v`], { cwd });
    expect(synthesised).toEqual(SILENT);
    for (const source of [verilog[0], 'vhdl.v']) {
      const { stdout } = execute('yosys', ['-p', `read_verilog ${source}; proc; opt_expr; opt_clean; stat`], { cwd });
      const count = (cells) =>
        [...stdout.matchAll(/^ +(?:\$(\w+) +(\d+)|(\d+) +\$(\w+))$/gm)]
          .filter((row) => cells.includes(row[1] ?? row[4]))
          .reduce((total, row) => total + Number(row[2] ?? row[3]), 0);
      const roundingOffsets = 2;
      expect(count(['add', 'sub', 'neg'])).toBe(adders + roundingOffsets);
      expect(count(['mul', 'dlatch'])).toBe(0);
    }
  }
});
