import type { Boundary } from '../../ladder/hardware.js';
import { timeForward, type Read, type Step } from '../../ladder/ladder.js';
import { joined, NO_SAMPLES, samplesOf, type Samples } from '../../ladder/samples.js';
import { liftPiece } from './arithmetic.js';
import { Backlog } from './backlog.js';

export type FrameBoundary = Exclude<Boundary, 'none'>;

const mirrored = (samples: Samples): Samples => samples.toReversed();

/** One step on a frame that comes in pieces. It holds back only the samples whose taps have yet to come. */
export class StepStream {
  /** Those of the channels that the step touches. */
  private readonly channels: Backlog[] = [];
  /** No tap lies further than this from its target, even when an edge folds it. */
  private readonly margin: number;
  private memory: Samples;

  constructor(
    private readonly step: Step,
    private readonly edge: FrameBoundary,
  ) {
    for (const channel of [step.target, ...step.reads.map(({ source }) => source)])
      this.channels[channel] = new Backlog();
    const furthest = Math.max(...step.reads.flatMap(({ first, taps }) => [-first, first + taps.length]));
    // A step that runs backwards needs the whole frame.
    this.margin = step.backward ? Infinity : 4 + furthest;
    this.memory = new Float64Array(step.feedback?.length ?? 0);
  }

  /** Takes the next samples of each channel, and returns those of the target that are now past the step. */
  push(pieces: readonly Samples[], isLast: boolean): Samples {
    const { step, channels, margin } = this;
    channels.forEach((channel, c) => channel.append(pieces[c]));
    const target = channels[step.target];
    const known = isLast ? Infinity : Math.min(...step.reads.map(({ source }) => channels[source].end - margin));
    const from = target.start;
    const to = Math.min(target.end, known);
    if (to <= from) return NO_SAMPLES;
    const inTurn = step.backward ? mirrored : (samples: Samples): Samples => samples;
    const windows = step.reads.map((read) => inTurn(this.window(read, from, to)));
    const lifted = liftPiece(timeForward(step), windows, { target: inTurn(target.release(to)), memory: this.memory });
    this.memory = lifted.memory;
    channels.forEach((channel) => channel.release(to - margin));
    return inTurn(lifted.target);
  }

  private window({ source, first, taps }: Read, from: number, to: number): Samples {
    const low = from + first;
    const high = to + first + taps.length - 1;
    const { end } = this.channels[source];
    const outside = (start: number, stop: number): Samples =>
      samplesOf(Array.from({ length: Math.max(0, stop - start) }, (_, i) => this.beyond(source, start + i)));
    return joined([
      outside(low, Math.min(0, high)),
      this.channels[source].between(Math.max(0, low), Math.min(end, high)),
      outside(Math.max(end, low), high),
    ]);
  }

  /** What the edge puts at an index outside the frame. Before the frame's end has come, no fold reaches it. */
  private beyond(source: number, n: number): number | bigint {
    const channel = this.channels[source];
    if (channel.end === 0 || this.edge === 'zero') return 0;
    const at = (index: number): number | bigint => channel.between(index, index + 1)[0];
    if (this.edge === 'clamp') return at(n < 0 ? 0 : channel.end - 1);
    const period = 2 * Math.max(2 * this.channels[0].end - 2, 2 * this.channels[1].end - 1);
    const phase = Math.abs(2 * n + source) % period;
    return at(Math.floor(Math.min(phase, period - phase) / 2));
  }
}
