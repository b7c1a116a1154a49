// The beats that a frame makes on the way in and on the way out, sound or faulty.
import type { ImageDesign } from '../../ladder/design.js';
import type { Frame } from '../../ladder/image/frame.js';
import type { Point } from '../../ladder/ladder.js';
import { analyseImage, synthesiseImage } from '../../model/image/transform.js';
import type { Route } from '../ports.js';
import type { Order, Orders } from './order.js';

/** A frame to send: of pixels, or for the synthesis core of bands. At most one thing is wrong with it. */
export interface TestFrame extends Frame {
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
export interface Transaction {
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
function received(testFrame: TestFrame, orderOf: (size: Point) => Order): Pick<Transaction, 'frame' | 'faultAt'> {
  const { size, wrongLast, cutAt, claimed } = testFrame;
  if (claimed) return { frame: { size: size.map(() => 1), samples: new Float64Array(1) }, faultAt: 0 };
  const fault = wrongLast ?? cutAt;
  if (fault === undefined) return { frame: testFrame, faultAt: Infinity };
  const { places, positions } = orderOf(size);
  const samples = testFrame.samples.slice();
  for (const place of places.subarray(cutAt ?? fault + 1)) samples[place] = 0;
  return { frame: { size, samples }, faultAt: positions[fault] };
}

export function transactionsOf(
  design: ImageDesign,
  orders: (size: Point) => Orders,
  route: Route,
  testFrame: TestFrame,
): { input: Transaction; output?: Transaction } {
  const { size, samples, wrongLast, cutAt = samples.length, claimed = size, isStray } = testFrame;
  const entryOrder = (of: Point): Order => orders(of)[route === 'synthesis' ? 'bands' : 'given'];
  const input = {
    frame: testFrame,
    order: entryOrder(size),
    beats: cutAt,
    claimed,
    wrongLast,
    isStray,
    faultAt: Infinity,
  };
  if (isStray) return { input };
  const { frame, faultAt } = received(testFrame, entryOrder);
  const { bands, rebuilt } = orders(frame.size);
  const leaving = { beats: frame.samples.length, claimed, faultAt };
  if (route === 'analysis') return { input, output: { ...leaving, frame: analyseImage(design, frame), order: bands } };
  if (route === 'synthesis')
    return { input, output: { ...leaving, frame: synthesiseImage(design, frame), order: rebuilt } };
  // The chain is held against its own input. Its second core hears of a fault with the next band sample.
  const heardAt = bands.positions.find((position) => position >= faultAt) ?? Infinity;
  return { input, output: { ...leaving, frame, order: rebuilt, faultAt: heardAt } };
}
