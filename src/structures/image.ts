// From a spec for images to its design.
import { InputError } from '../errors.js';
import { mcclellanStep } from '../families/lattices/mcclellan.js';
import { phoongSteps } from '../families/lattices/phoong.js';
import { usualBoundary } from '../formats/image-plan.js';
import type { ImageDesign, SignalDesign } from '../ladder/design.js';
import type { Boundary } from '../ladder/hardware.js';
import { latticeViolations } from '../ladder/image/demands.js';
import { latticeOf } from '../ladder/image/lattices.js';
import { isIdle, type Ladder, type Step } from '../ladder/ladder.js';
import { measureResponse } from '../ladder/response.js';
import type { Spec } from '../ladder/spec.js';
import type { WaveletSpec } from '../ladder/wavelet-spec.js';
import { searchPair } from '../search/circuits/pair.js';
import { searchDiamond, type DiamondWatch } from '../search/diamond/search.js';
import { withTwoBands, withWavelet, type AnySpec, type BankStructure, type StructureSearch } from './structure.js';
import { waveletOf } from './wavelet.js';
import { namedMasks, type LatticePlan } from './named-masks.js';

type PairSpec = Spec | WaveletSpec;

function laidOnLattice(
  { name, hardware }: PairSpec,
  image: LatticePlan,
  steps: readonly Step[],
  preShift = 0,
): ImageDesign {
  const ladder = { channels: latticeOf(image.lattice, image.dimensions).cosets, preShift, steps };
  return {
    kind: 'image',
    name,
    ladder,
    image,
    hardware: { ...hardware, boundary: hardware.boundary ?? usualBoundary(image) },
  };
}

function mapped(spec: PairSpec, image: LatticePlan, { ladder, wavelet }: SignalDesign): ImageDesign {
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
  return laidOnLattice(spec, { ...image, bank }, steps, ladder.preShift);
}

async function diamond(spec: Spec, image: LatticePlan, watch: DiamondWatch): Promise<ImageDesign> {
  const { response } = spec;
  return {
    ...laidOnLattice(spec, image, phoongSteps(await searchDiamond(spec, watch))),
    response: { ...response, overshootDb: undefined },
  };
}

async function orthogonalCascade(spec: Spec, image: LatticePlan, watch: DiamondWatch): Promise<ImageDesign> {
  const response = { ...spec.response, overshootDb: undefined };
  const laid = ({ steps }: Ladder): ImageDesign => ({ ...laidOnLattice(spec, image, steps), response });
  const { ladder, findings } = await searchPair(spec, 'paraunitary', (own) => latticeViolations(laid(own)), watch);
  return { ...laid(ladder), search: findings };
}

/** A spec of more channels is not taken here, and the design that it gives is then refused for an image. */
function pairSpecOf(spec: AnySpec): PairSpec | undefined {
  const wavelet = withWavelet(spec);
  return wavelet && (wavelet.channels ?? 2) === 2 ? wavelet : withTwoBands(spec);
}

/** A structure for the specs that are on a lattice. */
function onLattices(
  name: string,
  searchFor: (spec: PairSpec, image: LatticePlan) => StructureSearch | undefined,
): BankStructure {
  return {
    name,
    searchFor(given) {
      const spec = pairSpecOf(given);
      const lattice = spec?.image?.lattice;
      return spec?.image && lattice && searchFor(spec, { ...spec.image, lattice });
    },
  };
}

const ORTHOGONAL_CASCADE = onLattices('an orthogonal cascade', (spec, image) => {
  if ('wavelet' in spec || spec.response.orthogonalityDb === undefined) return undefined;
  return async ({ signal, onProgress }) => ({ design: await orthogonalCascade(spec, image, { signal, onProgress }) });
});

const DIAMOND = onLattices('two kernels along the diagonals', (spec, image) => {
  if ('wavelet' in spec || spec.structure.mapping === 'mcclellan') return undefined;
  return async ({ signal, onProgress }) => ({ design: await diamond(spec, image, { signal, onProgress }) });
});

const NAMED_MASKS = onLattices("Neville's masks, or three balanced steps", (spec, image) => {
  const design =
    'wavelet' in spec ? namedMasks(spec, image, (own, steps) => laidOnLattice(spec, own, steps)) : undefined;
  return design && (() => Promise.resolve({ design }));
});

/** `lineSearch` finds the ladder of one dimension that a spec asks for, from which some of these start. */
export function imageStructures(lineSearch: (spec: PairSpec) => StructureSearch<SignalDesign>): BankStructure[] {
  const fromLine =
    (spec: PairSpec, usual: Boundary, lay: (line: SignalDesign) => ImageDesign): StructureSearch =>
    async (controls) => {
      const hardware = { ...spec.hardware, boundary: spec.hardware.boundary ?? usual };
      const line = await lineSearch({ ...spec, hardware })(controls);
      return { design: lay(line), line };
    };

  const mcclellan = onLattices("McClellan's transform", (spec, image) => {
    if ('wavelet' in spec && latticeOf(image.lattice, image.dimensions) !== latticeOf('quincunx'))
      throw new InputError(
        `${spec.wavelet.subject} does not exist on the ${image.lattice} lattice; use neville-4-4 or the like`,
      );
    return fromLine(spec, usualBoundary(image), (line) => mapped(spec, image, line));
  });

  const separable: BankStructure = {
    name: 'a ladder along the rows and the columns',
    searchFor(given) {
      const spec = pairSpecOf(given);
      if (!spec?.image) return undefined;
      const standard = 'wavelet' in spec ? waveletOf(spec.wavelet).standard : undefined;
      const image = { ...spec.image, firstPass: spec.image.firstPass ?? standard?.firstPass };
      const boundary = standard?.boundary ?? usualBoundary(image);
      return fromLine(spec, boundary, (line) => ({ ...line, kind: 'image', image, tree: undefined }));
    },
  };
  return [ORTHOGONAL_CASCADE, DIAMOND, NAMED_MASKS, mcclellan, separable];
}
