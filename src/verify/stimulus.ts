import type { Manifest } from '../formats/manifest-file.js';
import type { Design } from '../ladder/design.js';
import { below, seededRandom, type Random } from '../math/random.js';
import { portsOf, type Route } from './ports.js';
import type { ResetInput } from './resets.js';
import type { Beat } from './signals.js';
import { answerTo, outerLayoutsOf, spreadOver, transfersOf, type Burst } from './traffic.js';

/** A beat's lanes and sidebands, and the clocks to wait before offering or taking it. */
export interface TimedBeat {
  readonly pause: number;
  readonly values: Beat;
}

/** One run from a reset. */
export interface Stimulus {
  readonly route: Route;
  readonly name: string;
  readonly inputs: readonly TimedBeat[];
  readonly outputs: readonly TimedBeat[];
  /** The last output must come within this many clocks. */
  readonly clocks: number;
  /** Clocks to run on after it. */
  readonly tail: number;
  /** These are all the outputs. If not, the run ends while the core is full. */
  readonly whole: boolean;
  /** The inputs that are high during its reset. */
  readonly highInReset?: readonly ResetInput[];
  /** The clock in which the first output must come, neither sooner nor later. */
  readonly due?: number;
  /** It has so many clocks that only Verilator plays it unasked. */
  readonly isLong?: boolean;
}

/** What to play on a route. */
export interface Script extends Pick<Stimulus, 'highInReset' | 'due' | 'isLong'> {
  readonly route: Route;
  readonly name: string;
  readonly bursts: readonly Burst[];
  readonly idles?: boolean;
  /** With `always` every output beat waits, so that each beat in the core is held in many stages. */
  readonly stalls?: boolean | 'always';
  /** Output beats after which the run is abandoned. */
  readonly checked?: number;
}

/** Stretches without a pause take turns with stretches of short ones; now and then one outlasts the pipeline. */
export function pauseAt(beat: number, period: number, latency: number, random: Random): number {
  if (Math.floor(beat / period) % 3 === 2) return 0;
  return random() < Math.min(0.02, 2 / latency) ? latency + 2 : Math.max(0, below(random, 5) - 2);
}

export const stallAt = (beat: number, stalls: Script['stalls'], latency: number, random: Random): number =>
  stalls === 'always' ? 1 + below(random, 2) : pauseAt(beat, 37, latency, random);

/** The script's beats with their pauses, and the model's answer to them. */
export function stimulusOf(design: Design, manifest: Manifest, script: Script, random = seededRandom(1)): Stimulus {
  const { route, name, bursts, idles, stalls, checked, highInReset, due, isLong } = script;
  const { frameGap, roundGap, ...ports } = portsOf(manifest, route);
  const { input, output } = outerLayoutsOf(manifest, route);
  // Behind a wrapper a core moves every second clock, and a sample waits for up to a round.
  const channels = design.hardware.interleave ?? 1;
  const beatsPerBlock = manifest.analysis.wrapper ? 2 : 1;
  const latency = beatsPerBlock * ports.latency + (beatsPerBlock - 1) * 2 * channels;
  // Between frames, every length of pause up to a whole flush matters.
  const between = (frame: number): number =>
    frame === 0 ? 0 : frameGap + (idles && frame % 2 ? below(random, latency + 2) : 0);
  const inputs = bursts
    .flatMap((burst, frame) =>
      transfersOf(input, spreadOver(input, burst)).map((values, j) => ({
        values,
        gap: j === 0 ? between(frame) : j % channels === 0 ? roundGap : 0,
      })),
    )
    .map(({ values, gap }, j) => ({ values, pause: gap + (idles ? pauseAt(j, 23, latency, random) : 0) }));
  const outputs = bursts
    .flatMap((burst) => transfersOf(output, spreadOver(output, answerTo(design, manifest, route, burst))))
    .slice(0, checked)
    .map((values, j) => ({
      values,
      pause: stalls && design.hardware.backpressure ? stallAt(j, stalls, latency, random) : 0,
    }));
  const pauses = [...inputs, ...outputs].reduce((total, beat) => total + beat.pause, 0);
  // A frame may wait for a block to start in each core, and fills its last block up.
  const block = (manifest.block?.beats ?? 1) * channels;
  // A wrapper that pairs samples offers no beat at a frame's start, so the null beats that push the last frame out go first.
  const flushing = beatsPerBlock > 1 && route !== 'synthesis' ? beatsPerBlock * ports.latency : 0;
  const padding =
    design.hardware.boundary === 'none' ? 0 : (3 * (beatsPerBlock * block - 1) + flushing) * bursts.length;
  const whole = checked === undefined;
  const beats = whole
    ? Math.max(inputs.length, outputs.length)
    : outputs.length * (route === 'analysis' ? beatsPerBlock : 1);
  const clocks = (whole && beatsPerBlock === 1 ? inputs.length : beats) + latency + pauses + padding;
  return { route, name, inputs, outputs, clocks, tail: whole ? latency + 2 : 3, whole, highInReset, due, isLong };
}
