// What the same filters cost without liftgen's search.
import { transposedGraph } from '../src/adders/transposed.js';
import type { DesignFile } from '../src/index.js';
import { meets, type Demands } from '../src/ladder/demands.js';
import type { Step } from '../src/ladder/ladder.js';
import { signedDigits, span, sum } from '../src/math/integers.js';
import { PUBLISHED_BANKS } from './published-banks.js';

const SHIFTS = span(4, 16);

/** A paper's own taps in transposed form, with our multiplier block. */
export function publishedWithSharing(source: string): number | undefined {
  const steps = PUBLISHED_BANKS.find((bank) => bank.source === source)?.steps;
  return steps && sum(steps.map(({ taps }) => transposedGraph([taps], 'exact').adders.length + 1));
}

/**
 * An FIR design's real taps, each step's rounded at its best word length, with an adder for each signed digit.
 * Rounding loses exact zeros, so they are not asked of it.
 */
export function plainRounding(design: DesignFile): number | undefined {
  const demands = { ...(design.response as Demands), zeros: undefined };
  const rounded = (design.search?.steps ?? []).map(({ real }, i) =>
    SHIFTS.map((shift): Step => {
      const { target, sign } = design.steps[i];
      const taps = real.taps.map((tap) => Math.round(tap * 2 ** shift));
      return { target, sign, shift, offset: 0, reads: [{ source: 1 - target, first: real.first, taps }] };
    }),
  );
  const digits = (steps: readonly Step[]): number =>
    steps.flatMap(({ reads }) => reads[0].taps.flatMap(signedDigits)).length;
  const cheapest = rounded
    .reduce<Step[][]>((ladders, options) => ladders.flatMap((steps) => options.map((step) => [...steps, step])), [[]])
    .sort((a, b) => digits(a) - digits(b))
    .find((steps) => meets(demands, { channels: 2, preShift: 0, steps }, 512));
  return cheapest && digits(cheapest);
}
