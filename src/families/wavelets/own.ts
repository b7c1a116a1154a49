// The user's own coefficients as a wavelet.
import { InputError } from '../../errors.js';
import { codingGainDb } from '../../ladder/coding-gain.js';
import {
  bothBands,
  filterOf,
  filtersOf,
  gainOf,
  parityOf,
  passGain,
  type FilterPair,
  type RealStep,
} from '../../ladder/pair.js';
import type { GivenCoefficients, GivenFilter } from '../../ladder/wavelet-spec.js';
import { span } from '../../math/integers.js';
import { scale } from '../../math/laurent.js';
import {
  alternated,
  precise,
  reversed,
  ROOT_TWO,
  series,
  toNumber,
  UNIT,
  wholeAt,
  withSum,
  type Series,
} from '../../math/precise.js';
import { nearestPerfect, reconstructionError, responseChange } from '../lifting/nearest.js';
import { polyphaseDeterminant, mainTerm, unimodular } from '../lifting/polyphase.js';
import { describeNearBank } from './near-banks.js';
import { describeRecognition, nameOfRecognised, recognise } from './recognise.js';
import { fromGivenSteps, fromSteps, type Wavelet } from './wavelet.js';

export interface OwnWavelet extends Wavelet {
  /** How the coefficients were read, for the user to check. */
  readonly description: string;
  /** Further lines for the user: notes and warnings. */
  readonly remarks?: readonly string[];
}

interface Reading {
  readonly pair: FilterPair;
  readonly error: number;
  readonly description: string;
  /** What was assumed, or left unused. */
  readonly notes: readonly string[];
}

/** Three printed digits stay well below this, and a wrong sign or order does not. */
const MAX_RECONSTRUCTION_ERROR = 0.02;
/** A low band must pass DC at least this much better than Nyquist, and a high band the reverse. */
const MIN_SELECTIVITY = 2;

const passes = (filter: Series, band: number): boolean =>
  Math.abs(gainOf(filterOf(filter), band)) > MIN_SELECTIVITY * Math.abs(gainOf(filterOf(filter), 1 - band));

const seriesOf = ({ first = 0, taps }: GivenFilter): Series => reversed(series(first, taps));

/** Centred on its own sample, or just after it, if it is symmetric; else with its oldest tap there. */
const placed = (filter: Series): Series => ({
  ...filter,
  low: parityOf(filter) === 0 ? 0 : -Math.floor((filter.weights.length - 1) / 2),
});

function readingOf(filters: readonly GivenFilter[]): Reading | undefined {
  const analysis = filters.filter(({ role }) => role !== 'synthesisLow' && role !== 'synthesisHigh');
  const low = analysis.find((filter) => filter.role !== 'high' && passes(seriesOf(filter), 0));
  const others = filters.filter((filter) => filter !== low);
  const high = others.find((filter) => analysis.includes(filter) && passes(seriesOf(filter), 1));
  const dual = others.find(({ role = 'synthesisLow' }) => role === 'synthesisLow');
  const mirror = others.find(({ role }) => role === 'synthesisHigh');
  const count = (filter: GivenFilter, role: string): string => {
    const { length } = seriesOf(filter).weights;
    return `${length} ${role} taps${length < filter.taps.length ? ` (${filter.taps.length} with the zeros at the ends)` : ''}`;
  };

  let lowpass: [Series, string];
  if (low) lowpass = [seriesOf(low), count(low, 'low-pass')];
  else if (mirror) lowpass = [alternated(seriesOf(mirror)), count(mirror, 'synthesis high-pass')];
  else if (dual && filters.length === 1) lowpass = [reversed(seriesOf(dual)), count(dual, 'synthesis low-pass')];
  else return undefined;
  let highpass: [Series, string];
  if (filters.length === 1) highpass = [alternated(reversed(lowpass[0])), 'the high-pass of an orthogonal bank'];
  else if (high) highpass = [seriesOf(high), count(high, 'high-pass')];
  else if (dual) highpass = [alternated(seriesOf(dual)), count(dual, 'synthesis low-pass')];
  else return undefined;
  if (!passes(lowpass[0], 0) || !passes(highpass[0], 1)) return undefined;

  // Only whether the high band lies an odd or an even number of samples from the low one matters.
  const first = low?.first === undefined ? placed(lowpass[0]) : lowpass[0];
  const moves = low?.first !== undefined && high?.first !== undefined ? [0] : [0, 1];
  const pairs = moves.map((move): FilterPair => [first, scale(highpass[0], 1n, move)]);
  const description = `${lowpass[1]} and ${highpass[1]}`;
  const ordinal = (filter?: GivenFilter): string => ['first', 'second'][filter ? filters.indexOf(filter) : 0];
  const notes = [
    filters.length === 1 && !filters[0].role && 'the filter has no label, and is taken for the analysis low-pass',
    filters.length === 2 &&
      low &&
      !low.role &&
      `by their responses, the ${ordinal(low)} filter is the analysis low-pass and the other the ${high ? 'analysis high-pass' : 'synthesis low-pass'}`,
    filters.length > 2 && 'two of the filters fix the bank, and the others are not used',
  ].filter((note) => typeof note === 'string');
  return nearest(pairs.map((pair) => ({ pair, error: reconstructionError(pair), description, notes })));
}

