// The keys of each kind of design file.
import * as z from 'zod';
import { accuracySection } from './accuracy.js';
import { compositionKeys } from './compositions.js';
import { listOf, mustBe, number, section, text, wholeNumber, within } from './fields.js';
import { findingsSchema } from './findings.js';
import { stepSchema } from './line-steps.js';
import { maskStepSchema } from './mask-steps.js';
import { identifier } from './names.js';
import { originSchema } from './origin.js';
import { pipelineSection } from './pipeline.js';
import { channelResponseSection, hardwareSection, LIMITS, responseSection } from './sections.js';
import { transformSection } from './transform.js';
import { FORMAT } from './version.js';

const levelSchema = section({
  preShift: number(wholeNumber(0, LIMITS.preShift)).default(0),
  steps: listOf(stepSchema(2), 0, LIMITS.steps),
  response: responseSection.optional(),
  wavelet: originSchema.optional(),
  search: findingsSchema.optional(),
});

const bank = section({ name: text(), order: number(wholeNumber(0, 64)) }).optional();

const designKeys = {
  format: z.literal(FORMAT, mustBe(`${FORMAT}`)),
  generator: text().optional(),
  name: identifier,
  preShift: levelSchema.shape.preShift,
  response: levelSchema.shape.response,
  hardware: hardwareSection,
  accuracy: accuracySection.optional(),
  transform: transformSection.optional(),
  pipeline: pipelineSection.optional(),
};

export const designSchema = section({
  ...designKeys,
  ...levelSchema.shape,
  ...compositionKeys,
  bands: listOf(number(wholeNumber(0, 1)), 2, 2)
    .readonly()
    .optional(),
  treeResponse: section({ stopbandDb: number(within(1, 160)), maxDelay: responseSection.shape.maxDelay }).optional(),
  deeperLevels: listOf(levelSchema, 0, LIMITS.levels - 1).optional(),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- zod's own is the only name for it
export const channelDesignSchema = (channels: number) =>
  section({
    ...designKeys,
    steps: listOf(stepSchema(channels), 0, LIMITS.steps * channels),
    bands: listOf(number(wholeNumber(0, channels - 1)), channels, channels)
      .readonly()
      .optional(),
    response: channelResponseSection.optional(),
    bank,
    search: levelSchema.shape.search,
  });

export const latticeDesignSchema = section({
  ...designKeys,
  steps: listOf(maskStepSchema, 1, LIMITS.steps),
  bank,
  search: levelSchema.shape.search,
});

/** What a design file holds. */
export type DesignFile = z.input<
  typeof designSchema | typeof latticeDesignSchema | ReturnType<typeof channelDesignSchema>
>;
export type LevelEntry = z.output<typeof levelSchema>;
