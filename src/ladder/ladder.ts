import type { AdderGraph } from '../adders/graph.js';
import { span, sum } from '../math/integers.js';

/** A run of taps over one channel: taps[k] weighs source[n + first + k], oldest first. */
export interface Read {
  readonly source: number;
  readonly first: number;
  readonly taps: readonly number[];
}

/** A place or an offset on a grid of pixels: the column, the row, the plane. */
export type Point = readonly number[];

export interface Tap {
  readonly at: Point;
  readonly weight: number;
}

/** y[p] = (offset + the sum of weight * x[p + at] − the sum of feedback[j−1] * y[p − j * along]) >> shift. */
export interface Prefilter {
  readonly taps: readonly Tap[];
  readonly shift: number;
  readonly offset: number;
  readonly feedback?: readonly number[];
  readonly along?: Point;
}

/** What a step on a lattice sums: taps around its target, on the pixels or on what the prefilters make of them in turn. */
export interface Mask {
  readonly taps: readonly Tap[];
  readonly prefilters: readonly Prefilter[];
}

/**
 * With g guard bits, W[n] = (offset + (the sum of all reads << g) − the sum of feedback[j−1] * W[n−j]) >> shift, and
 * target[n] += sign * ((W[n] + floor(2^g / 2)) >> g). No read is of the target, so it can be undone.
 */
export interface Step {
  readonly target: number;
  readonly sign: 1 | -1;
  readonly reads: readonly Read[];
  /** On a lattice, where the channels are its cosets, this stands for the reads. */
  readonly mask?: Mask;
  readonly shift: number;
  readonly offset: number;
  /** a1, a2, ... of a recursive step. */
  readonly feedback?: readonly number[];
  /** The recursion runs from the frame's end to its start, and so weighs W[n+j]. */
  readonly backward?: boolean;
  /** Fraction bits that W has beyond the channels'; 0 if absent. */
  readonly guardBits?: number;
  /**
   * One way to form the sum. It has an input for each read: the source << g, with delays counted from the newest
   * non-zero tap. A recursive step has one more, W[n−1].
   */
  readonly graph?: AdderGraph;
}

/**
 * Steps from one side of a bank to the other. Lane i enters in channel inlets[i], and leaves from outlets[i]. Any other
 * channel is for work: it starts as zero, and has the places of the channel whose number is its own modulo the lanes.
 */
export interface Program {
  readonly inlets: readonly number[];
  readonly steps: readonly Step[];
  readonly outlets: readonly number[];
}

/** Channel c starts as x[channels * n + c] << preShift, and ends as band c unless `bands` says otherwise. */
export interface Ladder {
  readonly channels: number;
  readonly preShift: number;
  readonly steps: readonly Step[];
  /** For each band, the channel that ends as it. */
  readonly bands?: readonly number[];
  /** With work channels, the way back is not the steps undone. */
  readonly composition?: Composition & { readonly synthesis: Program };
}

/** The position of the newest non-zero tap, relative to n; -Infinity if there is none. */
export function reach({ first, taps }: Read): number {
  const newest = taps.findLastIndex((tap) => tap !== 0);
  return newest < 0 ? -Infinity : first + newest;
}

export const isRecursive = ({ feedback = [] }: Pick<Step, 'feedback'>): boolean => feedback.some((a) => a !== 0);

/** What a step's graph must compute: for each read, its taps from the newest non-zero one back; then −a1, −a2, ... */
export const weightsByDelay = (step: Step): number[][] => [
  ...step.reads.map(({ taps }) => taps.slice(0, taps.findLastIndex((tap) => tap !== 0) + 1).reverse()),
  ...(step.feedback && isRecursive(step) ? [step.feedback.map((a) => 0 - a)] : []),
];

export const isIdle = (step: Step): boolean => step.reads.every((read) => reach(read) === -Infinity);

/** The steps that undo these, in the order in which they run. */
export const inverseSteps = <T extends Step>(steps: readonly T[]): T[] =>
  steps.toReversed().map((step) => ({ ...step, sign: step.sign === 1 ? -1 : 1 }));

/** A step as it is on a frame that has been turned round, if it runs backwards. */
export const timeForward = <T extends Step>(step: T): T =>
  step.backward
    ? {
        ...step,
        reads: step.reads.map(({ source, first, taps }) => ({
          source,
          first: 1 - first - taps.length,
          taps: taps.toReversed(),
        })),
      }
    : step;

export const analysisOf = ({ channels, steps, bands }: Ladder): Program => ({
  inlets: span(0, channels - 1),
  steps,
  outlets: bands ?? span(0, channels - 1),
});

export function synthesisOf(ladder: Ladder): Program {
  const { inlets, steps, outlets } = analysisOf(ladder);
  return ladder.composition?.synthesis ?? { inlets: outlets, steps: inverseSteps(steps), outlets: inlets };
}

