// What every sample and every rounding error stays within, in any frame.
import { sum } from '../../math/integers.js';
import { addIntervals, intersect, scaleInterval, signedInterval, unite, type Interval } from '../../math/interval.js';
import { InputError } from '../../errors.js';
import type { Boundary } from '../hardware.js';
import { loopResponse } from '../stability.js';
import { placedAnalysis, type Placed } from './adjoint.js';
import { gainsTo, type Gains } from './gains.js';
import { pointsIn } from './lattices.js';
import { activeTaps, isFeedback, phasesRead, PIXELS, type Octave, type Pass } from './passes.js';

export interface Bound {
  readonly range: Interval;
  /** Against the same passes without rounding. */
  readonly error: number;
}

export interface PassBounds {
  /** For each field, of what the taps read. */
  readonly reads: readonly Interval[];
  /** Of the pixels, for each phase. */
  readonly before: readonly Bound[];
  readonly after: readonly Bound[];
  /** Of all that the pass's own field holds after it. */
  readonly held: Interval;
}

export interface OctaveBounds {
  readonly passes: ReadonlyMap<Pass, PassBounds>;
  /** For each phase. */
  readonly exit: readonly Bound[];
}

/** The model computes in doubles. */
const MAX_BITS = 52;
const NOTHING: Bound = { range: { min: 0n, max: 0n }, error: 0 };
/** Far more than the doubles behind a gain can lose. */
const MARGIN = 1 + 1e-9;

const magnitudeOf = ({ min, max }: Interval): number => Math.max(-Number(min), Number(max));
const within = (magnitude: number): Interval =>
  scaleInterval({ min: -1n, max: 1n }, BigInt(Math.floor(magnitude * MARGIN)));
const roundingOf = ({ shift, offset }: Pass): number => Math.max(offset, 2 ** shift - 1 - offset) / 2 ** shift;

/** With zero, which a tap may read instead. */
export const loosest = (bounds: readonly Bound[]): Bound =>
  bounds.reduce((a, b) => ({ range: unite(a.range, b.range), error: Math.max(a.error, b.error) }), NOTHING);

function loopGain(pass: Pass): number {
  const response = loopResponse(pass);
  if (!response) throw new Error(`${pass.name} is unstable`);
  const total = sum(response.head.map((weight) => Math.abs(Number(weight)))) + Number(response.tail);
  return total / 2 ** response.fractionBits;
}

/** Of the rounded sum, if nothing in it cancels. */
function sumBound(pass: Pass, source: Bound): Bound {
  const weights = activeTaps(pass).flatMap((tap) => (isFeedback(pass, tap) ? [] : [tap.weight]));
  const gain = sum(weights.map(Math.abs)) / 2 ** pass.shift;
  const error = gain * source.error + roundingOf(pass);
  if (weights.length < activeTaps(pass).length) {
    const loop = loopGain(pass);
    return { range: within(loop * (gain * magnitudeOf(source.range) + 1)), error: loop * error };
  }
  const offset = BigInt(pass.offset);
  const shift = BigInt(pass.shift);
  const { min, max } = weights.map((weight) => scaleInterval(source.range, BigInt(weight))).reduce(addIntervals);
  return { range: { min: (min + offset) >> shift, max: (max + offset) >> shift }, error };
}

/** The best that follows from the bounds before any of the passes that the gains reach back to. */
function tightened(
  bound: Bound,
  gains: Gains,
  passes: readonly Placed[],
  befores: readonly (readonly Bound[])[],
): Bound {
  let roundings = 0;
  let { range, error } = bound;
  for (let back = 1; back <= gains.length; back++) {
    const row = gains[gains.length - back];
    const { pass } = passes[passes.length - back];
    const before = befores[befores.length - back];
    roundings += roundingOf(pass) * sum(row.filter((_, phase) => pass.targets[phase]));
    const through = (size: (bound: Bound) => number): number =>
      roundings + sum(row.map((gain, phase) => gain * size(before[phase])));
    range = intersect(range, within(through((earlier) => magnitudeOf(earlier.range))));
    error = Math.min(error, MARGIN * through((earlier) => earlier.error));
  }
  return { range, error };
}

const scaledBound = ({ range, error }: Bound, factor: number): Bound => ({
  range: scaleInterval(range, BigInt(factor)),
  error: error * factor,
});

/** For each pass, from the bounds of each phase at the start. A coarser grid takes over phase 0. */
function boundsOf(passes: readonly Placed[], start: readonly Bound[], boundary: Boundary): PassBounds[] {
  const found = new Array<PassBounds>();
  const fields = new Array<Bound>();
  passes.forEach(({ pass, stride, period, scale }, p) => {
    const latest = found.at(-1)?.after ?? start;
    const isCoarser = p > 0 && stride[0] !== passes[p - 1].stride[0];
    const before = latest.map((bound) => scaledBound(isCoarser ? latest[0] : bound, scale));
    const sources = activeTaps(pass).filter((tap) => !isFeedback(pass, tap));
    const isRead = phasesRead(period, pass.targets, sources);
    fields[PIXELS] = loosest(before.filter((_, phase) => isRead[phase]));
    const change = sumBound(pass, fields[sources[0].field]);
    if (pass.field !== PIXELS) fields[pass.field] = loosest([change]);
    const done = passes.slice(0, p + 1);
    const befores = [...found.map((earlier) => earlier.before), before];
    const after = pointsIn(period).map((point, phase) => {
      if (pass.field !== PIXELS || !pass.targets[phase]) return before[phase];
      const range = addIntervals(before[phase].range, scaleInterval(change.range, BigInt(pass.sign)));
      return tightened(
        { range, error: before[phase].error + change.error },
        gainsTo(done, point, boundary),
        done,
        befores,
      );
    });
    const held = (pass.field === PIXELS ? loosest(after) : fields[pass.field]).range;
    if (magnitudeOf(held) >= 2 ** (MAX_BITS - 1))
      throw new InputError(
        `${pass.title} can need more than ${MAX_BITS} bits; lower inputWidth, preShift or the levels`,
      );
    found.push({ reads: fields.map(({ range }) => range), before, after, held });
  });
  return found;
}

function byOctave(sweeps: Octave['analysis'], all: readonly Placed[], found: readonly PassBounds[]): OctaveBounds {
  const own = sweeps.flat().map((pass) => [pass, found[all.findIndex((one) => one.pass === pass)]] as const);
  return { passes: new Map(own), exit: own[own.length - 1][1].after };
}

export function analysisBounds(octaves: readonly Octave[], inputWidth: number, boundary: Boundary): OctaveBounds[] {
  const passes = placedAnalysis(octaves);
  const start = { range: signedInterval(inputWidth), error: 0 };
  const found = boundsOf(
    passes,
    octaves[0].bands.map(() => start),
    boundary,
  );
  return octaves.map(({ analysis }) => byOctave(analysis, passes, found));
}

/** For any bands within their ranges, and not only for those that analysis gives. */
export function synthesisBounds(octave: Octave, own: Interval, deeper: Interval, boundary: Boundary): OctaveBounds {
  const { synthesis, stride, period, bands } = octave;
  const passes = synthesis.flat().map((pass) => ({ pass, stride, period, scale: 1 }));
  const start = bands.map((name) => ({ range: name === undefined ? deeper : own, error: 0 }));
  return byOctave(synthesis, passes, boundsOf(passes, start, boundary));
}
