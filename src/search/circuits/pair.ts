// Lattices of two channels for a response: on a line, or as a cascade on the quincunx or the face-centred lattice.
import { cascade } from '../../families/circuits/cascade.js';
import { roundedTo, type Circuit, type Sides } from '../../families/circuits/circuit.js';
import { orthogonalStages, symmetricStages } from '../../families/circuits/full-precision.js';
import { evenLattice, oddLattice } from '../../families/circuits/linear-phase.js';
import { drawnResponder } from '../../families/circuits/network.js';
import { shearCircuits } from '../../families/circuits/shears.js';
import { describeViolation, needsExactZeros, type Demands, type Violation } from '../../ladder/demands.js';
import { systemDelay, type Ladder } from '../../ladder/ladder.js';
import {
  deeperAdders,
  easedToFigures,
  INEXACT_ZEROS,
  MissedDemandsError,
  remedyIf,
  remove,
  widerTransition,
  type Remedy,
} from '../../ladder/remedy.js';
import { MAX_STAGES_BY_DIMENSIONS, type LatticeFamily, type Spec } from '../../ladder/spec.js';
import { span } from '../../math/integers.js';
import { mixSeeds, seededRandom, type Random } from '../../math/random.js';
import type { Watch } from '../wavelet/quantise.js';
import { growCircuit, scattered, type CircuitGrowth } from './fitting.js';
import { circuitResidualsOf, type CircuitResiduals } from './residuals.js';
import { pairDemands } from './pair-demands.js';
import { MAX_CANDIDATES, halveCircuits, type CircuitWinner } from './halving.js';

/** A kind of lattice, at every size. */
interface Kind extends Pick<CircuitGrowth, 'starts' | 'beam'> {
  /** What the real-valued design works on. */
  readonly sides: (numbers: Float64Array) => Sides;
  readonly circuits: (numbers: Float64Array, count: number) => Circuit[];
  /** Stages beyond those that have a number. */
  readonly fixedStages: number;
}

const TRIES = { quick: 6, normal: 16, thorough: 64 };

const withMore = (numbers: Float64Array, at: number, value: number): Float64Array =>
  Float64Array.from([...numbers].toSpliced(at, 0, value));

function paraunitary({ image, structure, hardware, search }: Spec, random: Random): Kind {
  const dimensions = image?.lattice ? image.dimensions : 1;
  // On a line each design leads to the next. In more dimensions there are many local minima.
  const tries = dimensions === 1 ? 0 : TRIES[search.effort];
  return {
    fixedStages: 0,
    beam: dimensions === 1 ? 1 : 3,
    starts: (size, shorter) => [
      ...(size === 1
        ? [Float64Array.of(-Math.PI / 4)]
        : shorter.flatMap((own) => [withMore(own, size - 1, 0), withMore(own, 0, 0)])),
      ...span(1, tries).map(() => scattered(new Float64Array(size), 1, random)),
    ],
    sides: (angles) => ({ analysis: drawnResponder(cascade(angles, dimensions)) }),
    circuits: (angles, count) =>
      structure.arithmetic === 'full-precision'
        ? [orthogonalStages(angles, hardware.inputWidth)]
        : shearCircuits(cascade(angles, dimensions), count),
  };
}

function linearPhase({ structure, hardware, search }: Spec, random: Random): Kind[] {
  const kindOf = (make: (numbers: Float64Array) => Circuit, fixedStages: number): Kind => ({
    fixedStages,
    beam: 4,
    sides: make,
    circuits: (numbers) => [make(numbers)],
    starts: (size, shorter) =>
      span(0, TRIES[search.effort] - 1).map((i) => {
        const longer = withMore(
          shorter[i % shorter.length] ?? new Float64Array(size - 1),
          i % 3 === 2 ? 0 : size - 1,
          0,
        );
        return scattered(longer, i < shorter.length ? 0.01 : 0.1 * 2 ** (i % 4), random);
      }),
  });
  if (structure.arithmetic === 'full-precision')
    return [kindOf((numbers) => symmetricStages(numbers, hardware.inputWidth), 1)];
  return [1, 0].flatMap((first) => [
    ...(structure.parity === 'even' ? [] : [kindOf((numbers) => oddLattice(first, numbers), 0)]),
    ...(structure.parity === 'odd'
      ? []
      : [2, 3].map((steps) => kindOf((numbers) => evenLattice(first, steps, numbers), 1))),
  ]);
}

