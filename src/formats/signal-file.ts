import { InputError } from '../errors.js';
import { signedInterval } from '../math/interval.js';
import { quoted, readText } from './text-file.js';

/** 1.000 is one in some countries and a thousand in others, so it is not guessed at. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** A whole number, also as 12.0 or 1.2e+01, the way numerical tools print one. */
function wholeNumber(text: string): bigint | undefined {
  if (/^[+-]?\d+$/.test(text)) return BigInt(text);
  if (!/^[+-]?\d+(\.\d*)?(e[+-]?\d+)?$/i.test(text) || AMBIGUOUS.test(text)) return undefined;
  return Number.isInteger(Number(text)) ? BigInt(Number(text)) : undefined;
}

/** The reason why a sample cannot enter a core of this width, if there is one. */
export function misfit(sample: bigint, inputWidth: number): string | undefined {
  const { min, max } = signedInterval(inputWidth);
  if (sample >= min && sample <= max) return undefined;
  return `${sample} does not fit ${inputWidth} bits (${min} to ${max}); scale the signal or raise hardware.inputWidth`;
}

/** What a spreadsheet prints for a failed cell. Taken for a comment, it would swap the even and odd samples after it. */
const FAILED_CELL = /^\s*#(N\/A|[A-Z][A-Z\d/]*[!?])[\s,;]*$/;

/** A line without its comment and a separator at its end. */
const cellOf = (line: string): string =>
  (FAILED_CELL.test(line) ? line : line.replace(/#.*/, '')).trim().replace(/\s*[,;]$/, '');

function sampleIn(cell: string, place: string, inputWidth: number): bigint {
  const text = cell.replace(/^"(.*)"$/, '$1');
  const sample = wholeNumber(text);
  if (sample === undefined) {
    const cause = AMBIGUOUS.test(text)
      ? 'may have decimals or thousands; write whole numbers with no point or comma'
      : `is not a whole number; give one a line${text.startsWith('#') ? '' : ', or start the line with #'}`;
    throw new InputError(`${place}: ${quoted(text)} ${cause}`);
  }
  const reason = misfit(sample, inputWidth);
  if (reason) throw new InputError(`${place}: ${reason}`);
  return sample;
}

/** One whole number a line. # comments and blank lines are skipped, the first blank between samples with a warning. */
export function readSignal(path: string, inputWidth: number, warn: (message: string) => void): bigint[] {
  const lines = readText(path).split('\n');
  const cells = lines.map(cellOf);
  const samples = cells.flatMap((cell, i) => (cell === '' ? [] : [sampleIn(cell, `${path}:${i + 1}`, inputWidth)]));
  if (samples.length === 0) throw new InputError(`${path}: the file has no samples; give one whole number a line`);
  const [first, last] = [cells.findIndex((cell) => cell !== ''), cells.findLastIndex((cell) => cell !== '')];
  const gap = lines.findIndex((line, i) => i > first && i < last && cells[i] === '' && !line.includes('#'));
  if (gap >= 0) warn(`${path}:${gap + 1}: warning: blank lines are skipped; if a sample is missing here, fill it in`);
  return samples;
}
