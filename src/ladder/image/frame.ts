import type { Point } from '../ladder.js';

/** Whole numbers in raster order. */
export interface Frame {
  readonly size: Point;
  readonly samples: Float64Array;
}
