import { z } from 'zod';
import { graphComputes, type AdderGraph, type Term } from '../adders/graph.js';
import { InputError } from '../errors.js';
import type { Design, Hardware, Level } from '../ladder/design.js';
import { weightsByDelay, type Step } from '../ladder/ladder.js';
import { isStable, loopResponse } from '../ladder/stability.js';
import { LONGEST_RESPONSE } from '../math/recursion.js';
import { accuracySection } from './accuracy.js';
import { list, mustBe, number, section, text, whole } from './fields.js';
import { findingsSchema } from './findings.js';
import { identifier } from './names.js';
import { originSchema } from './origin.js';
import { hardwareSection, LIMITS, responseSection } from './sections.js';
import { checked, complaint, type KeyPath, type Source } from './source.js';
import { depthsOf, shapeOf, transformSection } from './transform.js';

const FORMAT = 1;

const SCALE = {
  allowed: 'plus or minus a power of two, from 2^-52 to 2^52',
  holds: (value: number): boolean => Math.abs(Math.log2(Math.abs(value))) <= 52,
};

const position = number(whole(-LIMITS.reach, LIMITS.reach));
const tap = number(whole(-LIMITS.tapMagnitude, LIMITS.tapMagnitude));
const term = z.tuple(
  [number(whole(0, 100_000)), number(SCALE), number(whole(0, LIMITS.taps))],
  mustBe('[node, scale, delay]'),
);

const stepSchema = section({
  target: number(whole(0, 1)),
  source: number(whole(0, 1)),
  sign: z.literal([1, -1], mustBe('1 or -1')),
  first: position,
  taps: list(tap, 1, LIMITS.taps),
  shift: number(whole(0, LIMITS.shift)),
  offset: number(whole(0, 2 ** LIMITS.shift - 1)),
  feedback: list(tap, 0, LIMITS.order).optional(),
  guardBits: number(whole(0, LIMITS.guardBits)).optional(),
  graph: section({ adders: list(z.tuple([term, term], mustBe('two terms')), 0, 4096), output: term }).optional(),
}).superRefine(({ target, source, shift, offset, feedback }, context) => {
  const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
  if (source === target)
    refuse('source', `is the step's own target, so the step could not be undone; make it ${1 - target}`);
  if (offset >= 2 ** shift)
    refuse('offset', `is ${offset}; with shift ${shift} it must be from 0 to ${2 ** shift - 1}`);
  const denominator = `the roots of [${2 ** shift}, ${feedback?.join(', ')}]`;
  if (!isStable({ feedback, shift }))
    refuse('feedback', `makes the step unstable; ${denominator} must all lie inside the unit circle`);
  else if (!loopResponse({ feedback, shift }))
    refuse(
      'feedback',
      `rings for more than ${LONGEST_RESPONSE} samples, too long to prove its widths; move ${denominator} further inside the unit circle`,
    );
});

const levelSchema = section({
  preShift: number(whole(0, LIMITS.preShift)).default(0),
  steps: list(stepSchema, 0, LIMITS.steps),
  response: responseSection.optional(),
  wavelet: originSchema.optional(),
  search: findingsSchema.optional(),
});

const designSchema = section({
  format: z.literal(FORMAT, mustBe(`${FORMAT}`)),
  generator: text().optional(),
  name: identifier,
  ...levelSchema.shape,
  hardware: hardwareSection,
  accuracy: accuracySection.optional(),
  transform: transformSection.optional(),
  deeperLevels: list(levelSchema, 0, LIMITS.levels - 1).optional(),
});

/** What a design file holds. */
export type DesignFile = z.input<typeof designSchema>;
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
  const file = checked(source, designSchema);
  const { name, hardware, transform, deeperLevels = [] } = file;
  const depths = depthsOf(transform);
  const levels = Math.max(...depths);
  if (deeperLevels.length >= levels) {
    const message = `goes down to level ${deeperLevels.length + 1}, and the tree has ${levels}; shorten it, or raise transform.levels`;
    throw new InputError(complaint(source, ['deeperLevels'], message));
  }
  const first = levelOf(source, [], file, hardware, warn);
  const deeper = deeperLevels.map((entry, i) => levelOf(source, ['deeperLevels', i], entry, hardware, warn));
  return { name, hardware, accuracy: file.accuracy, ...first, ...(levels > 1 && { tree: { depths, deeper } }) };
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
  const [{ name, hardware, tree }, { preShift, steps, response, wavelet, search }] = [design, levelEntry(design)];
  return {
    ...{ format: FORMAT, generator: 'liftgen', name, transform: tree && shapeOf(tree.depths) },
    ...{ preShift, steps, hardware, accuracy: design.accuracy, response, wavelet, search },
    deeperLevels: tree?.deeper.length ? tree.deeper.map(levelEntry) : undefined,
  };
}
