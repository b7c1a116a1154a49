import { expect, test } from 'vitest';
import { interpret } from '../../src/netlist/interpret.js';
import { runPasses } from '../../src/passes/passes.js';
import { after, graphOf } from './support.js';

const build = ({ x, add, past }) => add('b', add('a', x, past(x, 1)), x);
const graph = graphOf(build, { registeredReady: true });

test('tready comes from a register, and the port shows the beat that waits', () => {
  expect(after('skid', graph, /skid|s_axis_tready|^advance/)).toMatchInlineSnapshot(`
    [
      "advance: flag = !skid_valid",
      "skid_valid: flag = register beat_waits with reset",
      "beat_waits: flag = skid_valid & !m_axis_tready | valid[2] & !m_axis_tready",
      "y_out_skid: signed10 = register y_out when advance",
      "y_out_port: signed10 = skid_valid ? y_out_skid : y_out",
      "s_axis_tready: flag = advance  (output)",
      "m_axis_tvalid: flag = skid_valid | valid[2]  (output)",
    ]
  `);
});

test('pauses and stalls lose no beat and repeat none', () => {
  const beats = Array.from({ length: 40 }, (_, n) => [BigInt(n - 20)]);
  const wanted = beats.map(([x], n) => [2n * x + (beats[n - 1]?.[0] ?? 0n)]);
  const pauses = beats.map((_, n) => (n % 5 === 0 ? 2 : 0));
  for (const period of [2, 3, 7]) {
    const stalls = (clock) => clock % (period + 2) < period;
    expect(interpret(runPasses(graph), beats, { pauses, stalls })).toEqual(wanted);
  }
});
