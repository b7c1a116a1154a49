import { modulo } from '../math/integers.js';
import type { Boundary } from './hardware.js';

/** The sample that stands for index i in a frame of interleaved channels; undefined for zero. At most two can be mirrored. */
export function fold(boundary: Boundary, i: number, length: number, channels = 2): number | undefined {
  if (i >= 0 && i < length) return i;
  const channel = modulo(i, channels);
  if (channel >= length) return undefined;
  if (boundary === 'clamp') return i < 0 ? channel : length - 1 - modulo(length - 1 - i, channels);
  if (boundary !== 'mirror') return undefined;
  if (length === 1) return 0;
  const turned = modulo(i, 2 * length - 2);
  return Math.min(turned, 2 * length - 2 - turned);
}
