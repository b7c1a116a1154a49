// Every wavelet that has a name.
import { span } from '../../math/integers.js';
import { ROOT_TWO, type Series } from '../../math/precise.js';
import { centredCoiflet, exactCoiflet, leastPhaseCoiflet, maximalCoiflet, standardCoiflet } from './coiflets.js';
import { sharedLowpasses, spectralFactor, splineLowpasses, symlet, SYMLET_SIDES } from './daubechies.js';
import { halfPointCoiflet, nearCoiflet } from './duals.js';
import { coifman, deslauriersDubuc, jiangGuo, threeStep } from './interpolating.js';
import {
  allpassSum,
  butterworth,
  intermediate,
  maximallyFlat,
  recursiveSpline,
  symmetricAllpassSum,
} from './recursive.js';
import { ccsds, jpeg2000, VC2, vc2 } from './standards.js';
import { fromLowpasses, type Wavelet } from './wavelet.js';

export interface Entry {
  /** The name and its synonyms. N and M stand for whole numbers, and T for any number. */
  readonly names: readonly string[];
  readonly title: string;
  /** Which numbers the name may hold, in words and as a test. */
  readonly range?: string;
  readonly allows?: (...numbers: number[]) => boolean;
  readonly example?: string;
  /** Undefined if the equations have no solution that can be found. */
  readonly make: (...numbers: number[]) => Wavelet | undefined;
}

const MAX_ORDER = 12;
const MAX_IIR_ZEROS = 15;
const MAX_ALLPASS = 6;
const MAX_COIFLET = 34;
/** Choosing among coiflets takes many restarts of the solver. */
const MAX_CHOSEN_COIFLET = 10;

const isOrder = (order: number): boolean => order >= 1 && order <= MAX_ORDER;

const from = (least: number, most: number): Pick<Entry, 'range' | 'allows'> => ({
  range: `N from ${least} to ${most}`,
  allows: (n) => n >= least && n <= most,
});

const orders = (rule: string, holds: (n: number, m: number) => boolean): Pick<Entry, 'range' | 'allows'> => ({
  range: `N and M from 1 to ${MAX_ORDER}, ${rule}`,
  allows: (n, m) => isOrder(n) && isOrder(m) && holds(n, m),
});

const SAME_PARITY = orders('both odd or both even', (n, m) => (n + m) % 2 === 0);
const UPDATE_NO_HIGHER = orders('M at most N', (n, m) => m <= n);

/** PyWavelets' biorthogonal banks by their numbers. The last three are not splines, and 5.5 has 6 and 4 zeros. */
const BIORTHOGONAL = new Map<string, () => [Series, Series]>([
  ...['1.1', '1.3', '1.5', '2.2', '2.4', '2.6', '2.8', '3.1', '3.3', '3.5', '3.7', '3.9'].map(
    (key) => [key, () => splineLowpasses(Number(key[0]), Number(key[2]))] as const,
  ),
  ['4.4', () => sharedLowpasses(4, 4, 0)],
  ['5.5', () => sharedLowpasses(6, 4, 0)],
  ['6.8', () => sharedLowpasses(6, 8, 1)],
]);

function biorthogonal(n: number, m: number, isReversed: boolean): Wavelet | undefined {
  const lowpasses = BIORTHOGONAL.get(`${n}.${m}`)?.();
  return lowpasses && fromLowpasses(lowpasses[Number(isReversed)], lowpasses[Number(!isReversed)], ROOT_TWO);
}

const PYWAVELETS_NUMBERS: Pick<Entry, 'range' | 'allows'> = {
  range: `N.M one of ${[...BIORTHOGONAL.keys()].join(', ')}`,
  allows: (n, m) => BIORTHOGONAL.has(`${n}.${m}`),
};

