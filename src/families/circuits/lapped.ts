// The linear-phase lattice for an even number of channels. Each stage mixes the differences across a block's centre
// between two butterflies, and moves on by half a block; a DCT ends it. Only the butterflies decide the symmetry.
import { span } from '../../math/integers.js';
import { placesOnLine } from './lifting.js';
import { negatedWire, Network, type Parametrisation, type Wire } from './network.js';
import { dct2, sumsAndDifferences, interleaved } from './transforms.js';

/** `chain` rotates neighbours in each stage; `full` every pair there, and neighbours among the even and the odd bands. */
export type Mixing = 'chain' | 'full';

/** No rotation is a reflection, so each stage has one more number, which asks for one if it is this far below 0. */
const SIDE = 0.1;

/** Its filters are `stages` blocks long. With all angles 0 it is the DCT. */
export function lapped(channels: number, stages: number, mixing: Mixing): Parametrisation {
  const half = channels / 2;
  const chain = (distance: number): number[][] =>
    span(0, half - 1 - distance)
      .map((i) => [i, i + distance])
      .reverse();
  const [inner, outer] = mixing === 'full' ? [span(1, half - 1).flatMap(chain), chain(1)] : [chain(1), []];
  const draw: Parametrisation['draw'] = (angles) => {
    const network = new Network(placesOnLine(channels));
    let next = 0;
    const mixed = (given: readonly Wire[], pairs: readonly number[][]): Wire[] => {
      const wires = [...given];
      for (const [i, j] of pairs) [wires[i], wires[j]] = network.rotate(wires[i], wires[j], angles[next++]);
      return wires;
    };
    let block = network.inputs;
    for (let stage = 1; stage < stages; stage++) {
      const [sums, differences] = sumsAndDifferences(network, block);
      const signed = angles[next++] < -SIDE ? differences.with(0, negatedWire(differences[0])) : differences;
      const pairs = mixed(signed, inner).map((difference, i) => network.butterfly(sums[i], difference));
      const early = pairs.map(([own]) => own);
      const late = pairs.map(([, own]) => own).reverse();
      // Shifts go either way in turn, which keeps the filters around their own samples.
      for (const wire of stage % 2 === 0 ? early : late) network.shift(wire, [stage % 2 === 0 ? channels : -channels]);
      block = [...late, ...early];
    }
    const bands = dct2(network, block);
    const [even, odd] = [0, 1].map((parity) =>
      mixed(
        bands.filter((_, k) => k % 2 === parity),
        outer,
      ),
    );
    return network.finish(interleaved(even, odd));
  };
  return {
    family: 'linear-phase',
    stages,
    draw,
    angles: new Float64Array((stages - 1) * (1 + inner.length) + 2 * outer.length),
  };
}
