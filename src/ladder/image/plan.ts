import { byKind, type Design, type ImageDesign } from '../design.js';
import type { Point } from '../ladder.js';

/** The cores' size ports have 16 bits. */
export const LARGEST_SIDE = 65_535;
const DEFAULT_MAX_WIDTH = 2048;
/** There are no cores beyond it, only the model. */
export const MAX_CORE_DIMENSIONS = 3;

export const hasCores = (design: Design): boolean =>
  byKind(design, { signal: () => true, image: ({ image }) => image.dimensions <= MAX_CORE_DIMENSIONS });

/** The design again, if its steps are masks on a lattice and no filters of one dimension. */
export const onLattice = (design: Design): ImageDesign | undefined =>
  byKind(design, { signal: () => undefined, image: (own) => (own.image.lattice ? own : undefined) });

export const SIDE_NAMES = ['width', 'height', 'depth'] as const;

/** The largest frame that a design takes. */
export const largestFrame = ({ hardware, image }: ImageDesign): Point =>
  Array.from(
    { length: image.dimensions },
    (_, axis) => [hardware.maxWidth ?? DEFAULT_MAX_WIDTH, hardware.maxHeight][axis] ?? LARGEST_SIDE,
  );

/** The samples that a frame has on a grid of this stride. */
export const sizeOnGrid = (size: Point, stride: Point): Point =>
  size.map((length, axis) => Math.ceil(length / stride[axis]));

const EDGES = { mirror: 'mirrored', clamp: 'clamped', zero: 'zero', none: 'no' };

export function describeImage({
  image: { lattice, levels, dimensions, firstPass = 'rows' },
  hardware,
}: ImageDesign): string {
  const kind = lattice ? `the ${lattice} lattice in ${dimensions} dimensions` : `separable, ${firstPass} first`;
  return `${kind}, ${levels} ${levels === 1 ? 'level' : 'levels'}, ${EDGES[hardware.boundary]} edges`;
}
