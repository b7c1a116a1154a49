// Frames as the benches read them.
import type { Manifest } from '../../formats/manifest-file.js';
import { laneBits } from '../../interface/core.js';
import type { ImageDesign } from '../../ladder/design.js';
import { plus, volumeOf } from '../../ladder/image/lattices.js';
import { LARGEST_SIDE, SIDE_NAMES } from '../../ladder/image/plan.js';
import type { Point } from '../../ladder/ladder.js';
import { PIECE } from '../../ladder/samples.js';
import { sum } from '../../math/integers.js';
import type { Random } from '../../math/random.js';
import { endsOf, portsOf, zeroOf, type StreamPort } from '../ports.js';
import { pauseAt, stallAt, type Script } from '../stimulus.js';
import { benchBusBits, type Vectors } from '../vectors.js';
import type { Orders } from './order.js';
import { transactionsOf, type Transaction, type TestFrame } from './traffic.js';

export type ImageScript = Omit<Script, 'bursts'> & { readonly testFrames: readonly TestFrame[] };

/** Keeps what `make` gave for the first keys, which in a long frame come again and again. */
function remembering(make: (key: number) => string): (key: number) => string {
  const known = new Map<number, string>();
  return (key) => {
    let text = known.get(key);
    if (text === undefined) {
      text = make(key);
      if (known.size < 2 ** 18) known.set(key, text);
    }
    return text;
  };
}

function* linesOf(
  port: StreamPort,
  bits: number,
  transactions: readonly Transaction[],
  pauses: Int32Array,
  isInput: boolean,
): Generator<Buffer> {
  const [lane] = port.lanes;
  const hex = (value: bigint, width: number): string =>
    BigInt.asUintN(width, value)
      .toString(16)
      .padStart(width / 4, '0');
  const data = remembering((sample) => `${hex(BigInt(sample + zeroOf(lane)), laneBits(lane))}\n`);
  let text = '';
  let count = 0;
  for (const { frame, order, beats, claimed, wrongLast, isStray, faultAt } of transactions) {
    const above = remembering((key) => {
      const tlast = key & 1;
      const isFirst = (key >> 1) & 1;
      const error = (key >> 2) & 1;
      const tdest = key >> 3;
      // A core must take the size from the first beat alone.
      const sides = claimed.map(
        (side, axis) => [SIDE_NAMES[axis], isInput && !isFirst ? LARGEST_SIDE - side : side] as const,
      );
      const values: Record<string, number> = {
        tlast,
        tuser: isStray ? 0 : isFirst,
        error,
        tdest,
        ...Object.fromEntries(sides),
      };
      const bus = port.sidebands.reduce((all, { name, lsb }) => all | (BigInt(values[name]) << BigInt(lsb)), 0n);
      return ` ${hex(bus >> BigInt(laneBits(lane)), bits - laneBits(lane))}`;
    });
    for (let beat = 0; beat < beats && count < pauses.length; beat++) {
      const last = order.lasts[beat] ^ Number(beat === wrongLast);
      const key = last | (beat === 0 ? 2 : 0) | (order.positions[beat] >= faultAt ? 4 : 0) | (order.bands[beat] << 3);
      text += pauses[count] + above(key) + data(frame.samples[order.places[beat]]);
      if (++count % PIECE > 0) continue;
      yield Buffer.from(text, 'latin1');
      text = '';
    }
  }
  yield Buffer.from(text, 'latin1');
}

export function imageVectors(
  { design, manifest, orders }: { design: ImageDesign; manifest: Manifest; orders: (size: Point) => Orders },
  { route, name, testFrames, idles, stalls, checked = Infinity, highInReset, due, isLong }: ImageScript,
  random: Random,
): Vectors {
  const { input, output, latency } = portsOf(manifest, route);
  const both = testFrames.map((testFrame) => transactionsOf(design, orders, route, testFrame));
  const transactions = { inputs: both.map((pair) => pair.input), outputs: both.flatMap((pair) => pair.output ?? []) };
  const pausesOf = (side: 'inputs' | 'outputs', most: number, pause: (beat: number) => number): Int32Array =>
    new Int32Array(Math.min(most, sum(transactions[side].map(({ beats }) => beats)))).map((_, beat) => pause(beat));
  const pauses = {
    inputs: pausesOf('inputs', Infinity, (beat) => (idles ? pauseAt(beat, 23, latency, random) : 0)),
    outputs: pausesOf('outputs', checked, (beat) => (stalls ? stallAt(beat, stalls, latency, random) : 0)),
  };
  const scanned = [...new Set(endsOf(route))].flatMap((role) =>
    transactions.outputs.map(({ frame: { size } }) => volumeOf(plus(size, manifest[role].blanking ?? size))),
  );
  const dropped = both.map((pair) => (pair.output?.faultAt === Infinity ? 0 : pair.input.beats));
  const paused = Object.values(pauses).map((all) => all.reduce((total, pause) => total + pause, 0));
  const whole = checked === Infinity;
  return {
    route,
    name,
    whole,
    inputs: pauses.inputs.length,
    outputs: pauses.outputs.length,
    clocks: sum([...scanned, ...dropped, ...paused]) + latency + 1,
    tail: whole ? latency + 2 : 3,
    highInReset,
    due,
    isLong,
    lines: (side) =>
      linesOf(
        side === 'inputs' ? input : output,
        benchBusBits(manifest),
        transactions[side],
        pauses[side],
        side === 'inputs',
      ),
  };
}
