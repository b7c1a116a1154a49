// The registers that carry one value to later stages and later beats. A register that loads in a stage shows the next
// stage the same beat, and its own stage the beat before, so one register may serve both ways.
import { fullWidth } from '../dataflow/graph.js';
import type { ScheduledNode } from './scheduled.js';

/** A register, or with more `beats` a RAM that stands for as many. */
export interface Hop {
  readonly stage: number;
  readonly beats: number;
  /** The registers from the value to the hop's end. */
  readonly count: number;
}

/** Where the value can be read: in a stage, so many beats old. */
interface Tap<T> {
  readonly holder: T;
  readonly stage: number;
  readonly age: number;
  /** The stage in which its register loads. */
  readonly loadedIn: number;
}

/** Shorter delays cost less as registers than a RAM's address and mask do. */
const minRamBeats = (width: number): number => (width > 2 ? 16 : 48);

/** `T` is what holds the value: a word, or nothing if the registers are only counted. */
export class RegisterTree<T> {
  private taps: Tap<T>[];

  constructor(
    private readonly node: ScheduledNode,
    source: T,
  ) {
    this.taps = [{ holder: source, stage: node.stage, age: 0, loadedIn: -1 }];
  }

  /** What shows the value `delay` samples old to a stage. The tree grows from the nearest tap, first to that stage. */
  reach(stage: number, delay: number, grow: (from: T, hop: Hop) => T): T {
    const { node } = this;
    if (stage < node.stage || delay < 0) throw new Error(`${node.name} is needed before it exists`);
    const age = delay * node.rate.stride;
    let tap = this.taps[0];
    for (const known of this.taps)
      if (known.stage <= stage && known.age <= age && known.stage + known.age >= tap.stage + tap.age) tap = known;
    while (tap.stage < stage || tap.age < age) {
      const left = age - tap.age;
      const beats = tap.stage === stage && left >= minRamBeats(fullWidth(node)) ? left : 1;
      const holder = grow(tap.holder, { stage: tap.stage, beats, count: tap.stage - node.stage + tap.age + beats });
      const later = { holder, stage: tap.stage + 1, age: tap.age + beats - 1, loadedIn: tap.stage };
      const older = { holder, stage: tap.stage, age: tap.age + beats, loadedIn: tap.stage };
      this.taps.push(later, older);
      tap = tap.stage < stage ? later : older;
    }
    return tap.holder;
  }

  /** The same for the output port. No beat leaves its stage into a register, so any delay must come before it. */
  reachPort(stage: number, delay: number, grow: (from: T, hop: Hop) => T): T {
    // A step whose sum rounds to nothing feeds no output, so it may lie in the port's stage. Its registers never load.
    this.taps = this.taps.filter(({ loadedIn }) => loadedIn < stage);
    this.reach(stage - 1, delay, grow);
    return this.reach(stage, delay, grow);
  }
}
