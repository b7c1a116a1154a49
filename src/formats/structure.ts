// A spec's structure section: what the user pins of the ladder.
import type * as z from 'zod';
import { InputError } from '../errors.js';
import type { Demands } from '../ladder/demands.js';
import { familyOfSteps, isLatticeFamily, LATTICE_FAMILIES, MAX_STAGES, type Structure } from '../ladder/spec.js';
import { choice, flag, listOf, number, section, wholeNumber } from './fields.js';
import { WHY_NO_STREAM } from './fit.js';
import { complaint, valueAt, type Source } from './source.js';

const MAX_STEPS = 8;

const perStep = <T extends z.ZodType>(item: T): z.ZodOptional<z.ZodArray<T>> => listOf(item, 2, MAX_STEPS).optional();

export const arithmetic = choice('shears', 'full-precision');
export const stageCount = number(wholeNumber(1, MAX_STAGES));

export const structureSection = section({
  family: choice('auto', 'two-step', 'triplet', 'multiplet', ...LATTICE_FAMILIES).default('auto'),
  arithmetic: arithmetic.optional(),
  stages: stageCount.optional(),
  parity: choice('odd', 'even').optional(),
  recursive: flag().default(false),
  fit: choice('minimax', 'least-squares', 'bounded-least-squares').default('minimax'),
  prototype: choice('designed', 'I', 'II').default('designed'),
  mapping: choice('phoong', 'mcclellan').optional(),
  steps: number(wholeNumber(2, MAX_STEPS)).optional(),
  forms: perStep(choice('symmetric', 'fir', 'allpass', 'iir')),
  lengths: perStep(number(wholeNumber(1, 96))),
  shifts: perStep(number(wholeNumber(1, 45))),
  reaches: perStep(number(wholeNumber(0, 48))),
});

const LATTICE_KEYS = ['arithmetic', 'stages', 'parity'] as const;

function checkLattice(source: Source, structure: Structure, { phase, orthogonalityDb }: Demands): void {
  const refuse = (path: readonly string[], message: string): never => {
    throw new InputError(complaint(source, path, message));
  };
  const { family, recursive, parity } = structure;
  const isOrthogonal = family === 'paraunitary' || orthogonalityDb !== undefined;
  if (isOrthogonal && recursive)
    refuse(
      ['structure', 'recursive'],
      `is true, and ${WHY_NO_STREAM}; for frames, give wavelet: butterworth-5 or the like`,
    );
  if (isOrthogonal && family !== 'paraunitary' && family !== 'auto')
    refuse(['response', 'orthogonalityDb'], 'needs structure.family: paraunitary, or auto');
  if (isOrthogonal && phase === 'linear')
    refuse(
      ['response', 'phase'],
      "is linear, and no orthogonal FIR bank of two channels but Haar's has that; give up one of them, or use more channels",
    );
  const known: readonly string[] = ['family', 'recursive', 'mapping', ...LATTICE_KEYS];
  const given = Object.keys(valueAt(source, 'structure') ?? {});
  const pin = given.find((key) => !known.includes(key));
  const own = LATTICE_KEYS.find((key) => given.includes(key));
  if (pin && (isOrthogonal || isLatticeFamily(family)))
    refuse(['structure', pin], 'is for ladders, not for lattices; delete it');
  if (own && !isLatticeFamily(family))
    refuse(['structure', own], 'needs structure.family: paraunitary or linear-phase');
  if (parity && family === 'paraunitary') refuse(['structure', 'parity'], 'is for linear-phase lattices; delete it');
  if (family === 'linear-phase' && structure.stages === 1)
    refuse(['structure', 'stages'], 'is 1, and a linear-phase lattice has at least 2');
  if (parity === 'odd' && structure.arithmetic === 'full-precision')
    refuse(['structure', 'parity'], 'is odd, and only the lattice of even length has a full-precision form');
}

/** Refuses keys that contradict each other. */
export function checkStructure(source: Source, structure: Structure, demands: Demands): void {
  checkLattice(source, structure, demands);
  const { phase } = demands;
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
