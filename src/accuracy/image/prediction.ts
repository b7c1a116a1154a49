// What rounding does to each band of an image, far from the edges, if the roundings are white and independent.
import type { ImageDesign } from '../../ladder/design.js';
import { placedAnalysis, type Placed } from '../../ladder/image/adjoint.js';
import { imageBands } from '../../ladder/image/bands.js';
import { analysisBounds } from '../../ladder/image/bounds.js';
import { footprintOf } from '../../ladder/image/extremes.js';
import { phaseOf } from '../../ladder/image/lattices.js';
import { activeTaps, isFeedback, octavesOf, phasesRead, PIXELS } from '../../ladder/image/passes.js';
import type { Point } from '../../ladder/ladder.js';
import { sum, trailingZeros } from '../../math/integers.js';

/** In steps of the input. */
export interface BandPrediction {
  readonly name: string;
  readonly fractionBits: number;
  readonly errorBound: number;
  readonly bias: number;
  readonly noisePower: number;
  readonly signalPower: number;
}

/** The frame in which a sample's weights are followed. Those beyond it are folded back in. */
export const roomFor = ({ image: { dimensions } }: ImageDesign): Point =>
  Array<number>(dimensions).fill(Math.floor(2 ** (17 / dimensions)));

/** For each pass, the mean and the variance of what its rounding adds. Low bits that are known to be zero lose nothing. */
function roundingsOf(passes: readonly Placed[]): { mean: number; variance: number }[] {
  let zeros = passes[0].pass.targets.map(() => 0);
  return passes.map(({ pass, stride, period, scale }, p) => {
    const isCoarser = p > 0 && stride[0] !== passes[p - 1].stride[0];
    zeros = zeros.map((own) => (isCoarser ? zeros[0] : own) + Math.log2(scale));
    const spare = activeTaps(pass).map((tap) => {
      const isRead = phasesRead(period, pass.targets, [tap]);
      const own = tap.field === PIXELS && !isFeedback(pass, tap) ? zeros.filter((_, phase) => isRead[phase]) : [0];
      return trailingZeros(tap.weight) + Math.min(...own);
    });
    const left = Math.min(...spare) - pass.shift;
    if (pass.field === PIXELS)
      zeros = zeros.map((own, phase) => (pass.targets[phase] ? Math.min(own, Math.max(0, left)) : own));
    const levels = 2 ** Math.max(0, -left);
    const offset = Math.floor((pass.offset * levels) / 2 ** pass.shift);
    return { mean: (pass.sign * (offset - (levels - 1) / 2)) / levels, variance: (1 - levels ** -2) / 12 };
  });
}

export function predictImage(design: ImageDesign): BandPrediction[] {
  const { boundary, inputWidth } = design.hardware;
  const octaves = octavesOf(design);
  const bounds = analysisBounds(octaves, inputWidth, boundary);
  const roundings = roundingsOf(placedAnalysis(octaves));
  return imageBands(octaves).map(({ name, octave, phases }) => {
    const finer = octaves.slice(0, octave + 1);
    const passes = placedAnalysis(finer);
    const fractionBits = sum(finer.map(({ preShift }) => preShift));
    let bias = 0;
    let noise = 0;
    const { samples } = footprintOf(passes, phases[0], { boundary, largest: roomFor(design) }, (p, phase, weight) => {
      if (!passes[p].pass.targets[phase]) return;
      bias += weight * roundings[p].mean;
      noise += weight ** 2 * roundings[p].variance;
    });
    const errors = phases.map((phase) => bounds[octave].exit[phaseOf(phase, octaves[octave].period)].error);
    const unit = 2 ** fractionBits;
    const energy = samples.reduce((total, weight) => total + weight ** 2, 0);
    return {
      name,
      fractionBits,
      errorBound: Math.max(...errors) / unit,
      bias: bias / unit,
      noisePower: noise / unit ** 2,
      signalPower: (energy * 4 ** inputWidth) / 12 / unit ** 2,
    };
  });
}
