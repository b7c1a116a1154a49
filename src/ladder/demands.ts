import type { Ladder } from './ladder.js';
import { orthogonalityDb } from './orthogonality.js';
import { measureResponse, type Pair, type Response } from './response.js';

/** What a two-channel bank must do. An absent key demands nothing. */
export interface Demands {
  readonly passbandEdge: Pair;
  readonly stopbandDb: Pair;
  readonly passbandRippleDb?: Pair;
  readonly overshootDb?: Pair;
  readonly maxDelay?: number;
  readonly zeros?: Pair;
  readonly zerosToleranceDb?: number;
  readonly balanceDb?: number;
  /** How far down the crosstalk between the bands' shifts must be. */
  readonly orthogonalityDb?: number;
  readonly phase?: 'any' | 'linear';
}

export const needsExactZeros = ({ zeros = [0, 0], zerosToleranceDb }: Demands): boolean =>
  zerosToleranceDb === undefined && Math.max(...zeros) > 0;

/** A demand that a ladder does not meet. */
export interface Violation {
  readonly key: keyof Demands | keyof ChannelDemands;
  readonly band?: 0 | 1;
  readonly wanted: number | string;
  readonly reached: number | string;
}

/** The fine grid is slow, and the warnings, the summary and the headers each ask for it. */
const lastMeasured = new WeakMap<Ladder, { demands: Demands; response: Response }>();

export function responseTo(demands: Demands, ladder: Ladder, intervals?: number): Response {
  const last = lastMeasured.get(ladder);
  if (last?.demands === demands && intervals === undefined) return last.response;
  const response = {
    ...measureResponse(ladder, demands.passbandEdge, demands.zerosToleranceDb, intervals),
    orthogonalityDb: demands.orthogonalityDb === undefined ? undefined : orthogonalityDb(ladder),
  };
  if (intervals === undefined) lastMeasured.set(ladder, { demands, response });
  return response;
}

export function violationsOf(demands: Demands, response: Response): Violation[] {
  const violations: Violation[] = [];
  for (const key of ['stopbandDb', 'zeros', 'passbandRippleDb', 'overshootDb'] as const) {
    for (const band of [0, 1] as const) {
      const wanted = demands[key]?.[band];
      const reached = response[key][band];
      if (wanted === undefined) continue;
      const holds = key === 'stopbandDb' || key === 'zeros' ? reached >= wanted : reached <= wanted;
      if (!holds) violations.push({ key, band, wanted, reached });
    }
  }
  const { balanceDb, maxDelay, phase } = demands;
  if (balanceDb !== undefined && !(response.balanceDb <= balanceDb)) {
    violations.push({ key: 'balanceDb', wanted: balanceDb, reached: response.balanceDb });
  }
  const [wanted, reached = NaN] = [demands.orthogonalityDb, response.orthogonalityDb];
  if (wanted !== undefined && !(reached >= wanted)) violations.push({ key: 'orthogonalityDb', wanted, reached });
  if (maxDelay !== undefined && response.delay > maxDelay) {
    violations.push({ key: 'maxDelay', wanted: maxDelay, reached: response.delay });
  }
  if (phase === 'linear' && !response.linearPhase)
    violations.push({ key: 'phase', wanted: phase, reached: 'not linear' });
  return violations;
}

/** On the fine grid, unless fewer intervals are given. */
export const meets = (demands: Demands, ladder: Ladder, intervals?: number): boolean =>
  violationsOf(demands, responseTo(demands, ladder, intervals)).length === 0;

export function describeViolation({ key, band, wanted, reached }: Violation): string {
  const where = band === undefined ? '' : ` of the ${band === 0 ? 'low' : 'high'} band`;
  const figure = typeof reached === 'number' ? Number(reached.toPrecision(4)) : reached;
  return `response.${key}${where} is ${figure}, wanted ${wanted}`;
}

/** An absent key demands nothing. */
export interface ChannelDemands {
  /** From a band's edge to its stopband, in widths of a band. */
  readonly transition: number;
  /** In analysis and in synthesis, below the band's gain at its centre. */
  readonly stopbandDb?: number;
  readonly codingGainDb?: number;
  /** How far below the lowest band's gain at DC that of each other band stays. */
  readonly dcLeakDb?: number;
  readonly orthogonalityDb?: number;
  readonly maxDelay?: number;
  readonly phase?: 'any' | 'linear';
}
