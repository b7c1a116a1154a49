// The sentences that explain a step to whoever reads the HDL.
import type { Boundary, Hardware } from '../../ladder/hardware.js';
import {
  analysisOf,
  bandNames,
  channelNames,
  isRecursive,
  synthesisOf,
  type Ladder,
  type Step,
} from '../../ladder/ladder.js';
import type { Legend } from '../graph.js';

const MAX_TAPS_LISTED = 10;

const index = (offset: number): string => (offset === 0 ? 'n' : offset > 0 ? `n+${offset}` : `n${offset}`);

const shifted = (total: string, offset: number, bits: number): string =>
  bits === 0 ? total : `${offset > 0 ? `(${offset} + ${total})` : total} >> ${bits}`;

const run = (name: string, first: number, weights: readonly number[]): string =>
  `${[...new Set([first, first + weights.length - 1])].map((at) => `${name}[${index(at)}]`).join(' to ')}, weighted by ${weights.join(', ')}`;

/** With `isFirst`, the target is a work channel that holds nothing yet. */
export function describeStep(step: Step, names: readonly string[], isFirst: boolean): string[] {
  const { target, sign, reads, shift, offset, feedback = [], guardBits = 0 } = step;
  const lift = `${names[target]}[n] ${sign < 0 ? '-' : isFirst ? '' : '+'}=`;
  const scaling = guardBits > 0 ? `, all times ${2 ** guardBits}` : '';
  const terms = reads.map(({ source, first, taps }) => `${run(names[source], first, taps)}${scaling}`);
  if (isRecursive(step)) terms.push(run('w', -feedback.length, feedback.map((a) => 0 - a).reverse()));
  const rounded = shifted('sum', offset, shift);
  return [
    ...(isRecursive(step) || guardBits > 0
      ? [`${lift} ${shifted('w[n]', Math.floor(2 ** guardBits / 2), guardBits)}`, `w[n] = ${rounded}`]
      : [`${lift} ${rounded}`]),
    ...terms.map((term, i) => `${i === 0 ? 'sum =' : '    +'} ${term}`),
    ...(step.backward ? ["The frames are turned round here, so n counts from a frame's end."] : []),
  ];
}

/** The weights of a partial sum, oldest first. Runs of zeros are counted, and a long list loses its middle. */
function describeTaps(taps: readonly bigint[]): string {
  const items = taps
    .join(',')
    .replace(/(?<=,)(0,){3,}/g, (zeros) => `${zeros.length / 2} zeros,`)
    .split(',');
  if (items.length <= MAX_TAPS_LISTED) return `taps ${items.join(', ')}`;
  return `${taps.length} taps: ${[...items.slice(0, 3), '...', ...items.slice(-3)].join(', ')}`;
}

/** For a sum whose sign or power of two is left out of the adders, as long as a word of that name holds it. */
export function describeScale(name: string, { negative, shift }: { negative: boolean; shift: number }): Legend {
  const formed = `${negative ? '-' : ''}sum${shift > 0 ? ` / ${2n ** BigInt(shift)}` : ''}`;
  const text = `The logic forms ${formed}; the rounding and the last adder allow for that.`;
  return { names: new RegExp(`^${name}(_n)?$`), text };
}

/** The weights that a sum gives one input of its step, oldest first. */
export interface TapRow {
  readonly taps: readonly bigint[];
  readonly isFeedback: boolean;
}

/** A name such as x19, if the sum is a multiple of one sample. */
export function productName(rows: readonly TapRow[]): string | undefined {
  if (rows.length !== 1 || rows[0].taps.length !== 1) return undefined;
  const [tap] = rows[0].taps;
  return `${rows[0].isFeedback ? 'w' : 'x'}${tap < 0n ? `_minus${-tap}` : tap}`;
}

export const describeRows = (rows: readonly TapRow[]): string =>
  rows.map(({ taps, isFeedback }) => `${describeTaps(taps)}${isFeedback ? ' on w' : ''}`).join('; ') || 'always zero';

const OUTSIDE: Record<Boundary, string> = {
  mirror: 'its mirror image',
  clamp: "its channel's nearest sample",
  zero: 'zero',
  none: 'zero',
};

/** What the names of a step's window mean. */
export function windowLegends(prefix: string, boundary: Boundary): Legend[] {
  const legend = (suffix: string, text: string): Legend => ({ names: new RegExp(`^${prefix}_${suffix}`), text });
  const outside = `or outside the frame ${OUTSIDE[boundary]}`;
  const counted = 'counted from the earlier of the two channels at n';
  return [
    legend('back\\d', `${prefix}_backK is the source at n-K, ${outside}.`),
    legend('now', `${prefix}_now is the source at n, ${outside}.`),
    legend('ahead\\d', `${prefix}_aheadK is the source at n+K, ${outside}.`),
    legend('opening\\d', `${prefix}_openingK is the source at n+K on a frame's first beat.`),
    legend('has\\d', `${prefix}_hasK says that the frame has the sample K places on, ${counted}.`),
    legend('ends\\d', `${prefix}_endsK says that the frame has K samples left, or a number that reads the same.`),
  ];
}

/** The steps speak of channels, and the ports of bands. */
export function describePairing(ladder: Ladder, verb: 'starts' | 'ends'): string {
  const program = verb === 'ends' ? analysisOf(ladder) : synthesisOf(ladder);
  const names = channelNames(ladder, program);
  const channels = verb === 'ends' ? program.outlets : program.inlets;
  const pairs = channels.map((c, band) => `${names[c]} ${verb} as ${bandNames(ladder)[band]}`);
  return `Channel ${pairs.slice(0, -1).join(', ')}, and ${pairs.at(-1)}.`;
}

export function describeFitting(preShift: number, hardware?: Hardware): string {
  const rounding = preShift > 0 ? [`rounded to drop ${preShift} guard ${preShift === 1 ? 'bit' : 'bits'}`] : [];
  const fitting = hardware
    ? [`${hardware.overflow === 'wrap' ? 'wrapped' : 'saturated'} to ${hardware.inputWidth} bits`]
    : [];
  return `Samples are ${[...rounding, ...fitting].join(' and ')}.`;
}
