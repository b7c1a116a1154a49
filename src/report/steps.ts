// A ladder's steps, sections and stages, a line each.
import { writtenSteps } from '../ladder/composition.js';
import {
  bandNames,
  isRecursive,
  sampleNames,
  type AllpassSection,
  type Ladder,
  type LatticeStage,
} from '../ladder/ladder.js';

/** A summary is for reading at a glance. */
const MAX_LINES = 64;

const sectionLine = ({ channel, coefficients, shift, backward }: AllpassSection, i: number): string =>
  `section ${i + 1}: allpass (${coefficients.join(' ')})/${2 ** shift} on ${['even', 'odd'][channel]}${backward ? ', backwards' : ''}`;

const stageLine = ({ delay, matrix }: LatticeStage, i: number): string =>
  `stage ${i + 1}: ${delay === 0 ? '' : `odd delayed by ${delay}, then `}times (${matrix.map((row) => row.join(' ')).join('; ')})`;

export function stepLines(ladder: Ladder): string[] {
  const names = sampleNames(ladder);
  const { composition, bands } = ladder;
  const steps = writtenSteps(ladder).map(({ target, sign, reads, shift, feedback = [] }, i) => {
    const divisor = isRecursive({ feedback }) ? `(${[...feedback.toReversed(), 2 ** shift].join(' ')})` : 2 ** shift;
    const sum = reads.map(({ source, taps }) => `(${taps.join(' ')})/${divisor} of ${names[source]}`).join(' + ');
    return `step ${i + 1}: ${names[target]} ${sign > 0 ? '+' : '-'}= ${sum}`;
  });
  if (composition)
    return 'stages' in composition
      ? composition.stages.map(stageLine)
      : [...composition.allpass.map(sectionLine), ...steps];
  return [
    ...(steps.length > MAX_LINES ? [`${steps.length} steps, which design.json lists`] : steps),
    ...(bands ? [`the bands from ${bandNames(ladder)[0]} up are ${bands.map((c) => names[c]).join(', ')}`] : []),
  ];
}

/** What a user of a bank that is no plain ladder must know. */
export function limitLines({ composition }: Ladder, maxLength?: number): string[] {
  if (!composition) return [];
  return 'stages' in composition
    ? [
        'Full precision: nothing is rounded, and the words grow at every stage.',
        'Synthesis gives the input back only from bands that nothing has altered.',
      ]
    : [`Frames of at most ${maxLength} samples: the inverse runs backwards through a frame held in RAM.`];
}
