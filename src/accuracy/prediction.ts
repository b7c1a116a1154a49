// What rounding does to each band, worked out from the ladder. Each rounding is taken as white noise, independent of the
// rest unless one bit decides them both.
import { signalGraphs } from '../compile/compile.js';
import { withoutTarget, type SignalDesign } from '../ladder/design.js';
import {
  absoluteSum,
  added,
  analysisFilters,
  backwards,
  convolved,
  energyOf,
  fedBack,
  IMPULSE,
  responseOf,
  scaledFilter,
} from '../ladder/impulses.js';
import { analysisOf, isIdle, loaded, through, type Ladder, type Step } from '../ladder/ladder.js';
import type { Filter } from '../ladder/pair.js';
import { bandPaths, levelsOf, routeTo } from '../ladder/tree.js';
import { sum, trailingZeros } from '../math/integers.js';
import { clippedPower } from './clipping.js';
import { halvedBits } from './parities.js';

/** An error that takes evenly spaced values within `reach` of its mean, and the way from there into a step's target. */
interface Rounding {
  readonly mean: number;
  readonly reach: number;
  readonly variance: number;
  readonly response: Filter;
  /** Errors with one cause are the same signal, times `polarity`. */
  readonly cause?: string;
  readonly polarity?: number;
}

/** In steps of the input. */
export interface Prediction {
  /** The bits of the band that lie below the input's last, before any narrowing. */
  readonly fractionBits: number;
  readonly errorBound: number;
  readonly bias: number;
  readonly noisePower: number;
  /** For white noise over the input's full scale. */
  readonly signalPower: number;
  /** Some input makes the band too large for `hardware.narrowOutput`. */
  readonly canClip: boolean;
}

/** Covers the doubles' own errors, and the tails that were cut. */
const MARGIN = 1 + 1e-9;

/** Of (offset + x) >> shift, for an x that has `zeros` zero bits at its end. */
function rounding(shift: number, offset: number, zeros: number, response: Filter): Rounding {
  const spacing = Math.min(1, 2 ** (zeros - shift));
  const most = Math.floor(offset / 2 ** shift / spacing) * spacing;
  return { mean: most - (1 - spacing) / 2, reach: (1 - spacing) / 2, variance: (1 - spacing ** 2) / 12, response };
}

const zerosIn = (weights: readonly number[]): number => Math.min(...weights.filter(Boolean).map(trailingZeros));

/** For each step, that of its sum and that of its guard bits. */
function roundingsOf(ladder: Ladder): Rounding[][] {
  const { channels, preShift, steps } = ladder;
  const zeros = loaded(analysisOf(ladder), Array<number>(channels).fill(preShift), () => Infinity);
  const halved = halvedBits(ladder);
  return steps.map((step, i) => {
    if (isIdle(step)) return [];
    const { target, sign, reads, shift, offset, feedback = [], guardBits = 0 } = step;
    const own = Math.min(
      zerosIn(feedback),
      ...reads.map(({ source, taps }) => zeros[source] + guardBits + zerosIn(taps)),
    );
    const kept = Math.max(0, own - shift);
    zeros[target] = Math.min(zeros[target], Math.max(0, kept - guardBits));
    const { signal: cause, lead = 0 } = halved[i] ?? {};
    const response = fedBack({ first: 0 - lead, taps: [sign / 2 ** guardBits] }, step);
    return [
      { ...rounding(shift, offset, own, response), cause, polarity: offset > 0 ? 1 : -1 },
      rounding(guardBits, Math.floor(2 ** guardBits / 2), kept, scaledFilter(IMPULSE, sign)),
    ];
  });
}

/** For each band of one ladder: the roundings, each with its weights in that band, in the band's own steps. */
function roundingsByBand(ladder: Ladder): Rounding[][] {
  const { channels, steps } = ladder;
  const program = analysisOf(ladder);
  const followed = roundingsOf(ladder).flatMap((roundings, i) =>
    roundings
      .filter(({ reach }) => reach > 0)
      .map((each) =>
        responseOf({ ...program, steps: steps.slice(i + 1) }, steps[i].target, each.response).map((response) => ({
          ...each,
          response: backwards(response),
        })),
      ),
  );
  return Array.from({ length: channels }, (_, band) => followed.map((bands) => bands[band]));
}

function noisePowerOf(roundings: readonly Rounding[]): number {
  const sources = new Map<string | number, Pick<Rounding, 'variance' | 'response'>>();
  roundings.forEach(({ variance, response, cause, polarity = 1 }, i) => {
    const own = scaledFilter(response, polarity);
    const known = sources.get(cause ?? i);
    sources.set(cause ?? i, { variance, response: known ? added(known.response, own) : own });
  });
  return sum([...sources.values()].map(({ variance, response }) => variance * energyOf(response)));
}

const biasOf = (roundings: readonly Rounding[]): number =>
  sum(roundings.map(({ mean, response }) => mean * sum(response.taps)));

/** Takes a figure for each channel through the ladder. `change` is what a step and its roundings add to its target's. */
function carried(
  ladder: Ladder,
  entering: number,
  change: (figures: readonly number[], step: Step, roundings: readonly Rounding[]) => number,
): number[] {
  const roundings = roundingsOf(ladder);
  return through(
    analysisOf(ladder),
    Array<number>(ladder.channels).fill(entering),
    () => 0,
    (figures, step, i) => figures[step.target] + change(figures, step, roundings[i]),
  );
}

