import { describeViolation, violationsOf, responseTo } from '../ladder/demands.js';
import type { SignalDesign } from '../ladder/design.js';
import type { Findings } from '../ladder/findings.js';
import { isRecursive, type Step } from '../ladder/ladder.js';
import { easedToFigures, MissedDemandsError } from '../ladder/remedy.js';
import type { Spec } from '../ladder/spec.js';
import { quietGuardBits } from '../ladder/stability.js';
import { alternativesOf } from './alternatives.js';
import { WorkerPool } from './worker-pool.js';
import { conclude } from './findings.js';
import { addersOf, ladderOf, type Genome } from './gene.js';
import { FULL_METHOD, type Method } from './methods.js';
import { halvePlans, type Progress } from './halving.js';
import { sweepStructures, type StructureSweep } from './structure-sweep.js';
import { whyNoIntegers, whyUnmet } from './unmet.js';

export interface SearchControls {
  /** Worker threads. The design does not depend on them. */
  readonly jobs?: number;
  /** Ends the search early. It then gives its best design so far, or throws if it has none. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly method?: Method;
}

/** With these guard bits, what rounding leaves circling in the loop never reaches the band. */
const guarded = (step: Step): Step => (isRecursive(step) ? { ...step, guardBits: quietGuardBits(step) } : step);

/** The one place where a genome becomes a design, so that none escapes the fine grid. */
function designOf({ name, hardware, response }: Spec, genome: Genome, search?: Findings): SignalDesign {
  const ladder = { ...ladderOf(genome), steps: genome.map(({ step }) => guarded(step)) };
  const violations = violationsOf(response, responseTo(response, ladder));
  if (violations.length > 0)
    throw new MissedDemandsError(
      `the design that was found misses the spec: ${violations.map(describeViolation).join('; ')}`,
      [easedToFigures(violations)],
    );
  return { kind: 'signal', name, ladder, hardware, response, search };
}

/** Among the ladders whose steps are filters of any length. */
export async function searchLadders(spec: Spec, controls: SearchControls = {}): Promise<SignalDesign> {
  const { jobs, signal, onProgress, method = FULL_METHOD } = controls;
  const workerPool = new WorkerPool(jobs);
  try {
    const structureSweepOf = (eased: Spec): Promise<StructureSweep> => sweepStructures(eased, workerPool, signal);
    const sweepResult = await structureSweepOf(spec);
    if (sweepResult.plans.length === 0) throw await whyUnmet(spec, sweepResult, structureSweepOf);
    const plans = sweepResult.plans.map(({ plan }) => plan);
    const { winner, reached, progress } = await halvePlans({ spec, plans, method, workerPool, signal, onProgress });
    const concluded = winner && !signal?.aborted ? await conclude(spec, winner, workerPool) : undefined;
    if (winner && signal?.aborted) return designOf(spec, (concluded ?? winner).genome);
    signal?.throwIfAborted();
    if (!winner || !concluded) throw whyNoIntegers(spec);
    const alternatives = alternativesOf(sweepResult, { winner, reached }, addersOf(concluded.genome));
    return designOf(spec, concluded.genome, { ...concluded.findings, progress, alternatives });
  } finally {
    await workerPool.close();
  }
}
