import { InputError } from '../errors.js';
import { signedInterval } from '../math/interval.js';
import { quoted, readText } from './text-file.js';

/** A whole number, also as 12.0 or 1.2e+01, the way numerical tools print one. */
function wholeNumber(text: string): bigint | undefined {
  if (/^[+-]?\d+$/.test(text)) return BigInt(text);
  // One to three digits, a point and three more may be thousands, so it is not guessed at.
  if (!/^[+-]?\d+(\.\d*)?(e[+-]?\d+)?$/i.test(text) || /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(text)) return undefined;
  return Number.isInteger(Number(text)) ? BigInt(Number(text)) : undefined;
}

/** The reason why a sample cannot enter a core of this width, if there is one. */
export function misfit(sample: bigint, inputWidth: number): string | undefined {
  const { min, max } = signedInterval(inputWidth);
  if (sample >= min && sample <= max) return undefined;
  return `${sample} does not fit ${inputWidth} bits (${min} to ${max}); scale the signal or raise hardware.inputWidth`;
}

/** One whole number a line. Blank lines and # comments are skipped. */
export function readSignal(path: string, inputWidth: number): bigint[] {
  const samples: bigint[] = [];
  for (const [i, line] of readText(path).split('\n').entries()) {
    const text = line
      .replace(/#.*/, '')
      .trim()
      .replace(/^"(.*)"$/, '$1');
    if (text === '') continue;
    const sample = wholeNumber(text);
    if (sample === undefined) {
      throw new InputError(
        `${path}:${i + 1}: ${quoted(text)} is not a whole number; give one a line, or start the line with #`,
      );
    }
    const reason = misfit(sample, inputWidth);
    if (reason) throw new InputError(`${path}:${i + 1}: ${reason}`);
    samples.push(sample);
  }
  if (samples.length === 0) throw new InputError(`${path}: the file has no samples; give one whole number a line`);
  return samples;
}
