// Finds, for one topology, how to spend the delay, and the shortest steps with which real coefficients meet the demands.
import type { Demands } from '../ladder/demands.js';
import type { Structure } from '../ladder/spec.js';
import { span } from '../math/integers.js';
import { Bank } from './bank.js';
import { delayOf, likelyAheads, meritOf, sizeRange, ladderShapeOf, UNITS, withRest, type Extents } from './extents.js';
import { isFeasible, type Topology, type Plan, type RealDesign } from './family.js';
import { violationIn, tighten, type Meter } from './settle.js';
import type { Coefficients } from './ladder-shape.js';
import { firstGuess } from './start.js';
import { withWholeGains } from './whole-gains.js';

export interface SweepTask {
  readonly demands: Demands;
  readonly structure: Structure;
  readonly topology: Topology;
  /** The merit of the best topology so far. One that cannot come near it is given up. */
  readonly rival: number;
  /** Once this much work is spent, the sweep only finishes what it has. */
  readonly work: number;
}

export interface RatedPlan {
  readonly plan: Plan;
  /** Roughly in proportion to its adders. */
  readonly merit: number;
}

export interface Swept {
  readonly plans: readonly RatedPlan[];
  /** The merit of the shortest steps that met the demands; or, if `isBound`, of the longest that were tried in vain. */
  readonly merit?: number;
  readonly isBound?: boolean;
  readonly nearest?: RealDesign;
}

type Trial = RealDesign & Extents;

/** A plan with this many times the merit of the best is left out. */
export const WORTH_TRYING = 1.25;
/** Steps that are all alike may have this many times the merit that they have once each is shortened. */
const UNTRIMMED = 1.2;
/** Real coefficients need this much room before integers can be found near them. */
const ENOUGH = 0.99;
/** Another split of the delay will not make up for more violation than this. */
const HOPELESS = 3;
const MAX_SPLITS = 3;
/** A few more taps than needed leave room for cheaper ones. */
const SPARE = 2;
const FEWEST_TAPS = 6;

const isEnough = ({ violation }: Trial): boolean => violation < ENOUGH;

/** The least of the whole numbers from `least` to `most` that will do, given that `most` does. Failing is the slower. */
function leastThatDoes(least: number, most: number, stride: number, does: (value: number) => boolean): number {
  let tooFew = least - 1;
  let enough = most;
  for (let leap = stride; enough - tooFew > stride;) {
    const value = Math.max(enough - leap, Math.ceil((tooFew + enough) / 2));
    if (does(value)) [enough, leap] = [value, 2 * leap];
    else tooFew = value;
  }
  return enough;
}

class Sweep {
  private readonly meter: Meter = { operations: 0 };
  private readonly tried = new Map<string, RealDesign & { enough: number }>();
  private readonly maxDelay: number;
  private readonly ceiling: number;
  private nearest?: RealDesign;
  private latest?: RealDesign;

  constructor(private readonly task: SweepTask) {
    this.maxDelay = task.demands.maxDelay ?? Infinity;
    this.ceiling = WORTH_TRYING * task.rival + 1;
  }

  run(): Swept {
    const aheads = this.firstAheads();
    if (!aheads) return { plans: [] };
    const first = this.fit(aheads, FEWEST_TAPS);
    const isHopeless = first.trial.violation > HOPELESS && this.ceiling < Infinity;
    const splits = isHopeless ? [] : this.climb(first.taps, aheads);
    const plans: RatedPlan[] = [];
    let { trial, taps } = first;
    let least = Infinity;
    for (const split of splits.slice(0, MAX_SPLITS)) {
      if (split !== splits[0] && (this.isSpent || split.violation > 1.5 * splits[0].violation || least > this.ceiling))
        break;
      ({ trial, taps } = this.fit(split.aheads, taps));
      if (!isEnough(trial)) continue;
      const sizes = this.isTooLong(trial) ? trial.sizes : this.trimmed(trial);
      const merit = this.merit({ ...trial, sizes });
      least = Math.min(least, merit);
      if (merit <= this.ceiling) plans.push(...this.plansAround({ ...trial, sizes }, merit));
    }
    const { nearest } = this;
    if (least < Infinity) return { plans, nearest, merit: least };
    return { plans, nearest, ...(this.isTooLong(trial) && { merit: this.ceiling, isBound: true }) };
  }

