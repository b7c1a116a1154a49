// Any ladder on any lattice, as passes that lift a grid of pixels in place.
import type { AdderGraph } from '../../adders/graph.js';
import { span } from '../../math/integers.js';
import type { ImageDesign } from '../design.js';
import { inverseSteps, isIdle, reach, weightsByDelay, type Point, type Step, type Tap } from '../ladder.js';
import { applied, latticeOf, phaseOf, plus, pointsIn, type Lattice } from './lattices.js';

export const PIXELS = 0;

/** A tap on the pixels, or on the field that a prefilter has filled. */
export interface FieldTap extends Tap {
  readonly field: number;
}

/**
 * At each target, in raster order, a pass forms (offset + the sum of its taps) >> shift. It adds that to the pixel with its
 * sign, or stores it in a field. Taps on that same field are feedback, and read zero outside the frame.
 */
export interface Pass {
  readonly name: string;
  readonly title: string;
  /** Which of the design's steps it belongs to, and at which level. Both count from 1. */
  readonly level: number;
  readonly step: number;
  readonly field: number;
  readonly sign: 1 | -1;
  /** For each phase of the octave's period. */
  readonly targets: readonly boolean[];
  readonly taps: readonly FieldTap[];
  readonly shift: number;
  readonly offset: number;
  readonly feedback?: readonly number[];
  /** A way to form the sum, in which tap k is the input delayed by k. */
  readonly graph?: AdderGraph;
  /** The one axis that a separable transform's pass acts along. */
  readonly axis?: number;
}

/** Passes that share their line buffers. */
export type Sweep = readonly Pass[];

/** The levels that work on one plain grid: every `stride`th pixel. Offsets count that grid's samples. */
export interface Octave {
  readonly name: string;
  readonly stride: Point;
  readonly period: Point;
  readonly preShift: number;
  readonly analysis: readonly Sweep[];
  readonly synthesis: readonly Sweep[];
  /** For each phase, the name of its band; undefined where the next octave takes over. */
  readonly bands: readonly (string | undefined)[];
}

export const isFeedback = (pass: Pass, { field }: FieldTap): boolean => field !== PIXELS && field === pass.field;

export const activeTaps = ({ taps }: Pass): FieldTap[] => taps.filter(({ weight }) => weight !== 0);

/** The phases that these taps read around those targets. */
export function phasesRead(period: Point, targets: readonly boolean[], taps: readonly Tap[]): boolean[] {
  const read = targets.map(() => false);
  for (const point of pointsIn(period).filter((_, phase) => targets[phase]))
    for (const { at } of taps) read[phaseOf(plus(point, at), period)] = true;
  return read;
}

type NumberedStep = Step & { readonly number: number };
/** How a step comes to lie on the grid, at one level or in one direction. */
type Laying = (step: NumberedStep) => Pass[];

/** Without feedback, the two roundings around the guard bits come to one. */
function plainOffset({ offset, shift, guardBits = 0 }: Step): number {
  if (guardBits === 0) return offset;
  return Math.floor(2 ** shift / 2) + (guardBits < shift ? Math.floor(offset / 2 ** guardBits) : 0);
}

function alongAxis(level: number, axis: number): Laying {
  const direction = ['rows', 'columns'][axis];
  return (step) => {
    const { target, sign, shift, graph, number } = step;
    const [read] = step.reads;
    const [weights] = weightsByDelay(step);
    const newest = 2 * reach(read) + read.source - target;
    const taps = weights.map((weight, age) => ({ field: PIXELS, weight, at: [0, 0].with(axis, newest - 2 * age) }));
    const targets = pointsIn([2, 2]).map((point) => point[axis] === target);
    const name = `level${level}_${direction}_step${number}`;
    const title = `Level ${level}, ${direction}, step ${number}`;
    const offset = plainOffset(step);
    return [{ name, title, level, step: number, field: PIXELS, sign, targets, taps, shift, offset, graph, axis }];
  };
}

