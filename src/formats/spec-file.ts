import { parse } from 'node:path';
import { z } from 'zod';
import { accuracySection } from './accuracy.js';
import type { Spec } from '../ladder/spec.js';
import { choice, list, number, section, whole, within } from './fields.js';
import { imagePlanOf, withEdges } from './image-plan.js';
import { checkImageSpec } from './image-spec.js';
import { identifier, safeName } from './names.js';
import { responseSection, specHardwareSection } from './sections.js';
import { checkStructure, structureSection } from './structure.js';
import { checked, sourceOf, type Source } from './source.js';
import { levelledTransformSection, transformSection, treeSpecOf } from './transform.js';

/** Without a bound, a low-delay design may buy its attenuation with a large peak between the bands. */
const DEFAULT_OVERSHOOT_DB = 3;

const seed = number(whole(0, 2 ** 32 - 1));
const effort = choice('quick', 'normal', 'thorough');

/** The keys that a wavelet's spec has too. */
export const commonSections = {
  name: identifier.optional(),
  transform: transformSection.optional(),
  hardware: specHardwareSection.prefault({}),
  accuracy: accuracySection.optional(),
  search: section({ seed: seed.default(1), effort: effort.default('normal') }).prefault({}),
};

const specSchema = section({
  ...commonSections,
  response: responseSection,
  transform: levelledTransformSection.optional(),
  structure: structureSection.prefault({}),
});

/** What a spec file holds. */
export type SpecFile = z.input<typeof specSchema>;

export function parseSpec(source: Source): Spec {
  const { name, response, structure, transform, hardware, accuracy, search } = checked(source, specSchema);
  checkStructure(source, structure, response);
  const image = imagePlanOf(source, transform, hardware);
  checkImageSpec(source, { response, structure, image });
  return {
    name: name ?? safeName(parse(source.file ?? '').name),
    response: { ...response, overshootDb: response.overshootDb ?? [DEFAULT_OVERSHOOT_DB, DEFAULT_OVERSHOOT_DB] },
    structure,
    hardware: withEdges(hardware, image),
    accuracy,
    search,
    ...(image ? { image } : treeSpecOf(transform)),
  };
}

const overrides = z.object({ seed, effort, maxDepth: number(whole(1, 64)), jobs: number(whole(1, 256)) }).partial();
const sweep = z
  .object({ db: list(number(within(-160, 160)), 1, 64), delay: list(number(whole(0, 100_000)), 1, 64) })
  .partial();

/** The options that stand in for a spec's keys, checked as those are. */
export const parseOverrides = (options: object): z.output<typeof overrides> =>
  checked(sourceOf(options, 'the options'), overrides);

export const parseSweep = (options: object): z.output<typeof sweep> => checked(sourceOf(options, 'the options'), sweep);
