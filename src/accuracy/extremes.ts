// How far real inputs drive each word of a core. The inputs are built from each word's measured impulse response, so
// they owe nothing to the proof of its range.
import { busBits } from '../interface/core.js';
import type { SignalDesign } from '../ladder/design.js';
import { fedBack, IMPULSE } from '../ladder/impulses.js';
import { programOf, runsBackward, through, type Program, type Step } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { absolute, span, sum } from '../math/integers.js';
import { clamp, signedInterval, signedWidth, type Interval } from '../math/interval.js';
import { seededRandom } from '../math/random.js';
import { worstFrames } from '../dataflow/ranges/edge-bounds.js';
import { interpret, type PortValues } from '../netlist/interpret.js';
import { inOrder, isClocked, type Netlist, type Word } from '../netlist/netlist.js';

export interface Extreme {
  readonly word: number;
  readonly reached: Interval;
  /** The samples, lane after lane and beat after beat, that drive it furthest from zero: one frame, if it has frames. */
  readonly input: readonly bigint[];
}

/** So large that rounding does not show in the response. */
const PROBE = 1n << 64n;
const NEGLIGIBLE = 1e-7;
const RUNG_OUT = 1e-4;
/** Words times beats for one core's patterns. Past half of it, only words that have not yet filled their width get one. */
const MAX_WORK = 1e8;
/** A band is read after its last step, and may wait for the others. */
const SPARE_BEATS = 6;

function memoryOf(step: Step): number {
  const { taps } = fedBack(IMPULSE, step);
  const extent = step.reads.map(({ first, taps: { length } }) => Math.max(0, -first) + Math.max(0, first + length - 1));
  return Math.max(...extent) + taps.findLastIndex((tap) => Math.abs(tap) > RUNG_OUT);
}

/** Beats for which a sample is felt along the longest way through a program. */
const memoryThrough = (program: Program): number =>
  Math.max(
    ...through(
      program,
      program.inlets.map(() => 0),
      () => 0,
      (memories, step) =>
        Math.max(memories[step.target], ...step.reads.map(({ source }) => memories[source] + memoryOf(step))),
    ),
  );

/** Data that the pipeline forms, and does not only hold. */
const isFormed = ({ type, stage, operation }: Word): boolean =>
  type === 'signed' && stage !== undefined && !isClocked(operation);

class Prober {
  private readonly watched: number[];
  /** The beats after which the core's schedule repeats, and a whole number of such blocks that outlasts its memory. */
  private readonly block: number;
  private readonly beats: number;
  private readonly found: { min: bigint; max: bigint; input: readonly bigint[] }[];
  /** With the words that are not built, since no bit of them reaches an output. A word's true value needs them. */
  private readonly whole: Netlist;
  private work = 0;

  constructor(
    private readonly design: SignalDesign,
    private readonly core: Netlist,
  ) {
    this.whole = {
      ...core,
      words: core.words.map((word) => ({
        ...word,
        width: word.width || signedWidth(word.range) - Number(word.type !== 'signed'),
      })),
    };
    const levels = levelsOf(design);
    const memory = sum(
      levels.map(({ ladder }, depth) => 2 ** depth * (SPARE_BEATS + memoryThrough(programOf(ladder, core.role)))),
    );
    this.block = 2 ** (levels.length - 1);
    this.beats = this.block * Math.ceil(memory / this.block + 1);
    this.watched = inOrder(core)
      .filter((word) => isFormed(core.words[word]))
      .sort((a, b) => a - b);
    // A word that holds a rounding offset may never be zero.
    const starts = this.watched.map((word) => clamp(0n, core.words[word].range));
    this.found = starts.map((start) => ({ min: start, max: start, input: [0n, 0n] }));
  }

  run(): Extreme[] {
    for (const frame of this.edgeFrames()) this.tryBothWays(frame, true);
    if (!runsBackward(this.design.ladder)) this.tryPatterns();
    return this.found.map(({ min, max, input }, index) => ({
      word: this.watched[index],
      reached: { min, max },
      input,
    }));
  }

  private tryPatterns(): void {
    const responses = span(0, this.block * this.core.inputs.length - 1).map((place) => this.responsesTo(place));
    for (const index of [...this.watched.keys()].reverse()) {
      const isFull = signedWidth(this.found[index]) >= this.core.words[this.watched[index]].width;
      if (this.work < (isFull ? MAX_WORK / 2 : MAX_WORK))
        this.tryBothWays(this.signsFor(responses.map((byWord) => byWord[index])));
    }
  }

