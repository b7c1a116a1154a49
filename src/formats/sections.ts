// The sections that specs and designs share.
import { between, choice, flag, number, numberOr, pair, section, whole, within } from './fields.js';

export const LIMITS = {
  steps: 64,
  taps: 256,
  tapMagnitude: 2 ** 48 - 1,
  shift: 48,
  reach: 1024,
  preShift: 32,
  order: 32,
  guardBits: 32,
  levels: 8,
  /** The multiplexers at a frame's edges grow with its square. */
  foldedReach: 256,
};

export const responseSection = section({
  passbandEdge: pair(between(0, 0.5)),
  stopbandDb: pair(within(1, 160)),
  passbandRippleDb: pair(within(0.000001, 20)).optional(),
  overshootDb: pair(within(0, 40)).optional(),
  maxDelay: number(whole(0, 100_000)).optional(),
  zeros: pair(whole(0, 16)).optional(),
  zerosToleranceDb: number(within(1, 300)).optional(),
  balanceDb: number(within(0, 100)).optional(),
  phase: choice('any', 'linear').optional(),
});

export const hardwareSection = section({
  inputWidth: number(whole(2, 32)),
  boundary: choice('none', 'mirror', 'clamp', 'zero').default('none'),
  interleave: number(whole(1, 64)).optional(),
  backpressure: flag().default(true),
  overflow: choice('saturate', 'wrap').default('saturate'),
  maxAdderDepth: number(whole(1, 64)).optional(),
  addersPerStage: numberOr(whole(1, 64), 'unlimited').optional(),
  registeredReady: flag().optional(),
});
