// Four or more steps, after Tsui and Chan: a short prototype, with a sharp subfilter in the place of each cosine.
import { needsExactZeros } from '../ladder/demands.js';
import { allowedKinds, FIR, iir, pinnedSteps, SYMMETRIC, type Family, type Kind } from './family.js';
import { designPrototype, transformed, type Prototype } from './prototype.js';

/** Tsui and Chan (2006). Their signs alternate as our steps' do. */
export const PUBLISHED_PROTOTYPES: Record<'I' | 'II', Prototype> = {
  I: { gains: [0.23987556667257, 0.54571527976115, 0.54045911345798, 0.23167459250035], edge: 0.04 },
  II: { gains: [0.28888910640732, 0.58891192726239, 0.5012115378123, 0.1709320730327], edge: 0.024 },
};

const SUBFILTERS = [iir(1), iir(2), SYMMETRIC, FIR];

export const multiplet: Family = (demands, structure) => {
  // Its gains are never all dyadic.
  if (needsExactZeros(demands)) return [];
  const count = pinnedSteps(structure) ?? 4;
  const prototype =
    structure.prototype === 'designed' ? designPrototype(demands, count) : PUBLISHED_PROTOTYPES[structure.prototype];
  const lists = SUBFILTERS.map((kind) => Array<Kind>(count).fill(kind));
  return allowedKinds(lists, demands, structure).map((kinds) => ({
    family: 'multiplet',
    ...transformed(prototype, kinds, demands),
  }));
};