  private beatsOf(samples: readonly bigint[]): PortValues[] {
    const { inputs } = this.core;
    const count = Math.ceil(samples.length / inputs.length);
    const sidebands = this.core.sidebands.inputs;
    return span(0, count - 1).map((beat) => {
      const own = samples.slice(beat * inputs.length, (beat + 1) * inputs.length);
      const ports = { tlast: beat === count - 1, tkeep: (1n << BigInt(busBits(inputs.slice(0, own.length)) / 8)) - 1n };
      return [
        ...inputs.map((_, lane) => own[lane] ?? 0n),
        ...sidebands.map(({ name }) => BigInt(name === 'tlast' || name === 'tkeep' ? ports[name] : 0)),
      ];
    });
  }

  private play(samples: readonly bigint[], see: (index: number, value: bigint, beat: number) => void): void {
    const words = this.watched.map((word) => this.core.words[word]);
    const watch = (values: readonly bigint[], inStage: readonly number[]): void => {
      words.forEach(({ stage = 0, rounds }, index) => {
        const beat = inStage[stage];
        if (beat >= 0 && (!rounds || rounds[beat % rounds.length])) see(index, values[this.watched[index]], beat);
      });
    };
    interpret(this.whole, this.beatsOf(samples), { unbounded: true, watch });
  }

  /** Each word's response, beat by beat, to one sample of a block. In a frame that sample is far from the edges. */
  private responsesTo(place: number): Float32Array[] {
    const lanes = this.core.inputs.length;
    const lead = this.design.hardware.boundary === 'none' ? 0 : this.beats;
    const responses = this.watched.map(() => new Float32Array(this.beats));
    const samples = Array<bigint>(lanes * (lead + this.beats))
      .fill(0n)
      .with(lanes * lead + place, PROBE);
    this.play(samples, (index, value, beat) => {
      if (beat >= lead && beat < lead + this.beats) responses[index][beat - lead] = Number(value) / Number(PROBE);
    });
    return responses;
  }

  /** The signs of the samples' weights in a word, oldest first, at the round of the block in which they weigh most. */
  private signsFor(byPlace: readonly Float32Array[]): number[] {
    const blocks = span(0, this.beats / this.block - 1).reverse();
    const weightsAt = (round: number): number[] =>
      blocks.flatMap((age) => byPlace.map((response) => response[age * this.block + round]));
    const sizes = span(0, this.block - 1).map((round) => sum(weightsAt(round).map(Math.abs)));
    const size = Math.max(...sizes);
    const signs = weightsAt(sizes.indexOf(size)).map((weight) =>
      Math.abs(weight) > NEGLIGIBLE * size ? Math.sign(weight) : 0,
    );
    // A frame keeps its silent start, or its edge would fold the pattern.
    const silent = this.design.hardware.boundary === 'none' ? Math.max(0, signs.findIndex(Boolean)) : 0;
    return [...signs.slice(silent - (silent % byPlace.length)), ...byPlace.map(() => 0)];
  }

  private edgeFrames(): (readonly number[])[] {
    const { ladder, hardware, tree } = this.design;
    if (hardware.boundary === 'none' || tree) return [];
    if (runsBackward(ladder)) return this.framesAtRandom();
    const ranges = this.core.inputs.map(({ width }) => signedInterval(width));
    return worstFrames(ladder, this.core.role, hardware.boundary, ranges);
  }

  /** A frame that is turned round has no impulse response to build a pattern from. */
  private framesAtRandom(): number[][] {
    const random = seededRandom(1);
    const { maxLength = 2 } = this.design.hardware;
    return span(1, 16).map((run) => {
      let sign = 1;
      return span(1, Math.min(maxLength, 256)).map(() => (random() < run / 17 ? (sign = -sign) : sign));
    });
  }

  /** Past the end of a frame a word means nothing, and may hold anything: a short frame's outliers are left out. */
  private tryBothWays(signs: readonly number[], isShortFrame = false): void {
    const ranges = this.core.inputs.map(({ width }) => signedInterval(width));
    for (const way of [1, -1]) {
      const input = signs.map((sign, i) =>
        sign === 0 ? 0n : ranges[i % ranges.length][way * sign > 0 ? 'max' : 'min'],
      );
      this.work += (this.core.words.length * input.length) / ranges.length;
      this.play(input, (index, value) => {
        const found = this.found[index];
        if (value >= found.min && value <= found.max) return;
        if (isShortFrame && clamp(value, this.core.words[this.watched[index]].range) !== value) return;
        if (absolute(value) > found.max && absolute(value) > -found.min) found.input = input;
        found[value < 0n ? 'min' : 'max'] = value;
      });
    }
  }
}

/** For each data word that is not a mere copy in a register. The core must be for one signal, not interleaved ones. */
export const extremesOf = (design: SignalDesign, core: Netlist): Extreme[] => new Prober(design, core).run();
