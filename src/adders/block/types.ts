export interface BlockOperand {
  /** 1 (the input) or an earlier node's value. */
  readonly value: number;
  readonly shift: number;
}

/** value = (left.value * 2^left.shift ± right.value * 2^right.shift) / 2^rightShift, odd and positive. */
export interface BlockNode {
  readonly value: number;
  readonly left: BlockOperand;
  readonly right: BlockOperand;
  readonly subtract: boolean;
  readonly rightShift: number;
  readonly depth: number;
}

export interface MultiplierBlock {
  readonly adders: number;
  readonly depth: number;
  /** In build order, with no unused node. */
  readonly nodes: readonly BlockNode[];
  /** Proved for graphs whose nodes are at most one bit longer than the longest odd part. Equals `adders` when minimal. */
  readonly lowerBound: number;
}

export interface BlockOptions {
  readonly maxDepth?: number;
  /** The default is 'exact'. */
  readonly effort?: 'heuristic' | 'exact';
}
