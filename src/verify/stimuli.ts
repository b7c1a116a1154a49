// Everything that the simulators play, the same for the same seed.
import type { Graphs, SignalCores } from '../compile/compile.js';
import type { Manifest } from '../formats/manifest-file.js';
import type { SignalDesign } from '../ladder/design.js';
import { ROLES, type Role } from '../ladder/ladder.js';
import { blockLength } from '../ladder/tree.js';
import { span } from '../math/integers.js';
import { below, seededRandom, type Random } from '../math/random.js';
import { bandExtremes, memoryIn, edgeExtremes, plainGraphs } from './hardest.js';
import { endsOf, portsOf, ROUTES, type Route } from './ports.js';
import { resetCases } from './resets.js';
import { extremes, impulses, noise, rails, ringing, type Beat } from './signals.js';
import { stimulusOf, type Script, type Stimulus } from './stimulus.js';
import { tieScripts } from './ties/scripts.js';
import { answerTo, beatsInFrame, layoutsOf, type Burst, type PortLayout } from './traffic.js';

const NOISE_BEATS = 400;
/** Frames of every length are played up to this one, and no more of them than fill the beats below. */
const SHORT_FRAME = 40;
const MAX_FRAME_BEATS = 6000;
/** The most beats that are sent only to fill a pipeline. */
const MAX_FILLING_BEATS = 2 ** 12;

class StimulusBuilder {
  private readonly levels: Graphs[];
  private readonly deepest: Beat[];
  private readonly memory: number;
  private readonly channels: number;
  private readonly isStream: boolean;

  constructor(
    private readonly design: SignalDesign,
    private readonly cores: SignalCores,
    private readonly manifest: Manifest,
    private readonly random: Random,
    isBrief: boolean,
  ) {
    this.levels = isBrief ? [] : plainGraphs(design, cores);
    this.deepest = isBrief ? [] : bandExtremes(design, cores);
    this.memory = memoryIn(this.levels);
    this.channels = design.hardware.interleave ?? 1;
    this.isStream = design.hardware.boundary === 'none';
  }

  stimuli(route: Route): Stimulus[] {
    const scripts = [
      ...Object.entries(this.signals(route)).map(([name, bursts]) => ({ name, bursts })),
      ...(this.isStream ? [] : this.edges(route)),
      ...this.flow(route),
      ...this.resets(route),
      ...(route === 'chain' ? [] : [this.latency(route)]),
    ];
    const checksLength = this.design.hardware.lengthCheck && route !== 'chain';
    return [
      ...scripts.map((script) => this.stimulus({ route, ...script })),
      ...(checksLength ? [this.tooLong(route)] : []),
    ];
  }

  /** Enough noise to bring samples through the route, however long it remembers. */
  brief(route: Route): Stimulus {
    const beats = noise(this.layout(route).port.lanes, NOISE_BEATS, this.random);
    return this.stimulus({ route, name: 'noise', bursts: [this.whole(route, beats)] });
  }

  /** Frames just past the limit and far past it, each followed by one that must come out whole. */
  private tooLong(route: Role): Stimulus {
    const { design, manifest, random } = this;
    const { maxLength = 0 } = design.hardware;
    const layout = this.layout(route);
    const bursts = [maxLength + 1, maxLength, maxLength + 2, 1, 2 * maxLength + 3, 2].map((length) => ({
      length,
      channels: [noise(layout.port.lanes, beatsInFrame(layout, length), random)],
    }));
    return stimulusOf(design, manifest, { route, name: 'too-long', bursts, idles: true, stalls: true }, random);
  }

  /** They draw their own random numbers, so that the usual ties do not depend on `withLong`. */
  ties(role: Role, seed: number, withLong: boolean): Stimulus[] {
    const { design, manifest } = this;
    const whole = (beats: readonly Beat[]): Burst => this.whole(role, beats);
    const scripts = tieScripts(role, { design, manifest, random: seededRandom(seed), withLong, whole });
    return scripts.map((script) => this.stimulus(script));
  }

  private stimulus(script: Script): Stimulus {
    const bursts = script.bursts.flatMap((burst) => this.fitted(burst));
    return stimulusOf(this.design, this.manifest, { ...script, bursts }, this.random);
  }

