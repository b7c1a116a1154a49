import { dot } from './dense.js';

/**
 * Convex constraints on `size` unknowns y and a violation t. Each says that an affine function of y, real or complex, lies
 * in a disc: |centre + slope · y| ≤ radius + give × (t − 1). At t = 1 they are the constraints as asked.
 */
export interface Discs {
  readonly size: number;
  readonly count: number;
  /** Real parts, a row of `size` for each disc. */
  readonly slopeRe: Float64Array;
  readonly centreRe: Float64Array;
  /** Imaginary parts, for the first `complexCount` discs. The others are intervals on the real line. */
  readonly slopeIm: Float64Array;
  readonly centreIm: Float64Array;
  readonly complexCount: number;
  readonly radius: Float64Array;
  readonly give: Float64Array;
}

export interface Disc {
  readonly re: { readonly centre: number; readonly slope: Float64Array };
  readonly im?: { readonly centre: number; readonly slope: Float64Array };
  readonly radius: number;
  readonly give: number;
}

export function packDiscs(size: number, discs: readonly Disc[]): Discs {
  const complex = discs.filter((disc) => disc.im);
  const ordered = [...complex, ...discs.filter((disc) => !disc.im)];
  const slopeRe = new Float64Array(size * discs.length);
  const slopeIm = new Float64Array(size * complex.length);
  const column = (value: (disc: Disc) => number): Float64Array => new Float64Array(ordered.map(value));
  ordered.forEach(({ re, im }, i) => {
    slopeRe.set(re.slope, i * size);
    if (im) slopeIm.set(im.slope, i * size);
  });
  return {
    size,
    count: discs.length,
    complexCount: complex.length,
    slopeRe,
    slopeIm,
    centreRe: column((disc) => disc.re.centre),
    centreIm: column((disc) => disc.im?.centre ?? 0),
    radius: column((disc) => disc.radius),
    give: column((disc) => disc.give),
  };
}

/** How far each disc's function moves for a move of y. */
export function project(discs: Discs, y: Float64Array, re: Float64Array, im: Float64Array): void {
  const { size, count, complexCount, slopeRe, slopeIm } = discs;
  for (let i = 0; i < count; i++) re[i] = dot(slopeRe, i * size, y, 0, size);
  for (let i = 0; i < complexCount; i++) im[i] = dot(slopeIm, i * size, y, 0, size);
}

/** Each disc's function at y. */
export function valuesAt(discs: Discs, y: Float64Array): { re: Float64Array; im: Float64Array } {
  const re = new Float64Array(discs.count);
  const im = new Float64Array(discs.count);
  project(discs, y, re, im);
  for (let i = 0; i < discs.count; i++) {
    re[i] += discs.centreRe[i];
    im[i] += discs.centreIm[i];
  }
  return { re, im };
}

/** The least violation under which y lies in every disc that gives at all. */
export function violationAt(discs: Discs, y: Float64Array): number {
  const { re, im } = valuesAt(discs, y);
  let violation = 0;
  for (let i = 0; i < discs.count; i++) {
    if (discs.give[i] > 0)
      violation = Math.max(violation, 1 + (Math.sqrt(re[i] * re[i] + im[i] * im[i]) - discs.radius[i]) / discs.give[i]);
  }
  return violation;
}
