import { samplesText } from './phrases.js';
import { indented, table } from './table.js';
import { plainText } from './wavelet.js';

/** Taps are fractions where they are rational, and otherwise decimals of 30 digits. */
export interface PrintedTaps {
  readonly first: number;
  readonly taps: readonly string[];
}

export interface WaveletFacts {
  readonly name: string;
  readonly description: string;
  /** Impulse responses: low[n] is the sum of taps[k] * x[2n − first − k], and high[n] the same from x[2n + 1]. */
  readonly low: PrintedTaps;
  readonly high: PrintedTaps;
  /** Predict: odd[n] −= the sum of taps[k] * even[n + first + k]. Update: even[n] += the same sum of odd samples. */
  readonly steps: readonly (PrintedTaps & { readonly type: 'predict' | 'update' })[];
  /** What the steps give at DC in the low band and at Nyquist in the high band. */
  readonly stepGains: readonly number[];
  /** The low band's at Nyquist and the high band's at DC. */
  readonly zeros: readonly number[];
  /** Null for an IIR wavelet, whose inverse runs backwards. */
  readonly delay: number | null;
  /** Of an IIR wavelet, which has no steps: the low band as a ratio in powers of 1/z, and its allpass sections if it is their sum. */
  readonly recursive?: {
    readonly numerator: readonly number[];
    readonly denominator: readonly number[];
    readonly sections?: readonly {
      readonly channel: number;
      readonly coefficients: readonly number[];
      readonly backward?: boolean;
    }[];
  };
  readonly codingGainDb: number;
  /** The Sobolev exponents of the analysis and of the synthesis scaling function. */
  readonly smoothness: readonly (number | null)[];
  readonly orthogonal: boolean;
  readonly linearPhase: boolean;
  /** Whether the hardware has exactly these filters. */
  readonly exact: boolean;
  /** Of the analysis core; if it is not exact, after a quick search. Null if that found no design. */
  readonly adders: number | null;
  readonly standard?: { readonly boundary: string; readonly preShift: number; readonly firstPass: string };
  readonly warnings: readonly string[];
}

const LINE_WIDTH = 100;
const SHOWN_DIGITS = 13;

const shortened = (tap: string): string =>
  tap.includes('.') ? String(Number(Number(tap).toPrecision(SHOWN_DIGITS))) : tap;

function tapRows(label: string, { first, taps }: PrintedTaps): string[][] {
  const lines = [''];
  for (const tap of taps.map(shortened)) {
    if (lines[lines.length - 1].length + tap.length > LINE_WIDTH - 24) lines.push('');
    lines[lines.length - 1] += `${tap} `;
  }
  return lines.map((line, i) => (i === 0 ? [label, `first=${first}`, line] : ['', '', line]));
}

function recursionLines({ numerator, denominator, sections }: NonNullable<WaveletFacts['recursive']>): string[] {
  const row = (label: string, values: readonly number[]): string[][] =>
    tapRows(label, { first: 0, taps: values.map((value) => value.toPrecision(SHOWN_DIGITS)) }).map(([name, , taps]) => [
      name,
      taps,
    ]);
  const rows = sections?.flatMap(({ channel, coefficients, backward }) =>
    row(`${['even', 'odd'][channel]}${backward ? ', backwards' : ''}`, coefficients),
  );
  return [
    'The low band, in powers of 1/z. Poles outside the unit circle run backwards in time',
    ...indented(table([...row('numerator', numerator), ...row('denominator', denominator)])),
    '',
    ...(rows
      ? ['Allpass sections, which become hardware for frames', ...indented(table(rows))]
      : ['It is no sum of allpass sections, so its hardware is an FIR approximation']),
  ];
}

const liftingLines = ({ low, high, stepGains, steps }: WaveletFacts): string[] => [
  `Analysis filters, as impulse responses of ${low.taps.length} and ${high.taps.length} taps`,
  ...indented(table([...tapRows('low', low), ...tapRows('high', high)])),
  '',
  `Lifting steps, with band gains ${stepGains.map((gain) => Number(gain.toPrecision(SHOWN_DIGITS))).join(' and ')}`,
  ...indented(table(steps.flatMap((step) => tapRows(step.type, step)))),
];

export function infoSummary(facts: WaveletFacts): string[] {
  const { zeros, standard, adders, delay, recursive } = facts;
  const [analysis, synthesis] = facts.smoothness.map((exponent) => exponent?.toFixed(3) ?? 'undefined');
  const kinds = [
    facts.orthogonal ? 'orthogonal' : 'biorthogonal',
    facts.linearPhase ? 'linear phase' : 'not linear phase',
  ];
  const figures = [
    ['kind', kinds.join(', ')],
    ['zeros', `${zeros[0]} in the low band at Nyquist, ${zeros[1]} in the high band at DC`],
    ['delay', delay === null ? 'a frame, since the inverse runs backwards' : samplesText(delay)],
    ['coding gain', `${facts.codingGainDb.toFixed(3)} dB over five levels`],
    ...(recursive ? [] : [['smoothness', `${analysis} in analysis, ${synthesis} in synthesis (Sobolev)`]]),
    [
      'adders',
      adders === null
        ? 'no design found by a quick search'
        : `${adders}, ${facts.exact ? 'exact' : 'quantised by a quick search'}`,
    ],
    ...(standard
      ? [
          [
            'standard',
            `boundary ${standard.boundary}, preShift ${standard.preShift}, ${standard.firstPass} first in images`,
          ],
        ]
      : []),
  ];
  return [
    plainText(`${facts.name}: ${facts.description}`),
    '',
    ...(recursive ? recursionLines(recursive) : liftingLines(facts)),
    '',
    'Figures',
    ...indented(table(figures)),
    ...facts.warnings.flatMap((warning) => ['', `warning: ${warning}`]),
  ];
}
