// Between a design file and the design that it holds.
import type * as z from 'zod';
import { InputError } from '../errors.js';
import { allpassLadder, fullPrecisionLadder, writtenSteps } from '../ladder/composition.js';
import { byKind, type Design } from '../ladder/design.js';
import type { Hardware } from '../ladder/hardware.js';
import { latticeOf, type ImagePlan } from '../ladder/image/lattices.js';
import { isRecursive, type Ladder } from '../ladder/ladder.js';
import type { Level } from '../ladder/level.js';
import { structuralAdders } from '../ladder/products.js';
import {
  channelDesignSchema,
  designSchema,
  latticeDesignSchema,
  type DesignFile,
  type LevelEntry,
} from './design-schema.js';
import { checkFit, isIterated } from './fit.js';
import { imageObjection, imagePlanOf, withEdges } from './image-plan.js';
import { stepEntry, stepOf } from './line-steps.js';
import { maskStepEntry, maskStepsOf } from './mask-steps.js';
import { pipelineEntry, storedPipeline } from './pipeline.js';
import { channelsIn } from './sections.js';
import { checked, complaint, valueAt, type KeyPath, type Source } from './source.js';
import { depthsOf, treeShapeOf } from './transform.js';
import { checkVersion, FORMAT } from './version.js';

export type { DesignFile };

type Warn = (message: string) => void;

const hasKey = (data: unknown, key: string): boolean => typeof data === 'object' && data !== null && key in data;

export const isDesign = ({ data }: Source): boolean => hasKey(data, 'steps') || hasKey(data, 'format');

function levelOf(source: Source, at: KeyPath, entry: LevelEntry, { boundary }: Hardware, warn: Warn): Level {
  const { preShift, response, wavelet, search } = entry;
  const steps = entry.steps.map((step, i) => stepOf(step, [...at, 'steps', i], { source, boundary, warn }));
  const isEdited =
    (!search?.circuit && search?.steps.length !== steps.length) ||
    steps.some(({ graph }, i) => !graph && entry.steps[i].graph);
  return { ladder: { channels: 2, preShift, steps }, response, wavelet, search: isEdited ? undefined : search };
}

function latticeDesign(source: Source): Design {
  const { preShift, steps, transform, hardware, bank, name, accuracy, response, search } = checked(
    source,
    latticeDesignSchema,
  );
  const image = { ...(imagePlanOf(source, transform, hardware) as ImagePlan), bank };
  const channels = latticeOf(transform?.lattice ?? 'square', image.dimensions).cosets;
  const ladder = { channels, preShift, steps: maskStepsOf(source, steps, image) };
  checkFit(source, { channels: 2, isIterated: true }, hardware);
  return { kind: 'image', name, ladder, image, hardware: withEdges(hardware, image), accuracy, response, search };
}

/** Undefined if each channel ends as the band of its own number. */
function permutationOf(source: Source, bands: readonly number[] = []): readonly number[] | undefined {
  const twice = bands.find((channel, band) => bands.indexOf(channel) < band);
  if (twice !== undefined)
    throw new InputError(complaint(source, ['bands'], `has channel ${twice} twice; it must have each channel once`));
  return bands.some((channel, band) => channel !== band) ? bands : undefined;
}

function channelDesign(source: Source, channels: number, warn: Warn): Design {
  const file = checked(source, channelDesignSchema(channels));
  const { name, preShift, transform, hardware, accuracy, response, bank, search } = file;
  checkFit(source, { channels, isIterated: isIterated(source, transform, hardware) }, hardware);
  const level = levelOf(source, [], { preShift, steps: file.steps, search }, hardware, warn);
  const ladder = { ...level.ladder, channels, bands: permutationOf(source, file.bands) };
  return { kind: 'signal', name, hardware, accuracy, ladder, channelResponse: response, bank, search: level.search };
}

function composed(source: Source, file: z.output<typeof designSchema>, plain: Ladder): Ladder {
  const { allpass, stages, hardware } = file;
  const bands = permutationOf(source, file.bands);
  const refuse = (path: KeyPath, message: string): never => {
    throw new InputError(complaint(source, path, message));
  };
  if (bands && (allpass ?? stages)) refuse(['bands'], 'is for plain ladders; delete it');
  if (allpass && stages) refuse(['stages'], 'cannot stand beside allpass; delete one of them');
  if (allpass && plain.steps.some(isRecursive))
    refuse(['steps'], 'has one with feedback, and after allpass they must be FIR');
  if (allpass) return allpassLadder(allpass, plain.steps, plain.preShift);
  if (!stages) return bands ? { ...plain, bands } : plain;
  if (plain.steps.length > 0) refuse(['steps'], 'cannot stand beside stages; make it []');
  if (plain.preShift > 0) refuse(['preShift'], 'must be 0, since stages round nothing');
  if (hardware.overflow !== 'wrap')
    refuse(['hardware'], 'needs overflow: wrap, since stages are undone modulo 2^inputWidth');
  return fullPrecisionLadder(stages, hardware.inputWidth);
}

