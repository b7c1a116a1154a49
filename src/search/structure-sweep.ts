// Sweeps the topologies of every family that a spec allows, and picks the plans that are worth a search.
import { familiesFor } from '../families/catalogue.js';
import { isRecursiveKind, type Topology, type RealDesign } from '../families/family.js';
import { WORTH_TRYING, type RatedPlan, type Swept } from '../families/sweep.js';
import type { Demands } from '../ladder/demands.js';
import type { FamilyName, Spec } from '../ladder/spec.js';
import type { WorkerPool } from './worker-pool.js';

/** What the sweeps found of one family's FIR ladders, or of its recursive ones. */
export interface Estimate {
  readonly family: FamilyName;
  readonly recursive: boolean;
  readonly swept: readonly Swept[];
}

export interface StructureSweep {
  /** The most promising first. */
  readonly plans: readonly RatedPlan[];
  readonly estimates: readonly Estimate[];
  /** The real-valued design that came nearest to the demands, if any kept to the delay. */
  readonly nearest?: RealDesign;
}

/** Topologies are swept in batches, each held against the best before it. A fixed size keeps threads out of the result. */
const BATCH = 2;
const MAX_PLANS = 8;
const RUNNER_UP = 1.06;
const OUT_OF_REACH = 1.5;
const SWEEP_WORK = { quick: 0.5e9, normal: 2e9, thorough: 2e9 };

const isRecursive = ({ steps }: Topology): boolean => steps.some(isRecursiveKind);

const nearestOf = (swept: readonly Swept[]): RealDesign | undefined =>
  swept.flatMap(({ nearest }) => (nearest ? [nearest] : [])).sort((a, b) => a.violation - b.violation)[0];

/** The best plan of each family and form is always kept. A topology's further plans count as a little worse than they are. */
function shortlist(estimates: readonly Estimate[]): RatedPlan[] {
  const byMerit = (plans: readonly RatedPlan[]): RatedPlan[] => plans.toSorted((a, b) => a.merit - b.merit);
  const leaders = estimates.flatMap(({ swept }) => byMerit(swept.flatMap(({ plans }) => plans)).slice(0, 1));
  const least = Math.min(...leaders.map(({ merit }) => merit));
  const ranked = estimates
    .flatMap(({ swept }) => swept)
    .flatMap(({ plans }) => byMerit(plans).map((rated, rank) => ({ rated, order: rated.merit * RUNNER_UP ** rank })))
    .filter(({ rated }) => rated.merit <= WORTH_TRYING * least + 1)
    .sort((a, b) => Number(leaders.includes(b.rated)) - Number(leaders.includes(a.rated)) || a.order - b.order);
  const name = ({ plan }: RatedPlan): string => JSON.stringify(plan.map(({ ladderShape }) => ladderShape));
  const distinct = new Map(ranked.map(({ rated }) => [name(rated), rated]));
  return [...distinct.values()].slice(0, MAX_PLANS).sort((a, b) => a.merit - b.merit);
}

class Surveyor {
  private rival = Infinity;

  constructor(
    private readonly spec: Spec,
    private readonly workerPool: WorkerPool,
    private readonly signal?: AbortSignal,
  ) {}

  async run(): Promise<StructureSweep> {
    const { response: demands, structure, search } = this.spec;
    const families = familiesFor(structure);
    const estimates: Estimate[] = [];
    for (const [index, family] of families.entries()) {
      // More steps seldom beat fewer that meet the spec.
      if (search.effort === 'quick' && this.rival < Infinity) break;
      const topologies = await this.workerPool.run('topologiesOf', { family, demands, structure }, this.signal);
      const results = await this.sweepAll(demands, topologies);
      for (const recursive of [false, true]) {
        const swept = results.filter((_, i) => isRecursive(topologies[i]) === recursive);
        if (swept.length > 0 || (topologies.length === 0 && !recursive)) estimates.push({ family, recursive, swept });
      }
      if (index === 0 && families.length > 1 && (await this.isOutOfReach(topologies, results))) break;
    }
    return { plans: shortlist(estimates), estimates, nearest: nearestOf(estimates.flatMap(({ swept }) => swept)) };
  }

  private async sweepAll(demands: Demands, topologies: readonly Topology[]): Promise<Swept[]> {
    const results: Swept[] = [];
    while (results.length < topologies.length) {
      const batch = topologies.slice(results.length, results.length + BATCH);
      results.push(...(await Promise.all(batch.map((topology) => this.sweep(demands, topology)))));
      this.rival = Math.min(this.rival, ...results.flatMap(({ plans }) => plans.map(({ merit }) => merit)));
    }
    return results;
  }

  private sweep(demands: Demands, topology: Topology): Promise<Swept> {
    const { structure, search } = this.spec;
    const work = SWEEP_WORK[search.effort] * (topology.steps.length - 1);
    return this.workerPool.run('sweep', { demands, structure, topology, work, rival: this.rival }, this.signal);
  }

  /** More steps buy flatness and balance, but little attenuation at a given delay, and their sweeps are slow. */
  private async isOutOfReach(topologies: readonly Topology[], results: readonly Swept[]): Promise<boolean> {
    const isFar = (swept: readonly Swept[]): boolean => (nearestOf(swept)?.violation ?? Infinity) > OUT_OF_REACH;
    if (!isFar(results)) return false;
    const { passbandRippleDb, balanceDb, ...rest } = this.spec.response;
    if (rest.maxDelay === undefined) return false;
    if (passbandRippleDb === undefined && balanceDb === undefined) return true;
    for (const topology of topologies) if (!isFar([await this.sweep(rest, topology)])) return false;
    return true;
  }
}

export const sweepStructures = (spec: Spec, workerPool: WorkerPool, signal?: AbortSignal): Promise<StructureSweep> =>
  new Surveyor(spec, workerPool, signal).run();
