// The beats that a frame makes on the way in and on the way out, sound or faulty.
import type { ImageDesign } from '../../ladder/design.js';
import type { Frame } from '../../ladder/image/frame.js';
import type { Point } from '../../ladder/ladder.js';
import { analyseImage, synthesiseImage } from '../../model/image/transform.js';
import type { Route } from '../ports.js';
import type { Order, Orders } from './order.js';

/** A frame to send: of pixels, or for the synthesis core of bands. At most one thing is wrong with it. */
export interface Shot extends Frame {
  /** The beat whose tlast is inverted. */
  readonly wrongLast?: number;
  /** The next frame starts after this many beats. */
  readonly cutAt?: number;
  /** What the size ports say instead, which does not fit. */
  readonly claimed?: Point;
  /** No beat has tuser. */
  readonly isStray?: boolean;
}

/** One frame at one port. */
export interface Passage {
  readonly frame: Frame;
  readonly order: Order;
  readonly beats: number;
  readonly claimed: Point;
  readonly wrongLast?: number;
  readonly isStray?: boolean;
  /** The first position of the scan at which the error flag is high. */
  readonly faultAt: number;
}

/** What a core makes of it: zeros from the fault on, and a single zero if the size does not fit. */
function received(shot: Shot, orderOf: (size: Point) => Order): Pick<Passage, 'frame' | 'faultAt'> {
  const { size, wrongLast, cutAt, claimed } = shot;
  if (claimed) return { frame: { size: size.map(() => 1), samples: new Float64Array(1) }, faultAt: 0 };
  const fault = wrongLast ?? cutAt;
  if (fault === undefined) return { frame: shot, faultAt: Infinity };
  const [{ places, positions }, samples] = [orderOf(size), shot.samples.slice()];
  for (const place of places.subarray(cutAt ?? fault + 1)) samples[place] = 0;
  return { frame: { size, samples }, faultAt: positions[fault] };
}

export function passagesOf(
  design: ImageDesign,
  orders: (size: Point) => Orders,
  route: Route,
  shot: Shot,
): { input: Passage; output?: Passage } {
  const { size, samples, wrongLast, cutAt = samples.length, claimed = size, isStray } = shot;
  const entryOrder = (of: Point): Order => orders(of)[route === 'synthesis' ? 'bands' : 'given'];
  const input = { frame: shot, order: entryOrder(size), beats: cutAt, claimed, wrongLast, isStray, faultAt: Infinity };
  if (isStray) return { input };
  const { frame, faultAt } = received(shot, entryOrder);
  const [{ bands, rebuilt }, leaving] = [orders(frame.size), { beats: frame.samples.length, claimed, faultAt }];
  if (route === 'analysis') return { input, output: { ...leaving, frame: analyseImage(design, frame), order: bands } };
  if (route === 'synthesis')
    return { input, output: { ...leaving, frame: synthesiseImage(design, frame), order: rebuilt } };
  // The chain is held against its own input. Its second core hears of a fault with the next band sample.
  const heardAt = bands.positions.find((position) => position >= faultAt) ?? Infinity;
  return { input, output: { ...leaving, frame, order: rebuilt, faultAt: heardAt } };
}
