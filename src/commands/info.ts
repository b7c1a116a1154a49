import { coresOf } from '../compile/compile.js';
import { withoutTarget } from '../ladder/design.js';
import { UnmetSpecError } from '../errors.js';
import { givenFilters } from '../families/wavelets/own.js';
import { zerosOfWavelet } from '../families/wavelets/wavelet.js';
import { toExactText } from '../formats/coefficients/numbers.js';
import { rowsOf, type Row } from '../formats/coefficients/rows.js';
import { codingGainDb } from '../ladder/coding-gain.js';
import { addersIn } from '../ladder/findings.js';
import { looksMirrored } from '../ladder/impulses.js';
import { systemDelay } from '../ladder/ladder.js';
import { filtersOf, gainOf, pairOfSteps, parityOf, type RealStep } from '../ladder/pair.js';
import { iterationWarning, smoothnessOf } from '../ladder/smoothness.js';
import { countAdders } from '../netlist/counts.js';
import { infoSummary, type PrintedTaps, type WaveletFacts } from '../report/info.js';
import { isOrthogonal, waveletSummary } from '../report/wavelet.js';
import { plainStep } from '../search/wavelet/shape.js';
import { ladderOfSteps } from '../search/wavelet/whole-steps.js';
import { messenger, type Hooks } from './options.js';
import { stepsOf, designOrWaveletOf, type DesignOrWavelet, type WaveletInput } from './design-or-wavelet.js';
import { searchWavelet } from '../structures/wavelet.js';

export interface InfoResult extends WaveletFacts {
  /** What the CLI prints. */
  readonly summary: string;
}

const shown = ({ first = 0, taps }: Row): PrintedTaps => ({ first, taps: taps.map(toExactText) });

/** Only where the taps lie matters to the delay, so each stands in as 1. */
const delayOf = (steps: readonly RealStep[]): number =>
  systemDelay(ladderOfSteps(steps.map(plainStep).map((step) => ({ ...step, taps: step.taps.map(Math.sign) }))));

async function costOf(subject: DesignOrWavelet, { signal }: Hooks): Promise<Pick<WaveletFacts, 'adders' | 'exact'>> {
  if ('design' in subject) return { exact: true, adders: countAdders(coresOf(withoutTarget(subject.design)).analysis) };
  const { spec } = subject;
  const quickly = { ...spec, tree: undefined, image: undefined, search: { ...spec.search, effort: 'quick' as const } };
  const quietly = { signal, say: (): void => undefined };
  const found = await searchWavelet(quickly, quietly).catch((error: unknown) => {
    if (!(error instanceof UnmetSpecError)) throw error;
  });
  signal?.throwIfAborted();
  if (!found) return { exact: false, adders: null };
  return { exact: !found.wavelet?.tolerance, adders: addersIn(found) };
}

/** The taps, steps and figures of a wavelet or of an FIR design. */
export async function info(input: WaveletInput, options: Hooks = {}): Promise<InfoResult> {
  const subject = designOrWaveletOf(input, options);
  const { name, description, pair, standard, recursive, remarks = [] } = subject.wavelet;
  for (const remark of remarks) messenger(options)(remark);
  const steps = recursive ? [] : stepsOf(subject);
  const filters = filtersOf(pair);
  const warning = recursive ? undefined : iterationWarning(pair);
  const zeros = zerosOfWavelet(subject.wavelet);
  const [low, high] = rowsOf({ filters: givenFilters(pair) }).map(shown);
  const facts: WaveletFacts = {
    name,
    description,
    low,
    high,
    steps: rowsOf({ steps }).map((row) => ({ type: row.label === 'predict' ? 'predict' : 'update', ...shown(row) })),
    stepGains: (recursive ? filters : filtersOf(pairOfSteps(steps))).map(gainOf),
    zeros,
    delay: recursive ? null : delayOf(steps),
    recursive: recursive && {
      numerator: recursive.numerator,
      denominator: recursive.denominator,
      sections: recursive.sections,
    },
    codingGainDb: codingGainDb(filters),
    smoothness: recursive ? [null, null] : smoothnessOf(pair, zeros).map((exponent) => exponent ?? null),
    orthogonal: isOrthogonal(filters),
    linearPhase: recursive ? filters.every(looksMirrored) : pair.every((filter) => parityOf(filter) !== 0),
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
