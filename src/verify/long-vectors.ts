// Vectors for a signal of any length, made in pieces by the streaming model while the simulator runs.
import { laneBits, type Side } from '../interface/core.js';
import type { Manifest } from '../formats/manifest-file.js';
import { checkLength } from '../formats/signal-file.js';
import type { Design } from '../ladder/design.js';
import {
  everyNth,
  PIECE,
  withOffset,
  SampleReader,
  silence,
  woven,
  type Samples,
  type Signal,
} from '../ladder/samples.js';
import { blockLength } from '../ladder/tree.js';
import { span } from '../math/integers.js';
import { seededRandom } from '../math/random.js';
import { bandExtents } from '../model/extent.js';
import { Backlog } from '../model/streaming/backlog.js';
import { analysePieces, synthesisePieces } from '../model/streaming/signal.js';
import { zeroOf } from './ports.js';
import { stimulusOf } from './stimulus.js';
import { beatsInFrame, layoutsOf, locator, outerLayoutsOf, type PortLayout } from './traffic.js';
import { vectorsOf, type Vectors } from './vectors.js';

const HEX = Buffer.from('0123456789abcdef');

/** Uniform over the full width, and the same each time that it is read. */
export function noiseSignal(
  { hardware: { inputWidth, interleave = 1 } }: Design,
  length: number,
  seed: number,
): Signal {
  function* pieces(): Generator<Samples> {
    const random = seededRandom(seed);
    const half = 2 ** (inputWidth - 1);
    for (let left = length; left > 0; left -= PIECE) {
      const piece = new Float64Array(Math.min(left, PIECE) * interleave);
      for (let i = 0; i < piece.length; i++) piece[i] = Math.floor(2 * half * random()) - half;
      yield piece;
    }
  }
  return { length: () => length, pieces };
}

/** Writes a two's-complement value as `digits` hexadecimal digits that end before `end`. */
function putHex(text: Buffer, end: number, digits: number, value: number | bigint): void {
  if (typeof value === 'bigint')
    return void text.write(
      BigInt.asUintN(4 * digits, value)
        .toString(16)
        .padStart(digits, '0'),
      end - digits,
    );
  for (let done = 0, rest = value; done < digits; rest = Math.floor(rest / 2 ** 32)) {
    const stop = Math.min(digits, done + 8);
    for (let word = rest | 0; done < stop; word >>= 4) text[end - ++done] = HEX[word & 15];
  }
}

/** The lines of one block with all lanes zero, and where each lane's digits and sample are. */
interface Stencil {
  readonly text: string;
  readonly slots: readonly { track: number; index: number; end: number; digits: number; zero: number }[];
}

function stencilOf(lines: readonly string[], layout: PortLayout, channels: number): Stencil {
  const locate = locator(layout);
  let length = 0;
  const slots = lines.flatMap((line, i) => {
    length += line.length;
    return layout.port.lanes.map((lane, l) => {
      const [track, sample] = locate(Math.floor(i / channels), l);
      const index = (sample + layout.tracks[track].lag) * channels + (i % channels);
      return { track, index, end: length - 1 - lane.lsb / 4, digits: laneBits(lane) / 4, zero: zeroOf(lane) };
    });
  });
  return { text: lines.join(''), slots };
}

/** A port's beats, a block of the tree at a time. Only the last block's sidebands differ from the first's. */
interface Packing {
  readonly blocks: number;
  readonly usual: Stencil;
  readonly last: Stencil;
  /** For each track: its samples in a block, where block 0 starts, and where its pieces do. All count every channel. */
  readonly tracks: readonly { count: number; start: number; first: number }[];
}

function* packed({ blocks, usual, last, tracks }: Packing, pieces: Iterable<Samples[]>): Generator<Buffer> {
  const backlogs = tracks.map(({ start, first }) => new Backlog(Math.min(start, first)));
  const fillTo = (t: number, end: number): void =>
    backlogs[t].append(new Float64Array(Math.max(0, end - backlogs[t].end)));
  let done = 0;
  const stamp = ({ text, slots }: Stencil, count: number): Buffer => {
    const lines = Buffer.alloc(count * text.length, text);
    const samples = tracks.map(({ start, count: each }, t) => {
      backlogs[t].release(start);
      fillTo(t, start + (done + count) * each);
      return backlogs[t].release(start + (done + count) * each);
    });
    for (const { track, index, end, digits, zero } of slots) {
      const values = withOffset(samples[track], zero);
      const each = tracks[track].count;
      for (let b = 0; b < count; b++) putHex(lines, b * text.length + end, digits, values[b * each + index]);
    }
    done += count;
    return lines;
  };
  tracks.forEach(({ first }, t) => fillTo(t, first));
  for (const piece of pieces) {
    piece.forEach((samples, t) => backlogs[t].append(samples));
    const ready = Math.min(
      blocks - 1,
      ...tracks.map(({ start, count }, t) => Math.floor((backlogs[t].end - start) / count)),
    );
    if (ready > done) yield stamp(usual, ready - done);
  }
  if (blocks - 1 > done) yield stamp(usual, blocks - 1 - done);
  yield stamp(last, 1);
}

