// The golden model for long signals: the bits of model.ts, in constant memory and much faster.
// Silence stays silence, so a stream is a frame with zero edges and enough silence on both sides.
import type { Design } from '../../ladder/design.js';
import { everyNth, NO_SAMPLES, part, PIECE, SampleReader, silence, woven, type Samples } from '../../ladder/samples.js';
import { bandGrids, blockLength, lengthOn } from '../../ladder/tree.js';
import { bandExtents, horizonOf } from '../extent.js';
import type { FrameBoundary } from './step.js';
import { treeAnalysis, treeSynthesis } from './tree.js';

function framing(design: Design): { edge: FrameBoundary; padding: number; channels: number } {
  const { boundary, interleave: channels = 1 } = design.hardware;
  return boundary === 'none'
    ? { edge: 'zero', padding: horizonOf(design), channels }
    : { edge: boundary, padding: 0, channels };
}

/** Passes on the part of a signal that lies between two positions, of which the second may come to be known late. */
function cropper(from: number): (piece: Samples, to: number) => Samples {
  let seen = 0;
  return (piece, to) => {
    const start = seen;
    seen += piece.length;
    return part(piece, Math.max(0, from - start), Math.max(0, Math.min(to, seen) - start));
  };
}

/**
 * For each piece of a signal, the next samples of every band, over `bandExtents`. Interleaved channels take turns, a
 * sample each, in the signal and in the bands; a piece holds equally many of each.
 */
export function* analysePieces(design: Design, signal: Iterable<Samples>): Generator<Samples[]> {
  const { edge, padding, channels } = framing(design);
  const grids = bandGrids(design);
  const trees = Array.from({ length: channels }, () => treeAnalysis(design, edge));
  const position = (band: number, index: number): number => channels * (lengthOn(grids[band], padding) + index);
  const crops = bandExtents(design, 0).map(({ first }, band) => cropper(position(band, first)));
  let ends = grids.map(() => Infinity);
  const push = (piece: Samples, isLast: boolean): Samples[] => {
    const results = trees.map((tree, c) => tree(everyNth(piece, channels, c), isLast));
    return crops.map((crop, band) => crop(woven(results.map((bands) => bands[band])), ends[band]));
  };
  function* pad(): Generator<Samples[]> {
    for (const { length } of silence(padding)) yield push(new Float64Array(length * channels), false);
  }

  let length = 0;
  yield* pad();
  for (const piece of signal) {
    length += piece.length / channels;
    yield push(piece, false);
  }
  ends = bandExtents(design, length).map(({ end }, band) => position(band, end));
  yield* pad();
  yield push(NO_SAMPLES, true);
}

/** The signal of `length` samples a channel whose bands these are. They must cover `bandExtents`, and no more. */
export function* synthesisePieces(
  design: Design,
  bands: readonly Iterable<Samples>[],
  length: number,
): Generator<Samples> {
  const { edge, padding, channels } = framing(design);
  const grids = bandGrids(design);
  const trees = Array.from({ length: channels }, () => treeSynthesis(design, edge));
  const total = length + 2 * padding;
  const readers = bandExtents(design, length).map(({ first, end }, band) => {
    const before = lengthOn(grids[band], padding);
    function* padded(): Generator<Samples> {
      yield* silence(channels * (before + first));
      yield* bands[band];
      yield* silence(channels * (lengthOn(grids[band], total) - before - end));
    }
    return new SampleReader(padded());
  });
  const crop = cropper(channels * padding);
  const share = PIECE - (PIECE % blockLength(design));
  try {
    for (let done = 0; done < total; done += share) {
      const pieces = readers.map((reader, band) => reader.take(channels * lengthOn(grids[band], share)));
      const ofChannel = (c: number): Samples[] => pieces.map((piece) => everyNth(piece, channels, c));
      const results = trees.map((tree, c) => tree(ofChannel(c), done + share >= total));
      yield crop(woven(results), channels * (padding + length));
    }
  } finally {
    for (const reader of readers) reader.close();
  }
}
