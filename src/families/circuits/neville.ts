// Kovačević and Sweldens' predict and update for any number of channels on a line.
import { greatestCommonDivisor, span } from '../../math/integers.js';
import { ratio } from '../../math/laurent.js';
import type { Circuit, CircuitTerm } from './circuit.js';
import { liftingCircuit, placesOnLine } from './lifting.js';

/** An exact weight that needs more is quantised like any other. */
const MAX_EXACT_BITS = 40n;

export interface Weight {
  /** In samples of channel 0. */
  readonly point: number;
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** The weights that give a polynomial of degree below `order` at `phase / channels`, from its values at whole points. */
export function nevilleWeights(channels: number, phase: number, order: number): Weight[] {
  const points = span(-Math.floor((order - 1) / 2), Math.floor(order / 2));
  return points.map((point) => {
    const product = (factor: (other: number) => number): bigint =>
      points.reduce((total, other) => (other === point ? total : total * BigInt(factor(other))), 1n);
    const above = product((other) => phase - channels * other);
    const beneath = product((other) => channels * (point - other));
    const common = greatestCommonDivisor(above, beneath) * (beneath < 0n ? -1n : 1n);
    return { point: point + 0, numerator: above / common, denominator: beneath / common };
  });
}

export function neville(channels: number, [predict, update]: readonly number[]): Circuit {
  // Mirrored phases have the same weights, and keep one constant between them.
  const constants: number[] = [];
  const factorOf = ({ numerator, denominator }: Weight, divisor = 1): Pick<CircuitTerm, 'weight' | 'constant'> => {
    const value = ratio(numerator, denominator * BigInt(divisor));
    if ((numerator << MAX_EXACT_BITS) % (denominator * BigInt(divisor)) === 0n) return { weight: value };
    if (!constants.includes(value)) constants.push(value);
    return { weight: 1, constant: constants.indexOf(value) };
  };
  const phases = span(1, channels - 1);
  // Each weight is taken off the nearest sample again, so they sum to 1 whatever they are rounded to.
  const predictions = phases.flatMap((phase): CircuitTerm[] => {
    const nearest = predict > 1 && 2 * phase > channels ? 1 : 0;
    const term = (point: number): Omit<CircuitTerm, 'weight'> => ({
      target: phase,
      source: 0,
      at: [channels * point - phase],
    });
    const others = nevilleWeights(channels, phase, predict).filter(({ point }) => point !== nearest);
    return others.reduce<CircuitTerm[]>(
      (terms, own) => {
        const { weight, constant } = factorOf(own);
        return [...terms, { ...term(own.point), weight: -weight, constant }, { ...term(nearest), weight, constant }];
      },
      [{ ...term(nearest), weight: -1 }],
    );
  });
  const updates = phases.flatMap((phase) =>
    nevilleWeights(channels, phase, update).map((own): CircuitTerm => ({
      target: 0,
      source: phase,
      at: [phase - channels * own.point],
      ...factorOf(own, channels),
    })),
  );
  const terms = [...predictions, ...updates];
  const places = placesOnLine(channels);
  const circuit = liftingCircuit({
    family: 'neville',
    stages: 2,
    constants: Float64Array.from(constants),
    terms,
    places,
    bands: span(0, channels - 1),
  });
  // A constant is made once for all the steps that use it.
  return { ...circuit, synthesis: undefined, uses: constants.map(() => 1) };
}
