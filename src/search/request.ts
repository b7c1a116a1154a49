import type { Recipe } from '../adders/grow/recipe.js';
import type { Meter } from '../families/settle.js';
import type { StepShape } from '../families/skeleton.js';
import type { Random } from '../math/random.js';
import type { Gene } from './gene.js';
import type { Region } from './region.js';

/** A request for one step's taps. */
export interface Request {
  readonly shape: StepShape;
  readonly region: Region;
  readonly maxAdders: number;
  readonly maxDepth: number;
  /** The gene to start from, and one to borrow from. */
  readonly parent?: Gene;
  readonly donor?: Gene;
  /** How many attempts have failed to give any design. Makers then trade adders for safety. */
  readonly failures: number;
  /** How much work one attempt may take, 1 being the usual. */
  readonly breadth: number;
  /** Whether graphs may share sums across delays. */
  readonly acrossDelays: boolean;
  readonly random: Random;
  readonly meter: Meter;
}

/** One way to find taps. What it returns need not meet the demands. */
export type Maker = (request: Request) => Recipe[];

/** Taps are held in 32-bit integers. */
const LONGEST_SHIFT = 28;

/** A word length with `spare` bits beyond those at which the region begins to hold integer points. */
export function shiftFor({ shape, region, failures }: Request, spare: number): number {
  // Exact moments can need two bits each, however wide the region is.
  const natural = Math.max(region.naturalShift, 2 * shape.moments.count - 4);
  return Math.max(0, Math.min(natural + spare + failures, shape.maxShift ?? LONGEST_SHIFT));
}
