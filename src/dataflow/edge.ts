/** A node's place in its graph. */
export type NodeId = number;

/** A node's value `delay` samples ago, times ±2^shift. Signs, shifts and delays cost nothing until logic needs them. */
export interface Edge {
  readonly node: NodeId;
  readonly shift: number;
  readonly negative: boolean;
  readonly delay: number;
}

/** A constant, or an edge from a flag, where `negative` stands for its opposite. */
export type Flag = Edge | boolean;

/** On which beats a node has a sample. The delays of its edges count those samples. */
export interface Rate {
  readonly enable: Flag;
  /** How many enabled beats lie between a sample and the next of the same signal. */
  readonly stride: number;
  /** In a shared datapath, the rounds of a period in which `enable` holds. */
  readonly rounds?: readonly boolean[];
}

export const EVERY_BEAT: Rate = { enable: true, stride: 1 };

export const edgeFrom = (node: NodeId): Edge => ({ node, shift: 0, negative: false, delay: 0 });

export const delayed = (edge: Edge, samples: number): Edge => ({ ...edge, delay: edge.delay + samples });

export const negated = (edge: Edge): Edge => ({ ...edge, negative: !edge.negative });

export const isVariable = (flag: Flag | undefined): flag is Edge => typeof flag === 'object';

/** The flag as an operation's optional operand, which a constant is not. */
export const ifVariable = (flag: Flag | undefined): Edge | undefined => (isVariable(flag) ? flag : undefined);

export const delayedFlag = (flag: Flag, samples: number): Flag => (isVariable(flag) ? delayed(flag, samples) : flag);

export const not = (flag: Flag): Flag => (isVariable(flag) ? negated(flag) : !flag);

/** The sign, shift and delay that two edges share. They stay outside the adder, whose node is the sum without them. */
export const commonFactor = (a: Edge, b: Edge, signIfMixed: boolean): Omit<Edge, 'node'> => ({
  shift: Math.min(a.shift, b.shift),
  negative: a.negative === b.negative ? a.negative : signIfMixed,
  delay: Math.min(a.delay, b.delay),
});
