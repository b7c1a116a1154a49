// Chooses between the ladders and the lattices that a spec of two channels allows.
import { UnmetSpecError } from '../errors.js';
import type { Violation } from '../ladder/demands.js';
import type { SignalDesign } from '../ladder/design.js';
import { figuresOf } from '../ladder/figures.js';
import { addersIn, type Alternative } from '../ladder/findings.js';
import type { Ladder } from '../ladder/ladder.js';
import { violationsOfLevel } from '../ladder/level.js';
import { eachBand, fromDb, toDb } from '../ladder/response.js';
import { isLatticeFamily, LATTICE_FAMILIES, type LatticeFamily, type Spec } from '../ladder/spec.js';
import { searchPair } from './circuits/pair.js';
import { estimatedAdders, isOpenTo } from './circuits/estimates.js';
import { searchLadders, type SearchControls } from './ladders.js';

export type { SearchControls };

/** A lattice is searched unless its estimate is this many times the best design's adders. */
const HOPELESS = 1.15;
const USUAL_RIPPLE_DB = 0.5;

/** A ladder's passband is about as flat as its stopband is deep. Left free, a linear-phase lattice would ripple by decibels. */
function withRippleBound(spec: Spec): Spec {
  const { stopbandDb, passbandRippleDb } = spec.response;
  const usual = eachBand((band) => Math.max(USUAL_RIPPLE_DB, Math.ceil(10 * toDb(1 + fromDb(-stopbandDb[band]))) / 10));
  return { ...spec, response: { ...spec.response, passbandRippleDb: passbandRippleDb ?? usual } };
}

async function searchLattice(given: Spec, family: LatticeFamily, controls: SearchControls): Promise<SignalDesign> {
  const spec = family === 'linear-phase' ? withRippleBound(given) : given;
  const { name, hardware, response, structure } = spec;
  const violationsIn = (ladder: Ladder): Violation[] => violationsOfLevel({ ladder, response });
  const { ladder, real, findings } = await searchPair(spec, family, violationsIn, controls);
  const search = { ...findings, circuit: { ...findings.circuit, real: figuresOf({ ladder: real, response }, true) } };
  const overflow = structure.arithmetic === 'full-precision' ? 'wrap' : hardware.overflow;
  return { kind: 'signal', name, ladder, hardware: { ...hardware, overflow }, response, search };
}

/** At quick effort, and again at the spec's if that came below `limit` adders. */
async function tryLattice(
  spec: Spec,
  family: LatticeFamily,
  limit: number,
  controls: SearchControls,
): Promise<SignalDesign> {
  const quick = await searchLattice({ ...spec, search: { ...spec.search, effort: 'quick' } }, family, controls);
  if (spec.search.effort === 'quick' || addersIn(quick) >= limit || controls.signal?.aborted) return quick;
  const full = await searchLattice(spec, family, controls);
  return addersIn(full) <= addersIn(quick) ? full : quick;
}

function unlessUnmet(error: unknown): UnmetSpecError {
  if (error instanceof UnmetSpecError) return error;
  throw error;
}

/** The design with the fewest adders that the spec's effort finds. */
export async function search(spec: Spec, controls: SearchControls = {}): Promise<SignalDesign> {
  const { family } = spec.structure;
  if (isLatticeFamily(family)) return searchLattice(spec, family, controls);
  if (spec.response.orthogonalityDb !== undefined) return searchLattice(spec, 'paraunitary', controls);
  const ladders = await searchLadders(spec, controls).catch(unlessUnmet);
  let best = ladders instanceof UnmetSpecError ? undefined : ladders;
  const alternatives: Alternative[] = [...(best?.search?.alternatives ?? [])];
  for (const lattice of LATTICE_FAMILIES.filter((each) => isOpenTo(each, spec))) {
    if (best && controls.signal?.aborted) return best;
    const estimate = estimatedAdders(lattice, spec);
    const standing = best;
    // A lattice can be stopped before it has a design of its own, and the one that stands must not be lost with it.
    const failed = (error: unknown): SignalDesign | UnmetSpecError =>
      standing && controls.signal?.aborted ? standing : unlessUnmet(error);
    const limit = HOPELESS * (best ? addersIn(best) : Infinity);
    const found =
      estimate < limit ? await tryLattice(spec, lattice, limit, { signal: controls.signal }).catch(failed) : undefined;
    const price: Pick<Alternative, 'status' | 'adders'> =
      found instanceof UnmetSpecError || estimate === Infinity
        ? { status: 'misses the spec' }
        : { status: found ? 'searched' : 'estimated', adders: found ? addersIn(found) : Math.round(estimate) };
    alternatives.push({ family: `${lattice} lattice`, recursive: false, ...price });
    if (found && !(found instanceof UnmetSpecError) && !(best && addersIn(best) <= addersIn(found))) best = found;
  }
  if (best && controls.signal?.aborted) return best;
  if (!best?.search) throw ladders as UnmetSpecError;
  return { ...best, search: { ...best.search, alternatives } };
}
