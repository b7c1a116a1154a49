// The sections that specs and designs share.
import * as z from 'zod';
import { USUAL_TRANSITION } from '../ladder/channels.js';
import { TARGETS, type Hardware } from '../ladder/hardware.js';
import { LARGEST_SIDE } from '../ladder/image/plan.js';
import { between, choice, flag, mustBe, number, numberOr, pair, section, wholeNumber, within } from './fields.js';
import { frequency } from './frequency.js';
import { numberAt, type Source } from './source.js';

export const LIMITS = {
  /** Of two channels; with more, for each of them. */
  steps: 64,
  channels: 32,
  stages: 48,
  frame: 2 ** 16,
  taps: 256,
  tapMagnitude: 2 ** 48 - 1,
  shift: 48,
  reach: 1024,
  preShift: 32,
  headroomBits: 16,
  order: 32,
  guardBits: 32,
  levels: 8,
  /** The multiplexers at a frame's edges grow with its square. */
  foldedReach: 256,
  dimensions: 6,
  imageLevels: 6,
  /** In pixels. The logic for frames smaller than a step grows with its cube. */
  imageReach: 64,
  maskTaps: 400,
  line: 8192,
  plane: 2 ** 20,
  /** In Hz. A smaller number was more likely meant in MHz. */
  clock: { min: 10_000, max: 1e11 },
};

export const responseSection = section({
  passbandEdge: pair(between(0, 0.5)),
  stopbandDb: pair(within(1, 160)),
  passbandRippleDb: pair(within(0.000001, 20)).optional(),
  overshootDb: pair(within(0, 40)).optional(),
  maxDelay: number(wholeNumber(0, 100_000)).optional(),
  zeros: pair(wholeNumber(0, 16)).optional(),
  zerosToleranceDb: number(within(1, 300)).optional(),
  balanceDb: number(within(0, 100)).optional(),
  orthogonalityDb: number(within(6, 120)).optional(),
  phase: choice('any', 'linear').optional(),
});

export const channelCount = number(wholeNumber(2, LIMITS.channels));

/** Which schema a file is held to depends on this. That schema refuses a count that is not allowed. */
export function channelsIn(source: Source): number {
  const count = numberAt(source, 'transform', 'channels') ?? 2;
  // A count that is too large still says which keys the file was written with.
  return count > 2 ? Math.ceil(count) : 2;
}

const { maxDelay, orthogonalityDb, phase } = responseSection.shape;

/** For more than two channels. */
export const channelResponseSection = section({
  transition: number(within(0.05, 16)).default(USUAL_TRANSITION),
  stopbandDb: number(within(1, 160)).optional(),
  codingGainDb: number(within(0, 20)).optional(),
  dcLeakDb: number(within(6, 160)).optional(),
  orthogonalityDb,
  maxDelay,
  phase,
});

const hardwareKeys = {
  inputWidth: number(wholeNumber(2, 32)),
  boundary: choice('none', 'mirror', 'clamp', 'zero').default('none'),
  interleave: number(wholeNumber(1, 64)).optional(),
  backpressure: flag().default(true),
  overflow: choice('saturate', 'wrap').default('saturate'),
  resetPolarity: choice('high', 'low').optional(),
  asyncReset: flag().optional(),
  clockEnable: flag().optional(),
  unsignedInput: flag().optional(),
  samplesPerBeat: z.literal([1, 2], mustBe('1 or 2')).optional(),
  fractionBits: number(wholeNumber(0, LIMITS.preShift)).optional(),
  narrowOutput: section({
    width: number(wholeNumber(2, 64)),
    shift: number(wholeNumber(0, LIMITS.shift)).default(0),
    rounding: choice('half-up', 'floor').default('half-up'),
  }).optional(),
  headroomBits: number(wholeNumber(0, LIMITS.headroomBits)).optional(),
  maxAdderDepth: number(wholeNumber(1, 64)).optional(),
  addersPerStage: numberOr(wholeNumber(1, 64), 'unlimited').optional(),
  target: choice(...TARGETS).optional(),
  clock: frequency(LIMITS.clock).optional(),
  registeredReady: flag().optional(),
  maxLength: number(wholeNumber(2, LIMITS.frame)).optional(),
  lengthCheck: flag().optional(),
  maxWidth: number(wholeNumber(1, LIMITS.line)).optional(),
  maxHeight: number(wholeNumber(1, LARGEST_SIDE)).optional(),
};

/** What is wrong with `samplesPerBeat`, if the other keys rule it out. */
export const rateObjection = ({ samplesPerBeat, boundary, backpressure }: Hardware): string | undefined =>
  samplesPerBeat === 1 && boundary !== 'none' && !backpressure
    ? `is 1, and with boundary ${boundary} a frame's end comes two samples a clock unless tready holds it back; set backpressure: true`
    : undefined;

function checkRate(hardware: Hardware, context: z.RefinementCtx): void {
  const message = rateObjection(hardware);
  if (message) context.addIssue({ code: 'custom', path: ['samplesPerBeat'], message });
  if (hardware.clock !== undefined && hardware.addersPerStage !== undefined) {
    const both = 'cannot stand beside hardware.clock, which also says where the registers go; delete one of them';
    context.addIssue({ code: 'custom', path: ['addersPerStage'], message: both });
  }
}

export const hardwareSection = section(hardwareKeys).superRefine(checkRate);

export const specHardwareSection = section({
  ...hardwareKeys,
  inputWidth: hardwareKeys.inputWidth.default(16),
}).superRefine(checkRate);
