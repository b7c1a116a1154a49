// What is worked out once, for the winner: its certificates, and the real-valued design beside which it stands.
import { Bank } from '../families/bank.js';
import { fitSteps } from '../families/fit.js';
import { tighten } from '../families/settle.js';
import { allTaps, feedbackIn, hasPoles, type LadderShape } from '../families/ladder-shape.js';
import { CERTIFIED, type Findings, type StepFinding } from '../ladder/findings.js';
import type { Spec } from '../ladder/spec.js';
import { loadSolver } from '../math/cutting-planes.js';
import type { SearchProof } from './certificate.js';
import type { WorkerPool } from './worker-pool.js';
import { tapsIn, type Genome } from './gene.js';
import type { Winner } from './halving.js';

const PROOF_NODES = { quick: 1e7, normal: 6e7, thorough: 6e8 };
const FIT_POINTS_PER_LOBE = 12;

/** The plan's ladder shapes that hold the genome, the shortest first. */
const ladderShapesFor = ({ genome, plan }: Winner): LadderShape[] =>
  plan.map(({ ladderShape }) => ladderShape).filter(({ steps }) => steps.every((shape, i) => tapsIn(shape, genome[i])));

async function realSteps({ response, structure }: Spec, winner: Winner): Promise<Findings['steps'][number]['real'][]> {
  const [ladderShape] = ladderShapesFor(winner);
  const start = ladderShape.steps.map((shape, i) => tapsIn(shape, winner.genome[i]) as number[]);
  const bank = new Bank(response, ladderShape, FIT_POINTS_PER_LOBE / (start.length - 1));
  // Only two FIR steps can be designed in turn, each by a convex program.
  const fitted =
    start.length === 2 && !hasPoles(ladderShape)
      ? fitSteps(await loadSolver(), bank, start, structure.fit)
      : tighten(bank, start, [...start.keys()]).coefficients;
  const printed = (value: number): number => Number(value.toPrecision(14));
  return ladderShape.steps.map((shape, i) => ({
    first: shape.first,
    taps: allTaps(shape, fitted[i]).map((tap) => printed(shape.factor * tap)),
    ...(shape.poles > 0 && { feedback: feedbackIn(shape, fitted[i]).map(printed) }),
  }));
}

/** A proof may turn up a cheaper step, so the genome that comes back may differ. */
export async function conclude(
  spec: Spec,
  winner: Winner,
  workerPool: WorkerPool,
): Promise<{ genome: Genome; findings: Findings }> {
  const { genome, plan } = winner;
  const ladderShape = ladderShapesFor(winner).at(-1) as LadderShape;
  const maxNodes = PROOF_NODES[spec.search.effort];
  const tasks = genome.map((_, step) => ({ demands: spec.response, ladderShape, genome, step, maxNodes }));
  const [proofs, real] = await Promise.all([
    Promise.all(tasks.map((task) => workerPool.run('proveCheapest', task))),
    realSteps(spec, winner),
  ]);
  const isBetter = ({ cheaper }: SearchProof): boolean =>
    cheaper !== undefined && cheaper.depth <= (spec.hardware.maxAdderDepth ?? Infinity);
  const improved = proofs.findIndex(isBetter);
  if (improved >= 0)
    return conclude(
      spec,
      { plan, genome: genome.map((gene, i) => (i === improved && proofs[i].cheaper) || gene) },
      workerPool,
    );
  const steps = proofs.map(({ certificate }, i): StepFinding => ({
    adders: genome[i].adders,
    status: certificate ? CERTIFIED : 'best found',
    within: certificate,
    real: real[i],
  }));
  return { genome, findings: { family: ladderShape.family, ...spec.search, steps } };
}
