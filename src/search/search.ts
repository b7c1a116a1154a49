import { setImmediate } from 'node:timers/promises';
import { UnmetSpecError } from '../errors.js';
import { whyUnmet } from '../families/advice.js';
import type { Survey } from '../families/family.js';
import { twoStep } from '../families/two-step.js';
import { describeMiss, missesOf, responseTo } from '../ladder/demands.js';
import type { Design } from '../ladder/design.js';
import type { Findings } from '../ladder/findings.js';
import type { Spec } from '../ladder/spec.js';
import { Crew } from './crew.js';
import { conclude } from './findings.js';
import { ladderOf, type Genome } from './gene.js';
import { FULL_METHOD, type Method } from './methods.js';
import { race, type Progress } from './race.js';

export interface SearchControls {
  /** Worker threads. The design does not depend on them. */
  readonly jobs?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Gets the best design so far, if there is one, before an aborted search throws. */
  readonly onAbort?: (design: Design) => void;
  readonly method?: Method;
}

async function survey({ response, structure }: Spec, signal?: AbortSignal): Promise<Survey> {
  const sweep = twoStep(response, structure);
  for (;;) {
    const next = sweep.next();
    if (next.done) return next.value;
    await setImmediate();
    signal?.throwIfAborted();
  }
}

/** The one place where a genome becomes a design, so that none escapes the fine grid. */
function designOf({ name, hardware, response }: Spec, genome: Genome, search?: Findings): Design {
  const ladder = ladderOf(genome);
  const misses = missesOf(response, responseTo(response, ladder));
  if (misses.length > 0)
    throw new UnmetSpecError(`the design that was found misses the spec: ${misses.map(describeMiss).join('; ')}`);
  return { name, ladder, hardware, response, search };
}

function noIntegers({ structure, hardware }: Spec): string {
  const ways = [
    ...(structure.shifts ? [`raise structure.shifts above [${structure.shifts.join(', ')}]`] : []),
    ...(hardware.maxAdderDepth
      ? [`raise the adder depth (hardware.maxAdderDepth, --max-depth) above ${hardware.maxAdderDepth}`]
      : []),
  ];
  const advice =
    ways.length > 0 ? ways.join('; or ') : 'lower response.stopbandDb by half a dB, or ask for fewer response.zeros';
  return `real coefficients meet the spec, but no sums of powers of two were found that do. To mend it: ${advice}`;
}

/** The design with the fewest adders that the spec's effort finds. */
export async function search(spec: Spec, controls: SearchControls = {}): Promise<Design> {
  const { jobs, signal, onProgress, onAbort, method = FULL_METHOD } = controls;
  const crew = new Crew(jobs);
  try {
    const surveyed = await survey(spec, signal);
    if (surveyed.plans.length === 0) throw new UnmetSpecError(whyUnmet(spec, surveyed));
    const winner = await race({ spec, plans: surveyed.plans, method, crew, signal, onProgress });
    const concluded = winner && !signal?.aborted ? await conclude(spec, winner, crew) : undefined;
    if (winner && signal?.aborted) onAbort?.(designOf(spec, (concluded ?? winner).genome));
    signal?.throwIfAborted();
    if (!concluded) throw new UnmetSpecError(noIntegers(spec));
    return designOf(spec, concluded.genome, concluded.findings);
  } finally {
    await crew.close();
  }
}
