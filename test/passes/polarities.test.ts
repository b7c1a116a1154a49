import { expect, test } from 'vitest';
import { printHdl } from '../../src/emit/hdl/print.js';
import { runPasses } from '../../src/passes/passes.js';
import { step } from '../fixtures/signals.js';
import { after, ladderGraph } from './support.js';

const difference = (target) => ladderGraph([step(1, 1, -1, [-1, 1])], { target });

test('on an iCE40 a word that is subtracted is stored inverted', () => {
  expect(after('polarities', difference('ice40'), /signed/)).toMatchInlineSnapshot(`
    [
      "even: signed8 = {s_axis_tdata[7:0]}  (stage 0)",
      "odd: signed8 = {s_axis_tdata[15:8]}  (stage 0)",
      "step1_part1: signed9 = odd - even_r1_n  (stage 0)",
      "step1_odd_n: signed10 = even_r1_n + step1_part1_r1_n  (stage 1, inverted)",
      "even_r1_n: signed8 = register even with reset  (stage 0, inverted)",
      "step1_part1_r1_n: signed9 = register step1_part1 running free  (stage 0, inverted)",
      "low_out: signed8 = even_r2  (stage 2)",
      "high_out: signed10 = step1_odd_r1  (stage 2)",
      "even_r2: signed8 = register even_r1_n running free  (stage 1)",
      "step1_odd_r1: signed10 = register step1_odd_n running free  (stage 1)",
    ]
  `);
});

test('its reset is then all ones, and the HDL says what the name means', () => {
  const { verilog, vhdl } = printHdl(runPasses(difference('ice40')), []);
  expect(verilog).toMatch(/ends in _n is inverted.*_n +<= ~\d+'sd0;/s);
  expect(vhdl).toMatch(/ends in _n is inverted.*_n +<= \(others => '1'\);/s);
});

test.each(['generic', 'ecp5', 'xilinx'])('%s subtracts without that', (target) => {
  expect(after('polarities', difference(target), /inverted/)).toEqual([]);
});
