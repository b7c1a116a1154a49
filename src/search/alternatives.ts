import { hasPoles } from '../families/ladder-shape.js';
import type { Alternative } from '../ladder/findings.js';
import type { HalvingOutcome } from './halving.js';
import type { Estimate, StructureSweep } from './structure-sweep.js';

/** What each family cost in the search; or, for one that was left out, what its lengths suggest beside the winner's. */
export function alternativesOf(
  { plans, estimates }: StructureSweep,
  { winner, reached }: Required<Omit<HalvingOutcome, 'progress'>>,
  adders: number,
): Alternative[] {
  const addersPerMerit = adders / plans.filter(({ plan }) => plan === winner.plan)[0].merit;
  const priced = ({ family, recursive, swept }: Estimate): Pick<Alternative, 'status' | 'adders'> => {
    const searched = plans.flatMap(({ plan }, i) => {
      const { ladderShape } = plan[0];
      const isOwn = ladderShape.family === family && hasPoles(ladderShape) === recursive;
      return isOwn && reached[i] < Infinity ? [plan === winner.plan ? adders : reached[i]] : [];
    });
    if (searched.length > 0) return { status: 'searched', adders: Math.min(...searched) };
    const [best] = swept
      .flatMap(({ merit, isBound = false }) => (merit === undefined ? [] : [{ merit, isBound }]))
      .sort((a, b) => Number(a.isBound) - Number(b.isBound) || a.merit - b.merit);
    if (!best) return { status: 'misses the spec' };
    return {
      status: best.isBound ? 'estimated at least' : 'estimated',
      adders: Math.round(addersPerMerit * best.merit),
    };
  };
  return estimates.map((estimate) => ({ family: estimate.family, recursive: estimate.recursive, ...priced(estimate) }));
}
