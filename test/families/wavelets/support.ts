import { design } from '../../../src/commands/design.js';
import { tempFolder } from '../../support.js';

/** Designs a spec at quick effort, and keeps what was said on the way. */
export async function designed(spec, options = {}) {
  const messages = [];
  const result = await design(spec, {
    out: tempFolder(),
    effort: 'quick',
    onMessage: (text) => messages.push(text),
    ...options,
  });
  return { ...result, messages };
}

/** A design file's bands without rounding, by following an impulse: for each band, weights by the sample's place. */
export function bandsIn({ steps }) {
  const bands = [new Map([[0, 1]]), new Map([[1, 1]])];
  for (const { target, source, sign, first, taps, shift } of steps) {
    taps.forEach((tap, k) => {
      for (const [place, weight] of bands[source]) {
        const moved = place + 2 * (first + k);
        bands[target].set(moved, (bands[target].get(moved) ?? 0) + (sign * tap * weight) / 2 ** shift);
      }
    });
  }
  return bands.map((band) => [...band].filter(([, weight]) => weight !== 0).sort((a, b) => a[0] - b[0]));
}

/** At a fraction of Nyquist. */
export function magnitudeAt(band, frequency) {
  const part = (wave) => band.reduce((total, [place, weight]) => total + weight * wave(Math.PI * frequency * place), 0);
  return Math.hypot(part(Math.cos), part(Math.sin));
}
