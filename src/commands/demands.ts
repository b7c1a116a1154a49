// The last check of a design against its spec, whichever search made it.
import { graphsOf } from '../compile/compile.js';
import { UnmetSpecError } from '../errors.js';
import { describeViolation } from '../ladder/demands.js';
import { withoutTarget, type Design } from '../ladder/design.js';
import { latticeViolations, latticeToleranceViolations } from '../ladder/image/demands.js';
import { hasCores, onLattice } from '../ladder/image/plan.js';
import { violationsOfLevel } from '../ladder/level.js';
import { exceeded, lossOf } from '../ladder/loss.js';
import {
  easedToFigures,
  easierTolerances,
  lower,
  MissedDemandsError,
  raise,
  remedyIf,
  remove,
} from '../ladder/remedy.js';
import { levelsOf } from '../ladder/tree.js';
import type { WaveletSpec } from '../ladder/wavelet-spec.js';
import type { AnySpec } from '../structures/structure.js';

const MAX_ADDER_DEPTH = 64;

const missed = (violations: readonly string[]): string =>
  `the design that was found misses the spec: ${violations.join('; ')}`;

function checkResponse(design: Design): void {
  const masks = onLattice(design);
  const violations = masks ? latticeViolations(masks) : [...new Set(levelsOf(design))].flatMap(violationsOfLevel);
  if (violations.length > 0)
    throw new MissedDemandsError(missed(violations.map(describeViolation)), [easedToFigures(violations)]);
}

function checkTolerance({ ladder, wavelet }: Design): void {
  if (!wavelet?.tolerance) return;
  const keys = exceeded(lossOf(ladder, wavelet), wavelet.tolerance).map((key) => `tolerance.${key}`);
  if (keys.length > 0) throw new MissedDemandsError(missed(keys), easierTolerances(wavelet.tolerance));
}

/** Masks that come from a table, and not from a wavelet of one dimension. */
function checkMasks({ tolerance }: WaveletSpec, design: Design): void {
  const masks = onLattice(design);
  if (!masks || !/^(neville|three-step)-/.test(masks.image.bank?.name ?? '')) return;
  const { zeros, orthogonalityDb } = latticeToleranceViolations(masks, tolerance);
  const violations = [
    ...(zeros ? [`tolerance.zeros is [${zeros.reached.join(', ')}], wanted [${zeros.wanted.join(', ')}]`] : []),
    ...(orthogonalityDb === undefined
      ? []
      : [`tolerance.orthogonalityDb is ${orthogonalityDb.toFixed(2)}, wanted ${tolerance.orthogonalityDb}`]),
  ];
  const changes = [
    ...(zeros ? [lower('tolerance.zeros', zeros.reached)] : []),
    ...(orthogonalityDb === undefined ? [] : [remove('tolerance.orthogonalityDb')]),
  ];
  if (violations.length > 0) throw new MissedDemandsError(missed(violations), [changes]);
}

function hasCoresAt(design: Design, maxAdderDepth: number): boolean {
  try {
    graphsOf(withoutTarget({ ...design, hardware: { ...design.hardware, maxAdderDepth } }));
    return true;
  } catch (error) {
    if (error instanceof UnmetSpecError) return false;
    throw error;
  }
}

/** Frames and masks need other adder graphs than those that the search held to the depth. */
function checkDepth(design: Design): void {
  const limit = design.hardware.maxAdderDepth;
  if (limit === undefined || !hasCores(design)) return;
  let needed = limit;
  while (needed <= MAX_ADDER_DEPTH && !hasCoresAt(design, needed)) needed++;
  if (needed > limit)
    throw new MissedDemandsError(
      `hardware.maxAdderDepth is ${limit}, but the cores of the design that was found need ${needed}`,
      remedyIf(needed <= MAX_ADDER_DEPTH, raise('hardware.maxAdderDepth', needed)),
    );
}

/** Throws if the design misses a demand. The limits under `accuracy` are checked where they are tuned. */
export function checkDemands(spec: AnySpec, design: Design): void {
  checkResponse(design);
  checkTolerance(design);
  if ('wavelet' in spec) checkMasks(spec, design);
  checkDepth(design);
}
