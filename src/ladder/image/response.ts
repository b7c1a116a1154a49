// The first level's response to plane waves, without rounding.
import { span } from '../../math/integers.js';
import type { Demands } from '../demands.js';
import type { ImageDesign } from '../design.js';
import type { Point } from '../ladder.js';
import { eachBand, type Pair } from '../response.js';
import { phaseOf, plus, pointsIn } from './lattices.js';
import { activeTaps, isFeedback, octavesOf, PIXELS, type Octave } from './passes.js';

export const firstLevel = (design: ImageDesign): Octave =>
  octavesOf({ ...design, image: { ...design.image, levels: 1 } })[0];

/** A function from a frequency, in radians along each axis, to the magnitude at each phase of the octave. */
export function magnitudesOf({ analysis, period }: Octave): (frequency: Point) => number[] {
  const points = pointsIn(period);
  const passes = analysis.flat().map((pass) => {
    const taps = activeTaps(pass);
    const sources = points.map((point) => taps.map(({ at }) => phaseOf(plus(point, at), period)));
    return { pass, taps, sources, loops: taps.map((tap) => isFeedback(pass, tap)) };
  });
  return (frequency) => {
    const fields = [{ re: points.map(() => 1), im: points.map(() => 0) }];
    for (const { pass, taps, sources, loops } of passes) {
      const angles = taps.map(({ at }) => at.reduce((total, distance, axis) => total + distance * frequency[axis], 0));
      const cos = angles.map(Math.cos);
      const sin = angles.map(Math.sin);
      if (pass.field !== PIXELS) fields[pass.field] = { re: points.map(() => 0), im: points.map(() => 0) };
      pass.targets.forEach((isTarget, phase) => {
        if (!isTarget) return;
        let re = 0;
        let im = 0;
        let overRe = 2 ** pass.shift;
        let overIm = 0;
        taps.forEach(({ weight, field }, k) => {
          const [a, b] = loops[k] ? [1, 0] : [fields[field].re[sources[phase][k]], fields[field].im[sources[phase][k]]];
          const x = weight * (a * cos[k] - b * sin[k]);
          const y = weight * (a * sin[k] + b * cos[k]);
          re += loops[k] ? 0 : x;
          im += loops[k] ? 0 : y;
          overRe -= loops[k] ? x : 0;
          overIm -= loops[k] ? y : 0;
        });
        const scale = pass.sign / (overRe ** 2 + overIm ** 2);
        fields[pass.field].re[phase] += scale * (re * overRe + im * overIm);
        fields[pass.field].im[phase] += scale * (im * overRe - re * overIm);
      });
    }
    return points.map((_, phase) => Math.hypot(fields[PIXELS].re[phase], fields[PIXELS].im[phase]));
  };
}

export interface DiamondFigures {
  readonly stopbandDb: Pair;
  readonly passbandRippleDb: Pair;
}

/** The largest and smallest magnitudes in a band's passband, and the largest in its stopband. */
export interface Peaks {
  readonly most: number;
  readonly least: number;
  readonly stop: number;
}

/** Relative to each band's gain, which is the geometric mean of its passband's extremes. */
export const figuresOfPeaks = (peaks: readonly Peaks[]): DiamondFigures => ({
  stopbandDb: eachBand((band) => 10 * Math.log10((peaks[band].most * peaks[band].least) / peaks[band].stop ** 2)),
  passbandRippleDb: eachBand((band) => 10 * Math.log10(peaks[band].most / peaks[band].least)),
});

export const DIAMOND_INTERVALS = 128;
const measured = new WeakMap<Demands, { design: ImageDesign['ladder']; figures: DiamondFigures }>();

/** In three dimensions, along each axis from the centre to the edge. */
const SOLID_INTERVALS = 20;

/** Frequencies at which any two axes have |ω1| + |ω2| ≤ 2eπ: a diamond, or a rhombic dodecahedron. Opposites are left out. */
export function passbandGrid(edge: number, dimensions: number, intervals: number): Point[] {
  const inRadians = (steps: Point): Point => steps.map((count) => (count * edge * Math.PI) / intervals);
  if (dimensions === 2)
    return span(0, intervals).flatMap((u) => span(-intervals, intervals).map((v) => inRadians([u + v, u - v])));
  const most = 2 * intervals;
  const isInside = (a: number, b: number): boolean => Math.abs(a) + Math.abs(b) <= 2 * intervals;
  return pointsIn([most + 1, 2 * most + 1, 2 * most + 1])
    .map(([x, y, z]) => [x, y - most, z - most])
    .filter(([x, y, z]) => (x - y) % 2 === 0 && (y - z) % 2 === 0 && isInside(x, y) && isInside(y, z) && isInside(x, z))
    .map(inRadians);
}

/** With edge e the low band passes `passbandGrid`, and stops the same shape about (π, π). The high band is the reverse. */
export function diamondFigures(design: ImageDesign, demands: Demands): DiamondFigures {
  const last = measured.get(demands);
  if (last?.design === design.ladder) return last.figures;
  const magnitudes = magnitudesOf(firstLevel(design));
  const { dimensions } = design.image;
  const diamond = (edge: number, centre: number): number[][] =>
    passbandGrid(edge, dimensions, dimensions === 2 ? DIAMOND_INTERVALS : SOLID_INTERVALS).map((frequency) =>
      magnitudes(frequency.map((radians) => centre + radians)),
    );
  const known = new Map(
    [...new Set(demands.passbandEdge)].map((edge) => [edge, [diamond(edge, 0), diamond(edge, Math.PI)]]),
  );
  const figures = figuresOfPeaks(
    demands.passbandEdge.map((edge, band) => {
      const [pass, stop] = [band, 1 - band].map((region) => (known.get(edge) ?? [])[region].map((all) => all[band]));
      return { most: Math.max(...pass), least: Math.min(...pass), stop: Math.max(...stop) };
    }),
  );
  measured.set(demands, { design: design.ladder, figures });
  return figures;
}
