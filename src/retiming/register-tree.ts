// The registers that carry one value to later stages and later beats. A register that loads in a stage shows the next
// stage the same beat, and its own stage the beat before, so one register may serve both ways.
import { chainPrice, ringPrice } from '../target/storage.js';
import type { Target } from '../target/target.js';

/** Where a value is read: so many stages after its own, and so many beats old. */
export interface Reading {
  readonly stages: number;
  readonly age: number;
}

/** A register, or with more `beats` a ring that stands for as many. Stages count from the value's own. */
export interface Hop {
  /** Where it takes the value, and where its last register loads. */
  readonly start: number;
  readonly stage: number;
  readonly beats: number;
  /** The registers from the value to the hop's end. */
  readonly count: number;
}

interface Tap<T> extends Reading {
  readonly holder: T;
  /** The stage in which its register loads. */
  readonly loadedIn: number;
}

/** Whether a ring is to take the value so many stages and beats further. */
export type RingRule = (stages: number, beats: number) => boolean;

/** Without a target: only within a stage, and where registers would cost more than an address and a mask. */
export const ringsOfFormat1 =
  (width: number): RingRule =>
  (stages, beats) =>
    stages === 0 && beats >= (width > 2 ? 16 : 48);

/** The registers that only pass a beat on need no reset. */
const registersPrice = (target: Target, width: number, { stages, age }: Reading, hasZeroPast: boolean): number =>
  chainPrice(target, width, stages, false) + chainPrice(target, width, age, hasZeroPast);

export const ringsWhereCheaper =
  (target: Target, width: number, hasZeroPast: boolean): RingRule =>
  (stages, age) =>
    ringPrice(target, width, stages + age) < registersPrice(target, width, { stages, age }, hasZeroPast);

/** In this order, each reading finds the most to share. */
export const byStageAndAge = (a: Reading, b: Reading): number => a.stages - b.stages || a.age - b.age;

/** `T` is what holds the value: a word, or nothing if the registers are only counted. */
export class RegisterTree<T> {
  private taps: Tap<T>[];

  constructor(
    source: T,
    private readonly takesRing: RingRule,
  ) {
    this.taps = [{ holder: source, stages: 0, age: 0, loadedIn: -1 }];
  }

  /** What a reading would have to add to the tree. */
  missing(reading: Reading): Reading {
    const { stages, age } = this.nearest(reading);
    return { stages: reading.stages - stages, age: reading.age - age };
  }

  /** What shows the value there. The tree grows from the nearest tap, first to that stage. */
  reach({ stages, age }: Reading, grow: (from: T, hop: Hop) => T): T {
    if (stages < 0 || age < 0) throw new Error('a value is needed before it exists');
    let tap = this.nearest({ stages, age });
    while (tap.stages < stages || tap.age < age) {
      const passesOn = tap.stages < stages;
      const isRing = this.takesRing(stages - tap.stages, age - tap.age);
      // Where the hop's last register takes the value.
      const end = isRing ? { stages: stages - Number(passesOn), age: age - Number(!passesOn) } : tap;
      const count = end.stages + end.age + 1;
      const beats = count - tap.stages - tap.age;
      const holder = grow(tap.holder, { start: tap.stages, stage: end.stages, beats, count });
      const later = { holder, stages: end.stages + 1, age: end.age, loadedIn: end.stages };
      const older = { holder, stages: end.stages, age: end.age + 1, loadedIn: end.stages };
      this.taps.push(later, older);
      tap = passesOn ? later : older;
    }
    return tap.holder;
  }

  /** The same for the output port. No beat leaves its stage into a register, so any delay must come before it. */
  reachPort(reading: Reading, grow: (from: T, hop: Hop) => T): T {
    // A step whose sum rounds to nothing feeds no output, so it may lie in the port's stage. Its registers never load.
    this.taps = this.taps.filter(({ loadedIn }) => loadedIn < reading.stages);
    this.reach({ ...reading, stages: reading.stages - 1 }, grow);
    return this.reach(reading, grow);
  }

  private nearest({ stages, age }: Reading): Tap<T> {
    let [tap] = this.taps;
    for (const known of this.taps)
      if (known.stages <= stages && known.age <= age && known.stages + known.age >= tap.stages + tap.age) tap = known;
    return tap;
  }
}

/** What the registers and rings for all these readings cost. */
export function treePrice(target: Target, width: number, hasZeroPast: boolean, readings: readonly Reading[]): number {
  const tree = new RegisterTree(undefined, ringsWhereCheaper(target, width, hasZeroPast));
  let price = 0;
  for (const reading of readings.toSorted(byStageAndAge)) {
    const missing = tree.missing(reading);
    const ring = ringPrice(target, width, missing.stages + missing.age);
    price += Math.min(ring, registersPrice(target, width, missing, hasZeroPast));
    tree.reach(reading, () => undefined);
  }
  return price;
}
