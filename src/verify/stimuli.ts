import type { Manifest } from '../formats/manifest-file.js';
import type { Design } from '../ladder/design.js';
import { below, seededRandom, type Random } from '../math/random.js';
import { analyse, sampleAt, synthesise, type Track } from '../model/model.js';
import type { Cores } from '../netlist/lower.js';
import type { Lane } from '../netlist/netlist.js';
import { extremes, impulses, memoryOf, noise, rails, ringing, type Beat } from './signals.js';

/** What the rig connects, in the order of its `route` input. */
export const ROUTES = ['analysis', 'synthesis', 'chain'] as const;
export type Route = (typeof ROUTES)[number];

/** A beat, and the clocks to wait before offering or taking it. */
export interface PacedBeat {
  readonly pause: number;
  readonly values: Beat;
}

/** One run from a reset. With fewer outputs than inputs it ends while the core is full. */
export interface Stimulus {
  readonly route: Route;
  readonly name: string;
  readonly inputs: readonly PacedBeat[];
  readonly outputs: readonly PacedBeat[];
  /** The last output must come within this many clocks. */
  readonly clocks: number;
  /** Clocks to run on after it. */
  readonly tail: number;
}

export interface RoutePorts {
  readonly inputs: readonly Lane[];
  readonly outputs: readonly Lane[];
  readonly latency: number;
}

export function portsOf({ analysis, synthesis }: Manifest, route: Route): RoutePorts {
  if (route !== 'chain') return route === 'analysis' ? analysis : synthesis;
  return { inputs: analysis.inputs, outputs: synthesis.outputs, latency: analysis.latency + synthesis.latency };
}

interface Pace {
  readonly idles?: boolean;
  readonly stalls?: boolean;
  readonly abandoned?: boolean;
}

const NOISE_BEATS = 400;
const SEED = 1;

/** Stretches without a pause take turns with stretches of short ones; now and then one outlasts the pipeline. */
function pauseAt(beat: number, period: number, latency: number, random: Random): number {
  if (Math.floor(beat / period) % 3 === 2) return 0;
  return random() < 0.02 ? latency + 2 : Math.max(0, below(random, 5) - 2);
}

function expectedBeats(design: Design, route: Route, ports: RoutePorts, beats: readonly Beat[]): Beat[] {
  const tracks = ports.inputs.map(({ lag }, c): Track => ({ first: -lag, samples: beats.map((beat) => beat[c]) }));
  // A chain is judged against its own input, with no model between.
  const results = route === 'chain' ? tracks : (route === 'analysis' ? analyse : synthesise)(design, tracks);
  return beats.map((_, j) => ports.outputs.map(({ lag }, c) => sampleAt(results[c], j - lag)));
}

/** What to play on a route. */
export interface Script extends Omit<Pace, 'abandoned'> {
  readonly route: Route;
  readonly name: string;
  readonly beats: readonly Beat[];
  /** Output beats after which the run is abandoned. */
  readonly checked?: number;
}

/** The script's beats with their pauses, and the model's answer to them. */
export function stimulusOf(design: Design, manifest: Manifest, script: Script, random = seededRandom(SEED)): Stimulus {
  const { route, name, beats, idles, stalls, checked } = script;
  const ports = portsOf(manifest, route);
  const paced = (on: boolean | undefined, period: number, all: readonly Beat[]): PacedBeat[] =>
    all.map((values, j) => ({ values, pause: on ? pauseAt(j, period, ports.latency, random) : 0 }));
  const inputs = paced(idles, 23, beats);
  const expected = expectedBeats(design, route, ports, beats).slice(0, checked);
  const outputs = paced(stalls && design.hardware.backpressure, 37, expected);
  const pauses = [...inputs, ...outputs].reduce((total, beat) => total + beat.pause, 0);
  const clocks = outputs.length + ports.latency + pauses;
  return { route, name, inputs, outputs, clocks, tail: checked === undefined ? ports.latency + 2 : 3 };
}

/** Everything that the simulators play, the same on every run. The manifest describes the cores as they are on disk. */
export function stimuliFor(design: Design, cores: Cores, manifest: Manifest): Stimulus[] {
  const random = seededRandom(SEED);
  const memory = Math.max(memoryOf(cores.analysis), memoryOf(cores.synthesis)) + 1;
  const [sampleLanes, bandLanes] = [manifest.analysis.inputs, manifest.synthesis.inputs];
  const lag = Math.max(...manifest.synthesis.outputs.map((lane) => lane.lag));

  function stimulus(
    route: Route,
    name: string,
    signal: readonly Beat[],
    { idles, stalls, abandoned }: Pace = {},
  ): Stimulus {
    const ports = portsOf(manifest, route);
    // What follows the signal brings its last beats out.
    const beats = [...signal, ...noise(ports.inputs, lag + (abandoned ? 2 * ports.latency + 8 : 0), random)];
    const checked = abandoned ? signal.length : undefined;
    return stimulusOf(design, manifest, { route, name, beats, idles, stalls, checked }, random);
  }

  const flow = (route: Route, lanes: readonly Lane[]): Stimulus[] => {
    const signal = (): Beat[] => noise(lanes, NOISE_BEATS + memory, random);
    return [
      stimulus(route, 'idles', signal(), { idles: true }),
      ...(design.hardware.backpressure ? [stimulus(route, 'stalls', signal(), { stalls: true })] : []),
      ...(design.hardware.backpressure
        ? [stimulus(route, 'idles-and-stalls', signal(), { idles: true, stalls: true })]
        : []),
      stimulus(route, 'before-reset', noise(lanes, memory + 20, random), { abandoned: true }),
      stimulus(route, 'after-reset', noise(lanes, memory + 20, random)),
    ];
  };
  const samples = {
    impulses: impulses(sampleLanes, memory),
    noise: noise(sampleLanes, NOISE_BEATS + memory, random),
    rails: rails(sampleLanes, memory, random),
    extremes: extremes(cores.analysis, sampleLanes),
    ...(cores.analysis.loopDepth > 0 && { silence: ringing(sampleLanes, memory, random) }),
  };
  const trueBands = expectedBeats(design, 'analysis', manifest.analysis, samples.noise);
  const lostBits = BigInt(Math.min(3, ...bandLanes.map(({ width }) => width - 1)));
  const bands = {
    impulses: impulses(bandLanes, memory),
    'true-bands': trueBands,
    'quantised-bands': trueBands.map((beat) => beat.map((value) => (value >> lostBits) << lostBits)),
    'full-width-noise': noise(bandLanes, NOISE_BEATS + memory, random),
    rails: rails(bandLanes, memory, random),
    extremes: extremes(cores.synthesis, bandLanes),
    ...(cores.synthesis.loopDepth > 0 && { silence: ringing(bandLanes, memory, random) }),
  };
  return ROUTES.flatMap((route) => [
    ...Object.entries(route === 'synthesis' ? bands : samples).map(([name, signal]) => stimulus(route, name, signal)),
    ...flow(route, route === 'synthesis' ? bandLanes : sampleLanes),
  ]);
}
