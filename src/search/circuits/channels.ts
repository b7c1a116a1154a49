// Banks of more than two channels for a response: the modulated bank, and the linear-phase lattice.
import type { Circuit, Sides } from '../../families/circuits/circuit.js';
import { lapped, type Mixing } from '../../families/circuits/lapped.js';
import { modulated } from '../../families/circuits/modulated.js';
import { drawnResponder, type Parametrisation } from '../../families/circuits/network.js';
import { shearCircuits } from '../../families/circuits/shears.js';
import { channelViolations } from '../../ladder/channels.js';
import type { Ladder } from '../../ladder/ladder.js';
import { deeperAdders, raise, remedyIf, remove, set } from '../../ladder/remedy.js';
import type { ChannelSpec } from '../../ladder/spec.js';
import { span } from '../../math/integers.js';
import { mixSeeds, seededRandom } from '../../math/random.js';
import type { Watch } from '../wavelet/quantise.js';
import { channelDemands } from './channel-demands.js';
import { fitAt, growCircuit, leastSquares, minimax, ROOM, scattered, type CircuitFit } from './fitting.js';
import { circuitResidualsOf, type CircuitResiduals } from './residuals.js';
import { realLadderOf, unmet } from './pair.js';
import { MAX_CANDIDATES, halveCircuits, type CircuitWinner } from './halving.js';

/** Of a lattice's filters. Its real-valued design takes time with the cube of this. */
const MAX_TAPS = 64;
const MAX_STAGES = 8;
/** Beyond it, rotating every pair costs more adders than another stage. */
const MAX_FULLY_MIXED = 8;
/** Of a real-valued design, shared among its starting points. */
const START_WORK = { quick: 2e6, normal: 8e6, thorough: 4e7 };
const MAX_STARTS = 24;

/** Fewer for large circuits, whose turns are costly. */
const candidatesFor = (channels: number): number => Math.min(MAX_CANDIDATES, Math.ceil(64 / channels));

type FittedCircuits = CircuitFit & { readonly circuits: (count: number) => Circuit[] };

export async function searchChannels(spec: ChannelSpec, watch: Watch): Promise<CircuitWinner> {
  const { channels, response, structure, search } = spec;
  const random = seededRandom(mixSeeds(search.seed));
  const residualModelFor = (sides: Sides): CircuitResiduals =>
    circuitResidualsOf(sides, channelDemands(sides, response));
  const drawn = (recipe: Parametrisation): CircuitResiduals => {
    const sides = { analysis: drawnResponder(recipe) };
    return circuitResidualsOf(sides, channelDemands(sides, { ...response, orthogonalityDb: undefined }));
  };
  const sheared = (recipe: Parametrisation, fit: CircuitFit): FittedCircuits => ({
    ...fit,
    circuits: (count) => shearCircuits({ ...recipe, angles: fit.numbers }, count),
  });
  /** Shears that need not make rotations can do better than those that do. */
  const freed = (rotations: FittedCircuits): FittedCircuits => {
    const [circuit] = response.orthogonalityDb === undefined ? rotations.circuits(1) : [];
    if (!circuit) return rotations;
    const residualModel = residualModelFor(circuit);
    const fit = minimax(residualModel, fitAt(residualModel, circuit.constants));
    return {
      ...fit,
      circuits: (count) => [
        { ...circuit, constants: fit.numbers },
        ...(rotations.worst < ROOM ? rotations.circuits(count - 1) : []),
      ],
    };
  };
  const mostStages = Math.min(
    Math.floor(((response.maxDelay ?? Infinity) + 1) / channels),
    structure.stages ?? MAX_STAGES,
  );

  const fitted: FittedCircuits[] = [];
  const { family } = structure;
  if (
    (family === 'modulated' || (family === 'auto' && response.phase !== 'linear' && (structure.stages ?? 2) === 2)) &&
    mostStages >= 2
  ) {
    const recipe = modulated(channels);
    const residualModel = drawn(recipe);
    fitted.push(sheared(recipe, minimax(residualModel, leastSquares(residualModel, recipe.angles))));
  }
  const mixings: Mixing[] = family === 'modulated' ? [] : channels <= MAX_FULLY_MIXED ? ['chain', 'full'] : ['chain'];
  for (const mixing of mixings) {
    const recipeOf = (stages: number): Parametrisation => lapped(channels, stages, mixing);
    const starts = (stages: number, shorter: readonly Float64Array[]): Float64Array[] => {
      const recipe = recipeOf(stages);
      const count = Math.min(
        MAX_STARTS,
        Math.ceil(START_WORK[search.effort] / drawn(recipe).work / (1 + recipe.angles.length / 16)),
      );
      const longer = shorter.map((own) => Float64Array.of(...recipe.angles.slice(own.length), ...own));
      return [
        ...longer,
        recipe.angles,
        ...span(2, count).map((i) => scattered(longer[i % longer.length] ?? recipe.angles, 0.2 * 2 ** (i % 4), random)),
      ];
    };
    const polish = (stages: number, fit: CircuitFit): FittedCircuits => freed(sheared(recipeOf(stages), fit));
    const sizes = [1, Math.min(mostStages, structure.stages ?? Math.max(2, Math.floor(MAX_TAPS / channels)))] as const;
    const { fits, nearest } = await growCircuit(
      {
        sizes,
        pinned: structure.stages,
        beam: channels <= MAX_FULLY_MIXED ? 2 : 1,
        starts,
        polish,
        residualModel: (stages) => drawn(recipeOf(stages)),
      },
      watch.signal,
    );
    fitted.push(...(fits.length > 0 ? fits : nearest ? [nearest] : []));
  }

  const fitting = fitted.filter(({ worst }) => worst < ROOM);
  const circuits = fitting
    .flatMap((fit) => fit.circuits(Math.ceil(candidatesFor(channels) / fitting.length)))
    .sort((a, b) => a.constants.length - b.constants.length);
  const confirm = (ladder: Ladder): boolean => channelViolations(response, ladder).length === 0;
  const candidates = circuits
    .slice(0, candidatesFor(channels))
    .map((circuit) => ({ circuit, residualModel: residualModelFor(circuit), confirm }));
  const winner = await halveCircuits(candidates, spec, watch);
  if (winner) return winner;
  watch.signal?.throwIfAborted();
  const [nearest] =
    fitted
      .sort((a, b) => a.worst - b.worst)
      .at(0)
      ?.circuits(1) ?? [];
  // A transition that leaves no stopband is refused.
  const wider = Number(Math.min(2 * response.transition, (response.transition + channels - 1) / 2).toPrecision(3));
  throw unmet(`bank of ${channels} channels`, nearest && channelViolations(response, realLadderOf(nearest)), [
    ...remedyIf(nearest && response.stopbandDb, raise('response.transition', wider)),
    ...remedyIf(response.maxDelay !== undefined, remove('response.maxDelay')),
    ...remedyIf(structure.stages, remove('structure.stages')),
    ...deeperAdders(spec.hardware),
    ...remedyIf(family !== 'auto', set('structure.family', 'auto')),
  ]);
}
