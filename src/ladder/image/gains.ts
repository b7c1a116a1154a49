// The most that earlier samples can count in a later one, over every size of frame and every position in it.
import { span, sum } from '../../math/integers.js';
import type { Boundary } from '../hardware.js';
import type { Point } from '../ladder.js';
import { reachOf, weightsIn, type Placed } from './adjoint.js';
import { phaseOf, pointsIn, volumeOf } from './lattices.js';
import { activeTaps, PIXELS } from './passes.js';

/** For each of the last few passes and each phase of its grid: the greatest sum of the weights' magnitudes before it. */
export type Gains = readonly (readonly number[])[];

/** Operations to spend on one phase of one pass. The more there are, the further back its gains go. */
const MAX_WORK = 4e7;

/** Along one axis, the samples before and after a target that make a difference. */
function surroundings(passes: readonly Placed[], axis: number, phase: number): [number, number][] {
  const { stride, period } = passes[passes.length - 1];
  const reach = reachOf(passes, axis);
  const first = phase * stride[axis];
  const cycle = period[axis] * stride[axis];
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
    const place = phaseOf(
      sides.map(([before]) => before),
      size,
    );
    const sums = gains.map((row) => row.map(() => 0));
    weightsIn(passes, boundary, size, place, (p, at, weight) => (sums[p][at] += Math.abs(weight)));
    sums.forEach((row, p) => row.forEach((total, at) => (gains[p][at] = Math.max(gains[p][at], total))));
  }
  return gains;
}

/** A separable transform's pass, on one line along its own axis. */
function projected({ pass, stride, period, scale }: Placed, axis: number): Placed {
  const targets = span(0, period[axis] - 1).map((own) => pass.targets[phaseOf([0, 0].with(axis, own), period)]);
  const taps = pass.taps.map((tap) => ({ ...tap, at: [tap.at[axis]] }));
  return { pass: { ...pass, targets, taps }, stride: [stride[axis]], period: [period[axis]], scale };
}

/** The octaves repeat each other, and so do the commands of one build. */
const known = new Map<string, Gains>();
const MAX_KNOWN = 4096;

function affordable(passes: readonly Placed[], phase: Point, boundary: Boundary): Gains {
  let window: Placed[] = [];
  for (let first = passes.length - 1; first >= 0 && hasNoField(passes[first]); first--) {
    const finest = passes[first].stride;
    const wider = passes
      .slice(first)
      .map((one) => ({ ...one, stride: one.stride.map((unit, axis) => unit / finest[axis]) }));
    if (workFor(wider) > MAX_WORK) break;
    window = wider;
  }
  if (window.length === 0) return [];
  const facts = window.map(({ pass: { targets, taps, sign, shift }, ...grid }) => [targets, taps, sign, shift, grid]);
  const key = JSON.stringify([facts, phase, boundary]);
  const gains = known.get(key) ?? enumerated(window, phase, boundary);
  if (known.size >= MAX_KNOWN) known.clear();
  known.set(key, gains);
  return gains;
}

/** The passes along the other axis leave the weights as they are, and on a finer grid all of those lie on phase 0. */
function gainsAlong(passes: readonly Placed[], axis: number, phase: number, boundary: Boundary): Gains {
  const strideOf = ({ stride }: Placed): number => stride[axis];
  const own = passes.filter(({ pass }) => pass.axis === axis);
  const coarsest = strideOf(passes[passes.length - 1]);
  const line = own.map((one) => projected(one, axis));
  const rows = [...affordable(line, [own.some((one) => strideOf(one) === coarsest) ? phase : 0], boundary)];
  const gains: (readonly number[])[] = [];
  let row: readonly number[] | undefined = [0, 0].with(phase, 1);
  let stride: number = coarsest;
  for (const one of passes.toReversed()) {
    row = one.pass.axis === axis ? rows.pop() : strideOf(one) === stride ? row : [sum(row), 0];
    if (!row) break;
    gains.unshift(row);
    stride = strideOf(one);
  }
  return gains;
}

function unscaledGains(passes: readonly Placed[], phase: Point, boundary: Boundary): Gains {
  const { pass, period } = passes[passes.length - 1];
  if (pass.axis === undefined) return affordable(passes, phase, boundary);
  // Every weight is the product of one along each axis.
  const factors = phase.map((own, axis) => gainsAlong(passes, axis, own, boundary));
  return span(-Math.min(...factors.map(({ length }) => length)), -1).map((back) =>
    pointsIn(period).map((point) => volumeOf(point.map((at, axis) => factors[axis][factors[axis].length + back][at]))),
  );
}

/** To a sample of this phase, after the last of the passes. */
export function gainsTo(passes: readonly Placed[], phase: Point, boundary: Boundary): Gains {
  // Scaled afterwards, they serve every preShift that is tried.
  const gains = unscaledGains(
    passes.map((one) => ({ ...one, scale: 1 })),
    phase,
    boundary,
  );
  return gains.map((row, i) => {
    const later = passes.slice(passes.length - gains.length + i + 1).reduce((total, { scale }) => total * scale, 1);
    return row.map((gain) => gain * later);
  });
}