function ladderDesign(source: Source, warn: Warn): Design {
  const file = checked(source, designSchema);
  const { name, transform, deeperLevels = [] } = file;
  const image = imagePlanOf(source, transform, file.hardware);
  const hardware = withEdges(file.hardware, image);
  const depths = depthsOf(image ? {} : transform);
  const levels = Math.max(...depths);
  if (deeperLevels.length >= levels) {
    const message = image
      ? "is for signals; an image's levels all have one ladder"
      : `goes down to level ${deeperLevels.length + 1}, and the tree has ${levels}; shorten it, or raise transform.levels`;
    throw new InputError(complaint(source, ['deeperLevels'], message));
  }
  if (file.treeResponse && levels === 1)
    warn(`warning: ${complaint(source, ['treeResponse'], 'has no effect: this is no tree')}`);
  const first = levelOf(source, [], file, hardware, warn);
  const ladder = composed(source, file, first.ladder);
  const form = file.allpass ? 'allpass' : file.stages ? 'full-precision' : ladder.bands && 'permuted';
  checkFit(source, { channels: 2, form, isIterated: image !== undefined || levels > 1 }, hardware);
  const deeper = deeperLevels.map((entry, i) => levelOf(source, ['deeperLevels', i], entry, hardware, warn));
  const common = { name, hardware, accuracy: file.accuracy, ...first, ladder };
  if (image) return { kind: 'image', ...common, image };
  return { kind: 'signal', ...common, ...(levels > 1 && { tree: { depths, deeper, response: file.treeResponse } }) };
}

export function parseDesign(source: Source, warn: (message: string) => void): Design {
  if (!isDesign(source) && ['response', 'wavelet'].some((key) => hasKey(source.data, key))) {
    throw new InputError(`${source.place([])}: this is a spec, and a design is needed; run liftgen design on it first`);
  }
  checkVersion(source);
  const channels = channelsIn(source);
  const isLattice = valueAt(source, 'transform', 'lattice') !== undefined;
  const design =
    channels > 2
      ? channelDesign(source, channels, warn)
      : isLattice
        ? latticeDesign(source)
        : ladderDesign(source, warn);
  const objection = byKind(design, { signal: () => undefined, image: imageObjection });
  if (objection) throw new InputError(complaint(source, ['steps'], objection));
  // A circuit has no stored graph that would show an edit, but its record counts its taps.
  const circuit = design.search?.circuit;
  const isEdited = circuit && circuit.adders - circuit.constantAdders !== structuralAdders(design.ladder);
  const pipeline = storedPipeline(valueAt(source, 'pipeline'), fileWithoutPipeline(design));
  return { ...design, ...(isEdited && { search: undefined }), ...(pipeline && { pipeline }) };
}

const levelEntry = ({ ladder, response, wavelet, search }: Level): LevelEntry => ({
  preShift: ladder.preShift,
  steps: writtenSteps(ladder).map(stepEntry),
  response,
  wavelet,
  search,
});

function fileWithoutPipeline(design: Design): DesignFile {
  const { name, hardware, accuracy, tree, ladder, response, wavelet, search } = design;
  const { bank, ...image } = design.image ?? {};
  const transform = design.image ? image : tree && treeShapeOf(tree.depths);
  const head = { format: FORMAT, generator: 'liftgen', name, transform, preShift: ladder.preShift } as const;
  if (design.image?.lattice)
    return { ...head, steps: ladder.steps.map(maskStepEntry), hardware, accuracy, response, bank, search };
  const { channels, bands, composition } = ladder;
  const { steps } = levelEntry(design);
  if (channels > 2) {
    const rest = { hardware, accuracy, response: design.channelResponse, bank: design.bank, search };
    return { ...head, transform: { channels }, steps, bands, ...rest };
  }
  const form = !composition
    ? { steps, bands }
    : 'stages' in composition
      ? { stages: composition.stages, steps }
      : { allpass: composition.allpass, steps };
  const deeperLevels = tree?.deeper.length ? tree.deeper.map(levelEntry) : undefined;
  return {
    ...head,
    ...form,
    hardware,
    accuracy,
    response,
    treeResponse: tree?.response,
    wavelet,
    search,
    deeperLevels,
  };
}

export function designFile(design: Design): DesignFile {
  const file = fileWithoutPipeline(design);
  return design.pipeline ? { ...file, pipeline: pipelineEntry(design.pipeline, file) } : file;
}
