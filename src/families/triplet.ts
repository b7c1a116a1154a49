// Three steps, after Chan and Yeung: gains p, 1 / (1 + p) and (1 − p²) / 2, where p sets the balance of the bands.
import { needsExactZeros } from '../ladder/demands.js';
import { allowedKinds, FIR, iir, SYMMETRIC, type Family } from './family.js';
import { designPrototype, stepTopologiesOf, transformed } from './prototype.js';

const WORTH_TRYING = [
  [FIR, iir(1), iir(1)],
  [iir(1), iir(1), iir(1)],
  [SYMMETRIC, SYMMETRIC, SYMMETRIC],
  [FIR, FIR, FIR],
  [SYMMETRIC, FIR, FIR],
];
/** The later steps mend much of the first one's error. */
const SHARES = [0.5, 1, 1];
/** For exact zeros all three gains must be dyadic, so 1 + p is a power of two. These balance the bands best. */
const EXACT_BALANCES = [1, -0.5];

export const triplet: Family = (demands, structure) => {
  const lists = allowedKinds(WORTH_TRYING, demands, structure);
  if (needsExactZeros(demands)) {
    return lists.flatMap((kinds) =>
      EXACT_BALANCES.map((p) => ({
        family: 'triplet',
        steps: stepTopologiesOf([p, 1 / (1 + p), (1 - p * p) / 2], kinds, demands, p === 1 ? [1, 1, 0.5] : []),
      })),
    );
  }
  const prototype = designPrototype(demands, 3);
  return lists.map((kinds) => ({ family: 'triplet', ...transformed(prototype, kinds, demands, SHARES) }));
};
