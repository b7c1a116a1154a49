// Changes to a spec that may let it be met. A search proposes them, and commands/advice.ts tries each before it is shown.
import { UnmetSpecError } from '../errors.js';
import type { Violation } from './demands.js';
import type { Hardware } from './hardware.js';
import type { Pair } from './response.js';
import { USUAL_TOLERANCE, type Tolerance } from './tolerance.js';

export type ChangeValue = number | string | Pair;

export interface Change {
  readonly verb: 'raise' | 'lower' | 'set' | 'remove';
  /** As errors write it: response.maxDelay, or transform.perLevel[0].maxDelay. */
  readonly key: string;
  readonly value?: ChangeValue;
}

/** Changes that are made together. */
export type Remedy = readonly Change[];

/** The message says what was missed, and gives no advice. */
export class MissedDemandsError extends UnmetSpecError {
  constructor(
    message: string,
    readonly remedies: readonly Remedy[],
  ) {
    super(message);
  }
}

export const raise = (key: string, value: ChangeValue): Change => ({ verb: 'raise', key, value });
export const lower = (key: string, value: ChangeValue): Change => ({ verb: 'lower', key, value });
export const set = (key: string, value: ChangeValue): Change => ({ verb: 'set', key, value });
export const remove = (key: string): Change => ({ verb: 'remove', key });

/** The changes as one remedy, or no remedy if the condition does not hold. */
export const remedyIf = (condition: unknown, ...changes: Change[]): Remedy[] =>
  condition && changes.length > 0 ? [changes] : [];

export const deeperAdders = ({ maxAdderDepth }: Pick<Hardware, 'maxAdderDepth'>): Remedy[] =>
  maxAdderDepth === undefined ? [] : [[raise('hardware.maxAdderDepth', maxAdderDepth + 1)]];

export const MORE_EFFORT: Remedy = [raise('search.effort', 'normal')];

/** Zeros to this depth serve a 20-bit signal. */
export const INEXACT_ZEROS = set('response.zerosToleranceDb', 120);

const WIDER_TRANSITION = 1.25;

export function widerTransition(edges: Pair): Change {
  const eased = (edge: number): number =>
    Number(Math.max(edge / 2, 0.5 - WIDER_TRANSITION * (0.5 - edge)).toPrecision(3));
  return lower('response.passbandEdge', [eased(edges[0]), eased(edges[1])]);
}

/** A bound a little beyond a figure that real coefficients reached, which leaves room to round them. */
export const boundAbove = (decibels: number): number => Number((1.15 * decibels).toPrecision(2));

/** Each demand that was missed, eased to a little less than was reached. */
export function easedToFigures(violations: readonly Violation[]): Change[] {
  return [...new Set(violations.map(({ key }) => key))].map((key) => {
    const path = `response.${key}`;
    const figures = violations.filter((violation) => violation.key === key).map(({ reached }) => Number(reached));
    const least = Math.min(...figures);
    const most = Math.max(...figures);
    switch (key) {
      case 'stopbandDb':
      case 'orthogonalityDb':
      case 'dcLeakDb':
        return lower(path, Math.max(1, Math.floor(least) - 1));
      case 'codingGainDb':
        return lower(path, Math.floor(10 * least - 0.5) / 10);
      case 'zeros':
        return lower(path, least);
      case 'passbandRippleDb':
      case 'overshootDb':
      case 'balanceDb':
        return raise(path, boundAbove(most));
      case 'maxDelay':
        return raise(path, most);
      default:
        return remove(path);
    }
  });
}

const TOLERANCE_STEP_DB = 20;
const MIN_DEPTH_DB = 6;

/** Each key that asks for more than is usual, eased; or if there is none, the response's error. */
export function easierTolerances(tolerance: Partial<Tolerance>): Remedy[] {
  const {
    responseErrorDb,
    codingGainLossDb,
    zerosToleranceDb,
    exactDc,
    orthogonalityDb = 0,
  } = { ...USUAL_TOLERANCE, ...tolerance };
  const errorDb = Math.max(...responseErrorDb);
  const usualDb = USUAL_TOLERANCE.responseErrorDb[0];
  const shallower = (key: keyof Tolerance, depthDb: number, usual: number): Remedy[] =>
    remedyIf(depthDb > usual, lower(`tolerance.${key}`, Math.max(usual, depthDb - TOLERANCE_STEP_DB)));
  const remedies = [
    ...shallower('responseErrorDb', errorDb, usualDb),
    ...shallower('zerosToleranceDb', zerosToleranceDb, USUAL_TOLERANCE.zerosToleranceDb),
    ...shallower('orthogonalityDb', orthogonalityDb, usualDb),
    ...remedyIf(codingGainLossDb < USUAL_TOLERANCE.codingGainLossDb, remove('tolerance.codingGainLossDb')),
    ...remedyIf(Math.max(...(tolerance.zeros ?? [0])) > 1, remove('tolerance.zeros')),
    ...remedyIf(exactDc, remove('tolerance.exactDc')),
  ];
  const coarser = lower('tolerance.responseErrorDb', Math.max(MIN_DEPTH_DB, errorDb - TOLERANCE_STEP_DB / 2));
  return remedies.length > 0 ? remedies : [[coarser]];
}