/** `deepen` takes the first level's points to this one's. */
function onLattice(level: number, lattice: Lattice, deepen: (point: Point) => Point): Laying {
  const { period } = lattice;
  const laid = (taps: readonly Tap[], field: number): FieldTap[] =>
    taps.map(({ at, weight }) => ({ field, weight, at: deepen(at) }));
  return ({ target, sign, shift, offset, mask = { taps: [], prefilters: [] }, number }) => {
    const name = `level${level}_step${number}`;
    const title = `Level ${level}, step ${number}`;
    const targets = cosetPhases(lattice, deepen, target);
    const passes: Pass[] = [
      {
        name,
        title,
        level,
        step: number,
        field: PIXELS,
        sign,
        targets,
        taps: laid(mask.taps, mask.prefilters.length),
        shift,
        offset,
      },
    ];
    for (let field = mask.prefilters.length; field > 0; field--) {
      const { taps, feedback = [], along = [], ...rounding } = mask.prefilters[field - 1];
      const past = feedback.map((a, j) => ({ weight: 0 - a, at: along.map((unit) => 0 - (j + 1) * unit) }));
      const reads = passes[0].taps.filter((tap) => tap.field === field);
      passes.unshift({
        name: `${name}_filter${field}`,
        title: `${title}, prefilter ${field}`,
        level,
        step: number,
        field,
        sign: 1,
        ...rounding,
        targets: phasesRead(period, passes[0].targets, reads),
        taps: [...laid(taps, field - 1), ...laid(past, field)],
        feedback,
      });
    }
    return passes;
  };
}

function cosetPhases({ period, cosetOf }: Lattice, deepen: (point: Point) => Point, coset: number): boolean[] {
  const points = pointsIn(period);
  const own = points.filter((point) => cosetOf(point) === coset).map((point) => phaseOf(deepen(point), period));
  return points.map((_, phase) => own.includes(phase));
}

type Layout = Pick<Octave, 'name' | 'period' | 'preShift' | 'bands'> & { readonly sweeps: readonly Laying[][] };

function separableLayouts({ image: { levels, firstPass }, ladder }: ImageDesign): Layout[] {
  return span(1, levels).map((level) => ({
    name: `level${level}`,
    period: [2, 2],
    preShift: ladder.preShift,
    bands: [level === levels ? `LL${level}` : undefined, `HL${level}`, `LH${level}`, `HH${level}`],
    sweeps: (firstPass === 'columns' ? [1, 0] : [0, 1]).map((axis) => [alongAxis(level, axis)]),
  }));
}

function latticeLayouts({ image: { levels }, ladder }: ImageDesign, lattice: Lattice): Layout[] {
  const { period, matrix = [], levelsAnOctave = 1, cosets } = lattice;
  return span(0, Math.ceil(levels / levelsAnOctave) - 1).map((octave) => {
    const first = octave * levelsAnOctave + 1;
    const last = Math.min(levels, (octave + 1) * levelsAnOctave);
    const bands = pointsIn(period).map((): string | undefined => (last === levels ? `LL${levels}` : undefined));
    const layings = span(first, last).map((level) => {
      const deepen = (point: Point): Point => span(first + 1, level).reduce((at) => applied(matrix, at), point);
      for (const coset of span(1, cosets - 1))
        cosetPhases(lattice, deepen, coset).forEach((isOwn, phase) => {
          if (isOwn) bands[phase] = cosets > 2 ? `D${level}_${coset}` : `D${level}`;
        });
      return onLattice(level, lattice, deepen);
    });
    const name = first === last ? `level${first}` : `levels${first}to${last}`;
    return { name, period, preShift: octave === 0 ? ladder.preShift : 0, bands, sweeps: [layings] };
  });
}

const doesNothing = (step: Step): boolean =>
  step.mask
    ? [step.mask, ...step.mask.prefilters].some(({ taps }) => taps.every(({ weight }) => weight === 0))
    : isIdle(step);

/** The finest first. */
export function octavesOf(design: ImageDesign): Octave[] {
  const { lattice, dimensions } = design.image;
  const layouts = lattice ? latticeLayouts(design, latticeOf(lattice, dimensions)) : separableLayouts(design);
  const steps = design.ladder.steps.map((step, i) => ({ ...step, number: i + 1 })).filter((step) => !doesNothing(step));
  return layouts.map(({ sweeps, ...layout }, octave) => ({
    ...layout,
    preShift: layout.preShift + (octave === 0 ? (design.hardware.fractionBits ?? 0) : 0),
    stride: layout.period.map((length) => length ** octave),
    analysis: sweeps.map((layings) => layings.flatMap((lay) => steps.flatMap(lay))),
    synthesis: sweeps
      .toReversed()
      .map((layings) => layings.toReversed().flatMap((lay) => inverseSteps(steps).flatMap(lay))),
  }));
}
