// Linear-phase lattices of two channels. Each stage is one constant on two taps, which keeps the symmetry whatever the
// constant is rounded to. The first stage changes channel `first`.
import { span } from '../../math/integers.js';
import type { Circuit, CircuitTerm } from './circuit.js';
import { liftingCircuit, placesOnLine } from './lifting.js';

const HAAR: CircuitTerm[] = [
  { target: 1, source: 0, at: [-1], weight: -1 },
  { target: 0, source: 1, at: [1], weight: 0.5 },
];

const circuitOf = (stages: number, constants: Float64Array, terms: readonly CircuitTerm[]): Circuit =>
  liftingCircuit({ family: 'linear-phase', stages, constants, terms, places: placesOnLine(2), bands: [0, 1] });

/** Both filters are symmetric, and so is each stage, which is a step of its own. */
export function oddLattice(first: number, constants: Float64Array): Circuit {
  const terms = [...constants.keys()].flatMap((constant) => {
    const target = (first + constant) % 2;
    return [-1, 1].map((at): CircuitTerm => ({ target, source: 1 - target, at: [at], weight: 1, constant }));
  });
  return circuitOf(constants.length, constants, terms);
}

/**
 * Haar's pair, one symmetric and one antisymmetric, and then so many antisymmetric steps. The stages join those in turn,
 * each further out than the last. With neighbours alone, the response at ω would be tied to that at π/2 − ω.
 */
export function evenLattice(first: number, steps: number, constants: Float64Array): Circuit {
  const terms = span(0, steps - 1).flatMap((step) => {
    const target = (first + step) % 2;
    return [...constants.keys()]
      .filter((constant) => constant % steps === step)
      .flatMap((constant, i) =>
        [-1, 1].map((weight): CircuitTerm => ({
          target,
          source: 1 - target,
          at: [1 - 2 * target + 2 * weight * (i + 1)],
          weight,
          constant,
        })),
      );
  });
  return circuitOf(constants.length + 1, constants, [...HAAR, ...terms]);
}
