// Rounds some constants one at a time, while those still to come make up for what each rounding cost.
import { solveLower } from '../../math/dense.js';
import { dampedFactor, modelAt, type Norm, type Residuals } from '../../math/descent.js';
import { oddPart } from '../../math/integers.js';
import { singleAdders } from './cost.js';

const MAX_FRACTION_BITS = 28;

/** A high power weighs only the demands that are nearly violated; the floor gives the others some weight. */
const NORM: Norm = { power: 8, unit: 1, floor: 1 };
/** The model holds only nearby, so a move of 1 costs this much whatever the model says. */
const DAMPING = 30;

export interface Rounding {
  readonly residuals: Residuals;
  /** For each constant, the products that are formed with it. */
  readonly uses: readonly number[];
  /** The adders that one unit of the model's sum is worth. */
  readonly price: number;
  /** Constants that are rounded on one model. */
  readonly batch: number;
}

/** The sum of powers of two for which its adders, and `stiffness` times the square of its distance, are least. */
function cheapestNear(wanted: number, stiffness: number, uses: number): number {
  let best = 0;
  let least = stiffness * wanted ** 2;
  for (let bits = -3; bits <= MAX_FRACTION_BITS; bits++) {
    const below = Math.floor(wanted * 2 ** bits);
    for (let whole = below - 1; whole <= below + 2; whole++) {
      const value = whole / 2 ** bits;
      const violation = stiffness * (value - wanted) ** 2;
      if (whole % 2 === 0 || violation + uses >= least) continue;
      const total = violation + uses * (1 + singleAdders(oddPart(whole))) + Math.max(0, bits) / 100;
      if (total < least) [best, least] = [value, total];
    }
    if (stiffness / 4 ** bits < 0.01) break;
  }
  return best;
}

/** The constants `chosen` are rounded anew, the last of them first. */
export function rounded(
  start: Float64Array,
  chosen: readonly number[],
  { residuals, uses, price, batch }: Rounding,
): Float64Array {
  const point = start.slice();
  for (let count = chosen.length; count > 0; count -= batch) {
    const model = modelAt(residuals, point, chosen.slice(0, count), NORM);
    const factor = dampedFactor(model, DAMPING);
    // Babai's rounding: back substitution, in which each rounded coordinate moves those before it.
    const newtonStep = solveLower(factor, count, model.gradient);
    for (let i = count - 1; i >= 0; i--) {
      const j = chosen[i];
      const pivot = factor[i * count + i];
      const wanted = point[j] - (Math.abs(newtonStep[i] / pivot) < 1 ? newtonStep[i] / pivot : 0);
      const value =
        i >= count - batch ? cheapestNear(wanted, Math.min(1e18, price * pivot ** 2) || 1e18, uses[j]) : wanted;
      for (let k = 0; k < i; k++) newtonStep[k] += factor[i * count + k] * (value - point[j]);
      point[j] = value;
    }
  }
  return point;
}
