// The .fcf files of MATLAB's fcfwrite and Filter Designer: comments, and each list under its name.
import { InputError } from '../../../errors.js';
import { UNIT, type Precise } from '../../../math/precise.js';
import { quoted } from '../../text-file.js';
import { coefficientFrom } from '../numbers.js';
import { namedRow, coefficientAt, type LayoutReader } from './layout.js';

/** A word of a floating-point filter holds the bits of IEEE 754, and one of a fixed-point filter two's complement. */
function wordReader(header: string): (word: string, place: string) => Precise {
  const format = /Coefficient Format:\s*(Hex|Bin)/i.exec(header)?.[1].toLowerCase();
  if (!format) return coefficientAt;
  const fixedBits = /Numerator\s*:\s*s(\d{1,3}),/i.exec(header)?.[1];
  return (word, place) => {
    if (!(format === 'hex' ? /^[\da-f]{1,32}$/i : /^[01]{1,128}$/).test(word))
      throw new InputError(
        `${place}: ${quoted(word)} is not in the format that the header states; export it as decimal`,
      );
    if (format === 'bin') return UNIT * BigInt.asIntN(word.length, BigInt(`0b${word}`));
    if (fixedBits) return UNIT * BigInt.asIntN(Number(fixedBits), BigInt(`0x${word}`));
    const bytes = Buffer.from(word, 'hex');
    const value = word.length === 16 ? bytes.readDoubleBE() : word.length === 8 ? bytes.readFloatBE() : NaN;
    const tap = Number.isFinite(value) ? coefficientFrom(value) : undefined;
    if (tap === undefined)
      throw new InputError(`${place}: the header does not say what ${quoted(word)} means; export it as decimal`);
    return tap;
  };
}

export const fcf: LayoutReader = ({ path, lines, note }) => {
  if (!lines.some((line) => /^\s*(Numerator|SOS Matrix):\s*$/i.test(line))) return undefined;
  const header = lines.filter((line) => /^\s*%/.test(line)).join('\n');
  const read = wordReader(header);
  const lists: { name: string; place: string; taps: Precise[] }[] = [];
  lines.forEach((line, i) => {
    const place = `${path}:${i + 1}`;
    const content = line.replace(/%.*/, '').trim();
    const name = /^([A-Za-z ]+):$/.exec(content)?.[1];
    const list = lists.at(-1);
    if (name !== undefined && /^(Numerator|Denominator)$/i.test(name)) lists.push({ name, place, taps: [] });
    else if (name !== undefined || (content !== '' && !list))
      throw new InputError(`${place}: ${quoted(content)} is no part of an FIR filter; export one in direct form`);
    else list?.taps.push(...(content.match(/\S+/g) ?? []).map((word) => read(word, place)));
  });
  const lengths = [...header.matchAll(/Filter Length\s*:\s*(\d+)/gi)].map(([, length]) => Number(length));
  lengths.forEach((length, i) => {
    if (lists.length === lengths.length && lists[i].taps.length !== length)
      throw new InputError(
        `${lists[i].place}: there are ${lists[i].taps.length} taps, and the header says ${length}; export it again`,
      );
  });
  if (read !== coefficientAt) note('the words are read in the format that the header states');
  return lists.map(({ name, place, taps }) => namedRow(name, place, taps));
};