/** In each band's own steps. */
export const biasesOf = (ladder: Ladder): number[] =>
  carried(
    ladder,
    0,
    (biases, { sign, reads, shift, feedback = [] }, roundings) =>
      biasOf(roundings) +
      (sign * sum(reads.map(({ source, taps }) => sum(taps) * biases[source]))) / (2 ** shift + sum(feedback)),
  );

/** At a frame's edges taps fold or drop out, so nothing may be counted on to cancel. */
const boundsInFrames = (ladder: Ladder, entering: number): number[] =>
  carried(
    ladder,
    entering,
    (bounds, step, roundings) =>
      (absoluteSum(fedBack(IMPULSE, step)) / 2 ** step.shift) *
        sum(step.reads.map((read) => absoluteSum(read) * bounds[read.source])) +
      sum(roundings.map(({ mean, reach, response }) => (Math.abs(mean) + reach) * absoluteSum(response))),
  );

/** Before the first sample nothing is rounded, so each error's range counts with zero in it. */
function boundInStream(roundings: readonly Rounding[]): number {
  const furthest = (way: number): number =>
    sum(
      roundings.map(({ mean, reach, response }) =>
        sum(response.taps.map((tap) => Math.max(0, way * tap * mean + Math.abs(tap) * reach))),
      ),
    );
  return Math.max(furthest(1), furthest(-1));
}

/** At a frame's edges the filters are others, so there the bands' ranges are taken from the core. */
function peaksInFrames(design: SignalDesign): number[] {
  const hardware = { ...design.hardware, narrowOutput: undefined, interleave: undefined, maxAdderDepth: undefined };
  const { analysis, bands } = signalGraphs(withoutTarget({ ...design, hardware }));
  const ranges = analysis.outputs.map(({ value }) => analysis.nodes[value.node].range);
  const peaks = ranges.map(({ min, max }) => Math.max(Number(max), -1 - Number(min)));
  return bands.map(({ first }) => (design.tree ? Math.max(...peaks) : peaks[first]));
}

/** For each band, from DC up. */
export function predict(design: SignalDesign): Prediction[] {
  const levels = levelsOf(design).map(({ ladder }) => ({
    ladder,
    filters: analysisFilters(ladder),
    roundings: roundingsByBand(ladder),
  }));
  const { inputWidth, boundary, narrowOutput } = design.hardware;
  const peaks = narrowOutput && boundary !== 'none' ? peaksInFrames(design) : [];
  const { width = Infinity, shift = 0, rounding: way } = narrowOutput ?? {};
  const narrowingOffset = way === 'floor' ? 0 : Math.floor(2 ** shift / 2);
  const narrowing = rounding(shift, narrowingOffset, 0, scaledFilter(IMPULSE, 2 ** shift));
  const narrowingBound = (Math.abs(narrowing.mean) + narrowing.reach) * 2 ** shift;
  const limit = (2 ** (width - 1) - 1) * 2 ** shift;
  return bandPaths(design).map((path, b) => {
    // From the band back to the input: `later` weighs the samples of the level's own band.
    let later = IMPULSE;
    let roundings: Rounding[] = [];
    const halves = routeTo(design, path).map(({ band }, depth) => ({ ...levels[depth], band }));
    for (const [depth, { ladder, filters, roundings: own, band }] of [...halves.entries()].reverse()) {
      roundings = [
        ...roundings,
        ...own[band].map((each) => ({
          ...each,
          response: convolved(each.response, later),
          cause: each.cause && `${depth} ${each.cause}`,
        })),
      ];
      later = scaledFilter(convolved(filters[band], later, ladder.channels), 2 ** ladder.preShift);
    }
    const inFrames = halves.reduce(
      (bound, { ladder, band }) => boundsInFrames(ladder, bound * 2 ** ladder.preShift)[band],
      0,
    );
    const fractionBits = sum(halves.map(({ ladder }) => ladder.preShift));
    const unit = 2 ** -fractionBits;
    const ladderBound = boundary === 'none' ? boundInStream(roundings) : inFrames;
    const amplitudes = later.taps.map((tap) => Math.abs(tap) * 2 ** (inputWidth - 1));
    // Inputs and bands both lie evenly about minus a half.
    const peak =
      peaks.at(b) ?? sum(amplitudes) - (absoluteSum(later) - Math.abs(1 - sum(later.taps))) / 2 - 0.5 + ladderBound;
    const excess = Math.max(0, peak + narrowingOffset - limit - (2 ** shift - 1));
    return {
      fractionBits,
      canClip: excess > 0,
      errorBound: unit * MARGIN * (ladderBound + narrowingBound + excess),
      bias: unit * biasOf([...roundings, narrowing]),
      noisePower:
        unit ** 2 * (noisePowerOf([...roundings, narrowing]) + (excess > 0 ? clippedPower(amplitudes, limit) : 0)),
      signalPower: (unit ** 2 * energyOf(later) * (4 ** inputWidth - 1)) / 12,
    };
  });
}

export const snrDbOf = ({
  signalPower,
  noisePower,
  bias,
}: Pick<Prediction, 'signalPower' | 'noisePower' | 'bias'>): number =>
  noisePower + bias ** 2 === 0 ? Infinity : 10 * Math.log10(signalPower / (noisePower + bias ** 2));