const nearest = (readings: readonly (Reading | undefined)[]): Reading | undefined =>
  readings.filter((reading) => reading !== undefined).sort((a, b) => a.error - b.error)[0];

/** A lone list may be an orthogonal low-pass filter, or two filters end to end, as in a .coe file. */
function readingsOf(filters: readonly GivenFilter[]): (Reading | undefined)[] {
  const [{ role, taps }] = filters;
  const halves = [taps.slice(0, taps.length / 2), taps.slice(taps.length / 2)].map((half) => ({ taps: half }));
  const whole = readingOf(filters);
  // Any two taps beside any other two reconstruct perfectly, so four that make a wavelet as they stand are one filter.
  const isOneWavelet = taps.length <= 4 && whole !== undefined && whole.error <= MAX_RECONSTRUCTION_ERROR;
  const mayBeTwo = filters.length === 1 && !role && taps.length % 2 === 0 && !isOneWavelet;
  const asTwo = mayBeTwo ? readingOf(halves) : undefined;
  return [whole, asTwo && { ...asTwo, notes: ['the list is taken for two filters end to end', ...asTwo.notes] }];
}

/** A dyadic pair whose taps were scaled by √2, or cut short, is got back by rounding to the fewest bits that serve. */
function dyadicNear(pair: FilterPair, error: number): FilterPair | undefined {
  const units = bothBands((band) => filterOf(pair[band]).taps.map((tap) => tap / gainOf(filterOf(pair[band]), band)));
  for (const bits of span(1, 40)) {
    const round = (tap: number): number => Math.round(tap * 2 ** bits) / 2 ** bits;
    const isNear = units.flat().every((tap) => Math.abs(round(tap) - tap) < 4 * error + 1e-15);
    const rounded = bothBands((band) => series(pair[band].low, units[band].map(round).map(precise)));
    if (isNear && reconstructionError(rounded) === 0) return rounded;
  }
  return undefined;
}

/** The pair's own gain if its bands' gains multiply as a ladder's do; else it was scaled at will, and √2 is taken. */
function withUsualGain(perfect: FilterPair, given: FilterPair): FilterPair {
  const determinant = Math.abs(toNumber(mainTerm(polyphaseDeterminant(given)).weight));
  const own = Math.abs(toNumber(passGain(given[0], 0)));
  const isNear = (a: number, b: number): boolean => Math.abs(a / b - 1) < MAX_RECONSTRUCTION_ERROR;
  const usual = [UNIT, ROOT_TWO, 2n * UNIT].find((gain) => isNear(own, toNumber(gain)));
  const gain = usual ?? (isNear(determinant, 1) ? precise(own) : ROOT_TWO);
  return unimodular([withSum(perfect[0], gain), perfect[1]]);
}

/** Refuses by name what is no perfect bank, and was never meant to be one. */
function refuseNearBank(filters: readonly GivenFilter[], subject: string): void {
  const [low, high] = [0, 1].map((band) => filters.map(seriesOf).find((filter) => passes(filter, band)));
  const cause = low && (filters.length === 1 || high) && describeNearBank(filterOf(low), high && filterOf(high));
  if (cause)
    throw new InputError(`${subject}: read ${filters.map(({ taps }) => taps.length).join(' and ')} taps; ${cause}`);
}

type Noted = OwnWavelet & { readonly notes?: readonly string[] };

