// Which wavelet of the catalogue a pair of filters is, whatever its scale, sign and delay.
import { InputError } from '../../errors.js';
import { backwards, energyOf, scaledFilter } from '../../ladder/impulses.js';
import { filtersOf, type Filter, type Filters } from '../../ladder/pair.js';
import { span } from '../../math/integers.js';
import { CATALOGUE } from './catalogue.js';
import { namedWavelet } from './lookup.js';
import { zerosOfWavelet, type Wavelet } from './wavelet.js';

export interface Recognition {
  readonly name: string;
  readonly isReversed: boolean;
  /** The largest difference in a tap, when each filter has unit energy. */
  readonly distance: number;
  /** The standards that have these filters. */
  readonly standards: readonly string[];
}

/** Taps that were printed to three decimals lie within this. */
const MAX_DISTANCE = 1e-3;
const STANDARD = /^(jpeg2000|ccsds|vc2)-/;

function distanceBetween(a: Filter, b: Filter): number {
  const [own, other] = [a, b].map((filter) => scaledFilter(filter, 1 / Math.sqrt(energyOf(filter))).taps);
  const [longer, shorter] = own.length > other.length ? [own, other] : [other, own];
  const distances = span(0, longer.length - shorter.length).flatMap((move) =>
    [1, -1].map((sign) => Math.max(...longer.map((tap, k) => Math.abs(tap - sign * (shorter[k - move] ?? 0))))),
  );
  return Math.min(...distances);
}

/** Those that can have filters of about these lengths, or these zeros. The best-known name of a pair comes first. */
function candidatesFor(wavelet: Wavelet): string[] {
  const [low, high] = wavelet.pair.map(({ weights }) => weights.length);
  const [lowZeros, highZeros] = zerosOfWavelet(wavelet);
  // The smallest taps at the ends may have been printed as zeros.
  const halves = Math.abs(low - high) <= 2 ? span(Math.ceil(low / 2), Math.ceil(low / 2) + 2) : [];
  const update = (low - high + 2) / 2;
  const byZeros = ['coifman', 'half-coiflet', 'three-step', 'jiang-guo'].flatMap((family) => [
    `${family}-${highZeros}-${lowZeros}`,
    `${family}-${lowZeros}-${highZeros}`,
  ]);
  const numbers = CATALOGUE.find(({ names }) => names[0] === 'biorN.M')?.range?.match(/\d\.\d/g) ?? [];
  return [
    'haar',
    ...halves.flatMap((n) => [`db${n}`, `sym${n}`, ...(n % 3 === 0 ? [`coif${n / 3}`] : [])]),
    ...(Math.max(low, high) <= 20 ? ['cdf-9/7', ...numbers.flatMap((pair) => [`bior${pair}`, `rbio${pair}`])] : []),
    `spline-${high - 1}-${update}`,
    `dd-${(high + 1) / 2}-${update}`,
    ...byZeros,
    ...CATALOGUE.map(({ names }) => names[0]).filter((name) => STANDARD.test(name)),
  ];
}

function filtersNamed(name: string): Filters | undefined {
  try {
    return filtersOf(namedWavelet(name).pair);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function recognise(wavelet: Wavelet): Recognition | undefined {
  const own = filtersOf(wavelet.pair);
  const matches = [...new Set(candidatesFor(wavelet))].flatMap((name) => {
    const filters = filtersNamed(name);
    if (!filters) return [];
    return [false, true].flatMap((isReversed) => {
      const distances = filters.map((filter, band) =>
        distanceBetween(own[band], isReversed ? backwards(filter) : filter),
      );
      const distance = Math.max(...distances);
      return distance < MAX_DISTANCE ? [{ name, isReversed, distance }] : [];
    });
  });
  const best = matches.find(({ isReversed }) => !isReversed) ?? matches.at(0);
  const standards = matches
    .filter(({ name, isReversed }) => !isReversed && STANDARD.test(name))
    .map(({ name }) => name);
  return best && { ...best, standards };
}

export const nameOfRecognised = ({ name, isReversed }: Recognition): string =>
  `${name}${isReversed ? ' reversed in time' : ''}`;

export function describeRecognition(found: Recognition): string {
  const { distance, standards } = found;
  const within = distance > 1e-9 ? `, to within ${Number(distance.toPrecision(1))} in each tap` : '';
  const sharing = `${standards.join(' and ')} ${standards.length > 1 ? 'have these filters too, and each rounds' : 'has these filters too, and rounds'}`;
  const note =
    standards.length > 0 ? `. ${sharing} in its own way; for a standard's bits, give its name as the wavelet` : '';
  return `These are the filters of ${nameOfRecognised(found)}${within}${note}`;
}
