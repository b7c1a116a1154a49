// What `transform` and `hardware` say of images, in specs and in designs.
import { InputError } from '../errors.js';
import type { ImageDesign } from '../ladder/design.js';
import type { Boundary, Hardware } from '../ladder/hardware.js';
import { allowsMirror, latticeOf, type ImagePlan } from '../ladder/image/lattices.js';
import { activeTaps, octavesOf } from '../ladder/image/passes.js';
import { isRecursive } from '../ladder/ladder.js';
import { LIMITS } from './sections.js';
import { complaint, valueAt, type KeyPath, type Source } from './source.js';
import type { TreeShape } from './transform.js';

const STREAM_KEYS = ['interleave', 'samplesPerBeat', 'narrowOutput'] as const;

type Refuse = (path: KeyPath, message: string) => never;

function planOf({ dimensions: given, levels = 1, lattice: name, firstPass }: TreeShape, refuse: Refuse): ImagePlan {
  const lattice = name && latticeOf(name, Math.max(2, given ?? 2));
  const dimensions = lattice?.period.length ?? 2;
  if (given !== undefined && given !== dimensions) {
    const mend = name
      ? `the ${name} lattice has ${dimensions}`
      : 'a separable transform has 2; for more, give a lattice';
    refuse(['transform', 'dimensions'], `is ${given}, and ${mend}`);
  }
  const most = lattice ? (lattice.levelsAnOctave === undefined ? 1 : LIMITS.levels) : LIMITS.imageLevels;
  const limit = lattice?.levelsAnOctave === 1 ? LIMITS.imageLevels : most;
  if (levels > limit) refuse(['transform', 'levels'], `is ${levels}, and the most for this transform is ${limit}`);
  if (name && firstPass) refuse(['transform', 'firstPass'], 'is for separable transforms; delete it, or the lattice');
  return { dimensions, levels, lattice: name, firstPass };
}

function checkHardware(hardware: Hardware, { dimensions, lattice }: ImagePlan, refuse: Refuse): void {
  const { backpressure, boundary, maxWidth, maxHeight } = hardware;
  for (const key of STREAM_KEYS)
    if (hardware[key] !== undefined && (key !== 'interleave' || hardware[key] > 1))
      refuse(['hardware', key], 'is for signals of one dimension; delete it');
  if (!backpressure) refuse(['hardware', 'backpressure'], 'is false, and an image core needs tready between its lines');
  if (boundary === 'mirror' && lattice && !allowsMirror(latticeOf(lattice, dimensions)))
    refuse(
      ['hardware', 'boundary'],
      `is mirror, which would mix the cosets of the ${lattice} lattice; use clamp or zero`,
    );
  if (dimensions !== 3) return;
  if (maxWidth === undefined || maxHeight === undefined)
    refuse(['hardware'], 'needs maxWidth and maxHeight, since the delays of a volume are whole planes');
  if (maxWidth * maxHeight > LIMITS.plane)
    refuse(
      ['hardware', 'maxHeight'],
      `makes planes of ${maxWidth * maxHeight} samples, and the most is ${LIMITS.plane}`,
    );
}

/** Undefined for a signal. An image's boundary is left to `usualBoundary` or to its standard, unless it is stated. */
export function imagePlanOf(
  source: Source,
  transform: TreeShape & { perLevel?: unknown } = {},
  hardware: Hardware,
): ImagePlan | undefined {
  const refuse: Refuse = (path, message) => {
    throw new InputError(complaint(source, path, message));
  };
  if ((transform.dimensions ?? 1) === 1 && !transform.lattice) {
    for (const path of [
      ['transform', 'firstPass'],
      ['hardware', 'maxWidth'],
      ['hardware', 'maxHeight'],
    ])
      if (valueAt(source, ...path) !== undefined)
        refuse(path, 'is for images; set transform.dimensions to 2, or delete it');
    return undefined;
  }
  for (const key of ['split', 'bands', 'perLevel'] as const)
    if (transform[key] !== undefined && transform[key] !== 'low')
      refuse(['transform', key], "is for signals; an image's levels split its low band, all with one ladder");
  if (valueAt(source, 'hardware', 'boundary') === 'none')
    refuse(['hardware', 'boundary'], 'is none, and an image has edges; use mirror, clamp or zero');
  const plan = planOf(transform, refuse);
  checkHardware(hardware, plan, refuse);
  return plan;
}

export const usualBoundary = ({ lattice, dimensions }: ImagePlan): Boundary =>
  lattice && !allowsMirror(latticeOf(lattice, dimensions)) ? 'clamp' : 'mirror';

export const withEdges = (hardware: Hardware, image?: ImagePlan): Hardware =>
  image && hardware.boundary === 'none' ? { ...hardware, boundary: usualBoundary(image) } : hardware;

/** What is wrong with the steps of a design for images, to follow the word "steps". */
export function imageObjection(design: ImageDesign): string | undefined {
  if (design.ladder.steps.some(isRecursive))
    return 'has one with feedback, and a separable transform needs an FIR ladder';
  const taps = octavesOf(design)[0].analysis.flat().flatMap(activeTaps);
  if (taps.length === 0) return 'has no tap that is not zero, and so does nothing to an image';
  const furthest = Math.max(...taps.flatMap(({ at }) => at.map(Math.abs)));
  return furthest > LIMITS.imageReach
    ? `has a tap ${furthest} pixels from its target, and in an image the most is ${LIMITS.imageReach}`
    : undefined;
}
