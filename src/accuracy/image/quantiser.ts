// PSNR against entropy, when the bands are quantised.
import type { ImageDesign } from '../../ladder/design.js';
import { imageBands, placesOf } from '../../ladder/image/bands.js';
import type { Frame } from '../../ladder/image/frame.js';
import { phaseOf } from '../../ladder/image/lattices.js';
import { octavesOf } from '../../ladder/image/passes.js';
import { span, sum } from '../../math/integers.js';
import { analyseImage, synthesiseImage } from '../../model/image/transform.js';

export interface RatePoint {
  /** In steps of the input. */
  readonly step: number;
  /** Of each band on its own, with no context. */
  readonly bitsPerPixel: number;
  readonly psnrDb: number;
}

/** Large enough for the rounding not to count. */
const IMPULSE = 2 ** 20;
const STEPS = 8;

function entropyOf(values: Float64Array): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return sum([...counts.values()].map((count) => count * Math.log2(values.length / count)));
}

/** Each band's step is divided by the norm of its synthesis function, so that all bands add alike to the error. */
export function ratePoints(design: ImageDesign, frames: readonly Frame[], bits: number): RatePoint[] {
  const octaves = octavesOf(design);
  const { size, samples: first } = frames[0];
  // With its fraction bits, synthesis would round the impulse away.
  const unscaled = {
    ...design,
    ladder: { ...design.ladder, preShift: 0 },
    hardware: { ...design.hardware, inputWidth: 48, fractionBits: 0 },
  };
  const bands = imageBands(octaves)
    .map((band) => ({
      places: placesOf(octaves, band, size),
      unit: 2 ** sum(octaves.slice(0, band.octave + 1).map(({ preShift }) => preShift)),
    }))
    .filter(({ places }) => places.length > 0);
  const centre = phaseOf(
    size.map((length) => length >> 1),
    size,
  );
  const offCentre = (place: number): number =>
    Math.abs(place - centre) / size[0] + Math.abs((place % size[0]) - (size[0] >> 1));
  const norms = bands.map(({ places, unit }) => {
    const samples = new Float64Array(first.length);
    samples[places.reduce((best, place) => (offCentre(place) < offCentre(best) ? place : best))] = IMPULSE;
    return (
      Math.sqrt(synthesiseImage(unscaled, { size, samples }).samples.reduce((total, value) => total + value ** 2, 0)) /
      (IMPULSE * unit)
    );
  });
  const analysed = frames.map((frame) => analyseImage(design, frame));
  const steps = [0, ...span(1, STEPS - 1).map((i) => 2 ** (i + bits - STEPS))];
  return steps.map((step) => {
    let information = 0;
    let squares = 0;
    analysed.forEach((lifted, plane) => {
      const samples = lifted.samples.slice();
      bands.forEach(({ places }, band) => {
        const own = Math.max(1, step / norms[band]);
        const indices = Float64Array.from(places, (place) => Math.round(samples[place] / own));
        information += entropyOf(indices);
        places.forEach((place, i) => (samples[place] = Math.round(indices[i] * own)));
      });
      synthesiseImage(design, { size, samples }).samples.forEach(
        (pixel, i) => (squares += (pixel - frames[plane].samples[i]) ** 2),
      );
    });
    const psnrDb = 10 * Math.log10(((2 ** bits - 1) ** 2 * frames.length * first.length) / squares);
    return { step, bitsPerPixel: information / first.length, psnrDb };
  });
}
