import { z } from 'zod';
import { graphComputes, type AdderGraph, type Term } from '../adders/graph.js';
import { InputError } from '../errors.js';
import type { Design, Hardware, Level } from '../ladder/design.js';
import { latticeOf } from '../ladder/image/lattices.js';
import { isImage, type ImagePlan } from '../ladder/image/plan.js';
import { weightsByDelay, type Step } from '../ladder/ladder.js';
import { accuracySection } from './accuracy.js';
import { list, mustBe, number, section, text, whole } from './fields.js';
import { findingsSchema } from './findings.js';
import { imageObjection, imagePlanOf, withEdges } from './image-plan.js';
import { maskStepEntry, maskStepSchema, maskStepsOf } from './mask-steps.js';
import { identifier } from './names.js';
import { originSchema } from './origin.js';
import { hardwareSection, LIMITS, responseSection } from './sections.js';
import { checked, complaint, valueAt, type KeyPath, type Source } from './source.js';
import { checkRounding, roundingKeys, sign, tap } from './step-fields.js';
import { depthsOf, shapeOf, transformSection } from './transform.js';

const FORMAT = 1;

const SCALE = {
  allowed: 'plus or minus a power of two, from 2^-52 to 2^52',
  holds: (value: number): boolean => Math.abs(Math.log2(Math.abs(value))) <= 52,
};

const position = number(whole(-LIMITS.reach, LIMITS.reach));
const term = z.tuple(
  [number(whole(0, 100_000)), number(SCALE), number(whole(0, LIMITS.taps))],
  mustBe('[node, scale, delay]'),
);

const stepSchema = section({
  target: number(whole(0, 1)),
  source: number(whole(0, 1)),
  sign,
  first: position,
  taps: list(tap, 1, LIMITS.taps),
  ...roundingKeys,
  guardBits: number(whole(0, LIMITS.guardBits)).optional(),
  graph: section({ adders: list(z.tuple([term, term], mustBe('two terms')), 0, 4096), output: term }).optional(),
}).superRefine((step, context) => {
  const message = `is the step's own target, so the step could not be undone; make it ${1 - step.target}`;
  if (step.source === step.target) context.addIssue({ code: 'custom', path: ['source'], message });
  checkRounding(step, context);
});

const levelSchema = section({
  preShift: number(whole(0, LIMITS.preShift)).default(0),
  steps: list(stepSchema, 0, LIMITS.steps),
  response: responseSection.optional(),
  wavelet: originSchema.optional(),
  search: findingsSchema.optional(),
});

const designKeys = {
  format: z.literal(FORMAT, mustBe(`${FORMAT}`)),
  generator: text().optional(),
  name: identifier,
  preShift: levelSchema.shape.preShift,
  response: levelSchema.shape.response,
  hardware: hardwareSection,
  accuracy: accuracySection.optional(),
  transform: transformSection.optional(),
};

const designSchema = section({
  ...designKeys,
  ...levelSchema.shape,
  deeperLevels: list(levelSchema, 0, LIMITS.levels - 1).optional(),
});

const latticeDesignSchema = section({
  ...designKeys,
  steps: list(maskStepSchema, 1, LIMITS.steps),
  bank: section({ name: text(), order: number(whole(0, 64)) }).optional(),
});

/** What a design file holds. */
export type DesignFile = z.input<typeof designSchema> | z.input<typeof latticeDesignSchema>;
type LevelEntry = z.output<typeof levelSchema>;
type StepEntry = z.output<typeof stepSchema>;

const hasKey = (data: unknown, key: string): boolean => typeof data === 'object' && data !== null && key in data;

export const isDesign = ({ data }: Source): boolean => hasKey(data, 'steps') || hasKey(data, 'format');

function graphOf({ adders, output }: NonNullable<StepEntry['graph']>, inputs: number): AdderGraph {
  const toTerm = ([node, scale, delay]: [number, number, number]): Term => ({ node, scale, delay });
  return { inputs, adders: adders.map(([a, b]) => [toTerm(a), toTerm(b)]), output: toTerm(output) };
}

