import type { Design } from '../design.js';
import type { Point } from '../ladder.js';
import type { LatticeName } from './lattices.js';

/** How a ladder is laid over an image or a volume. */
export interface ImagePlan {
  readonly dimensions: number;
  readonly levels: number;
  /** Without one the ladder runs along the rows and along the columns. */
  readonly lattice?: LatticeName;
  /** Which of those two comes first; the rows if absent. */
  readonly firstPass?: 'rows' | 'columns';
  /** What the masks stand for, and the moments that its details would have without quantising. */
  readonly bank?: { readonly name: string; readonly order: number };
}

export type ImageDesign = Design & { readonly image: ImagePlan };

export const isImage = (design: Design): design is ImageDesign => design.image !== undefined;

/** The cores' size ports have 16 bits. */
export const LARGEST_SIDE = 65_535;
const DEFAULT_MAX_WIDTH = 2048;
/** There are no cores beyond it, only the model. */
export const MOST_CORE_DIMENSIONS = 3;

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
