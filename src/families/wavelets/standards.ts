// The reversible transforms of JPEG 2000 (ITU-T T.800), CCSDS 122.0 and VC-2 (SMPTE ST 2042-1), as OpenJPEG,
// xbarin02/ccsds and the BBC's VC-2 conformance software compute them.
import type { Step } from '../../ladder/ladder.js';
import { realStepsOf } from '../../ladder/pair.js';
import { fromSteps, type Standard, type Wavelet } from './wavelet.js';

/** Taps centred on the target. A lone tap reads the other sample of the same pair. */
function step(target: 0 | 1, sign: 1 | -1, taps: number[], shift: number, offset = (2 ** shift) >> 1): Step {
  const first = taps.length === 1 ? 0 : target - taps.length / 2;
  return { target, sign, reads: [{ source: 1 - target, first, taps }], shift, offset };
}

const EVEN = 0;
const ODD = 1;
const CUBIC = [-1, 9, 9, -1];
const CUBIC_PREDICT = step(ODD, -1, CUBIC, 4);
const LINEAR_UPDATE = step(EVEN, 1, [1, 1], 2);
const HAAR = [step(ODD, -1, [1], 0), step(EVEN, 1, [1], 1)];

function preset(steps: Step[], preShift: number, rules: Omit<Standard, 'ladder'>): Wavelet {
  const ladder = { channels: 2, preShift, steps };
  return { ...fromSteps(realStepsOf(ladder)), standard: { ladder, ...rules } };
}

export const jpeg2000 = (): Wavelet =>
  preset([step(ODD, -1, [1, 1], 1, 0), LINEAR_UPDATE], 0, { boundary: 'mirror', firstPass: 'columns' });

export const ccsds = (): Wavelet =>
  preset([CUBIC_PREDICT, step(EVEN, 1, [1, 1], 2, 1)], 0, { boundary: 'mirror', firstPass: 'rows' });

/** By wavelet index. */
export const VC2: readonly { readonly title: string; readonly preShift: number; readonly steps: Step[] }[] = [
  { title: 'Deslauriers-Dubuc 9/7', preShift: 1, steps: [CUBIC_PREDICT, LINEAR_UPDATE] },
  { title: 'LeGall 5/3', preShift: 1, steps: [step(ODD, -1, [1, 1], 1), LINEAR_UPDATE] },
  { title: 'Deslauriers-Dubuc 13/7', preShift: 1, steps: [CUBIC_PREDICT, step(EVEN, 1, CUBIC, 5)] },
  { title: 'Haar with no shift', preShift: 0, steps: HAAR },
  { title: 'Haar with a shift', preShift: 1, steps: HAAR },
  {
    title: 'Fidelity filter',
    preShift: 0,
    steps: [
      step(EVEN, 1, [-8, 21, -46, 161, 161, -46, 21, -8], 8),
      step(ODD, -1, [-2, 10, -25, 81, 81, -25, 10, -2], 8),
    ],
  },
  {
    title: 'integer Daubechies 9/7',
    preShift: 1,
    steps: [
      step(ODD, -1, [6497, 6497], 12),
      step(EVEN, -1, [217, 217], 12),
      step(ODD, 1, [3616, 3616], 12),
      step(EVEN, 1, [1817, 1817], 12),
    ],
  },
];

export const vc2 = (index: number): Wavelet =>
  preset(VC2[index].steps, VC2[index].preShift, { boundary: 'clamp', firstPass: 'rows' });
