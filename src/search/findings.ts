// What is worked out once, for the winner: its certificates, and the real-valued design beside which it stands.
import { Bank } from '../families/bank.js';
import { fitSteps } from '../families/fit.js';
import { tighten } from '../families/settle.js';
import { allTaps, feedbackIn, hasPoles, type Skeleton } from '../families/skeleton.js';
import { CERTIFIED, type Findings, type StepFinding } from '../ladder/findings.js';
import type { Spec } from '../ladder/spec.js';
import { loadSolver } from '../math/cutting-planes.js';
import type { Proof } from './certificate.js';
import type { Crew } from './crew.js';
import { tapsIn, type Genome } from './gene.js';
import type { Winner } from './race.js';

const PROOF_NODES = { quick: 1e7, normal: 6e7, thorough: 6e8 };
const FIT_POINTS_PER_LOBE = 12;

/** The plan's skeletons that hold the genome, the shortest first. */
const skeletonsFor = ({ genome, plan }: Winner): Skeleton[] =>
  plan.map(({ skeleton }) => skeleton).filter(({ steps }) => steps.every((shape, i) => tapsIn(shape, genome[i])));

async function realSteps({ response, structure }: Spec, winner: Winner): Promise<Findings['steps'][number]['real'][]> {
  const [skeleton] = skeletonsFor(winner);
  const start = skeleton.steps.map((shape, i) => tapsIn(shape, winner.genome[i]) as number[]);
  const bank = new Bank(response, skeleton, FIT_POINTS_PER_LOBE / (start.length - 1));
  // Only two FIR steps can be designed in turn, each by a convex program.
  const fitted =
    start.length === 2 && !hasPoles(skeleton)
      ? fitSteps(await loadSolver(), bank, start, structure.fit)
      : tighten(bank, start, [...start.keys()]).coefficients;
  const printed = (value: number): number => Number(value.toPrecision(14));
  return skeleton.steps.map((shape, i) => ({
    first: shape.first,
    taps: allTaps(shape, fitted[i]).map((tap) => printed(shape.factor * tap)),
    ...(shape.poles > 0 && { feedback: feedbackIn(shape, fitted[i]).map(printed) }),
  }));
}

/** A proof may turn up a cheaper step, so the genome that comes back may differ. */
export async function conclude(
  spec: Spec,
  winner: Winner,
  crew: Crew,
): Promise<{ genome: Genome; findings: Findings }> {
  const { genome, plan } = winner;
  const skeleton = skeletonsFor(winner).at(-1) as Skeleton;
  const maxNodes = PROOF_NODES[spec.search.effort];
  const tasks = genome.map((_, step) => ({ demands: spec.response, skeleton, genome, step, maxNodes }));
  const [proofs, real] = await Promise.all([
    Promise.all(tasks.map((task) => crew.run('prove', task))),
    realSteps(spec, winner),
  ]);
  const isBetter = ({ cheaper }: Proof): boolean =>
    cheaper !== undefined && cheaper.depth <= (spec.hardware.maxAdderDepth ?? Infinity);
  const improved = proofs.findIndex(isBetter);
  if (improved >= 0)
    return conclude(
      spec,
      { plan, genome: genome.map((gene, i) => (i === improved && proofs[i].cheaper) || gene) },
      crew,
    );
  const steps = proofs.map(({ certificate }, i): StepFinding => ({
    adders: genome[i].adders,
    status: certificate ? CERTIFIED : 'best found',
    within: certificate,
    real: real[i],
  }));
  return { genome, findings: { family: skeleton.family, ...spec.search, steps } };
}
