import type { Design } from '../ladder/design.js';
import { namesOfBands } from '../ladder/tree.js';
import { bandExtents, horizonOf } from './extent.js';
import { analyse, cut, deinterleave } from './model.js';

/** Which samples of a band a signal gives. */
export interface BandShape {
  readonly name: string;
  /** Its length; then the number of interleaved channels, if there are several. */
  readonly shape: readonly number[];
  /** In a stream, the index of the first sample. */
  readonly first?: number;
}

export interface Band extends BandShape {
  readonly samples: readonly bigint[];
}

export const shapeOfSignal = ({ hardware: { interleave = 1 } }: Design, length: number): number[] =>
  interleave > 1 ? [length, interleave] : [length];

export const bandShapes = (design: Design, length: number): BandShape[] =>
  bandExtents(design, length).map(({ first, end }, band) => ({
    name: namesOfBands(design)[band],
    shape: shapeOfSignal(design, end - first),
    ...(design.hardware.boundary === 'none' && { first }),
  }));

/** The bands of one channel by the plain model: one frame if the design has a boundary. */
export function bandsOf(design: Design, signal: readonly bigint[]): Band[] {
  const silence = Array<bigint>(design.hardware.boundary === 'none' ? horizonOf(design) : 0).fill(0n);
  const bands = analyse(design, deinterleave([...signal, ...silence], design.ladder.channels));
  return bandShapes(design, signal.length).map(({ name, shape: [length], first }, band) => ({
    name,
    shape: [length],
    ...(first !== undefined && { first }),
    samples: cut(bands[band], first ?? 0, (first ?? 0) + length).samples,
  }));
}
