// What a design asks of its cores.

/** What a step reads outside a frame; `none` is an endless stream. */
export type Boundary = 'none' | 'mirror' | 'clamp' | 'zero';

/** Each band is divided by 2^shift, rounded, and saturated to `width` bits. Synthesis multiplies it back. */
export interface Narrowing {
  readonly width: number;
  readonly shift: number;
  readonly rounding: 'half-up' | 'floor';
}

export function describeNarrowing({ width, shift, rounding }: Narrowing): string {
  const rounded = `divided by ${2 ** shift}, rounded ${rounding === 'floor' ? 'down' : 'half up'} and `;
  return `${shift > 0 ? rounded : ''}saturated to ${width} bits`;
}

export const TARGETS = ['ice40', 'ecp5', 'xilinx', 'generic'] as const;
export type TargetName = (typeof TARGETS)[number];

export interface Hardware {
  readonly inputWidth: number;
  readonly boundary: Boundary;
  /** Independent signals that take turns, a beat each; 1 if absent. */
  readonly interleave?: number;
  readonly backpressure: boolean;
  readonly overflow: 'saturate' | 'wrap';
  /** High if absent. */
  readonly resetPolarity?: 'high' | 'low';
  readonly asyncReset?: boolean;
  readonly clockEnable?: boolean;
  /** Samples on the ports and in files are unsigned. Everything between sees them less half their range. */
  readonly unsignedInput?: boolean;
  /** 2 if absent. With 1, each core gets a wrapper. */
  readonly samplesPerBeat?: 1 | 2;
  /** Bits below the input's last, added once before the first level and rounded away after it is undone. */
  readonly fractionBits?: number;
  readonly narrowOutput?: Narrowing;
  /** Bits that the synthesis core takes above those that the analysis core gives. */
  readonly headroomBits?: number;
  /** The most adders in a row that a step's sum may have with no delay between them. */
  readonly maxAdderDepth?: number;
  /** The most adders between two registers, outside a recursive step's loop; 1 if absent. */
  readonly addersPerStage?: number | 'unlimited';
  /** What the cores are made smallest for. */
  readonly target?: TargetName;
  /** In Hz. The registers are placed to meet it. */
  readonly clock?: number;
  /** A skid buffer at the output, so that s_axis_tready does not depend on m_axis_tready within a clock. */
  readonly registeredReady?: boolean;
  /** The longest frame, in samples, of a bank whose synthesis runs backwards. */
  readonly maxLength?: number;
  /** The cores get m_axis_error, which marks a frame longer than `maxLength`. */
  readonly lengthCheck?: boolean;
  /** The largest image that the cores take. */
  readonly maxWidth?: number;
  readonly maxHeight?: number;
}

/** The sample that stands for silence on a port or in a file. */
export const midScale = ({ inputWidth = 0, unsignedInput }: Partial<Hardware>): number =>
  unsignedInput ? 2 ** (inputWidth - 1) : 0;

/** Without a target or a clock, the cores keep the pipeline of format 1, so that a stored design keeps its latency. */
export const isRetimed = ({ target, clock }: Hardware): boolean => target !== undefined || clock !== undefined;
