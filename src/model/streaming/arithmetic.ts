// The model's arithmetic on a piece of a signal. Each piece is worked in doubles if its own values prove that exact,
// and otherwise in BigInt, so nothing here relies on the widths that the netlist claims.
import type { Hardware, Narrowing } from '../../ladder/hardware.js';
import type { Step } from '../../ladder/ladder.js';
import { asBigInts, EXACT, largestMagnitude, samplesOf, type Samples } from '../../ladder/samples.js';

/** A step's target after it, and the last values of its w, oldest first. */
export interface Lifted {
  readonly target: Samples;
  readonly memory: Samples;
}

const magnitudeOf = (weights: readonly number[]): number => weights.reduce((total, tap) => total + Math.abs(tap), 0);

/** Four taps a pass, since the passes over memory are what costs. */
function accumulate(sums: Float64Array, window: Float64Array, taps: readonly number[]): void {
  let k = 0;
  for (; k + 4 <= taps.length; k += 4) {
    const [a, b, c, d] = taps.slice(k, k + 4);
    let [p, q, r] = window.subarray(k, k + 3);
    for (let n = 0, at = k + 3; n < sums.length; n++, at++) {
      const s = window[at];
      sums[n] += a * p + b * q + (c * r + d * s);
      p = q;
      q = r;
      r = s;
    }
  }
  for (; k < taps.length; k++) {
    const tap = taps[k];
    for (let n = 0; n < sums.length; n++) sums[n] += tap * window[n + k];
  }
}

function liftDoubles(
  { reads, sign, shift, offset, feedback = [], guardBits = 0 }: Step,
  windows: readonly Float64Array[],
  target: Float64Array,
  memory: Float64Array,
): Lifted | undefined {
  const guard = 2 ** guardBits;
  const unit = 2 ** -shift;
  const order = feedback.length;
  const drive = reads.reduce((all, { taps }, r) => all + guard * magnitudeOf(taps) * largestMagnitude(windows[r]), 0);
  if (offset + drive + guard + largestMagnitude(target) >= EXACT) return undefined;
  const w = new Float64Array(order + target.length);
  const sums = w.subarray(order);
  w.set(memory);
  reads.forEach(({ taps }, r) => accumulate(sums, windows[r], taps));
  for (let n = order; n < w.length; n++) {
    let total = offset + w[n] * guard;
    for (let j = 0; j < order; j++) total -= feedback[j] * w[n - 1 - j];
    w[n] = Math.floor(total * unit);
  }
  // The first sum to go wrong would have had exact values of w before it, so the bound may be checked afterwards.
  const looped = order > 0 ? magnitudeOf(feedback) * largestMagnitude(w) : 0;
  if (offset + drive + guard + looped + largestMagnitude(target) >= EXACT) return undefined;
  const remembered = w.slice(target.length);
  const half = Math.floor(guard / 2);
  const step = 1 / guard;
  for (let n = 0; n < sums.length; n++) sums[n] = target[n] + sign * Math.floor((sums[n] + half) * step);
  return { target: sums, memory: remembered };
}

function liftBigInts(step: Step, windows: readonly bigint[][], target: readonly bigint[], memory: bigint[]): Lifted {
  const [sign, shift, offset, guard] = [step.sign, step.shift, step.offset, step.guardBits ?? 0].map(BigInt);
  const taps = step.reads.map((read) => read.taps.map(BigInt));
  const feedback = (step.feedback ?? []).map(BigInt);
  const w = [...memory];
  const half = (1n << guard) >> 1n;
  const lifted = target.map((sample, n) => {
    let sum = 0n;
    for (let r = 0; r < taps.length; r++)
      for (let k = 0; k < taps[r].length; k++) sum += taps[r][k] * windows[r][n + k];
    let total = offset + (sum << guard);
    for (let j = 0; j < feedback.length; j++) total -= feedback[j] * w[w.length - 1 - j];
    w.push(total >> shift);
    return sample + sign * ((w[w.length - 1] + half) >> guard);
  });
  return { target: samplesOf(lifted), memory: samplesOf(w.slice(target.length)) };
}

/** Each read's window starts at the oldest tap of the target's first sample. */
export function liftPiece(step: Step, windows: readonly Samples[], { target, memory }: Lifted): Lifted {
  const fast =
    windows.every((window) => window instanceof Float64Array) &&
    target instanceof Float64Array &&
    memory instanceof Float64Array &&
    liftDoubles(step, windows, target, memory);
  return fast || liftBigInts(step, windows.map(asBigInts), asBigInts(target), asBigInts(memory));
}

export function shiftedUp(samples: Samples, bits: number): Samples {
  if (bits === 0) return samples;
  const factor = 2 ** bits;
  if (!Array.isArray(samples) && largestMagnitude(samples) * factor < EXACT) return samples.map((x) => x * factor);
  return asBigInts(samples).map((sample) => sample << BigInt(bits));
}

export function shiftedDown(samples: Samples, bits: number, rounding: Narrowing['rounding'] = 'half-up'): Samples {
  if (bits === 0) return samples;
  const half = rounding === 'floor' ? 0 : 2 ** (bits - 1);
  const unit = 2 ** -bits;
  if (Array.isArray(samples)) return samplesOf(samples.map((sample) => (sample + BigInt(half)) >> BigInt(bits)));
  return samples.map((sample) => Math.floor((sample + half) * unit));
}

export function fitted(samples: Samples, width: number, overflow: Hardware['overflow']): Samples {
  const limit = 1n << BigInt(width - 1);
  if (!Array.isArray(samples) && largestMagnitude(samples) < limit) return samples;
  const fit = (sample: bigint): bigint =>
    overflow === 'wrap'
      ? BigInt.asIntN(width, sample)
      : sample < -limit
        ? -limit
        : sample < limit
          ? sample
          : limit - 1n;
  return samplesOf(asBigInts(samples).map(fit));
}

export const narrowed = (samples: Samples, narrowing?: Narrowing): Samples =>
  narrowing ? fitted(shiftedDown(samples, narrowing.shift, narrowing.rounding), narrowing.width, 'saturate') : samples;
