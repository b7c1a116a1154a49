import type { Accuracy } from './accuracy.js';
import type { ChannelDemands } from './channels.js';
import type { Demands } from './demands.js';
import type { Findings } from './findings.js';
import type { LatticeName } from './image/lattices.js';
import type { Ladder } from './ladder.js';
import type { Tree } from './tree.js';
import type { Origin } from './wavelet-spec.js';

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

/** How a ladder is laid over an image or a volume. */
export interface ImagePlan {
  readonly dimensions: number;
  readonly levels: number;
  /** Without one the ladder runs along the rows and along the columns. */
  readonly lattice?: LatticeName;
  /** Which of those two comes first; the rows if absent. */
  readonly firstPass?: 'rows' | 'columns';
  /** What the masks stand for, and the moments that its details would have without quantising. */
  readonly bank?: { readonly name: string; readonly order: number };
}

export interface Level {
  readonly ladder: Ladder;
  /** What the ladder was designed to meet, if it came from a spec. */
  readonly response?: Demands;
  /** The same, for more than two channels. */
  readonly channelResponse?: ChannelDemands;
  /** What more than two channels stand for, and the moments that their details would have without quantising. */
  readonly bank?: ImagePlan['bank'];
  /** What the ladder stands for, if it came from a wavelet. */
  readonly wavelet?: Origin;
  readonly search?: Findings;
}

interface Named extends Level {
  readonly name: string;
  readonly hardware: Hardware;
  readonly accuracy?: Accuracy;
}

/** A ladder on signals, which may be the first level of a tree. */
export interface SignalDesign extends Named {
  readonly kind: 'signal';
  readonly tree?: Tree;
  readonly image?: undefined;
}

/** A ladder laid over an image or a volume. */
export interface ImageDesign extends Named {
  readonly kind: 'image';
  readonly image: ImagePlan;
  readonly tree?: undefined;
}

/** What is computed, and the cores wanted for it. It fixes every output bit. */
export type Design = SignalDesign | ImageDesign;

/** What to do for each kind of design. A new kind does not compile until every one of these has it. */
export type KindCases<Result> = {
  readonly [Kind in Design['kind']]: (design: Extract<Design, { kind: Kind }>) => Result;
};

/** The one place that asks which kind a design is. */
export function byKind<Result>(design: Design, cases: KindCases<Result>): Result {
  switch (design.kind) {
    case 'signal':
      return cases.signal(design);
    case 'image':
      return cases.image(design);
  }
}
