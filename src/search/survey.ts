// Sweeps the approaches of every family that a spec allows, and picks the plans that are worth a search.
import { familiesFor } from '../families/catalogue.js';
import { isRecursiveKind, type Approach, type Proposal } from '../families/family.js';
import { WORTH_TRYING, type RatedPlan, type Swept } from '../families/sweep.js';
import type { FamilyName, Spec } from '../ladder/spec.js';
import type { Crew } from './crew.js';

/** What the sweeps found of one family's FIR ladders, or of its recursive ones. */
export interface Prospect {
  readonly family: FamilyName;
  readonly recursive: boolean;
  readonly swept: readonly Swept[];
}

export interface Survey {
  /** The most promising first. */
  readonly plans: readonly RatedPlan[];
  readonly prospects: readonly Prospect[];
  /** The proposal that came nearest to the demands, if any kept to the delay. */
  readonly nearest?: Proposal;
}

/** Approaches are swept in batches, each held against the best before it. A fixed size keeps threads out of the result. */
const BATCH = 2;
const MOST_PLANS = 8;
const RUNNER_UP = 1.06;
const SWEEP_WORK = { quick: 0.5e9, normal: 2e9, thorough: 2e9 };

const isRecursive = ({ steps }: Approach): boolean => steps.some(isRecursiveKind);

/** The best plan of each prospect has a place. An approach's further plans count as a little worse than they are. */
function shortlist(prospects: readonly Prospect[]): RatedPlan[] {
  const byMerit = (plans: readonly RatedPlan[]): RatedPlan[] => plans.toSorted((a, b) => a.merit - b.merit);
  const leaders = prospects.flatMap(({ swept }) => byMerit(swept.flatMap(({ plans }) => plans)).slice(0, 1));
  const least = Math.min(...leaders.map(({ merit }) => merit));
  const ranked = prospects
    .flatMap(({ swept }) => swept)
    .flatMap(({ plans }) => byMerit(plans).map((rated, rank) => ({ rated, order: rated.merit * RUNNER_UP ** rank })))
    .filter(({ rated }) => rated.merit <= WORTH_TRYING * least + 1)
    .sort((a, b) => Number(leaders.includes(b.rated)) - Number(leaders.includes(a.rated)) || a.order - b.order);
  const name = ({ plan }: RatedPlan): string => JSON.stringify(plan.map(({ skeleton }) => skeleton));
  const distinct = new Map(ranked.map(({ rated }) => [name(rated), rated]));
  return [...distinct.values()].slice(0, MOST_PLANS).sort((a, b) => a.merit - b.merit);
}

export async function survey(spec: Spec, crew: Crew, signal?: AbortSignal): Promise<Survey> {
  const { response: demands, structure } = spec;
  const families = familiesFor(structure);
  const offered = families.map((family) => crew.run('approachesOf', { family, demands, structure }, signal));
  const prospects: Prospect[] = [];
  let rival = Infinity;
  for (const [index, approaches] of (await Promise.all(offered)).entries()) {
    const results: Swept[] = [];
    while (results.length < approaches.length) {
      const tasks = approaches.slice(results.length, results.length + BATCH).map((approach) => {
        const work = SWEEP_WORK[spec.search.effort] * (approach.steps.length - 1);
        return crew.run('sweep', { demands, structure, approach, rival, work }, signal);
      });
      results.push(...(await Promise.all(tasks)));
      rival = Math.min(rival, ...results.flatMap(({ plans }) => plans.map(({ merit }) => merit)));
    }
    for (const recursive of [false, true]) {
      const swept = results.filter((_, i) => isRecursive(approaches[i]) === recursive);
      if (swept.length > 0 || (approaches.length === 0 && !recursive))
        prospects.push({ family: families[index], recursive, swept });
    }
  }
  const proposals = prospects.flatMap(({ swept }) => swept.flatMap(({ nearest }) => (nearest ? [nearest] : [])));
  return { plans: shortlist(prospects), prospects, nearest: proposals.sort((a, b) => a.easing - b.easing).at(0) };
}
