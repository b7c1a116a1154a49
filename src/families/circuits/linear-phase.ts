// Linear-phase lattices of two channels. Each stage is one step with one constant on two taps, which keeps the symmetry
// whatever the constant is rounded to.
import type { Circuit, Term } from './circuit.js';
import { liftingCircuit, placesOnLine } from './lifting.js';

export type Parity = 'odd' | 'even';

const HAAR: Term[] = [
  { target: 1, source: 0, at: [-1], weight: -1 },
  { target: 0, source: 1, at: [1], weight: 0.5 },
];

/**
 * Filters of odd length are both symmetric, and so is each step. Those of even length start as Haar's pair, one
 * symmetric and one antisymmetric, and each step is antisymmetric. The first step changes channel `first`.
 */
export function linearPhaseLattice(parity: Parity, first: number, constants: Float64Array): Circuit {
  const steps = [...constants].flatMap((_, constant): Term[] => {
    const target = (first + constant) % 2;
    const taps =
      parity === 'odd'
        ? [
            [-1, 1],
            [1, 1],
          ]
        : [
            [-1 - 2 * target, -1],
            [3 - 2 * target, 1],
          ];
    return taps.map(([at, weight]) => ({ target, source: 1 - target, at: [at], weight, constant }));
  });
  const terms = parity === 'odd' ? steps : [...HAAR, ...steps];
  const stages = constants.length + Number(parity === 'even');
  return liftingCircuit({ family: 'linear-phase', stages, constants, terms, places: placesOnLine(2), bands: [0, 1] });
}