/** A signal's samples by their place in a beat, each with the interleaved channels in turn. */
function* phasesOf(pieces: Iterable<Samples>, lanes: number, channels: number): Generator<Samples[]> {
  const reader = new SampleReader(pieces);
  const share = (PIECE - (PIECE % lanes)) * channels;
  for (let piece = reader.take(share); piece.length > 0; piece = reader.take(share)) {
    const columns = span(0, lanes * channels - 1).map((c) => everyNth(piece, lanes * channels, c));
    yield span(0, lanes - 1).map((lane) => woven(columns.slice(lane * channels, (lane + 1) * channels)));
  }
}

/** Lets each band be read at its own pace from one run of the analysis. */
function separated(pieces: Iterator<Samples[], undefined>, bands: number): Iterable<Samples>[] {
  const queues = span(1, bands).map((): Samples[] => []);
  return queues.map(function* (queue) {
    for (;;) {
      if (queue.length === 0) pieces.next().value?.forEach((piece, band) => queues[band].push(piece));
      const piece = queue.shift();
      if (!piece) return;
      yield piece;
    }
  });
}

/** With a boundary the signal is one frame. In a stream, silence follows it until its last sample has been rebuilt. */
export function longVectors(
  design: Design,
  manifest: Manifest,
  { route, name, signal }: { route: 'analysis' | 'chain'; name: string; signal: Signal },
): Vectors {
  const { boundary, interleave: channels = 1 } = design.hardware;
  const layouts = outerLayoutsOf(manifest, route);
  checkLength(design.hardware, signal.length(), '--input');
  const isStream = boundary === 'none';
  const blockBeats = manifest.block?.beats ?? 1;
  const lanes = design.ladder.channels;
  const block = blockLength(design);
  const lag = Math.max(...manifest.synthesis.outputs.map((lane) => lane.lag));
  const blocks = Math.ceil((signal.length() + lanes * lag) / block);
  const length = isStream ? block * blocks : signal.length();
  function* samples(lead = 0): Generator<Samples> {
    yield new Float64Array(lead * channels);
    yield* signal.pieces();
    for (const { length: rows } of silence(length - signal.length())) yield new Float64Array(rows * channels);
  }

  // Silence, without the blocks between the first and the last, shows the sidebands and the time allowed.
  const leftOut = Math.max(0, blocks - 2);
  const shortLength = length - block * leftOut;
  const beats = Array<bigint[]>(beatsInFrame(layoutsOf(manifest, route).input, shortLength)).fill(
    Array<bigint>(lanes).fill(0n),
  );
  const burst = { channels: Array<bigint[][]>(channels).fill(beats), length: isStream ? undefined : shortLength };
  const short = vectorsOf(manifest, stimulusOf(design, manifest, { route, name, bursts: [burst] }));
  const layoutOf = (side: Side): PortLayout => layouts[side === 'inputs' ? 'input' : 'output'];
  const beatsInBlock = (side: Side): number => block / layoutOf(side).port.lanes.length;
  const [inputs, outputs] = (['inputs', 'outputs'] as const).map((side) => beatsInBlock(side) * channels * leftOut);

  /** For each track its pieces, and the index of its first sample. */
  const contentOf = (side: Side): [Iterable<Samples[]>, number[]] => {
    const extents = bandExtents(design, length);
    if (side === 'outputs' && route === 'analysis')
      return [analysePieces(design, samples()), extents.map(({ first }) => first)];
    if (side === 'inputs' || manifest.lossless !== false)
      return [phasesOf(samples(), lanes, channels), Array<number>(lanes).fill(0)];
    // What narrowing drops also shows in the beats before the first sample.
    const lead = block * Math.ceil(lag / blockBeats);
    const bands = separated(analysePieces(design, samples(lead)), extents.length);
    return [
      phasesOf(synthesisePieces(design, bands, lead + length), lanes, channels),
      Array<number>(lanes).fill(-lead / lanes),
    ];
  };

  const lines: Vectors['lines'] = (side) => {
    const layout = layoutOf(side);
    const blockLines = beatsInBlock(side) * channels;
    const [pieces, firsts] = contentOf(side);
    const all = [...short.lines(side)].join('').split(/(?<=\n)/);
    const [usual, last] = [all.slice(0, blockLines), all.slice(blocks > 1 ? blockLines : 0)].map((some) =>
      stencilOf(some, layout, channels),
    );
    const tracks = layout.tracks.map(({ count, lag }, t) => ({
      count: (count * blockLines) / layout.blockBeats,
      start: -channels * lag,
      first: channels * firsts[t],
    }));
    return packed({ blocks, usual, last, tracks }, pieces);
  };
  const clocks = short.clocks + Math.max(inputs, outputs);
  return { ...short, inputs: short.inputs + inputs, outputs: short.outputs + outputs, clocks, lines };
}
