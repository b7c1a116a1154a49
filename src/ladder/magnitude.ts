// A band's magnitude over frequency, which is a fraction of Nyquist.
import { curveExtremes, type Extremes } from '../math/peaks.js';
import { polesOf } from '../math/recursion.js';
import { analysisOf, isRecursive, type Ladder } from './ladder.js';

/** A place where the magnitude can change within `width`. */
export interface Resonance {
  readonly frequency: number;
  readonly width: number;
}

export interface Curve {
  readonly at: (frequency: number) => number;
  readonly resonances: readonly Resonance[];
}

/** Grid intervals across a resonance, at each scale. */
const CLOSE_GRID = 64;

function resonancesOf({ channels, steps }: Ladder): Resonance[] {
  const poles = steps.filter(isRecursive).flatMap(({ shift, feedback = [] }) => polesOf([2 ** shift, ...feedback]));
  return poles.flatMap(({ radius, angle }) =>
    Array.from({ length: channels }, (_, image) => ({
      frequency: (image + (image % 2 === 0 ? angle / Math.PI : 1 - angle / Math.PI)) / channels,
      width: Math.max(1e-12, Math.abs(1 - radius)) / (Math.PI * channels),
    })),
  );
}

/** Sets `value` to the weights' response at z, with the last one at the power `newest` of z. Both are [re, im]. */
function evaluate(weights: Float64Array, newest: number, z: Float64Array, value: Float64Array): void {
  const cos = z[0];
  const sin = z[1];
  let x = 0;
  let y = 0;
  for (let k = 0; k < weights.length; k++) {
    const turned = x * cos + y * sin + weights[k];
    y = y * cos - x * sin;
    x = turned;
  }
  const turn = newest < 0 ? -sin : sin;
  for (let k = Math.abs(newest); k > 0; k--) {
    const turned = x * cos - y * turn;
    y = y * cos + x * turn;
    x = turned;
  }
  value[0] = x;
  value[1] = y;
}

/** Follows a sinusoid through the steps. Multiplied out, several denominators would lose all their digits near a pole. */
export function bandCurve(ladder: Ladder, band: number): Curve {
  const { channels } = ladder;
  const outlet = analysisOf(ladder).outlets[band];
  const own = ladder.steps.slice(0, ladder.steps.findLastIndex(({ target }) => target === outlet) + 1);
  const size = Math.max(channels, ...own.map(({ target }) => target + 1));
  // The search measures many ladders, and is several times faster with all of them in one shape.
  const steps = own.map(({ target, sign, reads, shift, feedback = [], backward }) => ({
    target,
    sign,
    reads: reads.map(({ source, first, taps }) => ({
      source,
      newest: first + taps.length - 1,
      taps: Float64Array.from(taps),
    })),
    denominator: Float64Array.from(backward ? [2 ** shift, ...feedback] : [...feedback.toReversed(), 2 ** shift]),
    ahead: backward ? feedback.length : 0,
  }));
  const [re, im, z, value] = [size, size, 2, 2].map((length) => new Float64Array(length));
  const at = (frequency: number): number => {
    const cos = Math.cos(Math.PI * frequency);
    const sin = Math.sin(Math.PI * frequency);
    z[0] = 1;
    z[1] = 0;
    for (let channel = 0; channel < channels; channel++) {
      re[channel] = z[0];
      im[channel] = z[1];
      z[0] = re[channel] * cos - im[channel] * sin;
      z[1] = re[channel] * sin + im[channel] * cos;
    }
    for (let work = channels; work < size; work++) re[work] = im[work] = 0;
    for (const { target, sign, reads, denominator, ahead } of steps) {
      let x = 0;
      let y = 0;
      for (const { source, newest, taps } of reads) {
        evaluate(taps, newest, z, value);
        x += value[0] * re[source] - value[1] * im[source];
        y += value[0] * im[source] + value[1] * re[source];
      }
      evaluate(denominator, ahead, z, value);
      const factor = sign / (value[0] * value[0] + value[1] * value[1]);
      re[target] += factor * (x * value[0] + y * value[1]);
      im[target] += factor * (y * value[0] - x * value[1]);
    }
    return Math.sqrt(re[outlet] * re[outlet] + im[outlet] * im[outlet]);
  };
  return { at, resonances: resonancesOf({ ...ladder, steps: own }) };
}

function onGrid({ at }: Curve, from: number, to: number, intervals: number): Extremes {
  const samples = new Float64Array(intervals + 1);
  for (let i = 0; i <= intervals; i++) samples[i] = at(from + ((to - from) * i) / intervals);
  return curveExtremes(samples);
}

/** On an even grid, and on ever closer ones around each resonance that is too narrow for it. */
export function extremesBetween(curve: Curve, from: number, to: number, intervals: number): Extremes {
  const grids = [onGrid(curve, from, to, intervals)];
  const spacing = (to - from) / intervals;
  for (const { frequency, width } of curve.resonances) {
    for (let reach = 2 * width; reach < 8 * spacing; reach *= 4) {
      const start = Math.max(from, frequency - reach);
      const end = Math.min(to, frequency + reach);
      if (start < end) grids.push(onGrid(curve, start, end, CLOSE_GRID));
    }
  }
  return { least: Math.min(...grids.map(({ least }) => least)), most: Math.max(...grids.map(({ most }) => most)) };
}
