// The two choices that trade nothing but bits for accuracy: the guard bits, and the offsets.
import type { Accuracy } from '../ladder/accuracy.js';
import type { Design, SignalDesign } from '../ladder/design.js';
import type { Ladder, Step } from '../ladder/ladder.js';
import type { Level } from '../ladder/level.js';
import { span, sum } from '../math/integers.js';
import { biasesOf, predict, snrDbOf } from './prediction.js';

const MAX_FRACTION_BITS = 32;
/** Up to this many steps every choice of offsets is tried, and beyond it one change at a time. */
const MAX_EXHAUSTED = 12;

const withOffset = (step: Step, isLess: boolean): Step => ({
  ...step,
  offset: Math.max(0, Math.floor(2 ** step.shift / 2) - Number(isLess)),
});

/** Each step's offset is half its divisor or one less, whichever leaves the least bias in the bands together. */
function leastBiased(ladder: Ladder): Ladder {
  // Its offsets are bound to those of its own synthesis.
  if (ladder.composition) return ladder;
  const withLess = (less: readonly boolean[]): Ladder => ({
    ...ladder,
    steps: ladder.steps.map((step, i) => withOffset(step, less[i])),
  });
  const none = ladder.steps.map(() => false);
  const base = biasesOf(withLess(none));
  const changes = none.map((_, i) => biasesOf(withLess(none.with(i, true))).map((bias, band) => bias - base[band]));
  const choices =
    none.length <= MAX_EXHAUSTED
      ? span(1, 2 ** none.length - 1).map((choice) => [...none.keys()].filter((i) => (choice >> i) & 1))
      : none.map((_, i) => [i]);
  for (let [less, biases] = [none, base]; ;) {
    const after = (flips: readonly number[]): number[] =>
      biases.map((bias, band) => flips.reduce((total, i) => total + (less[i] ? -1 : 1) * changes[i][band], bias));
    let best = { flips: new Array<number>(), cost: sum(biases.map((bias) => bias ** 2)) };
    for (const flips of choices) {
      const cost = sum(after(flips).map((bias) => bias ** 2));
      if (cost < (1 - 1e-9) * best.cost) best = { flips, cost };
    }
    if (best.flips.length === 0) return withLess(less);
    [less, biases] = [less.map((isLess, i) => isLess !== best.flips.includes(i)), after(best.flips)];
  }
}

export function withLeastBias(design: SignalDesign): SignalDesign {
  const mended = <T extends Level>(level: T): T => ({ ...level, ladder: leastBiased(level.ladder) });
  return { ...mended(design), tree: design.tree && { ...design.tree, deeper: design.tree.deeper.map(mended) } };
}

/**
 * The design with ever more fraction bits. A tree's or an image's `preShift` would add them again at every level, so there
 * they are `hardware.fractionBits`.
 */
export function withMoreFractionBits<T extends Design>(design: T): T[] {
  const { ladder, hardware, tree, image } = design;
  const more =
    (tree ?? image)
      ? span((hardware.fractionBits ?? 0) + 1, MAX_FRACTION_BITS).map((fractionBits) => ({
          hardware: { ...hardware, fractionBits },
        }))
      : span(ladder.preShift + 1, MAX_FRACTION_BITS).map((preShift) => ({ ladder: { ...ladder, preShift } }));
  return more.map((changes) => ({ ...design, ...changes }));
}

/**
 * The design with the offsets that are asked for, and the fewest added fraction bits that meet the limits, if any do.
 * It adds none that would let a narrowed band clip.
 */
export function tuned(
  design: SignalDesign,
  { minSnrDb = -Infinity, maxError = Infinity, offsets }: Accuracy,
): SignalDesign {
  const withOffsets = (own: SignalDesign): SignalDesign => (offsets === 'least-bias' ? withLeastBias(own) : own);
  for (const attempt of [design, ...withMoreFractionBits(design)]) {
    const bands = predict(withOffsets(attempt));
    if (attempt !== design && bands.some(({ canClip }) => canClip)) break;
    if (bands.every((band) => snrDbOf(band) >= minSnrDb && band.errorBound <= maxError)) return withOffsets(attempt);
  }
  return withOffsets(design);
}
