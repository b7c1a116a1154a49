// A spec's structure section: what the user pins of the ladder.
import type { z } from 'zod';
import { InputError } from '../errors.js';
import type { Demands } from '../ladder/demands.js';
import { familyOfSteps, type Structure } from '../ladder/spec.js';
import { choice, flag, list, number, section, whole } from './fields.js';
import { complaint, type Source } from './source.js';

const MOST_STEPS = 8;

const perStep = <T extends z.ZodType>(item: T): z.ZodOptional<z.ZodArray<T>> => list(item, 2, MOST_STEPS).optional();

export const structureSection = section({
  family: choice('auto', 'two-step', 'triplet', 'multiplet').default('auto'),
  recursive: flag().default(false),
  fit: choice('minimax', 'least-squares', 'bounded-least-squares').default('minimax'),
  prototype: choice('designed', 'I', 'II').default('designed'),
  mapping: choice('phoong', 'mcclellan').optional(),
  steps: number(whole(2, MOST_STEPS)).optional(),
  forms: perStep(choice('symmetric', 'fir', 'allpass', 'iir')),
  lengths: perStep(number(whole(1, 96))),
  shifts: perStep(number(whole(1, 45))),
  reaches: perStep(number(whole(0, 48))),
});

/** Refuses keys that contradict each other. */
export function checkStructure(source: Source, structure: Structure, { phase }: Demands): void {
  const refuse = (key: keyof Structure, message: string): never => {
    throw new InputError(complaint(source, ['structure', key], message));
  };
  const { family, prototype, steps, forms = [], recursive } = structure;
  const counts = [
    ...(prototype === 'designed' ? [] : [{ key: 'prototype' as const, count: 4 }]),
    ...(steps === undefined ? [] : [{ key: 'steps' as const, count: steps }]),
    ...(['forms', 'lengths', 'shifts', 'reaches'] as const).flatMap((key) =>
      structure[key] ? [{ key, count: structure[key].length }] : [],
    ),
  ];
  for (const { key, count } of counts) {
    if (count !== counts[0].count)
      refuse(key, `is for ${count} steps, but structure.${counts[0].key} is for ${counts[0].count}; make them agree`);
    if (family !== 'auto' && family !== familyOfSteps(count))
      refuse(key, `is for ${count} steps, so structure.family must be ${familyOfSteps(count)} or auto`);
  }
  if (phase === 'linear' && forms.some((form) => form !== 'symmetric'))
    refuse('forms', 'must all be symmetric, since response.phase is linear');
  if (!recursive && forms.some((form) => form === 'allpass' || form === 'iir'))
    refuse('forms', 'has a recursive step; set structure.recursive to true');
  if (forms.length > 2 && forms.includes('allpass'))
    refuse('forms', 'has an allpass step, which only a two-step ladder can have; use iir');
}
