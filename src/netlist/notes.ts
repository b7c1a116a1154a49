// The sentences that explain a step to whoever reads the HDL.
import type { Step } from '../ladder/ladder.js';

const MOST_TAPS_LISTED = 10;

const index = (offset: number): string => (offset === 0 ? 'n' : offset > 0 ? `n+${offset}` : `n${offset}`);

export function describeStep({ target, sign, reads, shift, offset }: Step, names: readonly string[]): string[] {
  const total = offset > 0 ? `(${offset} + sum)` : 'sum';
  return [
    `${names[target]}[n] ${sign > 0 ? '+' : '-'}= ${shift > 0 ? `${total} >> ${shift}` : total}`,
    ...reads.map(({ source, first, taps }, i) => {
      const ends = [...new Set([first, first + taps.length - 1])].map((at) => `${names[source]}[${index(at)}]`);
      return `${i === 0 ? 'sum =' : '    +'} ${ends.join(' to ')}, weighted by ${taps.join(', ')}`;
    }),
  ];
}

/** The weights of a partial sum, oldest first. Runs of zeros are counted, and a long list loses its middle. */
export function describeTaps(taps: readonly bigint[]): string {
  if (taps.length === 0) return 'always zero';
  const items = taps
    .join(',')
    .replace(/(?<=,)(0,){3,}/g, (zeros) => `${zeros.length / 2} zeros,`)
    .split(',');
  if (items.length <= MOST_TAPS_LISTED) return `taps ${items.join(', ')}`;
  return `${taps.length} taps: ${[...items.slice(0, 3), '...', ...items.slice(-3)].join(', ')}`;
}

/** For a sum whose sign or power of two is left out of the adders. */
export function describeScale({ negative, shift }: { negative: boolean; shift: number }): string {
  const formed = `${negative ? '-' : ''}sum${shift > 0 ? ` / ${2n ** BigInt(shift)}` : ''}`;
  return `The logic forms ${formed}; the rounding and the last adder allow for that.`;
}