/** A lattice of even length has one exact zero in each band. No other is exact once its constants are rounded. */
export const keepsZeros = (family: LatticeFamily, { response, structure }: Spec): boolean =>
  !needsExactZeros(response) ||
  (family === 'linear-phase' && structure.parity !== 'odd' && Math.max(...(response.zeros ?? [])) <= 1);

export const realLadderOf = ({ ladder, constants }: Circuit): Ladder => ladder(roundedTo(constants, 30));

/** `violations` are those of the nearest circuit, and `others` the remedies beside easing them. */
export function unmet(
  what: string,
  violations: readonly Violation[] = [],
  others: readonly Remedy[],
): MissedDemandsError {
  const nearest = violations.length > 0 ? '. In the nearest, with real coefficients:' : '';
  const lines = [
    `no ${what} was found that meets the spec${nearest}`,
    ...violations.map((violation) => `  ${describeViolation(violation)}`),
  ];
  return new MissedDemandsError(lines.join('\n'), [...remedyIf(true, ...easedToFigures(violations)), ...others]);
}

/** `violationsIn` measures a ladder on the fine grid. */
export async function searchPair(
  spec: Spec,
  family: LatticeFamily,
  violationsIn: (ladder: Ladder) => Violation[],
  watch: Watch,
): Promise<CircuitWinner> {
  const { response, image, search } = spec;
  if (!keepsZeros(family, spec))
    throw new MissedDemandsError(
      `a ${family} lattice does not keep these zeros exactly once its constants are rounded`,
      [[INEXACT_ZEROS], [remove('response.zeros')]],
    );
  const random = seededRandom(mixSeeds(search.seed));
  const structure = { ...spec.structure, ...(needsExactZeros(response) && { parity: 'even' as const }) };
  const kinds = family === 'paraunitary' ? [paraunitary(spec, random)] : linearPhase({ ...spec, structure }, random);
  const demands: Demands = image?.lattice ? { ...response, overshootDb: undefined } : response;
  const residualModelFor = (sides: Sides, own = demands): CircuitResiduals =>
    circuitResidualsOf(sides, pairDemands(sides, own));
  const mostStages = structure.stages ?? MAX_STAGES_BY_DIMENSIONS[image?.lattice ? image.dimensions - 1 : 0];
  const grown = [];
  for (const kind of kinds) {
    const isInTime = (size: number): boolean =>
      response.maxDelay === undefined ||
      systemDelay(realLadderOf(kind.circuits(new Float64Array(size).fill(0.3), 1)[0])) <= response.maxDelay;
    const most = span(1, mostStages - kind.fixedStages).findLast(isInTime) ?? 0;
    const residualModel = (size: number): CircuitResiduals =>
      residualModelFor(kind.sides(new Float64Array(size)), { ...demands, orthogonalityDb: undefined });
    const pinned = structure.stages && structure.stages - kind.fixedStages;
    grown.push(
      await growCircuit(
        { ...kind, sizes: [1, most], pinned, residualModel, polish: (_, fit) => ({ ...fit, kind }) },
        watch.signal,
      ),
    );
  }
  const fits = grown.flatMap(({ fits }) => fits).sort((a, b) => a.numbers.length - b.numbers.length);
  const circuits = fits.flatMap(({ kind, numbers }) => kind.circuits(numbers, Math.ceil(MAX_CANDIDATES / fits.length)));
  const confirm = (ladder: Ladder): boolean => violationsIn(ladder).length === 0;
  const candidates = circuits
    .slice(0, MAX_CANDIDATES)
    .map((circuit) => ({ circuit, residualModel: residualModelFor(circuit), confirm }));
  const winner = await halveCircuits(candidates, spec, watch);
  if (winner) return winner;
  watch.signal?.throwIfAborted();
  const [nearest] = grown
    .flatMap(({ nearest }) => nearest ?? [])
    .sort((a, b) => a.worst - b.worst)
    .flatMap(({ kind, numbers }) => kind.circuits(numbers, 1));
  const violations = nearest && violationsIn(realLadderOf(nearest));
  throw unmet(`${family} lattice`, violations, [
    ...remedyIf(response.maxDelay !== undefined, remove('response.maxDelay')),
    ...remedyIf(structure.stages, remove('structure.stages')),
    ...deeperAdders(spec.hardware),
    ...remedyIf(nearest && !violations?.length, widerTransition(response.passbandEdge)),
  ]);
}
