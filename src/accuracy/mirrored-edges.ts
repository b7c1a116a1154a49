// What mirrored edges cost a ladder whose steps are not symmetric. Each step mirrors its own source, which gives the
// bands of a mirrored signal only if every step keeps the symmetry.
import { fold } from '../ladder/extension.js';
import { analysisFilters } from '../ladder/impulses.js';
import { analysisOf, isIdle, isRecursive, phasesOf, synthesisOf } from '../ladder/ladder.js';
import type { Ladder, Program, Step } from '../ladder/ladder.js';
import { span, sum } from '../math/integers.js';
import { lift } from '../model/lift.js';
import { deinterleave, interleave } from '../model/track.js';

export interface EdgeCost {
  /** Counted from 1. */
  readonly unsymmetricSteps: readonly number[];
  /** Of noise in the bands: its largest amplitude in an output sample, over that far from the edges. */
  readonly noiseGain: number;
  /** The most by which a band differs from that of the mirrored signal, as a share of the band's full scale. */
  readonly deviation: number;
}

/** An impulse this high makes the rounding negligible. */
const IMPULSE_BITS = 60;
const MAX_PRODUCTS = 2 ** 21;

function isSymmetric(step: Step): boolean {
  const isMirroredRead = ({ first, taps }: Step['reads'][number]): boolean =>
    taps.every((tap, k) => tap === (taps[2 * step.target - 1 - 2 * first - k] ?? 0));
  return isIdle(step) || (!isRecursive(step) && step.reads.every(isMirroredRead));
}

/** For an impulse at each place of a frame, what the program leaves in each place. */
function responsesOf(program: Program, length: number): number[][] {
  const places = span(0, length - 1);
  return places.map((struck) => {
    const impulse = places.map((place) => (place === struck ? 1n << BigInt(IMPULSE_BITS) : 0n));
    const inPlace = { ...program, inlets: [0, 1], outlets: [0, 1] };
    const { samples } = interleave(lift(deinterleave(impulse, 2), inPlace, 'mirror'));
    return samples.map((sample) => Number(sample) / 2 ** IMPULSE_BITS);
  });
}

/** Each band's noise is as loud as adds the same to the output. */
function noiseGainOf(ladder: Ladder, length: number): number {
  const responses = responsesOf(synthesisOf(ladder), length);
  const middle = 2 * Math.floor(length / 4);
  const energies = [middle, middle + 1].map((place) => sum(responses[place].map((weight) => weight ** 2)));
  const powers = responses.map((_, at) => sum(responses.map((own, place) => own[at] ** 2 / energies[place % 2])));
  return Math.sqrt(Math.max(...powers) / Math.max(powers[middle], powers[middle + 1]));
}

function deviationOf(ladder: Ladder, length: number): number {
  const responses = responsesOf(analysisOf(ladder), length);
  const filters = analysisFilters(ladder);
  const deviations = responses.map((_, at) => {
    const { first, taps } = filters[phasesOf(ladder).indexOf(at % 2)];
    const errors = responses.map((own) => own[at]);
    taps.forEach((tap, k) => (errors[fold('mirror', at + first + k, length) ?? 0] -= tap));
    return sum(errors.map(Math.abs)) / sum(taps.map(Math.abs));
  });
  return Math.max(...deviations);
}

/** For a plain ladder of two channels, at both kinds of end; undefined if all its steps are symmetric. */
export function mirroredEdgeCost(ladder: Ladder): EdgeCost | undefined {
  const unsymmetricSteps = ladder.steps.flatMap((step, i) => (isSymmetric(step) ? [] : [i + 1]));
  if (unsymmetricSteps.length === 0) return undefined;
  const reads = ladder.steps.flatMap((step) => step.reads);
  const reach = sum(reads.map(({ first, taps }) => Math.max(-first, first + taps.length)));
  const affordable = Math.sqrt(MAX_PRODUCTS / sum(reads.map(({ taps }) => taps.length)));
  const length = Math.floor(Math.min(8 * reach + 8, Math.max(16, affordable)));
  const atWorst = (figure: typeof noiseGainOf): number => Math.max(figure(ladder, length), figure(ladder, length + 1));
  return { unsymmetricSteps, noiseGain: atWorst(noiseGainOf), deviation: atWorst(deviationOf) };
}
