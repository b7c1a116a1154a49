// What the user of a core must know of it. Nothing here says how the core is built.
import type { Role } from '../ladder/ladder.js';

/** One signed field of a beat, padded to whole bytes. In beat j it holds sample j − lag. */
export interface Lane {
  readonly name: string;
  readonly lsb: number;
  readonly width: number;
  readonly lag: number;
  /** The port carries the value plus half its range. */
  readonly unsigned?: boolean;
  /** Room above `width`, filled with the sign, so that the lane lies where the synthesis core's wider one does. */
  readonly headroomBits?: number;
}

/** A port of a stream beside tdata, tvalid and tready. */
export interface Sideband {
  readonly name: 'tlast' | 'tkeep' | 'tid' | 'tuser' | 'tdest' | 'width' | 'height' | 'depth' | 'error';
  readonly width: number;
  /** One wire, and no vector. */
  readonly isFlag?: boolean;
}

export type Side = 'inputs' | 'outputs';

export interface CoreInterface {
  readonly name: string;
  readonly role: Role;
  readonly inputs: readonly Lane[];
  readonly outputs: readonly Lane[];
  readonly sidebands: Readonly<Record<Side, readonly Sideband[]>>;
  /** Clocks from a beat's entry to its exit: the pipeline, and for frames the later beats that it waits for. */
  readonly latency: number;
  /** Idle clocks needed after a frame. */
  readonly frameGap: number;
  /** For images: the positions that the scan has beyond a frame's, along each axis. */
  readonly blanking?: readonly number[];
}

/** The side of a core that carries samples, not bands. */
export const sampleSide = (role: Role): Side => (role === 'analysis' ? 'inputs' : 'outputs');

export const laneBits = ({ width, headroomBits = 0 }: Pick<Lane, 'width' | 'headroomBits'>): number =>
  8 * Math.ceil((width + headroomBits) / 8);

export const busBits = (lanes: readonly Lane[]): number => Math.max(...lanes.map((lane) => lane.lsb + laneBits(lane)));

/** Lays lanes side by side, the first at bit 0. */
export function packLanes<T extends Omit<Lane, 'lsb'>>(lanes: readonly T[]): (T & Lane)[] {
  let next = 0;
  return lanes.map((lane) => {
    const lsb = next;
    next += laneBits(lane);
    return { ...lane, lsb };
  });
}
