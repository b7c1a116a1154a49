// The golden model of images: each pass multiplied out plainly, on a frame that is lifted in place.
import { InputError } from '../errors.js';
import type { Boundary } from '../ladder/design.js';
import { eachLine, pitchesOf, type Frame } from '../ladder/image/bands.js';
import { phaseOf } from '../ladder/image/lattices.js';
import { isFeedback, octavesOf, PIXELS, type Octave, type Pass } from '../ladder/image/passes.js';
import { sizeOnGrid, type ImageDesign } from '../ladder/image/plan.js';
import { EXACT } from '../ladder/samples.js';

export interface Viewing {
  /** Round nothing. */
  readonly isIdeal?: boolean;
  /** Sees the frame after each pass. */
  readonly watch?: (pass: Pass, samples: Float64Array) => void;
}

/** The index that stands for one outside an axis, or NaN for zero. */
function standIn(index: number, length: number, period: number, boundary: Boundary): number {
  if (index >= 0 && index < length) return index;
  if (boundary === 'zero' || length === 1) return NaN;
  if (boundary === 'mirror') {
    while (index < 0 || index >= length) index = index < 0 ? -index : 2 * (length - 1) - index;
    return index;
  }
  while (index < 0) index += period;
  while (index >= length) index -= period;
  return index < 0 ? NaN : index;
}

function checked(value: number): number {
  if (value < EXACT && value > -EXACT) return value;
  throw new InputError('a sample of this transform needs more than 52 bits; lower inputWidth, preShift or the levels');
}

function runPass(
  pass: Pass,
  { stride, period }: Octave,
  size: readonly number[],
  fields: Float64Array[],
  boundary: Boundary,
  isIdeal: boolean,
): void {
  const [grid, pitches, { sign, offset }, unit] = [
    sizeOnGrid(size, stride),
    pitchesOf(size, stride),
    pass,
    2 ** pass.shift,
  ];
  const own = (fields[pass.field] ??= new Float64Array(fields[PIXELS].length));
  const taps = pass.taps.map((tap) => {
    const rule = isFeedback(pass, tap) ? 'zero' : boundary;
    const places = grid.map((length, axis) =>
      Float64Array.from({ length }, (_, i) => pitches[axis] * standIn(i + tap.at[axis], length, period[axis], rule)),
    );
    return { weight: tap.weight, source: fields[tap.field], columns: places[0], places, line: 0 };
  });
  const exactly = (x: number): number => {
    let total = BigInt(offset);
    for (const { weight, source, columns, line } of taps)
      if (line + columns[x] >= 0) total += BigInt(weight) * BigInt(source[line + columns[x]]);
    return Number(total >> BigInt(pass.shift));
  };
  eachLine(size, stride, (start, place) => {
    for (const tap of taps) tap.line = start.reduce((total, at, axis) => (axis ? total + tap.places[axis][at] : 0), 0);
    const phase = phaseOf(start, period);
    for (let x = 0; x < grid[0]; x++) {
      if (!pass.targets[phase + (x % period[0])]) continue;
      let total = 0;
      let magnitude = offset;
      for (let k = 0; k < taps.length; k++) {
        const from = taps[k].line + taps[k].columns[x];
        const product = from >= 0 ? taps[k].weight * taps[k].source[from] : 0;
        total += product;
        magnitude += Math.abs(product);
      }
      const value = isIdeal
        ? total / unit
        : magnitude < EXACT
          ? Math.floor((offset + total) / unit)
          : checked(exactly(x));
      const at = place + x * stride[0];
      own[at] = checked(pass.field === PIXELS ? own[at] + sign * value : value);
    }
  });
}

function mapGrid({ size, samples }: Frame, stride: readonly number[], change: (sample: number) => number): void {
  eachLine(size, stride, (_, place) => {
    for (let at = place; at < place + size[0]; at += stride[0]) samples[at] = change(samples[at]);
  });
}

/** The bands, each sample in the place of the pixel that it came from. */
export function analyseImage(
  design: ImageDesign,
  { size, samples }: Frame,
  { isIdeal = false, watch }: Viewing = {},
): Frame {
  const frame = { size, samples: samples.slice() };
  const fields = [frame.samples];
  for (const octave of octavesOf(design)) {
    if (octave.preShift > 0) mapGrid(frame, octave.stride, (sample) => checked(sample * 2 ** octave.preShift));
    for (const pass of octave.analysis.flat()) {
      runPass(pass, octave, size, fields, design.hardware.boundary, isIdeal);
      watch?.(pass, frame.samples);
    }
  }
  return frame;
}

/** The pixels for any bands. Each octave rounds its preShift away, and the last is fitted to the input width. */
export function synthesiseImage(design: ImageDesign, { size, samples }: Frame): Frame {
  const [frame, { boundary, inputWidth, overflow }] = [{ size, samples: samples.slice() }, design.hardware];
  const fields = [frame.samples];
  for (const octave of octavesOf(design).reverse()) {
    for (const pass of octave.synthesis.flat()) runPass(pass, octave, size, fields, boundary, false);
    const unit = 2 ** octave.preShift;
    if (unit > 1) mapGrid(frame, octave.stride, (sample) => Math.floor((sample + unit / 2) / unit));
  }
  const half = 2 ** (inputWidth - 1);
  const wrapped = (sample: number): number => sample - 2 * half * Math.floor((sample + half) / (2 * half));
  const saturated = (sample: number): number => Math.min(half - 1, Math.max(-half, sample));
  mapGrid(
    frame,
    size.map(() => 1),
    overflow === 'wrap' ? wrapped : saturated,
  );
  return frame;
}
