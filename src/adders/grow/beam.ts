// A beam search that chooses taps and builds their adder graph at once. It visits the taps in the chain's order, and at
// each adds copies of what the graph already offers until the tap is near enough to its mean, given those before it.
import type { CholeskyFactor } from '../../math/gaussian.js';
import { seededRandom } from '../../math/random.js';
import { IMPOSSIBLE, Outlook, powerBelow, type BeamWeights } from './outlook.js';
import type { Pattern } from './pattern.js';
import { tapsOf, type WeightRuns, type Recipe } from './recipe.js';
import { Shortlist } from './shortlist.js';
import { Stock, type Offer } from './stock.js';

export interface Growth {
  readonly layout: WeightRuns;
  readonly choleskyFactor: CholeskyFactor;
  readonly beamWeights: BeamWeights;
  /** Sums kept at each tap. */
  readonly width: number;
  /** The finest bit is 2^-shift. */
  readonly shift: number;
  readonly maxAdders: number;
  readonly maxDepth: number;
  /** The farthest squared distance from the Gaussian's mean, in deviations. */
  readonly maxDistance: number;
  /** Copies that every sum starts with, and patterns that it has paid for besides. */
  readonly kept: Recipe;
  readonly paid: readonly Pattern[];
}

export interface Grown {
  readonly recipe: Recipe;
  /** One for each copy, and those of the patterns. Unused and equal patterns may make the graph cheaper still. */
  readonly adders: number;
  readonly distance: number;
}

interface Sum {
  readonly stock: Stock;
  /** For each tap, its mean less what the copies give it. */
  readonly errors: number[];
  readonly distance: number;
  readonly score: number;
  readonly mark: number;
}

interface Move {
  readonly sum: Sum;
  readonly offer: Offer;
  readonly scale: number;
  readonly at: number;
  readonly mark: number;
}

const MAX_COPIES_A_TAP = 16;
const MAX_SPAN = 8;
/** Work, in about nanoseconds, for one offer tried and for one sum made. */
const OFFER_WORK = 70;
const SUM_WORK = 3500;

class Beam {
  work = 0;
  private readonly outlook: Outlook;
  private readonly finest: number;
  /** The tap at each position, and a random number for each tap, by which equal sums are recognised. */
  private readonly tapAt: Int32Array;
  private readonly marks: Float64Array;
  private readonly isOpen: boolean[];
  private sharpness: Float64Array;
  private tap = 0;
  private position = 0;
  /** Open positions on either side of the tap. */
  private before = 0;
  private after = 0;

  constructor(private readonly growth: Growth) {
    const { layout, beamWeights, shift } = growth;
    const size = layout.positions.length;
    const random = seededRandom(size);
    this.outlook = new Outlook(beamWeights, layout.symmetric ? 2 : 1, 2 ** shift);
    this.finest = 2 ** -shift;
    this.tapAt = layout.tapAt;
    this.marks = Float64Array.from({ length: size }, () => Math.floor(random() * 2 ** 20) * 2 ** shift);
    this.isOpen = Array<boolean>(size).fill(true);
    this.sharpness = this.sharpnessAt(0);
  }

  run(): Grown[] {
    const { layout, choleskyFactor, kept, paid, maxDepth } = this.growth;
    const rules = { symmetric: layout.symmetric, maxSpan: MAX_SPAN, maxDepth };
    const stock = Stock.of(kept, paid, rules);
    const errors = tapsOf(layout, kept).map((tap, k) => choleskyFactor.mean[k] - tap);
    let sums: Sum[] = [
      { stock, errors, distance: 0, score: stock.adders + this.toPay(errors, this.sharpness), mark: 0 },
    ];
    for (let turn = 0; turn < choleskyFactor.order.length; turn++) sums = this.decide(turn, sums);
    return sums.map(({ stock: { copies, adders }, distance }) => ({ recipe: copies, adders, distance }));
  }

  private sharpnessAt(turn: number): Float64Array {
    return this.growth.choleskyFactor.deviations[turn].map((deviation) => (deviation > 0 ? 1 / deviation : 0));
  }

  private toPay(errors: readonly number[], sharpness: Float64Array): number {
    let total = 0;
    for (let k = 0; k < errors.length; k++) total += this.outlook.of(errors[k], sharpness[k]);
    return total;
  }

