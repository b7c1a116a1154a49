// What a bank of more than two channels must do, and what it does without rounding.
import { span, sum } from '../math/integers.js';
import { curveExtremes } from '../math/peaks.js';
import { bandFilters } from './bands.js';
import { autocorrelation, CORRELATION } from './coding-gain.js';
import type { ChannelDemands, Violation } from './demands.js';
import { absoluteSum, analysisFilters, energyOf, looksMirrored, synthesisFilters } from './impulses.js';
import { systemDelay, type Ladder } from './ladder.js';
import { orthogonalityDb } from './orthogonality.js';
import type { Filter } from './pair.js';
import { depthOf, hornerMagnitude, isLinearPhase, toDb } from './response.js';

export const USUAL_TRANSITION = 1;

export interface ChannelResponse {
  /** For each band, the less of its analysis and its synthesis filter's. */
  readonly stopbandDb: readonly number[];
  /** The root of each analysis filter's energy. */
  readonly norms: readonly number[];
  readonly codingGainDb: number;
  readonly dcLeakDb: number;
  readonly orthogonalityDb: number;
  readonly delay: number;
  readonly linearPhase: boolean;
}

const POINTS_A_TAP = 32;
const MAX_POINTS = 8192;
/** What is left of doubles that cancel. */
const NOISE = 1e-13;

/** As fractions of Nyquist. Band k lies from k to k + 1 over the channels. */
export const stopbandsOf = (band: number, channels: number, transition: number): (readonly [number, number])[] =>
  [[0, (band - transition) / channels] as const, [(band + 1 + transition) / channels, 1] as const].filter(
    ([from, to]) => from < to,
  );

export const magnitudeAt = ({ taps }: Filter, frequency: number): number =>
  hornerMagnitude(taps, Math.cos(Math.PI * frequency), Math.sin(Math.PI * frequency));

function attenuationOf(filter: Filter, band: number, channels: number, transition: number): number {
  const points = Math.min(MAX_POINTS, POINTS_A_TAP * filter.taps.length);
  const peaks = stopbandsOf(band, channels, transition).map(([from, to]) => {
    const magnitudes = Float64Array.from(span(0, points), (i) =>
      magnitudeAt(filter, from + ((to - from) * i) / points),
    );
    return curveExtremes(magnitudes).most;
  });
  return toDb(magnitudeAt(filter, (band + 0.5) / channels) / Math.max(0, ...peaks));
}

const varianceOf = ({ taps }: Filter): number =>
  sum(autocorrelation(taps).map((value, lag) => (lag === 0 ? 1 : 2) * value * CORRELATION ** lag));

const measured = new WeakMap<Ladder, { transition: number; response: ChannelResponse }>();

export function measureChannels(ladder: Ladder, transition = USUAL_TRANSITION): ChannelResponse {
  const last = measured.get(ladder);
  if (last?.transition === transition) return last.response;
  const { channels } = ladder;
  const analysis = analysisFilters(ladder);
  const synthesis = synthesisFilters(ladder);
  const [low, ...others] = analysis.map(({ taps }) => Math.abs(sum(taps)));
  const response = {
    stopbandDb: analysis.map((own, band) =>
      Math.min(...[own, synthesis[band]].map((filter) => attenuationOf(filter, band, channels, transition))),
    ),
    norms: analysis.map((filter) => Math.sqrt(energyOf(filter))),
    codingGainDb:
      (-10 / channels) * sum(analysis.map((own, band) => Math.log10(varianceOf(own) * energyOf(synthesis[band])))),
    dcLeakDb: depthOf(Math.max(...others) / low),
    orthogonalityDb: orthogonalityDb(ladder),
    delay: systemDelay(ladder),
    // The exact filters are slow to find, so doubles have the first word.
    linearPhase: analysis.every(looksMirrored) && bandFilters(ladder).every(isLinearPhase),
  };
  measured.set(ladder, { transition, response });
  return response;
}

export function channelViolations(demands: ChannelDemands, ladder: Ladder): Violation[] {
  const response = measureChannels(ladder, demands.transition);
  const figures = { ...response, stopbandDb: Math.min(...response.stopbandDb) };
  const violations = (['stopbandDb', 'codingGainDb', 'dcLeakDb', 'orthogonalityDb'] as const).flatMap(
    (key): Violation[] => {
      const wanted = demands[key];
      const reached = figures[key];
      return wanted === undefined || reached >= wanted ? [] : [{ key, wanted, reached }];
    },
  );
  const { maxDelay = Infinity, phase } = demands;
  if (response.delay > maxDelay) violations.push({ key: 'maxDelay', wanted: maxDelay, reached: response.delay });
  if (phase === 'linear' && !response.linearPhase)
    violations.push({ key: 'phase', wanted: phase, reached: 'not linear' });
  return violations;
}

/** For each degree up to `most`, the largest sample that a monomial leaves at its origin in a band above the lowest. */
export function detailLeaks(ladder: Ladder, most: number): number[] {
  const details = analysisFilters(ladder).slice(1);
  return span(0, most).map((degree) => {
    const moments = details.map(({ first, taps }) => {
      const terms = { first, taps: taps.map((tap, k) => tap * (first + k) ** degree) };
      return Math.abs(sum(terms.taps)) > NOISE * absoluteSum(terms) ? Math.abs(sum(terms.taps)) : 0;
    });
    return Math.max(...moments);
  });
}
