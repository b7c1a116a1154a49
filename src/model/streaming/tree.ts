// A design's tree of ladders on one frame that comes in pieces.
import type { Design } from '../../ladder/design.js';
import { analysisOf, synthesisOf, through, type Program } from '../../ladder/ladder.js';
import { everyNth, woven, type Samples } from '../../ladder/samples.js';
import { bandPaths, branchesOf, levelsOf } from '../../ladder/tree.js';
import { fitted, narrowed, shiftedDown, shiftedUp } from './arithmetic.js';
import { Backlog } from './backlog.js';
import { StepStream, type FrameBoundary } from './step.js';

/** Takes the next piece of its input, which may be empty, and returns as much of its output as is now known. */
export type StreamTransform<In, Out> = (piece: In, isLast: boolean) => Out;

function ladderStage(program: Program, edge: FrameBoundary): StreamTransform<Samples[], Samples[]> {
  const streams = program.steps.map((step) => new StepStream(step, edge));
  return (lanes, isLast) => {
    const silent = (channel: number): Samples =>
      new Float64Array(lanes[program.inlets.indexOf(channel % lanes.length)].length);
    return through(program, lanes, silent, (pieces, _, i) => streams[i].push(pieces, isLast));
  };
}

export function treeAnalysis(design: Design, edge: FrameBoundary): StreamTransform<Samples, Samples[]> {
  const paths = bandPaths(design);
  const levels = levelsOf(design);
  const bands = new Array<Samples>();
  const node = (path: string): StreamTransform<Samples, void> => {
    const band = paths.indexOf(path);
    if (band >= 0) return (piece) => void (bands[band] = narrowed(piece, design.hardware.narrowOutput));
    const { ladder } = levels[path.length];
    const lift = ladderStage(analysisOf(ladder), edge);
    const children = branchesOf(ladder).map((branch) => node(path + branch));
    let phase = 0;
    return (piece, isLast) => {
      const channels = children.map((_, c) =>
        shiftedUp(everyNth(piece, ladder.channels, (c + ladder.channels - phase) % ladder.channels), ladder.preShift),
      );
      phase = (phase + piece.length) % ladder.channels;
      lift(channels, isLast).forEach((half, c) => children[c](half, isLast));
    };
  };
  const root = node('');
  return (piece, isLast) => (root(piece, isLast), [...bands]);
}

export function treeSynthesis(design: Design, edge: FrameBoundary): StreamTransform<readonly Samples[], Samples> {
  const paths = bandPaths(design);
  const levels = levelsOf(design);
  const { inputWidth, overflow } = design.hardware;
  const node = (path: string): StreamTransform<readonly Samples[], Samples> => {
    const band = paths.indexOf(path);
    if (band >= 0) return (bands) => shiftedUp(bands[band], design.hardware.narrowOutput?.shift ?? 0);
    const { ladder } = levels[path.length];
    const lift = ladderStage(synthesisOf(ladder), edge);
    const children = branchesOf(ladder).map((branch) => node(path + branch));
    const channels = children.map(() => new Backlog());
    return (bands, isLast) => {
      const halves = children.map((child) => child(bands, isLast));
      lift(halves, isLast).forEach((piece, c) => channels[c].append(piece));
      const beats = isLast ? Infinity : Math.min(...channels.map(({ end }) => end));
      return shiftedDown(woven(channels.map((channel) => channel.release(beats))), ladder.preShift);
    };
  };
  const root = node('');
  return (bands, isLast) => fitted(root(bands, isLast), inputWidth, overflow);
}
