// The most that earlier samples can count in a later one, over every size of frame and every position in it.
import { span } from '../../math/integers.js';
import type { Boundary } from '../design.js';
import type { Point } from '../ladder.js';
import { reachOf, weightsIn, type Placed } from './adjoint.js';
import { pointsIn, volumeOf } from './lattices.js';
import { activeTaps, PIXELS } from './passes.js';

/** For each of the last few passes and each phase of its grid: the greatest sum of the weights' magnitudes before it. */
export type Gains = readonly (readonly number[])[];

/** Operations to spend on one phase of one pass. The more there are, the further back its gains go. */
const MOST_WORK = 4e7;

/** Along one axis, the samples before and after a target that make a difference. */
function surroundings(passes: readonly Placed[], axis: number, phase: number): [number, number][] {
  const [{ stride, period }, reach] = [passes[passes.length - 1], reachOf(passes, axis)];
  const [first, cycle] = [phase * stride[axis], period[axis] * stride[axis]];
  return span(0, Math.max(0, Math.ceil((reach - first) / cycle))).flatMap((i) =>
    span(0, reach).map((after): [number, number] => [first + i * cycle, after]),
  );
}

function workFor(passes: readonly Placed[]): number {
  const { stride, period } = passes[passes.length - 1];
  const spread = (from: number, { stride }: Placed): number =>
    volumeOf(stride.map((unit, axis) => (2 * reachOf(passes.slice(from), axis)) / unit + 1));
  const frames = stride.map((unit, axis) => (reachOf(passes, axis) / unit / period[axis] + 2) * reachOf(passes, axis));
  const area = volumeOf(stride.map((_, axis) => reachOf(passes, axis) + 1));
  const each = passes.reduce((total, one, i) => total + area + activeTaps(one.pass).length * spread(i + 1, one), 0);
  return volumeOf(frames) * each;
}

const hasNoField = ({ pass }: Placed): boolean =>
  pass.field === PIXELS && pass.taps.every(({ field }) => field === PIXELS);

function enumerated(passes: readonly Placed[], phase: Point, boundary: Boundary): Gains {
  const choices = phase.map((own, axis) => surroundings(passes, axis, own));
  const gains = passes.map(({ pass }) => pass.targets.map(() => 0));
  for (const picks of pointsIn(choices.map(({ length }) => length))) {
    const sides = picks.map((pick, axis) => choices[axis][pick]);
    const size = sides.map(([before, after]) => before + 1 + after);
    const place = sides.reduceRight((outer, [before], axis) => outer * size[axis] + before, 0);
    const sums = gains.map((row) => row.map(() => 0));
    weightsIn(passes, boundary, size, place, (p, at, weight) => (sums[p][at] += Math.abs(weight)));
    sums.forEach((row, p) => row.forEach((total, at) => (gains[p][at] = Math.max(gains[p][at], total))));
  }
  return gains;
}

/** What a separable transform's pass does along one axis. */
function projected({ pass, stride, period, scale }: Placed, axis: number): Placed {
  const isOwn = pass.axis === axis;
  const targets = span(0, period[axis] - 1).map(
    (own) => isOwn && pointsIn(period).some((point, phase) => point[axis] === own && pass.targets[phase]),
  );
  const taps = isOwn ? pass.taps.map((tap) => ({ ...tap, at: [tap.at[axis]] })) : [];
  return { pass: { ...pass, targets, taps }, stride: [stride[axis]], period: [period[axis]], scale: axis ? 1 : scale };
}

/** The octaves repeat each other, and so do the commands of one build. */
const known = new Map<string, Gains>();
const MOST_KNOWN = 4096;

function affordable(passes: readonly Placed[], phase: Point, boundary: Boundary): Gains {
  let window: Placed[] = [];
  for (let first = passes.length - 1; first >= 0 && hasNoField(passes[first]); first--) {
    const finest = passes[first].stride;
    const wider = passes
      .slice(first)
      .map((one) => ({ ...one, stride: one.stride.map((unit, axis) => unit / finest[axis]) }));
    if (workFor(wider) > MOST_WORK) break;
    window = wider;
  }
  if (window.length === 0) return [];
  const facts = window.map(({ pass: { targets, taps, sign, shift }, ...grid }) => [targets, taps, sign, shift, grid]);
  const key = JSON.stringify([facts, phase, boundary]);
  const gains = known.get(key) ?? enumerated(window, phase, boundary);
  if (known.size >= MOST_KNOWN) known.clear();
  known.set(key, gains);
  return gains;
}

/** To a sample of this phase, after the last of the passes. */
export function gainsTo(passes: readonly Placed[], phase: Point, boundary: Boundary): Gains {
  const { pass, period } = passes[passes.length - 1];
  if (pass.axis === undefined) return affordable(passes, phase, boundary);
  // Every weight is the product of one along each axis.
  const factors = phase.map((own, axis) =>
    affordable(
      passes.map((one) => projected(one, axis)),
      [own],
      boundary,
    ),
  );
  return span(-Math.min(...factors.map(({ length }) => length)), -1).map((back) =>
    pointsIn(period).map((point) => volumeOf(point.map((at, axis) => factors[axis][factors[axis].length + back][at]))),
  );
}
