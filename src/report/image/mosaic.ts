// The bands side by side in one picture, to look at.
import type { Picture } from '../../formats/images/picture.js';
import type { ImageDesign } from '../../ladder/design.js';
import { imageBands, placesOf } from '../../ladder/image/bands.js';
import type { Frame } from '../../ladder/image/frame.js';
import { octavesOf } from '../../ladder/image/passes.js';
import { sizeOnGrid } from '../../ladder/image/plan.js';

/** A detail this many times its band's root mean square is black or white. */
const CONTRAST = 4;

/** The low band fills the range of 8 bits, and a detail of zero is mid-grey. */
function shading(values: Float64Array, isLow: boolean): (value: number) => number {
  if (isLow) {
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
    return (value) => (most > least ? (255 * (value - least)) / (most - least) : 128);
  }
  const spread = CONTRAST * Math.sqrt(values.reduce((total, value) => total + value ** 2, 0) / values.length);
  return (value) => Math.min(255, Math.max(0, 128 + (128 * value) / Math.max(1, spread)));
}

/** Each phase of an octave gets a tile, and the low band's is split again. A volume's planes stand one below another. */
export function mosaicOf(design: ImageDesign, frames: readonly Frame[]): Picture {
  const octaves = octavesOf(design);
  const { size } = frames[0];
  const planes = frames.map(({ samples }) => new Float64Array(samples.length));
  imageBands(octaves).forEach((band, b) => {
    const { stride, period } = octaves[band.octave];
    const places = placesOf(octaves, band, size);
    const grid = sizeOnGrid(size, stride);
    const tiled = places.map((place) => {
      let to = 0;
      for (let axis = 0, pitch = 1; axis < size.length; pitch *= size[axis++]) {
        const at = (Math.floor(place / pitch) % size[axis]) / stride[axis];
        const phase = at % period[axis];
        const length = period[axis];
        const before = phase * Math.floor(grid[axis] / length) + Math.min(phase, grid[axis] % length);
        to += pitch * (before + Math.floor(at / length));
      }
      return to;
    });
    const values = new Float64Array(frames.length * places.length).map(
      (_, i) => frames[i % frames.length].samples[places[Math.floor(i / frames.length)]],
    );
    const shade = shading(values, b === 0);
    values.forEach(
      (value, i) => (planes[i % frames.length][tiled[Math.floor(i / frames.length)]] = Math.round(shade(value))),
    );
  });
  return { size: [size[0], planes[0].length / size[0]], planes, bits: 8 };
}