/** The taps alone count: a stored graph that does not give them is dropped, with a warning. */
function levelOf(
  source: Source,
  at: KeyPath,
  entry: LevelEntry,
  { boundary }: Hardware,
  warn: (message: string) => void,
): Level {
  const { preShift, response, wavelet, search } = entry;
  let edited = search !== undefined && search.steps.length !== entry.steps.length;
  const steps = entry.steps.map(({ source: from, first, taps, graph: stored, ...rest }, i): Step => {
    const furthest = Math.max(-first, first + taps.length - 1);
    if ((boundary === 'mirror' || boundary === 'clamp') && furthest > LIMITS.foldedReach) {
      const rule = `with boundary ${boundary} the most is ${LIMITS.foldedReach}; move the taps, or use boundary zero`;
      throw new InputError(
        complaint(source, [...at, 'steps', i, 'first'], `puts a tap ${furthest} samples from n, and ${rule}`),
      );
    }
    const step = { ...rest, reads: [{ source: from, first, taps }] };
    const graph = stored && graphOf(stored, weightsByDelay(step).length);
    if (!graph || graphComputes(graph, weightsByDelay(step))) return { ...step, graph };
    warn(
      complaint(
        source,
        [...at, 'steps', i, 'graph'],
        "does not give the step's taps, so a new one is made; delete the key",
      ),
    );
    edited = true;
    return step;
  });
  return { ladder: { channels: 2, preShift, steps }, response, wavelet, search: edited ? undefined : search };
}

function latticeDesign(source: Source): Design {
  const { name, preShift, steps, transform, hardware, accuracy, response, bank } = checked(source, latticeDesignSchema);
  const image = { ...(imagePlanOf(source, transform, hardware) as ImagePlan), bank };
  const channels = latticeOf(transform?.lattice ?? 'square', image.dimensions).cosets;
  const ladder = { channels, preShift, steps: maskStepsOf(source, steps, image) };
  return { name, ladder, image, hardware: withEdges(hardware, image), accuracy, response };
}

function ladderDesign(source: Source, warn: (message: string) => void): Design {
  const file = checked(source, designSchema);
  const { name, transform, deeperLevels = [] } = file;
  const image = imagePlanOf(source, transform, file.hardware);
  const [hardware, depths] = [withEdges(file.hardware, image), depthsOf(image ? {} : transform)];
  const levels = Math.max(...depths);
  if (deeperLevels.length >= levels) {
    const message = image
      ? "is for signals; an image's levels all have one ladder"
      : `goes down to level ${deeperLevels.length + 1}, and the tree has ${levels}; shorten it, or raise transform.levels`;
    throw new InputError(complaint(source, ['deeperLevels'], message));
  }
  const first = levelOf(source, [], file, hardware, warn);
  const deeper = deeperLevels.map((entry, i) => levelOf(source, ['deeperLevels', i], entry, hardware, warn));
  const shape = image ? { image } : levels > 1 && { tree: { depths, deeper } };
  return { name, hardware, accuracy: file.accuracy, ...first, ...shape };
}

export function parseDesign(source: Source, warn: (message: string) => void): Design {
  if (!isDesign(source) && ['response', 'wavelet'].some((key) => hasKey(source.data, key))) {
    throw new InputError(`${source.place([])}: this is a spec, and a design is needed; run liftgen design on it first`);
  }
  const format = (source.data as { format?: unknown } | null)?.format;
  if (typeof format === 'number' && format > FORMAT) {
    throw new InputError(
      complaint(source, ['format'], `is ${format}, newer than this liftgen's ${FORMAT}; upgrade liftgen`),
    );
  }
  const design =
    valueAt(source, 'transform', 'lattice') === undefined ? ladderDesign(source, warn) : latticeDesign(source);
  const objection = isImage(design) && imageObjection(design);
  if (objection) throw new InputError(complaint(source, ['steps'], objection));
  return design;
}

function levelEntry({ ladder, response, wavelet, search }: Level): LevelEntry {
  const entry = ({ node, scale, delay }: Term): [number, number, number] => [node, scale, delay];
  const steps = ladder.steps.map(
    ({ target, sign, reads: [{ source, first, taps }], shift, offset, feedback, guardBits, graph }): StepEntry => ({
      ...{ target, source, sign, first, taps: [...taps], shift, offset },
      ...{ feedback: feedback && [...feedback], guardBits },
      graph: graph && { adders: graph.adders.map(([a, b]) => [entry(a), entry(b)]), output: entry(graph.output) },
    }),
  );
  return { preShift: ladder.preShift, steps, response, wavelet, search };
}

export function designFile(design: Design): DesignFile {
  const { name, hardware, accuracy, tree, ladder } = design;
  const { bank, ...image } = design.image ?? {};
  const transform = design.image ? image : tree && shapeOf(tree.depths);
  const head = { format: FORMAT, generator: 'liftgen', name, transform, preShift: ladder.preShift } as const;
  if (design.image?.lattice)
    return { ...head, steps: ladder.steps.map(maskStepEntry), hardware, accuracy, response: design.response, bank };
  const { steps, response, wavelet, search } = levelEntry(design);
  const deeperLevels = tree?.deeper.length ? tree.deeper.map(levelEntry) : undefined;
  return { ...head, steps, hardware, accuracy, response, wavelet, search, deeperLevels };
}
