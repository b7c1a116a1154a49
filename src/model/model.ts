// The golden model. With a boundary, its tracks are one frame. Otherwise they are a stream that is zero outside them;
// a recursive step may ring for ever, so they must hold as much of that silence as is to be followed.
import type { Design } from '../ladder/design.js';
import type { Narrowing } from '../ladder/hardware.js';
import { analysisOf, synthesisOf } from '../ladder/ladder.js';
import { bandPaths, branchesOf, levelsOf } from '../ladder/tree.js';
import { lift } from './lift.js';
import { deinterleave, interleave, type Track } from './track.js';

export { cut, deinterleave, sampleAt, type Track } from './track.js';

const mapSamples = ({ first, samples }: Track, change: (sample: bigint) => bigint): Track => ({
  first,
  samples: samples.map(change),
});

function saturated(sample: bigint, width: number): bigint {
  const limit = 1n << BigInt(width - 1);
  return sample < -limit ? -limit : sample < limit ? sample : limit - 1n;
}

function narrowed(sample: bigint, { width, shift, rounding }: Narrowing): bigint {
  const half = rounding === 'half-up' ? (1n << BigInt(shift)) >> 1n : 0n;
  return saturated((sample + half) >> BigInt(shift), width);
}

/** The bands of the input's channels, in frequency order. */
export function analyse(design: Design, channels: readonly Track[]): Track[] {
  const paths = bandPaths(design);
  const levels = levelsOf(design);
  const bands = new Array<Track>();
  const split = (path: string, inputs: readonly Track[]): void => {
    const { ladder } = levels[path.length];
    const scaled = inputs.map((track) => mapSamples(track, (sample) => sample << BigInt(ladder.preShift)));
    lift(scaled, analysisOf(ladder), design.hardware.boundary).forEach((track, band) => {
      const child = path + branchesOf(ladder)[band];
      if (paths.includes(child)) bands[paths.indexOf(child)] = track;
      else split(child, deinterleave(track.samples, 2, track.first));
    });
  };
  split('', channels);
  const { narrowOutput } = design.hardware;
  return narrowOutput ? bands.map((band) => mapSamples(band, (sample) => narrowed(sample, narrowOutput))) : bands;
}

/** The output's channels for any bands. Each level rounds its preShift away, and the last is fitted to the input width. */
export function synthesise(design: Design, bands: readonly Track[]): Track[] {
  const paths = bandPaths(design);
  const levels = levelsOf(design);
  const { inputWidth, overflow, boundary } = design.hardware;
  const dropped = BigInt(design.hardware.narrowOutput?.shift ?? 0);
  const widened = bands.map((band) => mapSamples(band, (sample) => sample << dropped));
  const join = (path: string): Track[] => {
    const { ladder } = levels[path.length];
    const children = branchesOf(ladder)
      .map((branch) => path + branch)
      .map((child) => (paths.includes(child) ? widened[paths.indexOf(child)] : interleave(join(child))));
    const shift = BigInt(ladder.preShift);
    return lift(children, synthesisOf(ladder), boundary).map((track) =>
      mapSamples(track, (scaled) => (scaled + ((1n << shift) >> 1n)) >> shift),
    );
  };
  const fit = (sample: bigint): bigint =>
    overflow === 'wrap' ? BigInt.asIntN(inputWidth, sample) : saturated(sample, inputWidth);
  return join('').map((track) => mapSamples(track, fit));
}
