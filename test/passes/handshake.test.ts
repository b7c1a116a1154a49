import { expect, test } from 'vitest';
import { interpret } from '../../src/netlist/interpret.js';
import { runPasses } from '../../src/passes/passes.js';
import { after, graphOf } from './support.js';

const build = ({ x, add, past }) => add('b', add('a', x, past(x, 1)), x);

test('a register loads when a beat leaves its stage', () => {
  expect(after('handshake', graphOf(build), /load|advance|valid\[/)).toMatchInlineSnapshot(`
    [
      "valid: bits2 = register load when advance with reset",
      "advance: flag = m_axis_tready | !valid[2]",
      "occupied: bits2 = {valid[1:1], s_axis_tvalid[0:0]}",
      "load: bits2 = advance ? occupied : 0",
      "x_r1: signed8 = register x when load[0] with reset  (stage 0)",
      "a_r1: signed9 = register a when load[0]  (stage 0)",
      "b_r1: signed10 = register b when load[1]  (stage 1)",
      "s_axis_tready: flag = advance  (output)",
      "m_axis_tvalid: flag = valid[2]  (output)",
    ]
  `);
});

test('without backpressure, only the clock enable holds the pipeline', () => {
  const graph = graphOf(build, { backpressure: false, clockEnable: true });
  expect(after('handshake', graph, /^(load|valid):|tready/)).toMatchInlineSnapshot(`
    [
      "valid: bits2 = register load when ce with reset",
      "load: bits2 = ce ? occupied : 0",
    ]
  `);
});

test('pauses and stalls lose no beat and repeat none', () => {
  const beats = Array.from({ length: 40 }, (_, n) => [BigInt(n - 20)]);
  const wanted = beats.map(([x], n) => [2n * x + (beats[n - 1]?.[0] ?? 0n)]);
  const pauses = beats.map((_, n) => (n % 5 === 0 ? 2 : 0));
  for (const period of [2, 3, 7]) {
    const stalls = (clock) => clock % (period + 2) < period;
    expect(interpret(runPasses(graphOf(build)), beats, { pauses, stalls })).toEqual(wanted);
  }
});