  private isTooLong(extents: Extents): boolean {
    return this.merit(extents) > UNTRIMMED * this.ceiling;
  }

  private get isSpent(): boolean {
    return this.meter.operations > this.task.work;
  }

  private merit({ sizes }: Extents): number {
    return meritOf(this.task.topology, sizes);
  }

  private rangeOf(step: number, aheads: readonly number[]): [number, number] {
    const { lengths, reaches } = this.task.structure;
    return sizeRange(this.task.topology.steps[step], aheads[step], lengths?.[step], reaches !== undefined);
  }

  private hasRoom(aheads?: number[]): aheads is number[] {
    return aheads?.every((_, step) => this.rangeOf(step, aheads)[0] <= this.rangeOf(step, aheads)[1]) ?? false;
  }

  /** The splits that differ from this one in one step, and in the last. */
  private neighbours(aheads: readonly number[], strides: number): number[][] {
    if (this.maxDelay === Infinity || this.task.structure.reaches) return [];
    return span(0, aheads.length - 2)
      .flatMap((step) => [2, -2].map((way) => withRest(aheads.with(step, aheads[step] + way * strides), this.maxDelay)))
      .filter((other) => this.hasRoom(other));
  }

  private firstAheads(): number[] | undefined {
    const { topology, structure } = this.task;
    const pinned = structure.reaches?.map((reach, step) => 2 * (reach - topology.steps[step].target) + 1);
    if (pinned) return delayOf(pinned) <= this.maxDelay && this.hasRoom(pinned) ? pinned : undefined;
    const likely = likelyAheads(topology, this.maxDelay);
    if (!likely || this.hasRoom([...likely])) return likely;
    return span(1, 8).flatMap((strides) => this.neighbours(likely, strides))[0];
  }

  private startFor(bank: Bank): Coefficients {
    const { topology, demands } = this.task;
    const { latest } = this;
    const { steps } = bank.ladderShape;
    const edge = (i: number): number =>
      steps.length === 2 ? demands.passbandEdge[steps[i].target] : Math.max(...demands.passbandEdge);
    const cold = steps.map((shape, i) => firstGuess(shape, topology.steps[i].gain, edge(i)));
    const warm = steps.map((shape, i) =>
      latest
        ? firstGuess(shape, { shape: latest.ladderShape.steps[i], free: latest.coefficients[i] }, edge(i))
        : cold[i],
    );
    const [a, b] = [cold, warm].map((start) => violationIn(bank, bank.moved(start, [...steps.keys()]), this.meter));
    return b < a ? warm : cold;
  }

  private attempt(wanted: readonly number[], aheads: readonly number[], enough = ENOUGH): Trial {
    const { topology, demands, structure } = this.task;
    const sizes = wanted.map((size, step) => {
      const [least, most] = this.rangeOf(step, aheads);
      return Math.max(least, Math.min(most, size));
    });
    const ladderShape = ladderShapeOf(topology, { sizes, aheads }, demands, structure);
    const key = JSON.stringify(ladderShape);
    let known = this.tried.get(key);
    if (!known || (known.violation < known.enough && known.violation >= enough)) {
      const bank = new Bank(demands, ladderShape);
      const start = known?.coefficients ?? this.startFor(bank);
      known = { ladderShape, enough, ...tighten(bank, start, [...sizes.keys()], enough, this.meter) };
      this.tried.set(key, known);
      if (!this.nearest || known.violation < this.nearest.violation) this.nearest = known;
      if (isFeasible(known) || known === this.nearest) this.latest = known;
    }
    return { ...known, sizes, aheads };
  }

  /** Steps that are each worth their share of this many taps. */
  private alike(taps: number, aheads: readonly number[], enough?: number): Trial {
    const { steps } = this.task.topology;
    const sizes = steps.map(({ form, poles, share }) => Math.ceil((share * taps) / UNITS[form].taps) - poles);
    return this.attempt(sizes, aheads, enough);
  }

