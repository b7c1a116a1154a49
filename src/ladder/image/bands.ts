// Where each band lies among the pixels that were lifted in place.
import type { Point } from '../ladder.js';
import { phaseOf, pointsIn, volumeOf } from './lattices.js';
import type { Octave } from './passes.js';
import { sizeOnGrid } from './plan.js';

export interface ImageBand {
  readonly name: string;
  readonly octave: number;
  /** Within the period of the octave's grid. */
  readonly phases: readonly Point[];
}

const levelIn = (name: string): number => (name.startsWith('LL') ? Infinity : Number(/\d+/.exec(name)));

/** The low band, and then the details from the deepest level up. */
export const imageBands = (octaves: readonly Octave[]): ImageBand[] =>
  octaves
    .flatMap(({ bands, period }, octave) =>
      [...new Set(bands)].flatMap((name) =>
        name === undefined ? [] : [{ name, octave, phases: pointsIn(period).filter((_, i) => bands[i] === name) }],
      ),
    )
    .sort((a, b) => levelIn(b.name) - levelIn(a.name));

/** The distance in a frame's samples between neighbours along each axis of a grid. */
export const pitchesOf = (size: Point, stride: Point): number[] =>
  size.map((_, axis) => stride[axis] * volumeOf(size.slice(0, axis)));

/** Visits each line of an octave's grid: its first point, and that point's place in the frame. */
export function eachLine(size: Point, stride: Point, visit: (start: Point, place: number) => void): void {
  const pitches = pitchesOf(size, stride);
  for (const start of pointsIn(sizeOnGrid(size, stride).with(0, 1)))
    visit(
      start,
      start.reduce((place, value, axis) => place + value * pitches[axis], 0),
    );
}

/** The places of a band's samples in a frame, in raster order. */
export function placesOf(octaves: readonly Octave[], { name, octave }: ImageBand, size: Point): Int32Array {
  const { stride, period, bands } = octaves[octave];
  const grid = sizeOnGrid(size, stride);
  const places = new Int32Array(volumeOf(grid));
  let count = 0;
  eachLine(size, stride, (start, place) => {
    const phase = phaseOf(start, period);
    for (let x = 0; x < grid[0]; x++)
      if (bands[phase + (x % period[0])] === name) places[count++] = place + x * stride[0];
  });
  return places.slice(0, count);
}

/** The outermost axis first. A band that is no plain grid has only its number of samples. */
export function shapeOfBand(octaves: readonly Octave[], { octave, phases }: ImageBand, size: Point): number[] {
  const { stride, period } = octaves[octave];
  const boxes = phases.map((phase) =>
    sizeOnGrid(size, stride).map((length, axis) => Math.max(0, Math.ceil((length - phase[axis]) / period[axis]))),
  );
  return boxes.length === 1 ? boxes[0].reverse() : [boxes.reduce((total, box) => total + volumeOf(box), 0)];
}
