// From a spec for images to its design.
import { InputError } from '../../errors.js';
import { mcclellanStep } from '../../families/lattices/mcclellan.js';
import { phoongSteps } from '../../families/lattices/phoong.js';
import { usualBoundary } from '../../formats/image-plan.js';
import type { Design } from '../../ladder/design.js';
import { latticeMisses } from '../../ladder/image/demands.js';
import { latticeOf } from '../../ladder/image/lattices.js';
import type { ImageDesign, ImagePlan } from '../../ladder/image/plan.js';
import { isIdle, type Ladder, type Step } from '../../ladder/ladder.js';
import { measureResponse } from '../../ladder/response.js';
import type { Spec } from '../../ladder/spec.js';
import type { WaveletSpec } from '../../ladder/wavelet-spec.js';
import { searchPair } from '../../search/circuits/pair.js';
import { searchDiamond, type DiamondWatch } from '../../search/diamond/search.js';
import { waveletOf } from '../wavelet.js';
import { namedMasks, type LatticePlan } from './named-masks.js';

type AnySpec = Spec | WaveletSpec;

export interface ImageControls extends DiamondWatch {
  readonly onAbort: (partial: Design) => void;
  /** Finds the ladder of one dimension that a spec asks for. */
  readonly searchLine: (spec: AnySpec, onAbort: (partial: Design) => void) => Promise<Design>;
}

function onLattice({ name, hardware }: AnySpec, image: LatticePlan, steps: readonly Step[], preShift = 0): ImageDesign {
  const ladder = { channels: latticeOf(image.lattice, image.dimensions).cosets, preShift, steps };
  return { name, ladder, image, hardware: { ...hardware, boundary: hardware.boundary ?? usualBoundary(image) } };
}

function mapped(spec: AnySpec, image: LatticePlan, { ladder, wavelet }: Design): ImageDesign {
  const subject = 'wavelet' in spec ? spec.wavelet.subject : spec.name;
  const steps = ladder.steps
    .filter((step) => !isIdle(step))
    .map((step, i) => {
      const mapping = mcclellanStep(step);
      if (mapping) return mapping;
      throw new InputError(
        `${subject} cannot be taken to the quincunx lattice: its step ${i + 1} is not symmetric; choose a symmetric wavelet of odd length`,
      );
    });
  const order = wavelet?.zeros[1] ?? measureResponse(ladder, [0.25, 0.25]).zeros[1];
  const bank = { name: `the McClellan transform of ${wavelet?.name ?? 'a linear-phase ladder'}`, order };
  return onLattice(spec, { ...image, bank }, steps, ladder.preShift);
}

async function diamond(spec: Spec, image: LatticePlan, controls: ImageControls): Promise<ImageDesign> {
  const { response } = spec;
  const design = {
    ...onLattice(spec, image, phoongSteps(await searchDiamond(spec, controls))),
    response: { ...response, overshootDb: undefined },
  };
  if (controls.signal?.aborted) controls.onAbort(design);
  controls.signal?.throwIfAborted();
  return design;
}

async function orthogonalCascade(spec: Spec, image: LatticePlan, controls: ImageControls): Promise<ImageDesign> {
  const response = { ...spec.response, overshootDb: undefined };
  const laid = ({ steps }: Ladder): ImageDesign => ({ ...onLattice(spec, image, steps), response });
  const { ladder, findings } = await searchPair(spec, 'paraunitary', (own) => latticeMisses(laid(own)), controls);
  const design = { ...laid(ladder), search: findings };
  if (controls.signal?.aborted) controls.onAbort(design);
  controls.signal?.throwIfAborted();
  return design;
}

export async function designImage(spec: AnySpec, image: ImagePlan, controls: ImageControls): Promise<ImageDesign> {
  const { lattice, dimensions } = image;
  const standard = 'wavelet' in spec && !lattice ? waveletOf(spec.wavelet).standard : undefined;
  const fromLine = async (lay: (line: Design) => ImageDesign): Promise<ImageDesign> => {
    const boundary = spec.hardware.boundary ?? standard?.boundary ?? usualBoundary(image);
    return lay(
      await controls.searchLine({ ...spec, hardware: { ...spec.hardware, boundary } }, (partial) =>
        controls.onAbort(lay(partial)),
      ),
    );
  };
  if (!lattice)
    return fromLine((line) => ({ ...line, image: { ...image, firstPass: image.firstPass ?? standard?.firstPass } }));
  const plan = { ...image, lattice };
  if (!('wavelet' in spec) && spec.response.orthogonalityDb !== undefined)
    return orthogonalCascade(spec, plan, controls);
  if (!('wavelet' in spec))
    return spec.structure.mapping === 'mcclellan'
      ? fromLine((line) => mapped(spec, plan, line))
      : diamond(spec, plan, controls);
  const named = namedMasks(spec, plan, (own, steps) => onLattice(spec, own, steps));
  if (named) return named;
  if (latticeOf(lattice, dimensions) !== latticeOf('quincunx'))
    throw new InputError(
      `${spec.wavelet.subject} does not exist on the ${lattice} lattice; use neville-4-4 or the like`,
    );
  return fromLine((line) => mapped(spec, plan, line));
}