export const CATALOGUE: readonly Entry[] = [
  { names: ['jpeg2000-5/3', 'jpegxs-5/3'], title: 'JPEG 2000 and JPEG XS, reversible 5/3', make: jpeg2000 },
  { names: ['ccsds-9/7'], title: 'CCSDS 122.0, integer 9/7', make: ccsds },
  ...span(0, VC2.length - 1).map((i) => ({ names: [`vc2-${i}`], title: `VC-2, ${VC2[i].title}`, make: () => vc2(i) })),
  { names: ['haar'], title: 'Haar', make: () => spectralFactor(1) },
  { names: ['dbN'], title: 'Daubechies', ...from(1, 38), example: 'db4', make: (n) => spectralFactor(n) },
  { names: ['symN'], title: 'symlet', ...from(2, SYMLET_SIDES.length + 1), example: 'sym5', make: symlet },
  {
    names: ['coifN'],
    title: 'coiflet, with 2N zeros',
    ...from(1, MAX_COIFLET / 2),
    example: 'coif2',
    make: (n) => standardCoiflet(2 * n),
  },
  {
    names: ['biorN.M'],
    title: 'biorthogonal, as in PyWavelets',
    ...PYWAVELETS_NUMBERS,
    example: 'bior2.4',
    make: (n, m) => biorthogonal(n, m, false),
  },
  {
    names: ['rbioN.M'],
    title: 'reversed biorthogonal, as in PyWavelets',
    ...PYWAVELETS_NUMBERS,
    example: 'rbio2.2',
    make: (n, m) => biorthogonal(n, m, true),
  },
  { names: ['cdf-9/7'], title: 'Cohen-Daubechies-Feauveau 9/7', make: () => biorthogonal(4, 4, false) },
  {
    names: ['spline-N-M'],
    title: 'biorthogonal spline',
    ...SAME_PARITY,
    example: 'spline-2-6',
    make: (n, m) => fromLowpasses(...splineLowpasses(n, m)),
  },
  {
    names: ['coiflet-N'],
    title: 'coiflet, with N zeros',
    ...from(2, MAX_COIFLET),
    example: 'coiflet-3',
    make: standardCoiflet,
  },
  {
    names: ['coiflet-N@T'],
    title: 'coiflet with its moments about T, the smoothest found',
    ...from(2, MAX_CHOSEN_COIFLET),
    example: 'coiflet-3@-2',
    make: centredCoiflet,
  },
  {
    names: ['coiflet-exact-N'],
    title: 'coiflet in closed form',
    ...from(2, 4),
    example: 'coiflet-exact-2',
    make: exactCoiflet,
  },
  ...(['scaling', 'wavelet'] as const).map((extra) => ({
    names: [`coiflet-max-${extra}-N`, `coiflet-max-${extra}-N@T`],
    title: `maximal coiflet, with ${extra === 'scaling' ? 'two more scaling moments' : 'one more zero'}`,
    ...from(2, MAX_CHOSEN_COIFLET),
    example: `coiflet-max-${extra}-3`,
    make: (n: number, near?: number) => maximalCoiflet(extra, n, near),
  })),
  ...(['whole', 'half'] as const).map((point) => ({
    names: [`coiflet-phase-${point}-N`],
    title: `coiflet with the least phase distortion found, about a ${point} sample`,
    ...from(2, MAX_CHOSEN_COIFLET),
    example: `coiflet-phase-${point}-3`,
    make: (n: number) => leastPhaseCoiflet(n, point === 'whole' ? 0 : -0.5),
  })),
  {
    names: ['coifman-N-M', 'gbcw-N-M'],
    title: 'biorthogonal Coifman',
    ...SAME_PARITY,
    example: 'coifman-4-4',
    make: coifman,
  },
  {
    names: ['jiang-guo-N-M'],
    title: 'Jiang-Guo, of degree N with the newest tap at M',
    ...UPDATE_NO_HIGHER,
    example: 'jiang-guo-3-1',
    make: jiangGuo,
  },
  {
    names: ['half-coiflet-N-M', 'gbc-N-M'],
    title: 'half-point biorthogonal coiflet',
    ...orders('M odd', (_, m) => m % 2 === 1),
    example: 'half-coiflet-3-1',
    make: halfPointCoiflet,
  },
  { names: ['near-coiflet-N'], title: 'near-coiflet', ...from(1, 8), example: 'near-coiflet-1', make: nearCoiflet },
  {
    names: ['dd-N-M', 'neville-N-M'],
    title: 'Deslauriers-Dubuc',
    ...UPDATE_NO_HIGHER,
    example: 'dd-4-2',
    make: deslauriersDubuc,
  },
  {
    names: ['three-step-N-M'],
    title: 'balanced three-step',
    ...orders('N at least 2, M at most N', (n, m) => n >= 2 && m <= n),
    example: 'three-step-4-2',
    make: threeStep,
  },
  {
    names: ['butterworth-N'],
    title: 'Butterworth, orthogonal IIR',
    ...from(2, MAX_IIR_ZEROS),
    example: 'butterworth-5',
    make: butterworth,
  },
  {
    names: ['maxflat-N-M'],
    title: 'maximally flat orthogonal IIR, with N zeros and M poles',
    range: `N from 3 to ${MAX_IIR_ZEROS}, M even from 2 and below N`,
    allows: (n, m) => n <= MAX_IIR_ZEROS && m % 2 === 0 && m >= 2 && m < n,
    example: 'maxflat-6-2',
    make: maximallyFlat,
  },
  {
    names: ['intermediate-N'],
    title: 'intermediate orthogonal IIR',
    ...from(4, MAX_IIR_ZEROS),
    example: 'intermediate-4',
    make: intermediate,
  },
  {
    names: ['spline-iir-N'],
    title: 'orthogonal IIR spline',
    ...from(2, 8),
    example: 'spline-iir-2',
    make: recursiveSpline,
  },
  {
    names: ['allpass-N', 'allpass-N-M'],
    title: 'orthogonal IIR: an allpass of order N beside a delay of 2M + 1',
    range: `N from 1 to ${MAX_ALLPASS}, M below N`,
    allows: (n, m = 0) => n <= MAX_ALLPASS && m < n,
    example: 'allpass-2',
    make: allpassSum,
  },
  {
    names: ['linear-phase-iir-N'],
    title: 'orthogonal IIR with linear phase: an allpass of order N beside its reverse',
    range: `N even from 2 to ${MAX_ALLPASS}`,
    allows: (n) => n >= 2 && n <= MAX_ALLPASS && n % 2 === 0,
    example: 'linear-phase-iir-2',
    make: symmetricAllpassSum,
  },
];
