// Sweeps the approaches of every family that a spec allows, and picks the plans that are worth a search.
import { familiesFor } from '../families/catalogue.js';
import { isRecursiveKind, type Approach, type Proposal } from '../families/family.js';
import { WORTH_TRYING, type RatedPlan, type Swept } from '../families/sweep.js';
import type { Demands } from '../ladder/demands.js';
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
const OUT_OF_REACH = 1.5;
const SWEEP_WORK = { quick: 0.5e9, normal: 2e9, thorough: 2e9 };

const isRecursive = ({ steps }: Approach): boolean => steps.some(isRecursiveKind);

const nearestOf = (swept: readonly Swept[]): Proposal | undefined =>
  swept.flatMap(({ nearest }) => (nearest ? [nearest] : [])).sort((a, b) => a.easing - b.easing)[0];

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

class Surveyor {
  private rival = Infinity;

  constructor(
    private readonly spec: Spec,
    private readonly crew: Crew,
    private readonly signal?: AbortSignal,
  ) {}

  async run(): Promise<Survey> {
    const { response: demands, structure, search } = this.spec;
    const families = familiesFor(structure);
    const prospects: Prospect[] = [];
    for (const [index, family] of families.entries()) {
      // More steps seldom beat fewer that meet the spec.
      if (search.effort === 'quick' && this.rival < Infinity) break;
      const approaches = await this.crew.run('approachesOf', { family, demands, structure }, this.signal);
      const results = await this.sweepAll(demands, approaches);
      for (const recursive of [false, true]) {
        const swept = results.filter((_, i) => isRecursive(approaches[i]) === recursive);
        if (swept.length > 0 || (approaches.length === 0 && !recursive)) prospects.push({ family, recursive, swept });
      }
      if (index === 0 && families.length > 1 && (await this.isOutOfReach(approaches, results))) break;
    }
    return { plans: shortlist(prospects), prospects, nearest: nearestOf(prospects.flatMap(({ swept }) => swept)) };
  }

  private async sweepAll(demands: Demands, approaches: readonly Approach[]): Promise<Swept[]> {
    const results: Swept[] = [];
    while (results.length < approaches.length) {
      const batch = approaches.slice(results.length, results.length + BATCH);
      results.push(...(await Promise.all(batch.map((approach) => this.sweep(demands, approach)))));
      this.rival = Math.min(this.rival, ...results.flatMap(({ plans }) => plans.map(({ merit }) => merit)));
    }
    return results;
  }

  private sweep(demands: Demands, approach: Approach): Promise<Swept> {
    const { structure, search } = this.spec;
    const work = SWEEP_WORK[search.effort] * (approach.steps.length - 1);
    return this.crew.run('sweep', { demands, structure, approach, work, rival: this.rival }, this.signal);
  }

  /** More steps buy flatness and balance, but little attenuation at a given delay, and their sweeps are slow. */
  private async isOutOfReach(approaches: readonly Approach[], results: readonly Swept[]): Promise<boolean> {
    const isFar = (swept: readonly Swept[]): boolean => (nearestOf(swept)?.easing ?? Infinity) > OUT_OF_REACH;
    if (!isFar(results)) return false;
    const { passbandRippleDb, balanceDb, ...rest } = this.spec.response;
    if (rest.maxDelay === undefined) return false;
    if (passbandRippleDb === undefined && balanceDb === undefined) return true;
    for (const approach of approaches) if (!isFar([await this.sweep(rest, approach)])) return false;
    return true;
  }
}

export const survey = (spec: Spec, crew: Crew, signal?: AbortSignal): Promise<Survey> =>
  new Surveyor(spec, crew, signal).run();
