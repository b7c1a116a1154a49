import { expect } from 'vitest';
import { signalGraphs } from '../../src/compile/compile.js';
import { GraphBuilder } from '../../src/dataflow/builder.js';
import { outputLane } from '../../src/dataflow/ports.js';
import { signedInterval, signedWidth } from '../../src/math/interval.js';
import { faultsIn, printed } from '../../src/passes/inspect.js';
import { runPasses } from '../../src/passes/passes.js';
import { designFile, parsed } from '../fixtures/signals.js';

/** An observer that runs the checker after each pass. */
export const expectNoFault = (pass, result) => expect(faultsIn(result), `after ${pass}`).toEqual([]);

/**
 * A graph whose output is what `build` makes of its input x, which has 8 bits. `build` gets these:
 * - `add(name, a, b)`, a node for a sum;
 * - `past(edge, samples)`, the edge with a delay;
 * - `builder`, for anything else.
 */
export function graphOf(build, hardware = {}) {
  const builder = new GraphBuilder();
  builder.section('Test');
  const lane = { lsb: 0, width: 8, lag: 0 };
  const x = builder.add({ kind: 'input', port: 'tdata', lsb: 0 }, { name: 'x', range: signedInterval(8) });
  function add(name, left, right) {
    const [a, b] = [left, right].map((edge) => builder.rangeOf(edge));
    return builder.add({ kind: 'add', left, right }, { name, range: { min: a.min + b.min, max: a.max + b.max } });
  }
  const past = (edge, samples) => ({ ...edge, delay: edge.delay + samples });
  const y = build({ x, add, past, builder });
  return builder.finish({
    name: 'test',
    role: 'analysis',
    hardware: { inputWidth: 8, boundary: 'none', backpressure: true, overflow: 'wrap', ...hardware },
    inputs: [{ ...lane, name: 'x' }],
    outputs: [outputLane(builder, { ...lane, name: 'y', width: signedWidth(builder.rangeOf(y)) }, y)],
    sidebands: { inputs: [], outputs: [] },
    waitBeats: 0,
    frameGap: 0,
  });
}

/** The lines that match in the graph as it is printed after a pass. The checker runs after every pass. */
export function after(pass, graph, wanted = /./) {
  let text;
  runPasses(graph, (name, result) => {
    expectNoFault(name, result);
    if (name === pass) text = printed(result);
  });
  const lines = text.split('\n').slice(1);
  return lines.map((line) => line.trim()).filter((line) => wanted.test(line));
}

/** The analysis core of a design with these steps and a target, as its builder leaves it. */
export const ladderGraph = (steps, hardware = {}) =>
  signalGraphs(parsed(designFile(steps, { inputWidth: 8, target: 'ice40', ...hardware }))).analysis;
