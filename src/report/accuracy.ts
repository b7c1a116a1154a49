// The tables of an assessment, each with its heading as the first row.
import type { Assessment, Rounded, WordFigures } from '../accuracy/assessment.js';
import type { ImageAssessment } from '../accuracy/image/assessment.js';
import type { Figures } from '../ladder/findings.js';
import type { Interval } from '../math/interval.js';
import { indented, table, type TableRows } from './table.js';

const decibels = (value: number, digits = 1): string => (Number.isFinite(value) ? value.toFixed(digits) : 'exact');
const powerDb = (power: number): string => (power < 1e-30 ? 'none' : (10 * Math.log10(power)).toFixed(1));
const steps = (value: number): string => String(Math.abs(value) < 1e-12 ? 0 : Number(value.toPrecision(3)));
const range = ({ min, max }: Interval): string => `${min} to ${max}`;

export const bandRows = ({ bands }: Rounded): TableRows => [
  ['band', 'error bound', 'largest seen', 'bias', 'seen', 'noise dB', 'seen', 'SNR dB', 'seen'],
  ...bands.map(({ name, error, bias, noisePower, snrDb }) => [
    name,
    ...[error.bound, error.measured, bias.predicted, bias.measured].map(steps),
    ...[noisePower.predicted, noisePower.measured].map(powerDb),
    ...[snrDb.predicted, snrDb.measured].map((value) => decibels(value)),
  ]),
];

export const wordRows = ({ words }: Rounded, core: WordFigures['core']): TableRows => [
  ['word', 'bits', 'proved range', 'reached', 'needs'],
  ...words
    .filter((word) => word.core === core)
    .map(({ name, width, proved, reached, bitsNeeded }) => [
      name,
      `${width}`,
      range(proved),
      range(reached),
      `${bitsNeeded}`,
    ]),
];

export function coefficientRows({ coefficients }: Assessment): TableRows {
  const cell = (values: readonly number[] | undefined, digits: number): string =>
    values?.map((value) => decibels(value, digits)).join(', ') ?? '–';
  const row = (name: string, figures: Figures): string[] => [
    name,
    cell(figures.stopbandDb, 2),
    cell(figures.passbandRippleDb, 4),
    cell(
      figures.responseErrorDb?.map((depth) => -depth),
      1,
    ),
    figures.zeros?.join(', ') ?? `${figures.moments}`,
    figures.codingGainDb.toFixed(3),
  ];
  const rows = coefficients.flatMap((cost, level) => {
    const prefix = coefficients.length > 1 ? `level ${level + 1}, ` : '';
    return cost ? [row(`${prefix}real`, cost.real), row(`${prefix}quantised`, cost.quantised)] : [];
  });
  const header = ['coefficients', 'stopband dB', 'ripple dB', 'response error dB', 'zeros', 'coding gain dB'];
  const isUsed = header.map((_, column) => rows.some((cells) => cells[column] !== '–'));
  return rows.length === 0 ? [] : [header, ...rows].map((cells) => cells.filter((_, column) => isUsed[column]));
}

export const reconstructionRows = ({ reconstruction }: Assessment): TableRows => [
  ['step', ...reconstruction.map(({ step }) => String(step))],
  ['SNR dB', ...reconstruction.map(({ snrDb }) => decibels(snrDb))],
];

export function widthVerdict({ words }: Rounded): string {
  const spare = words.map(({ width, bitsNeeded }) => width - bitsNeeded).filter((bits) => bits > 0);
  const rest = spare.length > 0 ? ` The others have at most ${Math.max(...spare)} to spare.` : '';
  return `A real input fills every bit of ${words.length - spare.length} of the ${words.length} words.${rest}`;
}

export const offsetOffer = ({ leastBiasOffsets, bands }: Assessment): string =>
  `The offsets ${leastBiasOffsets.map((offsets) => `[${offsets.join(', ')}]`).join(', ')} leave the least bias: ` +
  `${bands.map(({ leastBias }) => steps(leastBias)).join(', ')}.`;

const titled = (title: string, rows: TableRows, ...notes: string[]): string[] => [
  title,
  ...indented([...table(rows), ...notes]),
  '',
];

export const rateRows = ({ rates }: ImageAssessment): TableRows => [
  ['step', ...rates.map(({ step }) => (step === 0 ? 'none' : String(step)))],
  ['bits a pixel', ...rates.map(({ bitsPerPixel }) => bitsPerPixel.toFixed(2))],
  ['PSNR dB', ...rates.map(({ psnrDb }) => decibels(psnrDb))],
];

export const imageAccuracySummary = (assessment: ImageAssessment, image?: string): string[] => [
  ...titled(
    'The pixels after each pass of the analysis core',
    wordRows(assessment, 'analysis'),
    widthVerdict(assessment),
  ),
  ...titled(
    `Rounding, in steps of the input: predicted for full-scale noise, and seen on ${assessment.samples} samples of ${image ?? 'it'}`,
    bandRows(assessment),
  ),
  ...titled(`PSNR against entropy under a quantiser, on ${image ?? 'a test card'}`, rateRows(assessment)),
  ...assessment.failures.map((failure) => `FAIL: ${failure}`),
];

export function accuracySummary(assessment: Assessment, signal: string): string[] {
  const costs = coefficientRows(assessment);
  return [
    ...titled('Words of the analysis core', wordRows(assessment, 'analysis')),
    ...titled('Words of the synthesis core', wordRows(assessment, 'synthesis')),
    widthVerdict(assessment),
    '',
    ...titled(
      `Rounding, in steps of the input: predicted for full-scale noise, and seen on ${assessment.samples} samples of ${signal}`,
      bandRows(assessment),
      offsetOffer(assessment),
    ),
    ...(costs.length > 0 ? titled('Quantising the coefficients', costs) : []),
    ...titled("Reconstruction against the subband quantiser's step", reconstructionRows(assessment)),
    ...assessment.failures.map((failure) => `FAIL: ${failure}`),
  ];
}
