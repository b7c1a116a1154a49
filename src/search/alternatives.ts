import { hasPoles } from '../families/skeleton.js';
import type { Alternative } from '../ladder/findings.js';
import type { Outcome } from './race.js';
import type { Prospect, Survey } from './survey.js';

/** What each family cost in the race; or, for one that was left out, what its lengths suggest beside the winner's. */
export function alternativesOf(
  { plans, prospects }: Survey,
  { winner, reached }: Required<Omit<Outcome, 'progress'>>,
  adders: number,
): Alternative[] {
  const addersPerMerit = adders / plans.filter(({ plan }) => plan === winner.plan)[0].merit;
  const priced = ({ family, recursive, swept }: Prospect): Pick<Alternative, 'status' | 'adders'> => {
    const raced = plans.flatMap(({ plan }, i) => {
      const { skeleton } = plan[0];
      const isOwn = skeleton.family === family && hasPoles(skeleton) === recursive;
      return isOwn && reached[i] < Infinity ? [plan === winner.plan ? adders : reached[i]] : [];
    });
    if (raced.length > 0) return { status: 'searched', adders: Math.min(...raced) };
    const [best] = swept
      .flatMap(({ merit, isBound = false }) => (merit === undefined ? [] : [{ merit, isBound }]))
      .sort((a, b) => Number(a.isBound) - Number(b.isBound) || a.merit - b.merit);
    if (!best) return { status: 'misses the spec' };
    return {
      status: best.isBound ? 'estimated at least' : 'estimated',
      adders: Math.round(addersPerMerit * best.merit),
    };
  };
  return prospects.map((prospect) => ({ family: prospect.family, recursive: prospect.recursive, ...priced(prospect) }));
}
