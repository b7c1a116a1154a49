// Turns signals into the beats of a port and back: blocks of bands, frames, and interleaved channels.
import type { Manifest } from '../formats/manifest-file.js';
import { laneBits } from '../interface/core.js';
import type { Design } from '../ladder/design.js';
import { programOf } from '../ladder/ladder.js';
import { gridInTree, lengthOn, type SampleGrid } from '../ladder/tree.js';
import { span } from '../math/integers.js';
import { analyse, sampleAt, synthesise, type Track } from '../model/model.js';
import { endsOf, portOf, portsOf, type StreamPort, type Route } from './ports.js';
import type { Beat } from './signals.js';

/** Where the tracks of one channel lie on a port. In block m, `count` lanes from `first` hold samples m * count − lag on. */
export interface PortLayout {
  readonly port: StreamPort;
  readonly blockBeats: number;
  readonly tracks: readonly {
    readonly grid: SampleGrid;
    readonly first: number;
    readonly count: number;
    readonly lag: number;
  }[];
}

/** For each interleaved channel, equally many beats: a whole stream, or one frame of `length` samples. */
export interface Burst {
  readonly channels: readonly (readonly Beat[])[];
  readonly length?: number;
  /** The first beat with the error flag, in a frame that was too long. */
  readonly errorFrom?: number;
}

/** On the cores' own ports, in which bursts are given. */
export function layoutsOf(manifest: Manifest, route: Route): { input: PortLayout; output: PortLayout } {
  const [first, last] = endsOf(route);
  const input = portOf(manifest[first], 'inputs');
  const output = portOf(manifest[last], 'outputs');
  const layout = (port: StreamPort, holdsBands: boolean): PortLayout => {
    const { block, phases } = holdsBands ? manifest : ({} as Partial<Manifest>);
    if (block)
      return {
        port,
        blockBeats: block.beats,
        tracks: block.bands.map((band) => ({ ...band, grid: gridInTree(band.path) })),
      };
    const stride = port.lanes.length;
    const tracks = port.lanes.map(({ lag }, c) => ({
      grid: { start: phases?.[c] ?? c, stride },
      first: c,
      count: 1,
      lag,
    }));
    return { port, blockBeats: 1, tracks };
  };
  return { input: layout(input, route === 'synthesis'), output: layout(output, route === 'analysis') };
}

/** On the rig's ports, where a wrapper spreads the lanes of a beat over several. */
export function outerLayoutsOf(manifest: Manifest, route: Route): { input: PortLayout; output: PortLayout } {
  const inner = layoutsOf(manifest, route);
  const ports = portsOf(manifest, route);
  const on = (port: StreamPort, layout: PortLayout): PortLayout => ({
    ...layout,
    port,
    blockBeats: (layout.blockBeats * layout.port.lanes.length) / port.lanes.length,
  });
  return { input: on(ports.input, inner.input), output: on(ports.output, inner.output) };
}

/** A burst for a port that may have only one lane. */
export function spreadOver({ port }: PortLayout, burst: Burst): Burst {
  if (port.lanes.length > 1) return burst;
  const { channels, length, errorFrom } = burst;
  return {
    channels: channels.map((beats) =>
      beats
        .flat()
        .slice(0, length)
        .map((sample) => [sample]),
    ),
    length,
    errorFrom: errorFrom && 2 * errorFrom,
  };
}

export const beatsInFrame = ({ blockBeats, port }: PortLayout, length: number): number =>
  blockBeats * Math.ceil(length / (port.lanes.length * blockBeats));

/** Finds the track and the index of the sample in a lane of a beat. */
export function locator({ port, blockBeats, tracks }: PortLayout): (beat: number, lane: number) => [number, number] {
  const owners = tracks.flatMap(({ count }, track) => Array<number>(count).fill(track));
  return (beat, lane) => {
    const place = (beat % blockBeats) * port.lanes.length + lane;
    const { first, count, lag } = tracks[owners[place]];
    return [owners[place], Math.floor(beat / blockBeats) * count + place - first - lag];
  };
}

const lengthsOf = ({ tracks }: PortLayout, length?: number): number[] =>
  tracks.map(({ grid }) => (length === undefined ? Infinity : lengthOn(grid, length)));

function tracksOf(layout: PortLayout, beats: readonly Beat[], length?: number): Track[] {
  const locate = locator(layout);
  const lengths = lengthsOf(layout, length);
  const tracks = layout.tracks.map(({ lag }) => ({ first: 0 - lag, samples: new Array<bigint>() }));
  beats.forEach((beat, j) =>
    beat.forEach((value, lane) => {
      const [track, index] = locate(j, lane);
      if (index < lengths[track]) tracks[track].samples.push(value);
    }),
  );
  return tracks;
}

/** What the model makes of a burst. A lossless chain is judged against its own input, with no model between. */
export function answerTo(design: Design, manifest: Manifest, route: Route, burst: Burst): Burst {
  if (route === 'chain' && manifest.lossless === false)
    return answerTo(design, manifest, 'synthesis', answerTo(design, manifest, 'analysis', burst));
  const { channels, length } = burst;
  const { input, output } = layoutsOf(manifest, route);
  const locate = locator(output);
  const answer = (beats: readonly Beat[]): Beat[] => {
    const tracks = tracksOf(input, beats, length);
    const results = route === 'chain' ? tracks : (route === 'analysis' ? analyse : synthesise)(design, tracks);
    return span(0, (length === undefined ? beats.length : beatsInFrame(output, length)) - 1).map((j) =>
      output.port.lanes.map((_, lane) => {
        const [track, index] = locate(j, lane);
        return sampleAt(results[track], index);
      }),
    );
  };
  const { maxLength = Infinity } = design.hardware;
  if (length === undefined || length <= maxLength || route === 'chain')
    return { channels: channels.map(answer), length };
  if (!programOf(design.ladder, route).steps.some(({ backward }) => backward))
    return { channels: channels.map(answer), length, errorFrom: Math.floor(maxLength / 2) };
  const silence = Array<Beat>(beatsInFrame(output, length)).fill(output.port.lanes.map(() => 0n));
  return { channels: [silence], length, errorFrom: 0 };
}

/** A burst as it crosses a port: the channels in turn, and after each beat's lanes its sidebands. */
export function transfersOf(layout: PortLayout, { channels, length, errorFrom = Infinity }: Burst): Beat[] {
  const locate = locator(layout);
  const lengths = lengthsOf(layout, length);
  const { lanes, sidebands } = layout.port;
  if (sidebands.length === 0 && channels.length === 1) return [...channels[0]];
  const keepOf = (j: number): bigint =>
    lanes.reduce((keep, lane, c) => {
      const [track, index] = locate(j, c);
      return index < lengths[track] ? keep | (((1n << BigInt(laneBits(lane) / 8)) - 1n) << BigInt(lane.lsb / 8)) : keep;
    }, 0n);
  const sideband = (name: string, j: number, channel: number): bigint => {
    if (name === 'tkeep') return keepOf(j);
    if (name === 'error') return BigInt(j >= errorFrom);
    if (name === 'tlast') return BigInt(j === channels[0].length - 1);
    // The numbers only travel with the beats, so they need not start at 0.
    return BigInt(name === 'tid' ? (channel + 1) % channels.length : locate(j, 0)[0]);
  };
  return channels[0].flatMap((_, j) =>
    channels.map((beats, channel) => [...beats[j], ...sidebands.map(({ name }) => sideband(name, j, channel))]),
  );
}
