// The numbers behind the plots.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { bandFilters } from '../../ladder/bands.js';
import { convolved, scaledFilter, trimmed } from '../../ladder/impulses.js';
import { analysisOf, type Ladder } from '../../ladder/ladder.js';
import type { Filter } from '../../ladder/pair.js';
import { absolute, span, sum } from '../../math/integers.js';
import { ratio } from '../../math/laurent.js';

export interface CurvePoint {
  readonly x: number;
  readonly y: number;
}

const CASCADE_LEVELS = 5;
const MAX_POINTS = 500;
/** Beyond this degree the roots take long, and doubles no longer place them well. */
const MAX_ROOTS = 300;

export const sampled = (from: number, to: number, intervals: number, curve: (x: number) => number): CurvePoint[] =>
  span(0, intervals).map((i) => {
    const x = from + ((to - from) * i) / intervals;
    return { x, y: curve(x) };
  });

/** How far the energy at one frequency lies behind the band's own sample, in input samples. */
export function groupDelay({ first, taps }: Filter, frequency: number): number {
  const part = (wave: (angle: number) => number, power: number): number =>
    sum(taps.map((tap, k) => tap * (first + k) ** power * wave(Math.PI * frequency * (first + k))));
  const re = part(Math.cos, 0);
  const im = part(Math.sin, 0);
  return -(part(Math.cos, 1) * re + part(Math.sin, 1) * im) / (re * re + im * im);
}

/** The scaling function and the wavelet of a filter pair, by the cascade; undefined if its low band stops DC. */
export function basisFunctions(filters: readonly Filter[]): CurvePoint[][] | undefined {
  const gain = sum(filters[0].taps);
  if (Math.abs(gain) < 1e-3) return undefined;
  const [low, high] = filters.map((filter) => scaledFilter(trimmed(filter, 1e-4), 2 / gain));
  const fine = span(1, CASCADE_LEVELS - 1).reduce((all, level) => convolved(all, low, 2 ** level), low);
  const highGain = Math.abs(sum(high.taps.map((tap, k) => (k % 2 === 0 ? tap : -tap)))) || 1;
  return [low, { ...scaledFilter(high, 2 / highGain), first: high.first + 1 }].map((last) => {
    const { first, taps } = trimmed(convolved(fine, last, 2 ** CASCADE_LEVELS), 4e-3);
    const points = taps.map((y, k) => ({ x: (first + k) / 2 ** (CASCADE_LEVELS + 1), y }));
    return points.filter((_, k) => k % Math.ceil(points.length / MAX_POINTS) === 0);
  });
}

export interface Root extends CurvePoint {
  readonly times: number;
}

/** The polynomial over z − at, if that leaves nothing. Its weights run from the highest power down. */
function deflated(weights: readonly bigint[], at: bigint): bigint[] | undefined {
  const quotient: bigint[] = [];
  for (const weight of weights) quotient.push(weight + at * (quotient.at(-1) ?? 0n));
  return quotient.length > 1 && quotient.pop() === 0n ? quotient : undefined;
}

/** Multiple roots scatter in floating point, so those at 1 and −1 are first divided out exactly. */
function rootsOf(ascending: readonly bigint[]): Root[] {
  let weights = ascending.toReversed();
  const exact = [1n, -1n].map((at) => {
    let times = 0;
    for (let rest = deflated(weights, at); rest; rest = deflated(weights, at)) [weights, times] = [rest, times + 1];
    return { x: Number(at), y: 0, times };
  });
  const degree = weights.length - 1;
  if (degree === 0) return exact.filter(({ times }) => times > 0);
  const lead = weights[0] < 0n ? -1n : 1n;
  const companion = Matrix.zeros(degree, degree);
  for (let k = 0; k < degree; k++) companion.set(0, k, -ratio(lead * weights[k + 1], absolute(weights[0])));
  for (let k = 1; k < degree; k++) companion.set(k, k - 1, 1);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  const others = realEigenvalues.map((x, k) => ({ x, y: imaginaryEigenvalues[k], times: 1 }));
  return [...exact.filter(({ times }) => times > 0), ...others];
}

export function polesAndZeros(ladder: Ladder, band: number): { poles: Root[]; zeros: Root[] } | undefined {
  const outlet = analysisOf(ladder).outlets[band];
  const steps = ladder.steps.slice(0, ladder.steps.findLastIndex(({ target }) => target === outlet) + 1);
  const [{ numerator, denominator }] = bandFilters({ ...ladder, steps, bands: [outlet] });
  if (numerator.weights.length > MAX_ROOTS) return undefined;
  return { poles: rootsOf(denominator.weights), zeros: rootsOf(numerator.weights) };
}
