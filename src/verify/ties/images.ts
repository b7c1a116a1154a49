// Ties for the cores of images. Each gets the smallest frame that holds its taps, since every frame costs its blanking.
import type { ImageDesign } from '../../ladder/design.js';
import { eachLine, imageBands, pitchesOf, placesOf } from '../../ladder/image/bands.js';
import { extendedIndex } from '../../ladder/image/edges.js';
import type { Frame } from '../../ladder/image/frame.js';
import { phaseOf, pointsIn, volumeOf } from '../../ladder/image/lattices.js';
import { activeTaps, isFeedback, octavesOf, PIXELS, type Octave, type Pass } from '../../ladder/image/passes.js';
import { largestFrame, sizeOnGrid } from '../../ladder/image/plan.js';
import type { Point, Role } from '../../ladder/ladder.js';
import { sum } from '../../math/integers.js';
import type { Random } from '../../math/random.js';
import { inputsNearTie, TIE_SIDES, TieBudget } from './construct.js';
import { fitTo, OUTSIDE, scaleDown, scaleUp, sitesOf } from './program.js';
import type { Assignment, CellProgram, RoundingRule, ProgramStage } from './program.js';

/** A larger frame would take too much memory, and gets no ties. */
const MAX_FRAME_PRODUCTS = 2 ** 22;

/** A rounding: a pass, or without one the end of an octave's preShift. */
interface Rounding {
  readonly octave: Octave;
  readonly pass?: Pass;
}

/** The program for one size of frame. A prefilter's field lies in a further copy of the frame. */
class FrameProgram {
  private readonly rules = new Map<Pass | Octave, RoundingRule>();
  readonly program: CellProgram;

  constructor(
    private readonly design: ImageDesign,
    octaves: readonly Octave[],
    role: Role,
    private readonly size: Point,
    bandWidths: readonly number[],
  ) {
    const { inputWidth, overflow } = design.hardware;
    const inputWidths = Array<number>(volumeOf(size)).fill(inputWidth);
    if (role === 'synthesis') {
      imageBands(octaves).forEach((band, b) => {
        for (const place of placesOf(octaves, band, size)) inputWidths[place] = bandWidths[b];
      });
    }
    const fields = 1 + Math.max(0, ...octaves[0].analysis.flat().map(({ field }) => field));
    const stages =
      role === 'analysis'
        ? octaves.flatMap((own) => [...scaleUp(this.cellsOf(own), own.preShift), ...this.steps(own, role)])
        : octaves.toReversed().flatMap((own) => [...this.steps(own, role), ...this.unshifting(own)]);
    this.program = {
      inputWidths,
      cellCount: fields * volumeOf(size),
      stages,
      outputs: [...inputWidths.keys()],
      fit: role === 'analysis' ? (value) => value : fitTo(inputWidth, overflow),
    };
  }

  ruleOf({ octave, pass }: Rounding): RoundingRule | undefined {
    return this.rules.get(pass ?? octave);
  }

  private cellsOf({ stride }: Octave): number[] {
    const cells: number[] = [];
    eachLine(this.size, stride, (_, place) => {
      for (let x = 0; x < this.size[0]; x += stride[0]) cells.push(place + x);
    });
    return cells;
  }

  private unshifting(octave: Octave): ProgramStage[] {
    const stages = scaleDown(this.cellsOf(octave), octave.preShift);
    for (const { assignments } of stages) this.rules.set(octave, assignments[0].rule);
    return stages;
  }

  /** A step's prefilters belong to its stage, since they must run again when it is undone. */
  private steps(octave: Octave, role: Role): ProgramStage[] {
    const stages: ProgramStage[] = [];
    let assignments: Assignment[] = [];
    for (const pass of octave[role].flat()) {
      assignments = assignments.concat(this.assignmentsOf(octave, pass));
      if (pass.field !== PIXELS) continue;
      stages.push({ assignments, inverse: 'subtract' });
      assignments = [];
    }
    return stages;
  }

  private assignmentsOf({ stride, period }: Octave, pass: Pass): Assignment[] {
    const lengths = sizeOnGrid(this.size, stride);
    const pitches = pitchesOf(this.size, stride);
    const taps = activeTaps(pass);
    const rule: RoundingRule = {
      weights: taps.map(({ weight }) => BigInt(weight)),
      offset: BigInt(pass.offset),
      shift: BigInt(pass.shift),
      sign: pass.field === PIXELS ? pass.sign : 0,
    };
    this.rules.set(pass, rule);
    const cellAt = (field: number, point: readonly (number | undefined)[]): number =>
      point.includes(undefined)
        ? OUTSIDE
        : field * volumeOf(this.size) + sum(point.map((at = 0, axis) => at * pitches[axis]));
    return pointsIn(lengths)
      .filter((point) => pass.targets[phaseOf(point, period)])
      .map((point) => {
        const sources = taps.map((tap) => {
          const boundary = isFeedback(pass, tap) ? 'zero' : this.design.hardware.boundary;
          const read = point.map((at, axis) => extendedIndex(boundary, period[axis], at, tap.at[axis], lengths[axis]));
          return cellAt(tap.field, read);
        });
        return { rule, target: cellAt(pass.field, point), sources };
      });
  }
}

/** The smallest frame in which one target of the pass has all its taps, as far as the cores take it. */
function sizeFor(design: ImageDesign, { octave: { period, stride }, pass }: Rounding): Point {
  const phase = pointsIn(period)[pass?.targets.indexOf(true) ?? 0];
  return largestFrame(design).map((most, axis) => {
    const places = [0, ...(pass ? activeTaps(pass).map(({ at }) => at[axis]) : [])].map((at) => phase[axis] + at);
    const last = Math.max(...places) - period[axis] * Math.floor(Math.min(...places) / period[axis]);
    return Math.min(most, last * stride[axis] + 1);
  });
}

/** For each rounding of a core, the widest first, two frames: of pixels, or for synthesis of bands of these widths. */
export function* imageTies(
  design: ImageDesign,
  role: Role,
  bandWidths: readonly number[],
  random: Random,
): Generator<Frame> {
  const octaves = octavesOf(design);
  const shiftOf = ({ octave, pass }: Rounding): number => pass?.shift ?? octave.preShift;
  const roundings = octaves
    .flatMap((octave): Rounding[] => [
      ...octave[role].flat().map((pass) => ({ octave, pass })),
      ...(role === 'synthesis' ? [{ octave }] : []),
    ])
    .filter((rounding) => shiftOf(rounding) > 0)
    .sort((a, b) => shiftOf(b) - shiftOf(a));
  const taps = sum(octaves[0].analysis.flat().map((pass) => activeTaps(pass).length));
  const budget = new TieBudget();
  for (const rounding of roundings) {
    const size = sizeFor(design, rounding);
    if (volumeOf(size) * taps > MAX_FRAME_PRODUCTS || !budget.allows(volumeOf(size) * taps)) continue;
    const built = new FrameProgram(design, octaves, role, size, bandWidths);
    const rule = built.ruleOf(rounding);
    const freedom = (each: Assignment): number =>
      each.rule === rule ? new Set(each.sources).add(OUTSIDE).size : -Infinity;
    for (const site of sitesOf(built.program, freedom)) {
      for (const side of TIE_SIDES) {
        const inputs = inputsNearTie(built.program, site, side, random, budget);
        if (inputs) yield { size, samples: Float64Array.from(inputs, Number) };
      }
    }
  }
}
