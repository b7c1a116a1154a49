// Every integer point of an ellipsoid whose transposed form could cost few enough adders, depth first.
import type { CholeskyFactor } from '../math/gaussian.js';

export interface Enumeration {
  readonly choleskyFactor: CholeskyFactor;
  /** The ellipsoid: at most this squared distance from the Gaussian's mean, in deviations. */
  readonly maxDistance: number;
  /** Taps are whole multiples of 2^-shift. */
  readonly shift: number;
  /** Taps that may have one value only, as whole multiples. */
  readonly held?: readonly (number | undefined)[];
  /** Adders for each non-zero tap. Each distinct odd part above 1 takes one more at least. */
  readonly tapPrice: number;
  readonly maxAdders: number;
  readonly maxNodes: number;
  /** Sees each point, with what its taps alone cost. Returns the limit on adders from then on. */
  readonly visit: (taps: Int32Array, tapAdders: number) => number;
}

/** How far from a whole number a tap that equations fix may be, for rounding errors. */
const SLACK = 1e-3;

/** `complete` says that no point was left out for want of nodes. */
export function enumerate(task: Enumeration): { complete: boolean; nodes: number } {
  const { choleskyFactor, shift, held = [], tapPrice, maxNodes, visit } = task;
  const size = choleskyFactor.order.length;
  const unit = 2 ** shift;
  const deviations = choleskyFactor.deviations.map((row) => row.map((deviation) => deviation * unit));
  const means = deviations.map(() => Float64Array.from(choleskyFactor.mean, (mean) => mean * unit));
  const taps = new Int32Array(size);
  const odds = new Int32Array(size);
  let { maxAdders } = task;
  let nodes = 0;

  /** The open taps that cannot be zero. */
  function mustPay(turn: number, room: number): number {
    const radius = Math.sqrt(room);
    let count = 0;
    for (let later = turn; later < size; later++) {
      const tap = choleskyFactor.order[later];
      const value = held[tap];
      if (value === undefined ? Math.abs(means[turn][tap]) > radius * deviations[turn][tap] + SLACK : value !== 0)
        count++;
    }
    return count;
  }

  function descend(turn: number, room: number, nonZero: number, oddCount: number): void {
    if (turn === size) {
      maxAdders = visit(taps, tapPrice * nonZero);
      return;
    }
    const tap = choleskyFactor.order[turn];
    const mean = means[turn][tap];
    const deviation = deviations[turn][tap];
    const reach = Math.sqrt(room) * deviation + SLACK;
    const ahead = mustPay(turn, room) - Number(held[tap] === undefined ? Math.abs(mean) > reach : held[tap] !== 0);
    const nearest = held[tap] ?? Math.round(mean);
    const side = mean < nearest ? -1 : 1;
    for (let i = 0; nodes < maxNodes; i++) {
      const value = nearest + side * (i & 1 ? (i + 1) >> 1 : -(i >> 1));
      if (Math.abs(value - mean) > reach || (i > 0 && held[tap] !== undefined)) return;
      nodes++;
      const odd = value === 0 ? 1 : Math.abs(value) >> (31 - Math.clz32(value & -value));
      let known = 0;
      while (known < oddCount && odds[known] !== odd) known++;
      const newOdds = odd > 1 && known === oddCount ? oddCount + 1 : oddCount;
      const newNonZero = value === 0 ? nonZero : nonZero + 1;
      if (tapPrice * (newNonZero + ahead) + newOdds > maxAdders) continue;
      if (newOdds > oddCount) odds[oddCount] = odd;
      taps[tap] = value;
      const from = means[turn];
      const to = means[turn + 1];
      const columns = choleskyFactor.columns[turn];
      for (let k = 0; k < size; k++) to[k] = from[k] + columns[k] * (value - mean);
      nodes += size >> 2;
      descend(
        turn + 1,
        deviation > 0 ? Math.max(0, room - ((value - mean) / deviation) ** 2) : room,
        newNonZero,
        newOdds,
      );
    }
  }

  descend(0, task.maxDistance, 0, 0);
  return { complete: nodes < maxNodes, nodes };
}
