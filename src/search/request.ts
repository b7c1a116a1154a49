import type { Recipe } from '../adders/grow/recipe.js';
import type { Meter } from '../families/settle.js';
import { shiftOf, type StepShape } from '../families/ladder-shape.js';
import type { Random } from '../math/random.js';
import type { Gene } from './gene.js';
import type { Region } from './region.js';

/** A request for one step's taps. */
export interface TapRequest {
  readonly shape: StepShape;
  readonly region: Region;
  /** For the free coefficients alone: what the shape itself takes is paid. */
  readonly maxAdders: number;
  readonly maxDepth: number;
  /** The gene to start from, and one to borrow from. */
  readonly parent?: Gene;
  readonly donor?: Gene;
  /** How many attempts have failed to give any design. Operators then trade adders for safety. */
  readonly failures: number;
  /** How much work one attempt may take, 1 being the usual. */
  readonly breadth: number;
  /** Whether graphs may share sums across delays. */
  readonly acrossDelays: boolean;
  readonly random: Random;
  readonly meter: Meter;
}

/** One way to find taps. What it returns need not meet the demands. */
export type Operator = (request: TapRequest) => Recipe[];

/** Taps are held in 32-bit integers. */
const LONGEST_SHIFT = 28;
/** With their factor, they must fit a design file. */
const LONGEST_STEP_SHIFT = 45;

/** A word length with `spare` bits beyond those at which the region begins to hold integer points. */
export function shiftFor({ shape, region, failures }: TapRequest, spare: number): number {
  const { count, gain } = shape.moments;
  // Exact moments can need two bits each beyond the gain's, however wide the region is.
  const natural = Math.max(
    region.naturalShift,
    Math.max(0, 2 * count - 4) + (count > 0 && gain !== 'cancel' ? Math.max(0, shiftOf([gain]) - 1) : 0),
  );
  const most = shape.maxShift === undefined ? LONGEST_SHIFT : shape.maxShift - shiftOf([shape.factor]);
  return Math.max(0, Math.min(natural + spare + failures, most, LONGEST_STEP_SHIFT - shiftOf([shape.factor])));
}
