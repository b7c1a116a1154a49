import { openSignal } from '../../src/formats/signal-file.js';
import { asBigInts } from '../../src/ladder/samples.js';

/** A whole file of one channel, in memory. */
export const readSignal = (path, inputWidth, warn, options = {}) =>
  [...openSignal(path, { inputWidth }, options, warn).pieces()].flatMap(asBigInts);
