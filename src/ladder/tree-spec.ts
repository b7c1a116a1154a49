// What each level of a tree must do, given what the whole must.
import { span, sum } from '../math/integers.js';
import { responseTo, type Demands } from './demands.js';
import { systemDelay } from './ladder.js';
import type { Level } from './level.js';
import { eachBand } from './response.js';

export interface TreeSpec {
  /** For each band from DC up, the splits that lead to it. */
  readonly depths: readonly number[];
  /** Demands of level 1, 2 and so on that take the place of those worked out here. */
  readonly perLevel?: readonly Partial<Demands>[];
}

/** The levels designed so far, by depth. */
export type Found = readonly (Level | undefined)[];

/** Relaxing stops here, since a wider transition would save next to nothing. */
const WIDEST_EDGE = 0.1;

export const levelCount = ({ depths }: TreeSpec): number => Math.max(...depths);

export const isUniform = ({ depths }: TreeSpec): boolean => new Set(depths).size === 1;

/** Each level of a uniform tree runs at half the rate, so twice the transition is as wide at the input. */
function edgesAt(tree: TreeSpec, whole: Demands, depth: number): Demands['passbandEdge'] {
  const relaxed = (edge: number): number =>
    Math.max(Math.min(edge, WIDEST_EDGE), Number((0.5 - 2 ** depth * (0.5 - edge)).toFixed(12)));
  return (
    tree.perLevel?.[depth]?.passbandEdge ??
    eachBand((band) => (isUniform(tree) ? relaxed : Number)(whole.passbandEdge[band]))
  );
}

/** A level's share of the delay that the others have left. A ladder's delay grows as 1 / transition, from about 2. */
function delayAt(tree: TreeSpec, whole: Demands, depth: number, found: Found): number | undefined {
  if (whole.maxDelay === undefined) return undefined;
  const fixed = (at: number): number | undefined =>
    found[at] ? systemDelay(found[at].ladder) : tree.perLevel?.[at]?.maxDelay;
  const all = span(0, levelCount(tree) - 1);
  const open = all.filter((at) => at === depth || fixed(at) === undefined);
  const left = whole.maxDelay - sum(all.map((at) => (open.includes(at) ? 0 : 2 ** at * (fixed(at) ?? 0))));
  const need = (at: number): number => 2 + 1 / (1 - sum(edgesAt(tree, whole, at)));
  return Math.max(0, Math.floor((left * need(depth)) / sum(open.map((at) => 2 ** at * need(at))) + 1e-9));
}

/**
 * By how much the other levels can lift what this one stops. In a uniform tree their transitions lie apart, so at any
 * frequency one of them at most overshoots.
 */
export function liftDb(found: Found, depth: number): number {
  const others = found.flatMap((level, at) =>
    level?.response && at !== depth ? [responseTo(level.response, level.ladder)] : [],
  );
  const ripples = others.map(({ passbandRippleDb }) => Math.max(...passbandRippleDb));
  return sum(ripples) + Math.max(0, ...others.map(({ overshootDb }, i) => Math.max(...overshootDb) - ripples[i]));
}

/** `marginDb` is added to the attenuation of a uniform tree, whose figures are those of the whole. */
export function levelDemands(tree: TreeSpec, whole: Demands, depth: number, found: Found, marginDb: number): Demands {
  const { stopbandDb, passbandRippleDb } = whole;
  const shares = isUniform(tree) && {
    stopbandDb: eachBand(() => Math.ceil(100 * (Math.max(...stopbandDb) + marginDb) - 1e-9) / 100),
    passbandRippleDb: passbandRippleDb && eachBand(() => Math.min(...passbandRippleDb) / levelCount(tree)),
  };
  const pinned = Object.entries(tree.perLevel?.[depth] ?? {}).filter(([, value]) => value !== undefined);
  return {
    ...whole,
    ...shares,
    passbandEdge: edgesAt(tree, whole, depth),
    maxDelay: delayAt(tree, whole, depth, found),
    ...Object.fromEntries(pinned),
  };
}
