import { exponentOf, signedDigits } from '../../math/integers.js';

export const superscript = (value: number): string =>
  [...String(value)].map((character) => (character === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(character)])).join('');

export const signed = (value: number | bigint | string): string => String(value).replace('-', '−');

/** whole / 2^shift as the fewest signed powers of two, the largest first. */
export function powersOfTwo(whole: number, shift: number): string {
  const terms = signedDigits(whole)
    .reverse()
    .map((digit) => `${digit < 0 ? '−' : '+'} 2${superscript(exponentOf(digit) - shift)}`);
  return terms.join(' ').replace(/^\+ /, '').replace(/^− /, '−') || '0';
}
