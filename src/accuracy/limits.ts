// A design against its limits on accuracy, whatever its kind.
import type { Accuracy } from '../ladder/accuracy.js';
import { byKind, type Design } from '../ladder/design.js';
import { predictedViolations } from './assessment.js';
import { predictedImageViolations, tunedImage } from './image/assessment.js';
import { tuned } from './tuning.js';

/** With the fraction bits and the offsets that the limits ask for. */
export const tunedTo = (design: Design, limits: Accuracy): Design =>
  byKind<Design>(design, { signal: (own) => tuned(own, limits), image: (own) => tunedImage(own, limits) });

export const predictedFailures = (design: Design): string[] =>
  byKind(design, { signal: predictedViolations, image: predictedImageViolations });