  /** A frame that is longer than the cores take, as several. */
  private fitted({ channels, length }: Burst): Burst[] {
    const { maxLength = Infinity } = this.design.hardware;
    if (length === undefined || length <= maxLength) return [{ channels, length }];
    const beats = Math.floor(maxLength / 2);
    return span(0, Math.ceil(length / (2 * beats)) - 1).map((i) => ({
      channels: channels.map((own) => own.slice(i * beats, (i + 1) * beats)),
      length: Math.min(2 * beats, length - 2 * beats * i),
    }));
  }

  private layout(route: Route): PortLayout {
    return layoutsOf(this.manifest, route).input;
  }

  /** A stream or a long frame in which the channels share the signal, with enough overlap to lose none of its patterns. */
  private whole(route: Route, signal: readonly Beat[], extra = 0): Burst {
    const { channels, memory, random } = this;
    const { port, blockBeats } = this.layout(route);
    const block = this.layout('synthesis').blockBeats;
    const share = block * Math.max(1, Math.ceil(signal.length / channels / block));
    // What follows the signal brings its last beats out.
    const lag = Math.max(...this.manifest.synthesis.outputs.map((lane) => lane.lag));
    const overlap = channels > 1 ? memory : 0;
    const beats = blockBeats * Math.ceil((share + overlap + lag + extra) / blockBeats);
    const pieces = span(0, channels - 1).map((c) => signal.slice(c * share, (c + 1) * share + overlap));
    return {
      channels: pieces.map((piece) => [...piece, ...noise(port.lanes, beats - piece.length, random)]),
      length: this.isStream ? undefined : port.lanes.length * beats,
    };
  }

  private signals(route: Route): Record<string, Burst[]> {
    const { design, manifest, levels, memory, random } = this;
    const { lanes } = this.layout(route).port;
    const whole = (signal: readonly Beat[]): Burst[] => [this.whole(route, signal)];
    // In a tree these are for the first level. Held long enough for the last, they would outweigh all the rest.
    const brief = memoryIn(levels.slice(0, 1));
    const common = {
      impulses: whole(impulses(lanes, brief)),
      rails: whole(rails(lanes, brief, random, 4 * brief + memory + 100)),
      ...(this.cores.analysis.loopDepth > 0 && { silence: whole(ringing(lanes, memory, random)) }),
    };
    const loud = whole(noise(lanes, NOISE_BEATS + memory, random));
    if (route !== 'synthesis')
      return { ...common, noise: loud, extremes: whole([...this.deepest, ...extremes(levels[0].analysis, lanes)]) };
    const samples = this.whole('analysis', noise(manifest.analysis.inputs, NOISE_BEATS + memory, random));
    const bands = this.fitted(samples).map((burst) => answerTo(design, manifest, 'analysis', burst));
    const lost = BigInt(Math.min(3, ...lanes.map(({ width }) => width - 1)));
    const quantised = ({ channels, length }: Burst): Burst => ({
      channels: channels.map((beats) => beats.map((beat) => beat.map((value) => (value >> lost) << lost))),
      length,
    });
    return {
      ...common,
      'true-bands': bands,
      'quantised-bands': bands.map(quantised),
      'full-width-noise': loud,
      extremes: whole(extremes(levels[levels.length - 1].synthesis, lanes)),
    };
  }

  /** A frame of each length, as far as the beats last. Lanes that hold no sample get values too, which must not matter. */
  private frames(route: Route, lengths: readonly number[], fill: (beats: number) => Beat[]): Burst[] {
    let left = MAX_FRAME_BEATS;
    return lengths.flatMap((length, i) => {
      const beats = beatsInFrame(this.layout(route), length);
      left -= this.channels * beatsInFrame(this.layout('synthesis'), length);
      return left < 0 && i > 3 ? [] : [{ length, channels: span(1, this.channels).map(() => fill(beats)) }];
    });
  }

  private anyLengths(count: number): number[] {
    const block = blockLength(this.design);
    return span(1, count).map(
      (i) => 1 + below(this.random, [4, SHORT_FRAME, 3 * block, this.design.ladder.channels * this.memory][i % 4]),
    );
  }