export const ROLES = ['analysis', 'synthesis'] as const;
export type Role = (typeof ROLES)[number];

export const programOf = (ladder: Ladder, role: Role): Program =>
  role === 'analysis' ? analysisOf(ladder) : synthesisOf(ladder);

/** A value for each channel of a program: what its lanes bring, and `blank` in the work channels. */
export function loaded<T>(
  { inlets, steps }: Omit<Program, 'outlets'>,
  lanes: readonly T[],
  blank: (c: number) => T,
): T[] {
  const last = Math.max(...inlets, ...steps.map(({ target }) => target));
  return span(0, last).map((c) => (inlets.includes(c) ? lanes[inlets.indexOf(c)] : blank(c)));
}

/** Takes a value for each lane through a program. `step` gives the target's new one. */
export function through<T>(
  program: Program,
  lanes: readonly T[],
  blank: (channel: number) => T,
  step: (channels: readonly T[], step: Step, index: number) => T,
): T[] {
  const channels = loaded(program, lanes, blank);
  program.steps.forEach((each, i) => (channels[each.target] = step(channels, each, i)));
  return program.outlets.map((c) => channels[c]);
}

/** For each band, the place within a beat of its own samples. */
export const phasesOf = (ladder: Ladder): number[] => analysisOf(ladder).outlets.map((c) => c % ladder.channels);

/** For each outlet, the place of the newest input sample in its sample 0, given that of each inlet. */
const newestIn = (program: Program, lanes: readonly number[]): number[] =>
  through(
    program,
    lanes,
    () => -Infinity,
    (newest, { target, reads }) =>
      Math.max(newest[target], ...reads.map((read) => newest[read.source] + lanes.length * reach(read))),
  );

/** Samples by which each band looks ahead of its own position. */
export function lookAhead(ladder: Ladder): number[] {
  const phases = phasesOf(ladder);
  return newestIn(analysisOf(ladder), span(0, ladder.channels - 1)).map((newest, band) => newest - phases[band]);
}

/** Whether synthesis must wait for a frame's end. */
export const runsBackward = (ladder: Ladder): boolean => synthesisOf(ladder).steps.some(({ backward }) => backward);

/** Input samples from analysis to reconstruction, apart from any pipeline or turning of frames. */
export function systemDelay(ladder: Ladder): number {
  if (ladder.channels === 2 && !ladder.composition) return sum(lookAhead(ladder));
  const bands = newestIn(analysisOf(ladder), span(0, ladder.channels - 1));
  return Math.max(...newestIn(synthesisOf(ladder), bands).map((newest, phase) => newest - phase));
}

export const sampleNames = ({ channels }: Ladder): string[] =>
  channels === 2 ? ['even', 'odd'] : Array.from({ length: channels }, (_, c) => `phase${c}`);

export const bandNames = ({ channels }: Ladder): string[] =>
  channels === 2 ? ['low', 'high'] : Array.from({ length: channels }, (_, c) => `band${c}`);

/** The names of all channels that the steps of either direction use. */
export const channelNames = (ladder: Ladder, program = analysisOf(ladder)): string[] =>
  loaded(program, program.inlets, (c) => c).map((c) => sampleNames(ladder)[c] ?? `work${c}`);

/** The steps in groups. Those of a group read one channel, which no step changes between them. */
export function readersOfOneSignal<
  T extends { readonly target: number; readonly reads: readonly { readonly source: number }[] },
>(steps: readonly T[]): T[][] {
  const groups = new Array<T[]>();
  const open = new Map<number, T[]>();
  for (const step of steps) {
    const source = step.reads.length === 1 ? step.reads[0].source : undefined;
    const group = (source === undefined ? undefined : open.get(source)) ?? [];
    if (group.push(step) === 1) groups.push(group);
    if (source !== undefined) open.set(source, group);
    open.delete(step.target);
  }
  return groups;
}

/** y[n] = x[n] + ((offset + the sum over k of coefficients[k−1] * (x[n+k] − y[n−k])) >> shift), on one channel. */
export interface AllpassSection {
  readonly channel: number;
  readonly coefficients: readonly number[];
  readonly shift: number;
  readonly offset: number;
  /** With time reversed. */
  readonly backward?: boolean;
}

/** Delays channel 1, and multiplies the two channels by a matrix of whole numbers, given by rows. Nothing is rounded. */
export interface LatticeStage {
  readonly delay: number;
  readonly matrix: readonly [readonly [number, number], readonly [number, number]];
}

/** Allpass sections and then lifting steps; or stages at full precision. */
export type Composition =
  | { readonly allpass: readonly AllpassSection[]; readonly steps: readonly Step[] }
  | { readonly stages: readonly LatticeStage[] };
