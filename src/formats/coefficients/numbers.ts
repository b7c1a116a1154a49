// Coefficients as text: decimals and fractions, read and written without passing through a double.
import { Decimal } from 'decimal.js';
import { absolute } from '../../math/integers.js';
import { asFraction, over, precise, UNIT, type Precise } from '../../math/precise.js';

const DECIMAL = /^[+-]?(\d{1,160}(\.\d{0,460})?|\.\d{1,460})([ed][+-]?\d{1,3})?$/i;
const FRACTION = /^([^/]+)\/(?:2(?:\^|\*\*)(\d{1,2})|([^/]+))$/;
const LARGEST = 10n ** 40n * UNIT;
/** Of a number that is no fraction. */
const EXPORTED_DIGITS = 40;

const Wide = Decimal.clone({ precision: 600 });

function decimalOf(text: string): Precise | undefined {
  if (!DECIMAL.test(text)) return undefined;
  const [whole, decimals = ''] = new Wide(text.replace(/d/i, 'e')).toFixed().split('.');
  return over(BigInt(whole + decimals), 10n ** BigInt(decimals.length));
}

/** 0.25, 2.5e-1, 1/4 or 1/2^2. */
export function coefficientOf(text: string): Precise | undefined {
  const [, top = text, exponent, bottom = '1'] = FRACTION.exec(text) ?? [];
  const above = decimalOf(top);
  const beneath = exponent ? UNIT << BigInt(exponent) : decimalOf(bottom);
  const value = above !== undefined && beneath ? over(above, beneath) : undefined;
  return value !== undefined && absolute(value) < LARGEST ? value : undefined;
}

/** A double with few bits is meant as it is; any other as the decimal that was typed. */
export const coefficientFrom = (value: number): Precise | undefined =>
  Number.isSafeInteger(value * 2 ** 48) && Number.isInteger(value * 2 ** (40 - Math.ceil(Math.log2(Math.abs(value)))))
    ? precise(value)
    : coefficientOf(String(value));

export const toDigits = (value: Precise, digits = EXPORTED_DIGITS): string =>
  new Wide(value.toString()).div(UNIT.toString()).toSignificantDigits(digits).toFixed();

/** Exactly, if it is a decimal that ends. */
export function asDecimal(value: Precise): string | undefined {
  const fraction = asFraction(value);
  if (!fraction || 10n ** 448n % fraction[1] !== 0n) return undefined;
  return new Wide(fraction[0].toString()).div(fraction[1].toString()).toFixed();
}

/** A fraction if it is one, else a decimal of 30 digits. */
export const toExactText = (value: Precise): string =>
  asFraction(value)?.join('/').replace(/\/1$/, '') ?? toDigits(value, 30);

/** A decimal wherever that is exact, since a spreadsheet takes 1/2 for a date. */
export const toText = (value: Precise): string => asDecimal(value) ?? asFraction(value)?.join('/') ?? toDigits(value);