  private edges(route: Route): Omit<Script, 'route'>[] {
    const { design, random } = this;
    const { port, blockBeats } = this.layout(route);
    const width = port.lanes.length;
    const block = blockLength(design);
    const { maxLength } = design.hardware;
    const longest = maxLength ? [maxLength, maxLength - 1, 1, maxLength, maxLength] : [];
    const lengths = [...new Set([1, 2, 3, block + 1, block, block - 1, ...span(4, SHORT_FRAME)])];
    const loud = (beats: number): Beat[] => noise(port.lanes, beats, random);
    const railed = (beats: number): Beat[] => rails(port.lanes, 0, random, beats).slice(-beats);
    const worst = (blockBeats > 1 ? [] : edgeExtremes(design, port.lanes, endsOf(route)[0])).map((samples) => {
      const beats = span(0, Math.ceil(samples.length / width) - 1).map((j) =>
        port.lanes.map((_, c) => samples[width * j + c] ?? -1n),
      );
      return { length: samples.length, channels: Array<Beat[]>(this.channels).fill(beats) };
    });
    return [
      { name: 'short-frames', bursts: this.frames(route, lengths, loud) },
      ...(maxLength ? [{ name: 'longest-frames', bursts: this.frames(route, longest, loud) }] : []),
      { name: 'edge-extremes', bursts: [...worst, ...this.frames(route, this.anyLengths(SHORT_FRAME), railed)] },
    ];
  }

  private flow(route: Route): Omit<Script, 'route'>[] {
    const { memory, random } = this;
    const { lanes } = this.layout(route).port;
    const loud = (beats: number): Beat[] => noise(lanes, beats, random);
    const bursts = (): Burst[] =>
      this.isStream ? [this.whole(route, loud(NOISE_BEATS + memory))] : this.frames(route, this.anyLengths(60), loud);
    const stalled = [
      { name: 'stalls', bursts: bursts(), stalls: true },
      { name: 'idles-and-stalls', bursts: bursts(), idles: true, stalls: true },
    ];
    return [{ name: 'idles', bursts: bursts(), idles: true }, ...(this.design.hardware.backpressure ? stalled : [])];
  }

  /** Beats of each channel that keep the route's pipeline full while as many again leave it. */
  private filling(route: Route): number {
    return Math.min(MAX_FILLING_BEATS, Math.ceil((2 * portsOf(this.manifest, route).latency + 8) / this.channels));
  }

  /** Each run but the last is cut off while the core is full, so that the next one's reset has everything to clear. */
  private resets(route: Route): Omit<Script, 'route'>[] {
    const { memory, random, channels } = this;
    const loud = (beats: number): Beat[] => noise(this.layout(route).port.lanes, beats, random);
    const full = (): Pick<Script, 'bursts' | 'checked'> => ({
      bursts: [this.whole(route, loud(channels * (memory + 20)), this.filling(route))],
      checked: channels * (memory + 10) + below(random, 10 * channels),
    });
    const cases = route === 'chain' ? [] : resetCases(this.design.hardware);
    return [
      { name: 'before-reset', ...full() },
      ...cases.map((reset) => ({ ...reset, ...full() })),
      { name: 'after-reset', bursts: [this.whole(route, loud(memory + 20))] },
    ];
  }

  /** With neither idles nor stalls, the first beat comes exactly when the manifest says. */
  private latency(role: Role): Omit<Script, 'route'> {
    const { latency, wrapper } = this.manifest[role];
    // The analysis wrapper has its first pair when every channel has brought its even sample.
    // Beats that the core must see ahead then come at half the rate.
    const ahead = this.cores[role].graph.waitBeats;
    const pairing = wrapper && role === 'analysis' ? this.channels + ahead : 0;
    const beats = noise(this.layout(role).port.lanes, 1, this.random);
    return { name: 'latency', bursts: [this.whole(role, beats, this.filling(role))], due: latency + pairing };
  }
}

/** The manifest describes the cores as they are on disk. */
export function stimuliFor(
  design: SignalDesign,
  cores: SignalCores,
  manifest: Manifest,
  seed = 1,
  withLong = false,
): Stimulus[] {
  const builder = new StimulusBuilder(design, cores, manifest, seededRandom(seed), false);
  const usual = ROUTES.flatMap((route) => builder.stimuli(route));
  return [...usual, ...ROLES.flatMap((role) => builder.ties(role, seed, withLong))];
}

export function briefStimuli(design: SignalDesign, cores: SignalCores, manifest: Manifest): Stimulus[] {
  const builder = new StimulusBuilder(design, cores, manifest, seededRandom(1), true);
  return ROUTES.map((route) => builder.brief(route));
}
