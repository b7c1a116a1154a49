import { parse } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { USUAL_ORTHOGONALITY_DB } from '../ladder/orthogonality.js';
import { accuracySection } from './accuracy.js';
import { LATTICE_FAMILIES, type ChannelSpec, type Spec } from '../ladder/spec.js';
import { choice, listOf, number, section, wholeNumber, within } from './fields.js';
import { checkFit, checkOverflow, isIterated } from './fit.js';
import { imagePlanOf, withEdges } from './image-plan.js';
import { checkImageSpec } from './image-spec.js';
import { identifier, safeName } from './names.js';
import { channelResponseSection, channelsIn, responseSection, specHardwareSection } from './sections.js';
import { checkStructure, stageCount, structureSection } from './structure.js';
import { checked, complaint, sourceOf, type Source } from './source.js';
import { levelledTransformSection, transformSection, treeSpecOf } from './transform.js';

/** Without a bound, a low-delay design may buy its attenuation with a large peak between the bands. */
const DEFAULT_OVERSHOOT_DB = 3;

const seed = number(wholeNumber(0, 2 ** 32 - 1));
const effort = choice('quick', 'normal', 'thorough');

/** The keys that a wavelet's spec has too. */
export const commonSections = {
  name: identifier.optional(),
  transform: transformSection.optional(),
  hardware: specHardwareSection.prefault({}),
  accuracy: accuracySection.optional(),
  search: section({ seed: seed.default(1), effort: effort.default('normal') }).prefault({}),
};

export const specSchema = section({
  ...commonSections,
  response: responseSection,
  transform: levelledTransformSection.optional(),
  structure: structureSection.prefault({}),
});

export const channelSpecSchema = section({
  ...commonSections,
  response: channelResponseSection,
  structure: section({
    family: choice('auto', 'modulated', ...LATTICE_FAMILIES).default('auto'),
    stages: stageCount.optional(),
  }).prefault({}),
});

/** What a spec file holds. */
export type SpecFile = z.input<typeof specSchema | typeof channelSpecSchema>;

const withOrthogonality = <T extends { orthogonalityDb?: number }>(response: T, isOrthogonal: boolean): T =>
  isOrthogonal ? { ...response, orthogonalityDb: response.orthogonalityDb ?? USUAL_ORTHOGONALITY_DB } : response;

export function parseChannelSpec(source: Source): ChannelSpec {
  const { name, response, structure, transform, ...rest } = checked(source, channelSpecSchema);
  const channels = channelsIn(source);
  const { family, stages = 2 } = structure;
  const refuse = (path: readonly string[], message: string): never => {
    throw new InputError(complaint(source, path, message));
  };
  checkFit(source, { channels, isIterated: isIterated(source, transform, rest.hardware) }, rest.hardware);
  if (channels % 2 === 1)
    refuse(
      ['transform', 'channels'],
      `is ${channels}, and a response needs an even number; for any number, give wavelet: neville-4-4 or the like`,
    );
  if (response.stopbandDb === undefined && response.codingGainDb === undefined)
    refuse(['response'], 'needs stopbandDb or codingGainDb, or both');
  if (response.stopbandDb !== undefined && response.transition >= channels - 1)
    refuse(
      ['response', 'transition'],
      `is ${response.transition}, which leaves no stopband; make it less than ${channels - 1}`,
    );
  if (family === 'modulated' && response.phase === 'linear')
    refuse(['response', 'phase'], 'is linear, which a modulated bank is not; set structure.family: linear-phase');
  if (family === 'modulated' && stages !== 2) refuse(['structure', 'stages'], 'must be 2 for a modulated bank');
  return {
    ...rest,
    name: name ?? safeName(parse(source.file ?? '').name),
    channels,
    structure,
    response: withOrthogonality(response, family === 'modulated' || family === 'paraunitary'),
  };
}

export function parseSpec(source: Source): Spec {
  const { name, response, structure, transform, hardware, accuracy, search } = checked(source, specSchema);
  checkStructure(source, structure, response);
  const image = imagePlanOf(source, transform, hardware);
  checkImageSpec(source, { response, structure, image });
  checkOverflow(source);
  const form = structure.arithmetic === 'full-precision' ? structure.arithmetic : undefined;
  checkFit(source, { channels: 2, form, isIterated: isIterated(source, transform, hardware) }, hardware);
  return {
    name: name ?? safeName(parse(source.file ?? '').name),
    response: {
      ...withOrthogonality(response, structure.family === 'paraunitary'),
      overshootDb: response.overshootDb ?? [DEFAULT_OVERSHOOT_DB, DEFAULT_OVERSHOOT_DB],
    },
    structure,
    hardware: withEdges(hardware, image),
    accuracy,
    search,
    ...(image ? { image } : treeSpecOf(transform)),
  };
}

const overrides = z
  .object({ seed, effort, maxDepth: number(wholeNumber(1, 64)), jobs: number(wholeNumber(1, 256)) })
  .partial();
const sweep = z
  .object({ db: listOf(number(within(-160, 160)), 1, 64), delay: listOf(number(wholeNumber(0, 100_000)), 1, 64) })
  .partial();

/** The options that stand in for a spec's keys, checked as those are. */
export const parseOverrides = (options: object): z.output<typeof overrides> =>
  checked(sourceOf(options, 'the options'), overrides);

export const parseSweep = (options: object): z.output<typeof sweep> => checked(sourceOf(options, 'the options'), sweep);
