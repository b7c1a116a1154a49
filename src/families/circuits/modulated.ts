// Vetterli and Le Gall's windowed modulated bank: filters twice as long as there are channels.
import { span } from '../../math/integers.js';
import { placesOnLine } from './lifting.js';
import { negatedWire, Network, type Parametrisation } from './network.js';
import { dct4 } from './transforms.js';

/** The window is √2 sin(angles[i]) at i, and √2 cos(angles[i]) at channels − 1 − i. It starts as the sine window. */
export function modulated(channels: number): Parametrisation {
  const half = span(0, channels / 2 - 1);
  const draw: Parametrisation['draw'] = (angles) => {
    const network = new Network(placesOnLine(channels));
    const { inputs } = network;
    const folds = half.map((i) => network.rotate(inputs[i], negatedWire(inputs[channels - 1 - i]), angles[i]));
    const late = folds.map(([, other]) => network.shift(negatedWire(other), [-channels]));
    return network.finish(dct4(network, [...folds.map(([own]) => own).reverse(), ...late]));
  };
  const angles = Float64Array.from(half, (i) => (Math.PI * (i + 0.5)) / (2 * channels));
  return { family: 'modulated', stages: 2, angles, draw };
}