function fromFilters(filters: readonly GivenFilter[], subject: string): Noted {
  const reading = nearest(readingsOf(filters));
  if (!reading) {
    const counts = filters.map(({ taps }) => taps.length).join(' and ');
    throw new InputError(
      `${subject}: read ${counts} taps, but they are not a low-pass and a high-pass filter; check their labels and signs`,
    );
  }
  const { pair, error, description, notes } = reading;
  const distance = `${error.toPrecision(2)} from perfect reconstruction`;
  if (error === 0) {
    const isDyadic = pair.every(({ weights }) => weights.every((weight) => wholeAt(weight, 200) !== undefined));
    const meant = isDyadic ? pair : (dyadicNear(pair, 0) ?? pair);
    return { pair: withUsualGain(meant, pair), notes, description: `${description}; they reconstruct perfectly` };
  }
  const perfect = error <= MAX_RECONSTRUCTION_ERROR && (dyadicNear(pair, error) ?? nearestPerfect(pair));
  if (!perfect) {
    refuseNearBank(filters, subject);
    const turned =
      filters.length === 2 && readingOf([filters[0], { ...filters[1], taps: filters[1].taps.toReversed() }]);
    const mend =
      turned && turned.error <= MAX_RECONSTRUCTION_ERROR
        ? 'reverse one of them: both must be impulse responses'
        : `check the taps${filters.length === 1 ? ', or give both filters' : ''}`;
    throw new InputError(
      `${subject}: read ${description}; they are ${distance}, and at most ${MAX_RECONSTRUCTION_ERROR} can be mended; ${mend}`,
    );
  }
  const change = responseChange(pair, perfect);
  if (change > MAX_RECONSTRUCTION_ERROR) {
    refuseNearBank(filters, subject);
    throw new InputError(
      `${subject}: read ${description}; they are ${distance}, but mending that changes their response by ${change.toPrecision(2)}; give more digits`,
    );
  }
  return {
    pair: withUsualGain(perfect, pair),
    notes,
    uncertainty: Math.max(error, change),
    description: `${description}; they are ${distance}, and mending that changes their response by ${change.toPrecision(2)}`,
  };
}

/** The wavelet that the steps would be if they were written by another program's rules. */
function otherReading(steps: readonly RealStep[]): string | undefined {
  const turned = steps.map((step) => ({ ...step, taps: { ...step.taps, weights: step.taps.weights.toReversed() } }));
  const adding = (own: readonly RealStep[]): RealStep[] =>
    own.map((step) => (step.target === 1 ? { ...step, taps: scale(step.taps, -1n) } : step));
  const readings = {
    "with each step's taps reversed": turned,
    'if predict added': adding(steps),
    "with each step's taps reversed, and if predict added,": adding(turned),
  };
  for (const [change, own] of Object.entries(readings)) {
    const found = recognise(fromSteps(own));
    if (found) return `${change} it would be ${nameOfRecognised(found)}`;
  }
  return undefined;
}

function fromOwnSteps(steps: readonly RealStep[], subject: string): OwnWavelet {
  const wavelet = fromGivenSteps(steps, subject);
  const count = `${steps.length} ${steps.length === 1 ? 'step' : 'steps'}`;
  const description = `${count} of ${steps.map(({ taps }) => taps.weights.length).join(', ')} taps`;
  // A band that no step lifts is the samples as they came.
  const isSound = (filter: Series, band: number): boolean =>
    passes(filter, band) || !steps.some(({ target }) => target === band);
  if (steps.length === 0 || !wavelet.pair.every(isSound)) {
    const rule = ['mind that predict subtracts and update adds', otherReading(steps) ?? []].flat().join('; ');
    throw new InputError(`${subject}: read ${description}, but they do not make a low and a high band; ${rule}`);
  }
  const gainDb = codingGainDb(filtersOf(wavelet.pair));
  const other = recognise(wavelet) ? undefined : otherReading(steps);
  if (gainDb >= 0 && !other) return { ...wavelet, description };
  const warning = [
    `these steps have a coding gain of ${gainDb.toFixed(1)} dB`,
    other ?? 'check their order, signs and positions',
  ];
  return { ...wavelet, description, remarks: [`warning: ${subject}: ${warning.join('; ')}`] };
}

/** `subject` begins an error's message. */
export function ownWavelet(coefficients: GivenCoefficients, subject: string): OwnWavelet {
  const {
    notes: assumed = [],
    remarks = [],
    ...wavelet
  }: Noted = 'steps' in coefficients
    ? fromOwnSteps(coefficients.steps, subject)
    : fromFilters(coefficients.filters, subject);
  const notes = [...(coefficients.notes ?? []), ...assumed];
  const found = recognise(wavelet);
  const noted = notes.length > 0 ? [`${subject}: note: ${notes.join('; ')}`] : [];
  return { ...wavelet, remarks: [...noted, ...(found ? [describeRecognition(found)] : []), ...remarks] };
}

/** The pair as a user would give it. */
export const givenFilters = (pair: FilterPair): GivenFilter[] =>
  pair
    .map(reversed)
    .map(({ low, weights }, band) => ({ role: band === 0 ? 'low' : 'high', first: low, taps: weights }));
