// A design's tree of ladders on one frame that comes in pieces.
import type { Design } from '../../ladder/design.js';
import { inverseSteps, type Step } from '../../ladder/ladder.js';
import { everyNth, woven, type Samples } from '../../ladder/samples.js';
import { bandPaths, levelsOf } from '../../ladder/tree.js';
import { fitted, narrowed, shiftedDown, shiftedUp } from './arithmetic.js';
import { Backlog } from './backlog.js';
import { StepStream, type Edge } from './step.js';

/** Takes the next piece of its input, which may be empty, and returns as much of its output as is now known. */
export type Stage<In, Out> = (piece: In, isLast: boolean) => Out;

function ladderStage(steps: readonly Step[], edge: Edge): Stage<Samples[], Samples[]> {
  const streams = steps.map((step) => new StepStream(step, 2, edge));
  return (channels, isLast) => streams.reduce((pieces, stream) => stream.push(pieces, isLast), channels);
}

export function treeAnalysis(design: Design, edge: Edge): Stage<Samples, Samples[]> {
  const [paths, levels, bands] = [bandPaths(design), levelsOf(design), new Array<Samples>()];
  const node = (path: string): Stage<Samples, void> => {
    const band = paths.indexOf(path);
    if (band >= 0) return (piece) => void (bands[band] = narrowed(piece, design.hardware.narrowOutput));
    const { preShift, steps } = levels[path.length].ladder;
    const [lift, children] = [ladderStage(steps, edge), [node(`${path}L`), node(`${path}H`)]];
    let parity = 0;
    return (piece, isLast) => {
      const channels = [parity, 1 - parity].map((first) => shiftedUp(everyNth(piece, 2, first), preShift));
      parity ^= piece.length & 1;
      lift(channels, isLast).forEach((half, c) => children[c](half, isLast));
    };
  };
  const root = node('');
  return (piece, isLast) => (root(piece, isLast), [...bands]);
}

export function treeSynthesis(design: Design, edge: Edge): Stage<readonly Samples[], Samples> {
  const [paths, levels, { inputWidth, overflow }] = [bandPaths(design), levelsOf(design), design.hardware];
  const node = (path: string): Stage<readonly Samples[], Samples> => {
    const band = paths.indexOf(path);
    if (band >= 0) return (bands) => shiftedUp(bands[band], design.hardware.narrowOutput?.shift ?? 0);
    const { preShift, steps } = levels[path.length].ladder;
    const [lift, children] = [ladderStage(inverseSteps(steps), edge), [node(`${path}L`), node(`${path}H`)]];
    const channels = [new Backlog(), new Backlog()];
    return (bands, isLast) => {
      const halves = children.map((child) => child(bands, isLast));
      lift(halves, isLast).forEach((piece, c) => channels[c].append(piece));
      const pairs = isLast ? Infinity : Math.min(...channels.map(({ end }) => end));
      return shiftedDown(woven(channels.map((channel) => channel.release(pairs))), preShift);
    };
  };
  const root = node('');
  return (bands, isLast) => fitted(root(bands, isLast), inputWidth, overflow);
}
