import type { Demands } from '../ladder/demands.js';
import { familyOfSteps, isLatticeFamily, type FamilyName, type Structure } from '../ladder/spec.js';
import { pinnedSteps, type Topology, type Family } from './family.js';
import { multiplet } from './multiplet.js';
import { triplet } from './triplet.js';
import { twoStep } from './two-step.js';

const FAMILIES: Record<FamilyName, Family> = { 'two-step': twoStep, triplet, multiplet };

/** The families that a spec allows, those of fewer steps first. */
export function familiesFor(structure: Structure): FamilyName[] {
  const steps = pinnedSteps(structure);
  if (structure.family !== 'auto') return isLatticeFamily(structure.family) ? [] : [structure.family];
  if (structure.prototype !== 'designed') return ['multiplet'];
  return steps === undefined ? (Object.keys(FAMILIES) as FamilyName[]) : [familyOfSteps(steps)];
}

export const topologiesOf = (task: { family: FamilyName; demands: Demands; structure: Structure }): Topology[] =>
  FAMILIES[task.family](task.demands, task.structure);