  /** The shortest steps of like lengths that meet the demands; or where lengthening them stopped helping, or paying. */
  private fit(aheads: readonly number[], start: number): { trial: Trial; taps: number } {
    const { steps } = this.task.topology;
    const longest = Math.max(...steps.map(({ form }) => UNITS[form].most * UNITS[form].taps));
    let taps = start;
    let tooFew = 0;
    let trial = this.alike(start, aheads);
    for (let next = Math.ceil(1.3 * taps); !isEnough(trial) && !this.isTooLong(trial);) {
      const longer = this.alike(next, aheads);
      const perTap = Math.log(trial.violation / longer.violation) / (next - taps);
      const stillNeeded = perTap > 0 ? Math.log(longer.violation / ENOUGH) / perTap : Infinity;
      tooFew = taps;
      taps = next;
      trial = longer;
      // Each tap helps less than the one before, so this straight line is optimistic. Short steps zigzag too much for it.
      const isFutile = taps > 14 + 2 * steps[0].moments && taps - tooFew > 3 && taps + stillNeeded > longest;
      if (isFutile || taps >= longest) break;
      next = Math.min(longest, taps + Math.ceil(Math.max(2, Math.min(0.45 * taps, 1.1 * stillNeeded))));
    }
    if (!isEnough(trial)) return { trial, taps };
    taps = leastThatDoes(tooFew + 1, taps, Math.ceil(taps / 16), (fewer) => isEnough(this.alike(fewer, aheads)));
    return { trial: this.alike(taps, aheads), taps };
  }

  /** Moves delay between the steps while that lowers the violation. Returns the splits that it saw, the best first. */
  private climb(taps: number, from: readonly number[]): Trial[] {
    const strides = Math.ceil(this.maxDelay / (60 * from.length));
    const isFree = this.neighbours(from, strides).length > 0 && !this.isSpent;
    const seen = [this.alike(taps, from, isFree ? 0 : ENOUGH)];
    for (let best: Trial | undefined; best !== seen[0];) {
      best = seen[0];
      // The violation zigzags with the split, so the next but one may be better where the next is not.
      for (const aheads of [strides, 2 * strides].flatMap((far) => this.neighbours(seen[0].aheads, far))) {
        if (this.isSpent) break;
        const trial = this.alike(taps, aheads, 0);
        if (seen.some(({ ladderShape }) => ladderShape === trial.ladderShape)) continue;
        seen.push(trial);
        seen.sort((a, b) => a.violation - b.violation);
      }
    }
    return seen;
  }

  /** Shortens each step in turn, with one to spare in the others. */
  private trimmed({ sizes: start, aheads }: Trial): number[] {
    const sizes = [...start];
    for (const step of sizes.keys()) {
      if (this.meter.operations > 2 * this.task.work) break;
      const does = (size: number): boolean =>
        isEnough(
          this.attempt(
            sizes.map((other, i) => (i === step ? size : other + 1)),
            aheads,
          ),
        );
      sizes[step] = leastThatDoes(this.rangeOf(step, aheads)[0], sizes[step], Math.ceil(sizes[step] / 16), does);
    }
    return sizes;
  }

  private plansAround({ sizes, aheads }: Extents, merit: number): RatedPlan[] {
    const { topology, demands } = this.task;
    const spares =
      sizes.length === 2
        ? span(0, SPARE).flatMap((first) => span(0, SPARE).map((second) => [first, second]))
        : span(1, SPARE).map((spare) => sizes.map(() => spare));
    const trials = spares.map((spare) =>
      this.attempt(
        sizes.map((size, step) => size + spare[step]),
        aheads,
      ),
    );
    const distinct = new Map(
      trials.map(({ ladderShape, coefficients, violation }) => [ladderShape, { ladderShape, coefficients, violation }]),
    );
    const plan = [...distinct.values()].filter(isFeasible);
    if (plan.length === 0) return [];
    if (topology.prototypeEdge === undefined) return [{ plan, merit }];
    return withWholeGains(topology, plan, demands, this.meter).map(({ plan, cost }) => ({ plan, merit: merit + cost }));
  }
}

export const sweep = (task: SweepTask): Swept => new Sweep(task).run();
