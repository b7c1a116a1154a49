// The part of a program on which one sum depends, and values for its free cells that bring the sum to a tie.
import { below, type Random } from '../../math/random.js';
import { leastResidue, randomWithin } from './congruence.js';
import { assign, OUTSIDE, productsIn, sumOf, type Assignment, type CellProgram, type Site } from './program.js';

/** `at`: the least sum that rounds up. `below`: the greatest that does not. */
export type TieSide = 'at' | 'below';

export type CellValues = ReadonlyMap<number, bigint>;

export interface Cone {
  readonly assignments: readonly Assignment[];
  readonly last: Assignment;
  /** The free cells in order, and what one unit in each adds to the sum if nothing is rounded. */
  readonly gains: ReadonlyMap<number, number>;
}

/** A search by trial stops after this many products. */
const MAX_TRIAL_PRODUCTS = 2 ** 20;
const MAX_TRIALS_A_CELL = 2048;
const MAX_ROUNDS = 16;
const PAIRS_A_ROUND = 32;
const BACKGROUND_CELLS = 8;

/** From the state before the stage `from` to the site. */
export function coneOf({ stages, inputWidths }: CellProgram, from: number, site: Site): Cone {
  const last = stages[site.stage].assignments[site.index];
  const gains = new Map<number, number>();
  const spread = ({ rule, sources }: Assignment, gain: number): void =>
    sources.forEach((cell, k) => {
      if (cell !== OUTSIDE) gains.set(cell, (gains.get(cell) ?? 0) + gain * Number(rule.weights[k]));
    });
  spread(last, 1);
  const assignments: Assignment[] = [];
  for (let stage = site.stage; stage >= from; stage--) {
    const earlier = stages[stage].assignments.slice(0, stage === site.stage ? site.index : undefined);
    for (const assignment of earlier.reverse()) {
      const { rule, target } = assignment;
      const gain = gains.get(target);
      if (gain === undefined) continue;
      if (rule.sign === 0) gains.delete(target);
      spread(assignment, (gain * (rule.sign || 1)) / 2 ** Number(rule.shift));
      assignments.push(assignment);
    }
  }
  const free = [...gains].filter(([cell]) => inputWidths[cell] > 0).sort(([a], [b]) => a - b);
  return { assignments: assignments.reverse(), last, gains: new Map(free) };
}

/** How far a sum lies from the tie, on the wanted side of it. */
export const distanceOf = (sum: bigint, shift: bigint, side: TieSide): bigint =>
  BigInt.asUintN(Number(shift), side === 'at' ? sum : -sum - 1n);

/** With no rounding on the way, the sum is linear in the free cells. */
function bySolving({ last, gains }: Cone, side: TieSide, limit: bigint, random: Random): CellValues {
  const { offset, shift } = last.rule;
  const weights = [...gains.values()].map((gain) => BigInt(side === 'at' ? gain : -gain));
  const constant = distanceOf(offset, shift, side);
  const values = leastResidue({ weights, constant, bits: Number(shift), limit }, random);
  return new Map([...gains.keys()].map((cell, i) => [cell, values[i]]));
}

interface Trial {
  readonly value: bigint;
  readonly distance: bigint;
}

/** The pairs that come nearest, if the effects of the two cells add up. */
function nearestPairs(lefts: Trial[], rights: Trial[], base: bigint, modulus: bigint): [bigint, bigint][] {
  const byDistance = (a: { distance: bigint }, b: { distance: bigint }): number => Number(a.distance - b.distance);
  rights.sort(byDistance);
  const pairs = lefts.map((left) => {
    const wanted = (base - left.distance + modulus) % modulus;
    let low = 0;
    for (let high = rights.length; low < high;) {
      const middle = (low + high) >> 1;
      if (rights[middle].distance < wanted) low = middle + 1;
      else high = middle;
    }
    const right = rights[low % rights.length];
    return { left, right, distance: (right.distance - wanted + modulus) % modulus };
  });
  return pairs
    .sort(byDistance)
    .slice(0, PAIRS_A_ROUND)
    .map(({ left, right }) => [left.value, right.value]);
}

/** Meets in the middle: n values for each of two cells stand for n² pairs, of which only the nearest are run. */
function byTrial({ assignments, last, gains }: Cone, side: TieSide, limit: bigint, random: Random): CellValues {
  const { shift } = last.rule;
  const modulus = 1n << shift;
  const strength = (cell: number): number => Math.abs(gains.get(cell) ?? 0);
  const strongest = [...gains.keys()].sort((a, b) => strength(b) - strength(a)).slice(0, BACKGROUND_CELLS);
  // The cells furthest apart share the fewest roundings, so their effects most nearly add up.
  const effective = [...gains.keys()].filter((cell) => strength(cell) * Number(limit) > 64 * Number(modulus));
  const used = [last, ...assignments].flatMap(({ target, sources }) => [target, ...sources]);
  const touched = [...new Set(used)].filter((cell) => cell !== OUTSIDE);
  const cells = Array<bigint>(touched.reduce((most, cell) => Math.max(most, cell)) + 1).fill(0n);
  let runsLeft = Math.max(PAIRS_A_ROUND, Math.floor(MAX_TRIAL_PRODUCTS / productsIn([last, ...assignments])));
  const trialCount = Math.ceil(Math.min(MAX_TRIALS_A_CELL, 2 * Math.sqrt(Number(modulus)), runsLeft / 8));

  let best = { distance: modulus, values: new Map() as CellValues };
  let firstDistance: bigint | undefined;
  /** The bits of the distance that have been seen to change. */
  let changing = 0n;
  const run = (values: CellValues): bigint => {
    for (const cell of touched) cells[cell] = 0n;
    values.forEach((value, cell) => (cells[cell] = value));
    for (const assignment of assignments) assign(assignment, cells);
    const distance = distanceOf(sumOf(last, cells), shift, side);
    changing |= distance ^ (firstDistance ??= distance);
    if (distance < best.distance) best = { distance, values };
    runsLeft--;
    return distance;
  };
  const isLeast = (round: number): boolean =>
    best.distance === 0n || (round > 3 && best.distance < (changing & -changing));

  for (let round = 0; round < MAX_ROUNDS && runsLeft > 0 && strongest.length > 0 && !isLeast(round); round++) {
    const background = new Map(strongest.map((cell) => [cell, randomWithin(limit, random)]));
    const anyCell = (): number => strongest[below(random, strongest.length)];
    const useEnds = round % 2 === 0 && effective.length > 1;
    const left = useEnds ? effective[0] : anyCell();
    const right = useEnds ? effective[effective.length - 1] : anyCell();
    const trialsOf = (cell: number): Trial[] =>
      Array.from({ length: trialCount }, () => {
        const value = randomWithin(limit, random);
        return { value, distance: run(new Map(background).set(cell, value)) };
      });
    for (const pair of nearestPairs(trialsOf(left), trialsOf(right), run(background), modulus))
      if (best.distance > 0n) run(new Map(background).set(left, pair[0]).set(right, pair[1]));
  }
  return best.values;
}

/** Values of at most `limit` for some free cells; the others are zero. */
export function valuesNearTie(cone: Cone, side: TieSide, limit: bigint, random: Random): CellValues {
  const isLinear = cone.assignments.every(({ rule }) => rule.shift === 0n);
  return (isLinear ? bySolving : byTrial)(cone, side, limit, random);
}
