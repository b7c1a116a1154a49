import { UnmetSpecError } from '../errors.js';
import { givenFilters } from '../families/wavelets/own.js';
import { zerosOfWavelet } from '../families/wavelets/wavelet.js';
import { toExactText } from '../formats/coefficients/numbers.js';
import { rowsOf, type Row } from '../formats/coefficients/rows.js';
import { codingGainDb } from '../ladder/coding-gain.js';
import { systemDelay } from '../ladder/ladder.js';
import { filtersOf, gainOf, pairOfSteps, parityOf, type RealStep } from '../ladder/pair.js';
import { iterationWarning, smoothnessOf } from '../ladder/smoothness.js';
import { sum } from '../math/integers.js';
import { countAdders } from '../netlist/netlist.js';
import { infoSummary, type Taps, type WaveletFacts } from '../report/info.js';
import { isOrthogonal, waveletSummary } from '../report/wavelet.js';
import { designWavelet } from '../search/wavelet/design.js';
import { plainStep } from '../search/wavelet/shape.js';
import { ladderOf } from '../search/wavelet/whole-steps.js';
import type { Hooks } from './options.js';
import { coresOf } from './product.js';
import { stepsOf, subjectOf, type Subject, type WaveletInput } from './subject.js';
import { requestOf } from './wavelet.js';

export interface InfoResult extends WaveletFacts {
  /** What the CLI prints. */
  readonly summary: string;
}

const shown = ({ first = 0, taps }: Row): Taps => ({ first, taps: taps.map(toExactText) });

/** Only where the taps lie matters to the delay, so each stands in as 1. */
const delayOf = (steps: readonly RealStep[]): number =>
  systemDelay(ladderOf(steps.map(plainStep).map((step) => ({ ...step, taps: step.taps.map(Math.sign) }))));

async function costOf(subject: Subject, { signal }: Hooks): Promise<Pick<WaveletFacts, 'adders' | 'exact'>> {
  if ('design' in subject) return { exact: true, adders: countAdders(coresOf(subject.design).analysis) };
  const { spec, wavelet } = subject;
  const request = { ...requestOf(spec, wavelet), search: { ...spec.search, effort: 'quick' as const } };
  const found = await designWavelet(wavelet, request, { signal }).catch((error: unknown) => {
    if (!(error instanceof UnmetSpecError)) throw error;
  });
  signal?.throwIfAborted();
  if (!found) return { exact: false, adders: null };
  const adders = sum(found.ladder.steps.map(({ graph }) => 1 + (graph?.adders.length ?? 0)));
  return { exact: !found.origin.tolerance, adders };
}

/** The taps, steps and figures of a wavelet or of an FIR design. */
export async function info(input: WaveletInput, options: Hooks = {}): Promise<InfoResult> {
  const subject = subjectOf(input, options);
  const { name, description, pair, standard } = subject.wavelet;
  const [steps, filters, warning] = [stepsOf(subject), filtersOf(pair), iterationWarning(pair)];
  const zeros = zerosOfWavelet(subject.wavelet);
  const [low, high] = rowsOf({ filters: givenFilters(pair) }).map(shown);
  const facts: WaveletFacts = {
    ...{ name, description, low, high },
    steps: rowsOf({ steps }).map((row) => ({ type: row.label === 'predict' ? 'predict' : 'update', ...shown(row) })),
    stepGains: filtersOf(pairOfSteps(steps)).map(gainOf),
    zeros,
    delay: delayOf(steps),
    codingGainDb: codingGainDb(filters),
    smoothness: smoothnessOf(pair, zeros).map((exponent) => exponent ?? null),
    orthogonal: isOrthogonal(filters),
    linearPhase: pair.every((filter) => parityOf(filter) !== 0),
    ...(await costOf(subject, options)),
    standard: standard && {
      boundary: standard.boundary,
      preShift: standard.ladder.preShift,
      firstPass: standard.firstPass,
    },
    warnings: warning ? [warning] : [],
  };
  const { ladder, wavelet: origin } = 'design' in subject ? subject.design : {};
  const loss = ladder && origin ? ['', ...waveletSummary(ladder, origin)] : [];
  return { ...facts, summary: [...infoSummary(facts), ...loss].join('\n') };
}
