// The timing diagrams in docs/cores.md: their input rows are played in Icarus, which must give their output rows.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { emit } from '../../../src/index.js';
import { designFile, LEGALL_STEPS } from '../../fixtures/signals.js';
import { execute, ROOT, tempFolder, writeIn } from '../../support.js';

const DIAGRAMS = [...readFileSync(join(ROOT, 'docs/cores.md'), 'utf8').matchAll(/```text\n(clock .*?)```/gs)].map(
  ([, text]) =>
    Object.fromEntries(
      text
        .trim()
        .split('\n')
        .map((line) => line.split(/ +/))
        .map(([name, ...cells]) => [name, cells]),
    ),
);
const HIGH = '‾‾‾';
const LOW = '___';
const NONE = '.';

test.each([
  [0, 'none'],
  [1, 'mirror'],
])('diagram %i is what the 5/3 does with boundary %s', (index, boundary) => {
  const rows = DIAGRAMS[index];
  const isFramed = boundary !== 'none';
  const { folder } = emit(designFile(LEGALL_STEPS, { boundary }), { out: tempFolder() });
  const bit = (name, t) => Number(rows[name]?.[t] === HIGH);
  const sample = (name, t) => `16'd${rows[name][t] === NONE ? 0 : rows[name][t]}`;
  const clocks = rows.clock.map(
    (
      _,
      t,
    ) => `{valid, ready, last, keep} = 4'b${['s_axis_tvalid', 'm_axis_tready', 's_axis_tlast'].map((name) => bit(name, t)).join('')}${Number(rows.odd[t] !== NONE)};
      data = {${sample('odd', t)}, ${sample('even', t)}};
      #1 $display("%b %b %0d %0d %b %b", taken, given, $signed(out[23:0]), $signed(out[47:24]), ended, kept[3]); clk = 1; #1 clk = 0;`,
  );
  const framePorts = isFramed
    ? ", .s_axis_tlast(last), .s_axis_tkeep({keep, keep, 2'b11}), .m_axis_tlast(ended), .m_axis_tkeep(kept)"
    : '';
  writeIn(
    folder,
    'diagram.v',
    `module diagram;
    reg clk = 0, rst = 1, valid = 0, ready = 1, last = 0, keep = 1; reg [31:0] data = 0;
    wire taken, given, ended; wire [47:0] out; wire [5:0] kept;
    bank_analysis core(.clk(clk), .rst(rst), .s_axis_tdata(data), .s_axis_tvalid(valid), .s_axis_tready(taken),
      .m_axis_tdata(out), .m_axis_tvalid(given), .m_axis_tready(ready)${framePorts});
    initial begin repeat (4) #1 clk = ~clk; #1 rst = 0; ${clocks.join('\n')} end
  endmodule`,
  );
  const { stdout, stderr } = execute(
    'sh',
    ['-c', 'iverilog -o diagram diagram.v rtl/bank_analysis.v && vvp -n diagram'],
    { cwd: folder },
  );
  expect(stderr).toBe('');
  const seen = stdout
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  const level = (value) => (value === '1' ? HIGH : LOW);
  expect(rows).toMatchObject({
    s_axis_tready: seen.map(([taken]) => level(taken)),
    m_axis_tvalid: seen.map(([, given]) => level(given)),
    low: seen.map(([, given, low]) => (given === '1' ? low : NONE)),
    high: seen.map(([, given, , high, , kept]) => (given === '1' && kept !== '0' ? high : NONE)),
    ...(isFramed && { m_axis_tlast: seen.map(([, given, , , ended]) => (given === '1' ? level(ended) : NONE)) }),
  });
});
