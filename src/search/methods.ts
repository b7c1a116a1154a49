import { pick, type Random } from '../math/random.js';
import { growAnew, growOnFactor, growOnPatterns, regrowDetail, regrowWindow } from './beam-operators.js';
import type { Operator } from './request.js';
import { alongLattice, enumerateStep, enumerateWindow, roundMiddle, towardPaidOdds } from './tap-operators.js';

const OPERATORS = {
  roundMiddle,
  enumerateStep,
  enumerateWindow,
  alongLattice,
  towardPaidOdds,
  growAnew,
  growOnFactor,
  growOnPatterns,
  regrowWindow,
  regrowDetail,
} satisfies Record<string, Operator>;

/** How many times in a round of draws each operator comes up. */
export type Shares = Readonly<Partial<Record<keyof typeof OPERATORS, number>>>;

/** The parts that a search is made of. The benchmark leaves some out to measure them. */
export interface Method {
  readonly seeds: Shares;
  /** Without mutations there is no genetic search: only seeds, until the budget is spent. */
  readonly mutations?: Shares;
  /** The share of mutations that remake two steps, so that one may take adders off the other. */
  readonly trade: number;
  readonly acrossDelays: boolean;
}

export const FULL_METHOD: Method = {
  seeds: { growAnew: 5, enumerateStep: 1, roundMiddle: 1 },
  mutations: {
    growAnew: 3,
    growOnFactor: 2,
    growOnPatterns: 4,
    regrowWindow: 5,
    regrowDetail: 3,
    enumerateWindow: 1,
    alongLattice: 1,
    towardPaidOdds: 1,
  },
  trade: 0.5,
  acrossDelays: true,
};

export const drawOperator = (random: Random, shares: Shares): Operator =>
  pick(
    random,
    Object.entries(shares).flatMap(([name, share]) => Array<Operator>(share).fill(OPERATORS[name as keyof Shares])),
  );
