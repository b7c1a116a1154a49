// The golden model of images, on a frame that is lifted in place. It reads the design's steps itself, and not the passes
// from which the cores are built: a fault in those would otherwise pass every simulation.
import type { ImageDesign } from '../../ladder/design.js';
import type { Frame } from '../../ladder/image/frame.js';
import { applied, latticeOf, phaseOf, pointsIn, volumeOf, type Lattice } from '../../ladder/image/lattices.js';
import type { Point, Step, Tap } from '../../ladder/ladder.js';
import { addFiltered, checkedExact, mapGrid, type PixelGrid, type SourceTap } from './grid.js';

/** One use of one of the design's steps. Levels and steps count from 1, and a lattice has no axis. */
export interface StepUse {
  readonly level: number;
  readonly axis?: number;
  readonly step: number;
}

export interface AnalysisOptions {
  /** Round nothing. */
  readonly isIdeal?: boolean;
  /** Sees the frame after each step. */
  readonly watch?: (use: StepUse, samples: Float64Array) => void;
}

interface Level {
  readonly number: number;
  readonly grid: PixelGrid;
  /** The bits by which its grid is shifted left before its first step. */
  readonly preShift: number;
  /** On a lattice: the levels before it on the same grid. */
  readonly turns: number;
}

function levelsOf({ image, ladder, hardware }: ImageDesign, size: Point): Level[] {
  const { period, levelsAnOctave = 1 } = image.lattice
    ? latticeOf(image.lattice, image.dimensions)
    : { period: [2, 2], levelsAnOctave: 1 };
  return Array.from({ length: image.levels }, (_, depth) => {
    const stride = period.map((length) => length ** Math.floor(depth / levelsAnOctave));
    const ladderShift = depth === 0 || !image.lattice ? ladder.preShift : 0;
    return {
      number: depth + 1,
      grid: { size, stride, period },
      preShift: ladderShift + (depth === 0 ? (hardware.fractionBits ?? 0) : 0),
      turns: depth % levelsAnOctave,
    };
  });
}

/** The axes of a separable level, in the order of analysis. A level on a lattice runs its steps once. */
function axesOf({ image }: ImageDesign): (number | undefined)[] {
  if (image.lattice) return [undefined];
  return image.firstPass === 'columns' ? [1, 0] : [0, 1];
}

class Lifter {
  constructor(
    private readonly design: ImageDesign,
    private readonly samples: Float64Array,
    private readonly isIdeal: boolean,
  ) {}

  lift(step: Step, sign: number, level: Level, axis?: number): void {
    const { lattice, dimensions } = this.design.image;
    if (lattice) this.onLattice(step, sign, level, latticeOf(lattice, dimensions));
    else this.alongAxis(step, sign, level, axis ?? 0);
  }

  /** Sample n of channel c lies at 2n + c. */
  private alongAxis(step: Step, sign: number, { grid }: Level, axis: number): void {
    const taps = step.reads.flatMap(({ source, first, taps }) =>
      taps.map((weight, k) => ({ weight, at: [0, 0].with(axis, 2 * (first + k) + source - step.target) })),
    );
    const targets = pointsIn(grid.period).map((point) => point[axis] === step.target);
    const filter = { ...step, taps: this.reading(this.samples, taps), isIdeal: this.isIdeal };
    addFiltered(grid, targets, filter, sign, this.samples);
  }

  private onLattice(step: Step, sign: number, { grid, turns }: Level, { cosetOf, matrix = [] }: Lattice): void {
    const { isIdeal } = this;
    const turned = (point: Point, times = turns): Point =>
      times === 0 ? point : turned(applied(matrix, point), times - 1);
    const laid = (taps: readonly Tap[]): Tap[] => taps.map(({ at, weight }) => ({ weight, at: turned(at) }));
    const everywhere = Array<boolean>(volumeOf(grid.period)).fill(true);

    let source = this.samples;
    for (const { taps, offset, shift, feedback = [], along = [] } of step.mask?.prefilters ?? []) {
      const filtered = new Float64Array(source.length);
      const past = laid(feedback.map((a, j) => ({ weight: -a, at: along.map((unit) => -(j + 1) * unit) })));
      const looped = past.map((tap): SourceTap => ({ ...tap, source: filtered, boundary: 'zero' }));
      const filter = { taps: [...this.reading(source, laid(taps)), ...looped], offset, shift, isIdeal };
      addFiltered(grid, everywhere, filter, 1, filtered);
      source = filtered;
    }

    const targets = everywhere.map(() => false);
    for (const point of pointsIn(grid.period))
      if (cosetOf(point) === step.target) targets[phaseOf(turned(point), grid.period)] = true;
    const taps = this.reading(source, laid(step.mask?.taps ?? []));
    addFiltered(grid, targets, { taps, offset: step.offset, shift: step.shift, isIdeal }, sign, this.samples);
  }

  private reading(source: Float64Array, taps: readonly Tap[]): SourceTap[] {
    const { boundary } = this.design.hardware;
    return taps.filter(({ weight }) => weight !== 0).map((tap) => ({ ...tap, source, boundary }));
  }
}

/** The bands, each sample in the place of the pixel that it came from. */
export function analyseImage(design: ImageDesign, frame: Frame, options: AnalysisOptions = {}): Frame {
  const samples = frame.samples.slice();
  const lifter = new Lifter(design, samples, options.isIdeal ?? false);
  for (const level of levelsOf(design, frame.size)) {
    if (level.preShift > 0) mapGrid(level.grid, samples, (sample) => checkedExact(sample * 2 ** level.preShift));
    for (const axis of axesOf(design)) {
      design.ladder.steps.forEach((step, i) => {
        lifter.lift(step, step.sign, level, axis);
        options.watch?.({ level: level.number, axis, step: i + 1 }, samples);
      });
    }
  }
  return { size: frame.size, samples };
}

/** The pixels for any bands. Each level rounds its preShift away, and the last is fitted to the input width. */
export function synthesiseImage(design: ImageDesign, frame: Frame): Frame {
  const samples = frame.samples.slice();
  const lifter = new Lifter(design, samples, false);
  for (const level of levelsOf(design, frame.size).reverse()) {
    for (const axis of axesOf(design).reverse()) {
      for (const step of design.ladder.steps.toReversed()) lifter.lift(step, -step.sign, level, axis);
    }
    const unit = 2 ** level.preShift;
    if (unit > 1) mapGrid(level.grid, samples, (sample) => Math.floor((sample + unit / 2) / unit));
  }
  const { inputWidth, overflow } = design.hardware;
  const half = 2 ** (inputWidth - 1);
  const wrapped = (sample: number): number => sample - 2 * half * Math.floor((sample + half) / (2 * half));
  const saturated = (sample: number): number => Math.min(half - 1, Math.max(-half, sample));
  const fit = overflow === 'wrap' ? wrapped : saturated;
  for (let at = 0; at < samples.length; at++) samples[at] = fit(samples[at]);
  return { size: frame.size, samples };
}
