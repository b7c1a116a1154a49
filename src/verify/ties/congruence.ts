// Small whole numbers whose weighted sum leaves the least residue.
import { absolute, greatestCommonDivisor } from '../../math/integers.js';
import type { Random } from '../../math/random.js';

export interface Congruence {
  readonly weights: readonly bigint[];
  readonly constant: bigint;
  /** The modulus is two to this power. */
  readonly bits: number;
  /** No value may be larger in magnitude. */
  readonly limit: bigint;
}

/** A change to the values, and what it adds to the residue. */
interface Move {
  readonly change: readonly bigint[];
  readonly residue: bigint;
}

/** Values whose weights differ at most in sign, and so act as one value of a wider range. */
interface Unknown {
  readonly weight: bigint;
  readonly members: { readonly index: number; readonly sign: bigint }[];
}

const MAX_UNKNOWNS = 6;
const RESTARTS = 300;

const ascending = (a: bigint, b: bigint): number => Number(a > b) - Number(a < b);

export const randomWithin = (limit: bigint, random: Random): bigint =>
  (BigInt(Math.floor(random() * 2 ** 32)) * (2n * limit + 1n)) / 2n ** 32n - limit;

/** Those with the fewest factors of two come first, since they reach the most residues. */
function unknownsOf({ weights, bits }: Congruence): Unknown[] {
  const unknowns = new Map<bigint, Unknown>();
  weights.forEach((given, index) => {
    const centred = BigInt.asIntN(bits, given);
    if (centred === 0n) return;
    const unknown = unknowns.get(absolute(centred)) ?? { weight: absolute(centred), members: [] };
    unknown.members.push({ index, sign: centred < 0n ? -1n : 1n });
    unknowns.set(unknown.weight, unknown);
  });
  const lowestBit = ({ weight }: Unknown): bigint => weight & -weight;
  return [...unknowns.values()].sort((a, b) => ascending(lowestBit(a), lowestBit(b))).slice(0, MAX_UNKNOWNS);
}

/** Subtracts from each move the multiple of each other one that shortens it most, until none gets shorter. */
function reducePairwise(basis: Move[], residueWeight: number): void {
  const coordinates = ({ change, residue }: Move): number[] => [...change.map(Number), Number(residue) * residueWeight];
  const dot = (a: number[], b: number[]): number => a.reduce((total, value, i) => total + value * b[i], 0);
  for (let isShortening = true; isShortening;) {
    isShortening = false;
    for (const i of basis.keys()) {
      for (const other of basis.filter((_, j) => j !== i)) {
        const along = coordinates(other);
        const share = dot(coordinates(basis[i]), along) / dot(along, along);
        if (Math.abs(share) < 0.51) continue;
        const times = BigInt(Math.round(share));
        const change = basis[i].change.map((value, k) => value - times * other.change[k]);
        basis[i] = { change, residue: basis[i].residue - times * other.residue };
        isShortening = true;
      }
    }
  }
}

/** The lattice of all moves is reduced with ever more weight on the residue, which gives ever finer ones. Coarsest first. */
function movesOf(weights: readonly bigint[], bits: number, limit: bigint): Move[] {
  const basis = weights.map((residue, i): Move => ({ residue, change: weights.map((_, j) => BigInt(i === j)) }));
  basis.push({ residue: 1n << BigInt(bits), change: weights.map(() => 0n) });
  const moves = new Set(basis);
  for (let residueWeight = 2 ** -bits; residueWeight < 4 * Number(limit); residueWeight *= 2) {
    reducePairwise(basis, residueWeight);
    for (const move of basis) moves.add(move);
  }
  const forwards = ({ change, residue }: Move): Move =>
    residue > 0n ? { change, residue } : { change: change.map((value) => -value), residue: -residue };
  return [...moves]
    .filter(({ residue }) => residue !== 0n)
    .map(forwards)
    .sort((a, b) => ascending(b.residue, a.residue));
}

/** Values on their way to a solution, and their residue, which may for a while be negative. */
class Descent {
  constructor(
    readonly values: bigint[],
    public residue: bigint,
    private readonly limits: readonly bigint[],
  ) {}

  /** Makes a move so many times, forwards or backwards, or as often as the limits allow. */
  make({ change, residue }: Move, wanted: bigint): void {
    const way = wanted < 0n ? -1n : 1n;
    let times = absolute(wanted);
    for (let i = 0; i < change.length && times > 0n; i++) {
      if (change[i] === 0n) continue;
      const room = (this.limits[i] + (way * change[i] > 0n ? -this.values[i] : this.values[i])) / absolute(change[i]);
      if (room < times) times = room;
    }
    if (times === 0n) return;
    change.forEach((each, i) => (this.values[i] += way * times * each));
    this.residue += way * times * residue;
  }

  /** First as near to zero as can be, then to the right side of it, and then down towards it. */
  run(moves: readonly Move[]): void {
    for (const move of moves)
      this.make(move, -(this.residue / move.residue + (2n * (this.residue % move.residue)) / move.residue));
    for (const move of moves.toReversed())
      if (this.residue < 0n) this.make(move, (move.residue - 1n - this.residue) / move.residue);
    for (const move of moves) if (this.residue > 0n) this.make(move, -(this.residue / move.residue));
  }
}

/** It starts from zero, which gives the smallest values, and then from random points until the residue can be no less. */
export function leastResidue(congruence: Congruence, random: Random): bigint[] {
  const { constant, bits, limit } = congruence;
  const modulus = 1n << BigInt(bits);
  const unknowns = unknownsOf(congruence);
  const weights = unknowns.map(({ weight }) => weight);
  const limits = unknowns.map(({ members }) => limit * BigInt(members.length));
  const moves = movesOf(weights, bits, limit);
  const spacing = weights.reduce(greatestCommonDivisor, modulus);

  let best = { residue: modulus, values: weights };
  for (let restart = 0; restart <= RESTARTS && best.residue >= spacing; restart++) {
    const values = limits.map((most) => (restart === 0 ? 0n : randomWithin(most, random)));
    const total = values.reduce((all, value, i) => all + value * weights[i], constant);
    const descent = new Descent(values, BigInt.asUintN(bits, total), limits);
    descent.run(moves);
    const residue = BigInt.asUintN(bits, descent.residue);
    if (residue < best.residue) best = { residue, values };
  }

  const solution = congruence.weights.map(() => 0n);
  unknowns.forEach(({ members }, i) => {
    let rest = best.values[i];
    members.forEach(({ index, sign }, done) => {
      const share = rest / BigInt(members.length - done);
      solution[index] = sign * share;
      rest -= share;
    });
  });
  return solution;
}