  private decide(turn: number, entering: Sum[]): Sum[] {
    const { choleskyFactor, width, layout } = this.growth;
    this.tap = choleskyFactor.order[turn];
    this.position = layout.positions[this.tap];
    const isOpenAt = (at: number): boolean => this.tapAt[at] >= 0 && this.isOpen[this.tapAt[at]];
    for (this.before = 0; isOpenAt(this.position - this.before - 1);) this.before++;
    for (this.after = 0; isOpenAt(this.position + this.after + 1);) this.after++;
    const next = this.sharpnessAt(turn + 1);
    // The caller knows better than the chain which finished sums are good, so it gets more of them.
    const closed = new Shortlist<Sum>(turn === choleskyFactor.order.length - 1 ? 4 * width : width);
    const moves = new Shortlist<Move>(width);
    for (let round = 0, sums = entering; sums.length > 0 && round <= MAX_COPIES_A_TAP; round++) {
      for (const sum of sums) this.close(sum, choleskyFactor.columns[turn], next, closed);
      for (const sum of sums) this.extend(sum, closed.bar, moves);
      sums = moves.take().map((move) => this.make(move));
    }
    this.isOpen[this.tap] = false;
    this.sharpness = next;
    return closed.take();
  }

  /** Takes the tap as it is, which moves the means of the open ones. */
  private close(sum: Sum, columns: Float64Array, next: Float64Array, closed: Shortlist<Sum>): void {
    const { tap, growth } = this;
    const error = sum.errors[tap];
    const distance = sum.distance + (error * this.sharpness[tap]) ** 2;
    if (distance > growth.maxDistance || (this.sharpness[tap] === 0 && Math.abs(error) > this.finest / 64)) return;
    const errors = sum.errors.slice();
    for (let k = 0; k < errors.length; k++) errors[k] -= columns[k] * error;
    errors[tap] = 0;
    const score = sum.stock.adders + growth.beamWeights.penalty * distance + this.toPay(errors, next);
    if (score >= IMPOSSIBLE || !closed.admits(score, sum.mark)) return;
    closed.add(score, { stock: sum.stock, errors, distance, score, mark: sum.mark });
  }

  private extend(sum: Sum, bar: number, moves: Shortlist<Move>): void {
    const { tap, position, before, after } = this;
    const error = sum.errors[tap];
    const atBest = sum.score - this.outlook.of(error, this.sharpness[tap]) + 1;
    if (sum.stock.adders >= this.growth.maxAdders || Math.abs(error) < this.finest / 2 || atBest > bar) return;
    const { offers } = sum.stock;
    this.work += OFFER_WORK * offers.length;
    for (const offer of offers) {
      const { span, weights } = offer.pattern;
      if (span <= after) this.aim(sum, offer, error / weights[0], position, moves);
      if (span > 0 && span <= before) this.aim(sum, offer, error / weights[weights.length - 1], position - span, moves);
    }
  }

  /** Tries the powers of two on either side of the scale that would meet the tap. */
  private aim(sum: Sum, offer: Offer, ideal: number, at: number, moves: Shortlist<Move>): void {
    const { outlook, sharpness, tapAt } = this;
    const { offsets, weights } = offer.pattern;
    const { errors, stock } = sum;
    const power = powerBelow(Math.abs(ideal));
    if (2 * power < this.finest) return;
    const scale = ideal < 0 ? -power : power;
    let lower = sum.score;
    let upper = sum.score;
    let mark = 0;
    for (let k = 0; k < offsets.length; k++) {
      const tap = tapAt[at + offsets[k]];
      const part = scale * weights[k];
      const was = outlook.of(errors[tap], sharpness[tap]);
      lower += outlook.of(errors[tap] - part, sharpness[tap]) - was;
      upper += outlook.of(errors[tap] - 2 * part, sharpness[tap]) - was;
      mark += part * this.marks[tap];
    }
    for (let times = power < this.finest ? 2 : 1; times <= 2; times++) {
      const unpaid = times === 1 ? lower : upper;
      if (unpaid + 1 >= moves.bar) continue;
      const price = stock.priceOf(offer, times * scale, at);
      const moved = sum.mark + times * mark;
      if (stock.adders + price > this.growth.maxAdders || !moves.admits(unpaid + price, moved)) continue;
      moves.add(unpaid + price, { sum, offer, scale: times * scale, at, mark: moved });
    }
  }

  private make({ sum, offer, scale, at, mark }: Move): Sum {
    const { offsets, weights } = offer.pattern;
    const errors = sum.errors.slice();
    for (let k = 0; k < offsets.length; k++) errors[this.tapAt[at + offsets[k]]] -= scale * weights[k];
    const stock = sum.stock.with(offer, scale, at);
    const score = stock.adders + this.growth.beamWeights.penalty * sum.distance + this.toPay(errors, this.sharpness);
    this.work += SUM_WORK;
    return { stock, errors, distance: sum.distance, score, mark };
  }
}

/** The sums that the beam ends with, and the work that they took. */
export function grow(growth: Growth): { sums: Grown[]; work: number } {
  const beam = new Beam(growth);
  return { sums: beam.run(), work: beam.work };
}
