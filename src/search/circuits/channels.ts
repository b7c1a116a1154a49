// Banks of more than two channels for a response: the modulated bank, and the linear-phase lattice.
import type { Circuit, Sides } from '../../families/circuits/circuit.js';
import { lapped, type Mixing } from '../../families/circuits/lapped.js';
import { modulated } from '../../families/circuits/modulated.js';
import { drawnResponder, type Recipe } from '../../families/circuits/network.js';
import { shearCircuits } from '../../families/circuits/shears.js';
import { channelMisses } from '../../ladder/channels.js';
import type { Ladder } from '../../ladder/ladder.js';
import { deeperAdders, raise, remedyIf, remove, set } from '../../ladder/remedy.js';
import type { ChannelSpec } from '../../ladder/spec.js';
import { span } from '../../math/integers.js';
import { mixSeeds, seededRandom } from '../../math/random.js';
import type { Watch } from '../wavelet/quantise.js';
import { channelDemands } from './channel-demands.js';
import { fitAt, grow, leastSquares, minimax, ROOM, scattered, type Fit } from './fitting.js';
import { judgeOf, type Judge } from './judge.js';
import { realLadderOf, unmet } from './pair.js';
import { MOST_ENTRANTS, race, type Winner } from './race.js';

/** Of a lattice's filters. Its real-valued design takes time with the cube of this. */
const MOST_TAPS = 64;
const MOST_STAGES = 8;
/** Beyond it, rotating every pair costs more adders than another stage. */
const MOST_FULLY_MIXED = 8;
/** Of a real-valued design, shared among its starting points. */
const START_WORK = { quick: 2e6, normal: 8e6, thorough: 4e7 };
const MOST_STARTS = 24;

/** Fewer for large circuits, whose turns are dear. */
const entrantsFor = (channels: number): number => Math.min(MOST_ENTRANTS, Math.ceil(64 / channels));

type Candidate = Fit & { readonly circuits: (count: number) => Circuit[] };

export async function searchChannels(spec: ChannelSpec, watch: Watch): Promise<Winner> {
  const { channels, response, structure, search } = spec;
  const random = seededRandom(mixSeeds(search.seed));
  const judgeFor = (sides: Sides): Judge => judgeOf(sides, channelDemands(sides, response));
  const drawn = (recipe: Recipe): Judge => {
    const sides = { analysis: drawnResponder(recipe) };
    return judgeOf(sides, channelDemands(sides, { ...response, orthogonalityDb: undefined }));
  };
  const sheared = (recipe: Recipe, fit: Fit): Candidate => ({
    ...fit,
    circuits: (count) => shearCircuits({ ...recipe, angles: fit.numbers }, count),
  });
  /** Shears that need not make rotations can do better than those that do. */
  const freed = (candidate: Candidate): Candidate => {
    const [circuit] = response.orthogonalityDb === undefined ? candidate.circuits(1) : [];
    if (!circuit) return candidate;
    const judge = judgeFor(circuit);
    const fit = minimax(judge, fitAt(judge, circuit.constants));
    return {
      ...fit,
      circuits: (count) => [
        { ...circuit, constants: fit.numbers },
        ...(candidate.worst < ROOM ? candidate.circuits(count - 1) : []),
      ],
    };
  };
  const mostStages = Math.min(
    Math.floor(((response.maxDelay ?? Infinity) + 1) / channels),
    structure.stages ?? MOST_STAGES,
  );

  const candidates: Candidate[] = [];
  const { family } = structure;
  if (
    (family === 'modulated' || (family === 'auto' && response.phase !== 'linear' && (structure.stages ?? 2) === 2)) &&
    mostStages >= 2
  ) {
    const recipe = modulated(channels);
    const judge = drawn(recipe);
    candidates.push(sheared(recipe, minimax(judge, leastSquares(judge, recipe.angles))));
  }
  const mixings: Mixing[] = family === 'modulated' ? [] : channels <= MOST_FULLY_MIXED ? ['chain', 'full'] : ['chain'];
  for (const mixing of mixings) {
    const recipeOf = (stages: number): Recipe => lapped(channels, stages, mixing);
    const starts = (stages: number, shorter: readonly Float64Array[]): Float64Array[] => {
      const recipe = recipeOf(stages);
      const count = Math.min(
        MOST_STARTS,
        Math.ceil(START_WORK[search.effort] / drawn(recipe).work / (1 + recipe.angles.length / 16)),
      );
      const longer = shorter.map((own) => Float64Array.of(...recipe.angles.slice(own.length), ...own));
      return [
        ...longer,
        recipe.angles,
        ...span(2, count).map((i) => scattered(longer[i % longer.length] ?? recipe.angles, 0.2 * 2 ** (i % 4), random)),
      ];
    };
    const polish = (stages: number, fit: Fit): Candidate => freed(sheared(recipeOf(stages), fit));
    const sizes = [1, Math.min(mostStages, structure.stages ?? Math.max(2, Math.floor(MOST_TAPS / channels)))] as const;
    const { fits, nearest } = await grow(
      {
        sizes,
        pinned: structure.stages,
        beam: channels <= MOST_FULLY_MIXED ? 2 : 1,
        starts,
        polish,
        judge: (stages) => drawn(recipeOf(stages)),
      },
      watch.signal,
    );
    candidates.push(...(fits.length > 0 ? fits : nearest ? [nearest] : []));
  }

  const fitting = candidates.filter(({ worst }) => worst < ROOM);
  const circuits = fitting
    .flatMap((fit) => fit.circuits(Math.ceil(entrantsFor(channels) / fitting.length)))
    .sort((a, b) => a.constants.length - b.constants.length);
  const confirm = (ladder: Ladder): boolean => channelMisses(response, ladder).length === 0;
  const entrants = circuits
    .slice(0, entrantsFor(channels))
    .map((circuit) => ({ circuit, judge: judgeFor(circuit), confirm }));
  const winner = await race(entrants, spec, watch);
  if (winner) return winner;
  watch.signal?.throwIfAborted();
  const [nearest] =
    candidates
      .sort((a, b) => a.worst - b.worst)
      .at(0)
      ?.circuits(1) ?? [];
  // A transition that leaves no stopband is refused.
  const wider = Number(Math.min(2 * response.transition, (response.transition + channels - 1) / 2).toPrecision(3));
  throw unmet(`bank of ${channels} channels`, nearest && channelMisses(response, realLadderOf(nearest)), [
    ...remedyIf(nearest && response.stopbandDb, raise('response.transition', wider)),
    ...remedyIf(response.maxDelay !== undefined, remove('response.maxDelay')),
    ...remedyIf(structure.stages, remove('structure.stages')),
    ...deeperAdders(spec.hardware),
    ...remedyIf(family !== 'auto', set('structure.family', 'auto')),
  ]);
}
