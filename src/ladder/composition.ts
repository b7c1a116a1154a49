// Two-channel banks that no ladder undoes step by step. Each direction is a program of steps into work channels, so
// nothing downstream needs another kind of arithmetic.
import { sum, trailingZeros } from '../math/integers.js';
import {
  inverseSteps,
  type AllpassSection,
  type Composition,
  type Ladder,
  type LatticeStage,
  type Program,
  type Read,
  type Step,
} from './ladder.js';

/** Collects steps on two lanes, each of which moves on to a new work channel whenever its samples are replaced. */
class Composer {
  private readonly steps: Step[] = [];
  private readonly held: number[];

  constructor(private readonly inlets: readonly number[]) {
    this.held = [...inlets];
  }

  lift(step: Step): void {
    this.steps.push({ ...step, target: this.held[step.target], reads: this.placed(step.reads) });
  }

  /** All of these read the lanes as they were before any of them. */
  replace(...steps: readonly Omit<Step, 'sign'>[]): void {
    const placed = steps.map((step): Step => ({
      ...step,
      sign: 1,
      target: this.held[step.target] + 2,
      reads: this.placed(step.reads),
    }));
    for (const { target } of placed) this.held[target % 2] = target;
    this.steps.push(...placed);
  }

  program(): Program {
    return { inlets: this.inlets, steps: this.steps, outlets: this.held };
  }

  private placed(reads: readonly Read[]): Read[] {
    return reads.map((read) => ({ ...read, source: this.held[read.source] }));
  }
}

function sectionStep({ channel, coefficients, shift, offset, backward }: AllpassSection): Omit<Step, 'sign'> {
  const taps = [2 ** shift, ...coefficients];
  const read = backward ? { first: -coefficients.length, taps: taps.toReversed() } : { first: 0, taps };
  return { target: channel, reads: [{ source: channel, ...read }], shift, offset, feedback: coefficients, backward };
}

/** x[n] = y[n] − (the same rounded sum), which is the section with time reversed and its rounding mirrored. */
const undone = (section: AllpassSection): AllpassSection => ({
  ...section,
  offset: 2 ** section.shift - 1 - section.offset,
  backward: !section.backward,
});

function ladderOf(composition: Composition, preShift: number, ...ways: ((composer: Composer) => void)[]): Ladder {
  const [analysis, synthesis] = ways.map((compose) => {
    const composer = new Composer([0, 1]);
    compose(composer);
    return composer.program();
  });
  return {
    channels: 2,
    preShift,
    steps: analysis.steps,
    bands: analysis.outlets,
    composition: { ...composition, synthesis },
  };
}

export const allpassLadder = (allpass: readonly AllpassSection[], steps: readonly Step[], preShift = 0): Ladder =>
  ladderOf(
    { allpass, steps },
    preShift,
    (composer) => {
      for (const section of allpass) composer.replace(sectionStep(section));
      for (const step of steps) composer.lift(step);
    },
    (composer) => {
      for (const step of inverseSteps(steps)) composer.lift(step);
      for (const section of allpass.toReversed()) composer.replace(sectionStep(undone(section)));
    },
  );

export const determinantOf = ({ matrix: [[a, b], [c, d]] }: LatticeStage): bigint =>
  BigInt(a) * BigInt(d) - BigInt(b) * BigInt(c);

const twosIn = (value: bigint): number => trailingZeros(Number(value & -value));

/** The number that an odd one must be multiplied by to give 1 modulo 2^bits. Each round doubles the correct bits. */
function oddInverse(odd: bigint, bits: number): number {
  let inverse = 1n;
  for (let correct = 1; correct < bits; correct *= 2) inverse = BigInt.asIntN(bits, inverse * (2n - odd * inverse));
  return Number(inverse);
}

function rowStep(target: number, row: readonly number[], firsts: readonly number[], shift = 0): Omit<Step, 'sign'> {
  const reads = row.flatMap((weight, source) =>
    weight === 0 ? [] : [{ source, first: firsts[source], taps: [weight] }],
  );
  return { target, reads, shift, offset: 0 };
}

/**
 * Synthesis multiplies by each stage's adjugate, which leaves the input times the determinants. Their powers of two are
 * shifted out, and the odd rest is undone modulo 2^inputWidth, so only bands that nothing has altered come back.
 */
export const fullPrecisionLadder = (stages: readonly LatticeStage[], inputWidth: number): Ladder =>
  ladderOf(
    { stages },
    0,
    (composer) => {
      for (const { matrix, delay } of stages)
        composer.replace(...matrix.map((row, lane) => rowStep(lane, row, [0, 0 - delay])));
    },
    (composer) => {
      let odd = 1n;
      for (const stage of stages.toReversed()) {
        const [[a, b], [c, d]] = stage.matrix;
        const { delay } = stage;
        const shift = twosIn(determinantOf(stage));
        composer.replace(rowStep(0, [d, 0 - b], [0, 0], shift), rowStep(1, [0 - c, a], [delay, delay], shift));
        odd *= determinantOf(stage) >> BigInt(shift);
      }
      const inverse = oddInverse(odd, inputWidth);
      if (inverse !== 1) composer.replace(rowStep(0, [inverse, 0], [0, 0]), rowStep(1, [0, inverse], [0, 0]));
    },
  );

export const isFullPrecision = ({ composition }: Ladder): boolean =>
  composition !== undefined && 'stages' in composition;

/** The lifting steps that a design file has, without those that stand for its sections or stages. */
export const writtenSteps = ({ steps, composition }: Ladder): readonly Step[] =>
  !composition ? steps : 'steps' in composition ? composition.steps : [];

/** The magnitude of the polyphase determinant, in powers of two. A ladder's is 0. */
export const determinantBits = ({ composition }: Ladder): number =>
  composition && 'stages' in composition
    ? sum(composition.stages.map((stage) => Math.log2(Math.abs(Number(determinantOf(stage))))))
    : 0;
