// A few steps of a stream as a core of their own, from which to tell what they cost.
import { GraphBuilder } from '../dataflow/builder.js';
import { EVERY_BEAT } from '../dataflow/edge.js';
import type { Dataflow } from '../dataflow/graph.js';
import { outputLane } from '../dataflow/ports.js';
import { buildStep, type ChannelSlot } from '../dataflow/signal/step.js';
import type { PlannedStep } from '../dataflow/steps/planned.js';
import type { Hardware } from '../ladder/hardware.js';
import { span } from '../math/integers.js';
import { signedInterval } from '../math/interval.js';

/** It has an input and an output for each channel that the steps touch. `lags` are those of the inputs. */
export function graphOfSteps(
  steps: readonly PlannedStep[],
  hardware: Hardware,
  lags: readonly number[] = [],
): Dataflow {
  const builder = new GraphBuilder();
  builder.rate = { ...EVERY_BEAT, stride: hardware.interleave ?? 1 };
  builder.section('Inputs');
  const range = signedInterval(hardware.inputWidth);
  const touched = steps.flatMap(({ target, reads }) => [target, ...reads.map(({ source }) => source)]);
  const channels = span(0, Math.max(...touched)).map((c): ChannelSlot => {
    const name = `channel${c}`;
    const value = touched.includes(c) ? builder.add({ kind: 'input', port: 'tdata' }, { name, range }) : undefined;
    return { name, value, lag: lags[c] ?? 0 };
  });
  for (const step of steps)
    channels[step.target] = buildStep({ builder, hardware, prefix: '', title: '' }, step, channels);
  builder.section('Outputs');
  const outputs = channels.flatMap(({ name, value }) =>
    value ? [outputLane(builder, { name, lsb: 0, width: 0, lag: 0 }, value)] : [],
  );
  return builder.finish({
    name: 'steps',
    role: 'analysis',
    hardware,
    inputs: [],
    outputs,
    sidebands: { inputs: [], outputs: [] },
    waitBeats: 0,
    frameGap: 0,
  });
}
