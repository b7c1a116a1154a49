/** What a user demands of a design's arithmetic. An absent key demands nothing. */
export interface Accuracy {
  /** In every band: the signal's power over that of the rounding error. */
  readonly minSnrDb?: number;
  /** In every band: the bound on the rounding error, in steps of the input. */
  readonly maxError?: number;
  /** Of the widest band. */
  readonly maxBits?: number;
  readonly maxAdders?: number;
  readonly offsets?: 'half' | 'least-bias';
}
