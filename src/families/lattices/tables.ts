// Neville filters, from tables II and VIII to X of Kovačević and Sweldens, "Wavelet Families of Increasing Order in
// Arbitrary Dimensions", 2000. Two signs that our copy lacks, and the quincunx filter of order 6, follow from the moments.
import type { Tap } from '../../ladder/ladder.js';

/** Whole weights that add up to the denominator. */
export interface Fractions {
  readonly taps: readonly Tap[];
  readonly denominator: number;
}

/** By order. */
export type Table = Readonly<Record<number, Fractions>>;

/** From "weight: point point; weight: point". */
const over = (denominator: number, rings: string): Fractions => ({
  denominator,
  taps: rings.split('; ').flatMap((ring) => {
    const [weight, points] = ring.split(': ');
    return points.split(' ').map((point) => ({ weight: Number(weight), at: point.split(',').map(Number) }));
  }),
});

/** In pixels from the predicted one. Each point stands for all its changes of sign and swaps. */
export const QUINCUNX: Table = {
  2: over(4, '1: 1,0'),
  4: over(32, '10: 1,0; -1: 2,1'),
  6: over(512, '174: 1,0; -27: 2,1; 2: 3,0; 3: 3,2'),
  8: over(65536, '23300: 1,0; -4470: 2,1; 850: 3,2; 625: 3,0; -80: 4,3; -75: 4,1; 9: 5,0'),
};

/** Deslauriers and Dubuc's, in pixels. Each point stands for its mirror image too. */
export const LINE: Table = {
  2: over(2, '1: 1,0'),
  4: over(16, '9: 1,0; -1: 3,0'),
  6: over(256, '150: 1,0; -25: 3,0; 3: 5,0'),
  8: over(2048, '1225: 1,0; -245: 3,0; 49: 5,0; -5: 7,0'),
};

// The rest are for the first coset of their lattice, and their points count the lattice's own basis vectors.

export const TRIANGULAR_EDGE: Table = {
  2: over(2, '1: 0,0 1,0'),
  4: over(16, '8: 0,0 1,0; 2: 0,1 1,-1; -1: -1,1 0,-1 1,1 2,-1'),
  6: over(
    1024,
    '558: 0,0 1,0; 102: 0,1 1,-1; -60: -1,1 0,-1 1,1 2,-1; -46: -1,0 2,0; 9: -2,1 -1,-1 2,1 3,-1; 3: -2,2 0,-2 1,2 3,-2; -3: -1,2 0,2 1,-2 2,-2',
  ),
};

export const TRIANGULAR_FACE: Table = {
  2: over(3, '1: 0,0 0,1 1,0'),
  3: over(9, '4: 0,0 0,1 1,0; -1: -1,1 1,-1 1,1'),
  5: over(243, '96: 0,0 0,1 1,0; -16: -1,0 -1,2 0,-1 0,2 2,-1 2,0; 12: -1,1 1,-1 1,1; 5: -1,-1 -1,3 3,-1'),
};

export const HEXAGONAL: Table = {
  2: over(16, '9: 0,0; 3: 0,1 1,0; 1: 1,1'),
  4: over(512, '342: 0,0; 114: 0,1 1,0; 38: 1,1; -21: -1,0 0,-1; -15: 0,2 2,0; -7: -1,1 1,-1; -5: 1,2 2,1'),
  5: over(
    16384,
    '14385: 0,0; 2555: 0,1 1,0; -1855: -1,0 0,-1; 1225: 1,1; 280: -2,0 0,-2; -245: -1,1 0,2 1,-1 2,0; -175: 1,2 2,1; 49: -1,-1; 35: -1,2 2,-1; 25: 2,2',
  ),
  6: over(
    65536,
    '46620: 0,0; 16590: 0,1 1,0; -5250: -1,0 0,-1; -3570: 0,2 2,0; 3500: 1,1; -1260: -1,1 1,-1; 1036: -1,-1; 546: -2,0 0,-2; -525: 1,2 2,1; 504: 0,3 3,0; 175: -2,1 1,-2; -105: -2,-1 -1,-2; 100: 2,2; 35: -1,2 2,-1',
  ),
};
