import type { Design } from '../ladder/design.js';
import { bandNames, inverseSteps, sampleNames, type Ladder } from '../ladder/ladder.js';
import { signedWidth } from '../math/interval.js';
import { delayed, NetlistBuilder } from './builder.js';
import { lowerStep, type Channel } from './lower-step.js';
import { packLanes, type Lane, type Netlist } from './netlist.js';
import { inOrder } from './order.js';
import { planSteps, type PlannedStep } from './plan.js';
import { trimWidths } from './trim.js';

export interface Cores {
  readonly analysis: Netlist;
  readonly synthesis: Netlist;
}

/** The steps speak of channels, and the ports of bands. */
function pairing(ladder: Ladder, verb: 'starts' | 'ends'): string {
  const pairs = sampleNames(ladder).map((name, c) => `${name} ${verb} as ${bandNames(ladder)[c]}`);
  return `Channel ${pairs.join(', and ')}.`;
}

function openCore(
  builder: NetlistBuilder,
  inputs: readonly Lane[],
  names: readonly string[],
  shift: number,
  ...description: string[]
): Channel[] {
  builder.section('Input lanes', ...description);
  return inputs.map(({ name, width, lag }, lane) => ({
    name: names[lane],
    lag,
    value: { ...builder.input(name, lane, width), shift },
  }));
}

function lowerSteps(
  builder: NetlistBuilder,
  steps: readonly PlannedStep[],
  start: readonly Channel[],
): readonly Channel[] {
  return steps.reduce((channels, step) => channels.with(step.target, lowerStep(builder, step, channels)), start);
}

function closeCore(
  builder: NetlistBuilder,
  core: Pick<Netlist, 'name' | 'role' | 'backpressure' | 'inputs'>,
  results: readonly (Channel & { width: number })[],
): Netlist {
  const latency = Math.max(...results.map(({ value }) => builder.registeredStage(value)));
  const outputs = results.map(({ name, value, lag, width }) => ({
    name,
    lag,
    width,
    word: builder.output(`${name}_out`, value, latency, width),
  }));
  return trimWidths(
    inOrder({
      ...core,
      latency,
      outputs: packLanes(outputs),
      sections: builder.sections,
      words: builder.words,
      loopDepth: builder.loopDepth,
    }),
  );
}

function lowerAnalysis({ name, ladder, hardware }: Design, steps: readonly PlannedStep[]): Netlist {
  const builder = new NetlistBuilder();
  const inputs = packLanes(sampleNames(ladder).map((lane) => ({ name: lane, width: hardware.inputWidth, lag: 0 })));
  const scaling = ladder.preShift > 0 ? [`Samples are shifted left by ${ladder.preShift} wherever they are read.`] : [];
  const start = openCore(builder, inputs, sampleNames(ladder), ladder.preShift, ...scaling);
  const channels = lowerSteps(builder, steps, start);
  builder.section('Output lanes', pairing(ladder, 'ends'));
  const bands = channels.map((channel, c) => ({
    ...channel,
    name: bandNames(ladder)[c],
    width: signedWidth(builder.rangeOf(channel.value)),
  }));
  return closeCore(
    builder,
    { name: `${name}_analysis`, role: 'analysis', backpressure: hardware.backpressure, inputs },
    bands,
  );
}

function lowerSynthesis(
  { name, ladder, hardware }: Design,
  steps: readonly PlannedStep[],
  inputs: readonly Lane[],
): Netlist {
  const builder = new NetlistBuilder();
  const channels = lowerSteps(
    builder,
    steps,
    openCore(builder, inputs, sampleNames(ladder), 0, pairing(ladder, 'starts')),
  );
  const { inputWidth: width, overflow, backpressure } = hardware;
  const rounding =
    ladder.preShift > 0
      ? `rounded to drop ${ladder.preShift} guard ${ladder.preShift === 1 ? 'bit' : 'bits'} and `
      : '';
  builder.section(
    'Output lanes',
    `Samples are ${rounding}${overflow === 'wrap' ? 'wrapped' : 'saturated'} to ${width} bits.`,
  );
  // Equal lags keep the samples of a beat together, as they came.
  const lag = Math.max(...channels.map((channel) => channel.lag));
  const samples = channels.map((channel) => {
    const rounded = builder.round(
      `${channel.name}_rounded`,
      channel.value,
      Math.floor(2 ** ladder.preShift / 2),
      ladder.preShift,
    );
    const fitted = builder.fit(`${channel.name}_fitted`, rounded, width, overflow);
    return { name: channel.name, value: delayed(fitted, lag - channel.lag), lag, width };
  });
  return closeCore(builder, { name: `${name}_synthesis`, role: 'synthesis', backpressure, inputs }, samples);
}

/** Both cores of a design. The synthesis core takes any bands that fit the analysis core's output lanes. */
export function lowerDesign(design: Design): Cores {
  const steps = planSteps(design.ladder, design.hardware.maxAdderDepth);
  const analysis = lowerAnalysis(design, steps);
  const bandLanes = analysis.outputs.map(({ name, lsb, width, lag }) => ({ name, lsb, width, lag }));
  const inverse = inverseSteps(steps).map((step) => ({ ...step, undoes: true }));
  return { analysis, synthesis: lowerSynthesis(design, inverse, bandLanes) };
}
