// Everything that the simulators play to image cores, the same for the same seed.
import type { Manifest } from '../../formats/manifest-file.js';
import type { ImageDesign } from '../../ladder/design.js';
import { placedAnalysis } from '../../ladder/image/adjoint.js';
import { extremeFrames, footprintOf } from '../../ladder/image/extremes.js';
import type { Frame } from '../../ladder/image/frame.js';
import { plus, pointsIn, volumeOf } from '../../ladder/image/lattices.js';
import { octavesOf } from '../../ladder/image/passes.js';
import { LARGEST_SIDE, largestFrame } from '../../ladder/image/plan.js';
import { ROLES, type Point, type Role } from '../../ladder/ladder.js';
import { span, sum } from '../../math/integers.js';
import { below, seededRandom, type Random } from '../../math/random.js';
import { analyseImage } from '../../model/image/transform.js';
import { ROUTES, type Route } from '../ports.js';
import { resetCases } from '../resets.js';
import { imageTies } from '../ties/images.js';
import type { Vectors } from '../vectors.js';
import { ordersFor, type Orders } from './order.js';
import type { TestFrame } from './traffic.js';
import { imageVectors, type ImageScript } from './vectors.js';

/** A stimulus of many frames gets no more of them than take this many clocks, but at least two. */
const MAX_CLOCKS = 6000;
const LATE_FAULTS = 24;
const MAX_PIXELS = 2 ** 16;
/** Every simulator plays this many clocks of a tall frame and of each core's ties, or an eighth of all the others'. */
const USUAL_CLOCKS = 2 ** 15;
/** No simulator is given a taller one than this. */
const MAX_TALLEST_CLOCKS = 2 ** 25;

export interface Extras {
  readonly samples?: number;
  readonly input?: readonly Frame[];
  readonly withLong?: boolean;
}

/** The number of a position in one raster, as that of the same point in another. */
function rescanned(position: number, from: Point, to: Point): number {
  const point = from.map((length, axis) => Math.floor(position / volumeOf(from.slice(0, axis))) % length);
  return sum(point.map((at, axis) => at * volumeOf(to.slice(0, axis))));
}

export class ImageStimulusBuilder {
  readonly orders: (size: Point) => Orders;
  private readonly random: Random;
  private readonly largest: Point;
  private readonly blanking: Point;

  constructor(
    readonly design: ImageDesign,
    readonly manifest: Manifest,
    private readonly seed = 1,
  ) {
    [this.orders, this.random, this.largest] = [ordersFor(design), seededRandom(seed), largestFrame(design)];
    this.blanking = manifest.synthesis.blanking ?? [];
  }

  vectors(script: ImageScript): Vectors {
    return imageVectors(this, script, this.random);
  }

  /** Every sample fills its own width: with any value, or with one of the two rails. */
  noise(route: Route, wanted: Point, isRailed = false): Frame {
    const size = wanted.map((side, axis) => Math.min(side, this.largest[axis]));
    const { places, bands } = this.orders(size).bands;
    const samples = new Float64Array(volumeOf(size));
    places.forEach((place, beat) => {
      const band = route === 'synthesis' ? this.manifest.bands?.[bands[beat]] : undefined;
      const span = 2 ** (band?.width ?? this.design.hardware.inputWidth);
      const share = this.random() + this.random() / 2 ** 32;
      samples[place] = (isRailed ? Math.round(share) * (span - 1) : Math.floor(share * span) % span) - span / 2;
    });
    return { size, samples };
  }

  usual(route: Route): ImageScript[] {
    // Wide enough for a sample of the deepest level to lie clear of the edges.
    const side = Math.floor(MAX_CLOCKS ** (1 / this.largest.length));
    const roomy = this.blanking.map((gap) => Math.min(side, gap + 5));
    const any = (): Frame =>
      this.noise(
        route,
        roomy.map((most) => 1 + below(this.random, most)),
      );
    const some = (): Frame[] => this.affordable(span(1, 8).map(any));
    const tiny = pointsIn(roomy.map(() => 3)).map((point) => point.map((side) => side + 1));
    const thin = roomy.map((length, axis) => roomy.map(() => 1).with(axis, length));
    const small = [tiny[0], ...thin, ...tiny.slice(1).reverse()].map((size) => this.noise(route, size));
    const cut = this.noise(route, roomy);
    const scripts: Omit<ImageScript, 'route'>[] = [
      { name: 'noise', testFrames: [this.noise(route, roomy)] },
      {
        name: 'rails',
        testFrames: [
          this.noise(
            route,
            roomy.map((side) => side + 1),
            true,
          ),
        ],
      },
      route === 'synthesis'
        ? { name: 'true-bands', testFrames: [analyseImage(this.design, this.noise('analysis', roomy))] }
        : { name: 'extremes', testFrames: this.extremes(roomy) },
      { name: 'small-frames', testFrames: this.affordable(small) },
      { name: 'faults', testFrames: this.faults(route), idles: true },
      { name: 'faults-and-stalls', testFrames: this.lateFaults(route, roomy), stalls: 'always' },
      { name: 'idles-and-stalls', testFrames: some(), idles: true, stalls: true },
      { name: 'before-reset', testFrames: [cut], checked: Math.ceil(cut.samples.length / 2) },
      ...(route === 'chain' ? [] : this.resets(route)),
      { name: 'after-reset', testFrames: [any()], stalls: true },
      ...(route === 'chain'
        ? [{ name: 'widest', testFrames: [this.noise(route, this.widest())] }]
        : [this.latency(route)]),
    ];
    return scripts.map((script) => ({ route, ...script }));
  }

  /**
   * A frame one pixel thick along each outer axis, which takes that axis's counters to their end. One that would take
   * more than `clocks` is shortened, and is followed by the whole one as a long stimulus.
   */
  tallest(clocks: number, withLong: boolean): Vectors[] {
    const { largest, blanking } = this;
    return span(1, largest.length - 1).flatMap((axis) => {
      const [shortened, whole] = axis === 1 ? ['tall', 'tallest'] : ['deep', 'deepest'];
      const thinnest = largest.map(() => 1);
      const clocksALayer = volumeOf(plus(thinnest, blanking).with(axis, 1));
      const layersIn = (allowed: number): number => Math.max(1, Math.floor(allowed / clocksALayer) - blanking[axis]);
      const played = (allowed: number): Vectors => {
        const layers = layersIn(allowed);
        const testFrames = [this.noise('chain', thinnest.with(axis, layers))];
        return this.vectors({ route: 'chain', name: layers >= largest[axis] ? whole : shortened, testFrames });
      };
      const usual = played(clocks);
      if (usual.name === whole || !withLong) return [usual];
      const long = played(MAX_TALLEST_CLOCKS);
      return [usual, { ...long, name: long.name === whole ? whole : `${shortened}er`, isLong: true }];
    });
  }

  /** Those that come after so many clocks make a long stimulus. */
  ties(role: Role, clocks: number, withLong: boolean): Vectors[] {
    const widths = (this.manifest.bands ?? []).map(({ width }) => width);
    const blanking = this.manifest[role].blanking ?? this.blanking;
    const usual: Frame[] = [];
    const long: Frame[] = [];
    let left = clocks;
    for (const frame of imageTies(this.design, role, widths, seededRandom(this.seed))) {
      (left > 0 ? usual : long).push(frame);
      left -= volumeOf(plus(frame.size, blanking));
      if (left <= 0 && !withLong) break;
    }
    const scripts: ImageScript[] = [
      { route: role, name: 'ties', testFrames: usual },
      { route: role, name: 'more-ties', testFrames: long, isLong: true },
    ];
    return scripts.filter(({ testFrames }) => testFrames.length > 0).map((script) => this.vectors(script));
  }

  /** Small frames, cut off at any beat of the last, so that the next one's reset finds the scan anywhere. */
  private resets(role: Role): Omit<ImageScript, 'route'>[] {
    return resetCases(this.design.hardware).map((reset) => {
      const size = this.largest.map(() => 2 + below(this.random, 5));
      const frame = this.noise(role, size);
      return { ...reset, testFrames: [frame], checked: 1 + below(this.random, frame.samples.length) };
    });
  }

  /** The first sample leaves `latency` clocks after the scan has reached it, and the scan starts two clocks after a frame is offered. */
  private latency(role: Role): Omit<ImageScript, 'route'> {
    const frame = this.noise(
      role,
      this.largest.map(() => 2),
    );
    const { blanking = [], latency } = this.manifest[role];
    const [first] = this.orders(frame.size)[role === 'analysis' ? 'bands' : 'rebuilt'].positions;
    const position = rescanned(first, this.orders(frame.size).scan, plus(frame.size, blanking));
    return { name: 'latency', testFrames: [frame], due: 2 + position + latency };
  }

  /** Frames of the full width, which hold this many samples or a line more. */
  longNoise(samples: number): Frame[] {
    const inner = this.largest.slice(0, -1);
    const layers = Math.ceil(samples / volumeOf(inner));
    const most = Math.ceil((16 * MAX_PIXELS) / volumeOf(inner));
    const each = Math.min(most, this.largest[inner.length]);
    const whole = this.noise('analysis', [...inner, Math.min(each, layers)]);
    return span(1, Math.ceil(layers / each)).map(() => whole);
  }

  /** It uses every word of the line buffers, and if it is high enough fills the queues. */
  private widest(): Point {
    const inner = this.largest.slice(0, -1);
    return [...inner, Math.max(2, Math.min(this.blanking[inner.length], Math.floor(MAX_PIXELS / volumeOf(inner))))];
  }

  private affordable<T extends Frame>(frames: readonly T[]): T[] {
    let left = MAX_CLOCKS;
    return frames.filter(({ size }, i) => (left -= volumeOf(plus(size, this.blanking))) >= 0 || i < 2);
  }

  /** For the bands of each octave, the deepest first. */
  private extremes(roomy: Point): Frame[] {
    const { boundary, inputWidth } = this.design.hardware;
    const octaves = octavesOf(this.design);
    const largest = this.largest.map((side, axis) => Math.min(side, 2 * roomy[axis]));
    const frames = octaves.flatMap(({ period }, k) =>
      [period.map((length) => length - 1), period.map(() => 0)].flatMap((phase) =>
        extremeFrames(footprintOf(placedAnalysis(octaves.slice(0, k + 1)), phase, { boundary, largest }), inputWidth),
      ),
    );
    const fitting = frames.filter(({ size }) => size.every((side, axis) => side <= this.largest[axis]));
    return this.affordable([...fitting.reverse(), this.noise('analysis', roomy, true)]);
  }

  /** Only a stall while a fault is in a stage tries that stage, and a core stalls only while it has something to give. */
  private lateFaults(route: Route, roomy: Point): TestFrame[] {
    const frames = span(1, LATE_FAULTS).map((): TestFrame => {
      const frame = this.noise(
        route,
        roomy.map((side) => Math.ceil(side / 2) + below(this.random, side / 2)),
      );
      const { length } = frame.samples;
      return { ...frame, wrongLast: length - 1 - below(this.random, length / 2) };
    });
    return this.affordable(frames);
  }

  /** A line too short, one too long, beats outside any frame, a frame cut off, sizes that do not fit, and a sound frame. */
  private faults(route: Route): TestFrame[] {
    const frame = (): Frame =>
      this.noise(
        route,
        this.largest.map((_, axis) => (axis === 0 ? 5 : 3)),
      );
    const { size, samples } = frame();
    const { lasts } = this.orders(size)[route === 'synthesis' ? 'bands' : 'given'];
    // The last of these sets every bit of the size ports.
    const unfit = [
      ...this.largest.flatMap((most, axis) => (most < LARGEST_SIDE ? [size.with(axis, most + 1)] : [])),
      ...size.map((_, axis) => size.with(axis, 0)),
      size.map(() => LARGEST_SIDE),
    ];
    return [
      { ...frame(), wrongLast: Math.max(0, lasts.lastIndexOf(0)) },
      { ...frame(), wrongLast: lasts.indexOf(1) },
      { ...frame(), isStray: true },
      { ...frame(), cutAt: samples.length > 1 ? Math.ceil(samples.length / 2) : undefined },
      ...unfit.map((claimed) => ({ ...frame(), claimed })),
      frame(),
    ];
  }
}

export function imageTestPlan(
  design: ImageDesign,
  manifest: Manifest,
  seed = 1,
  { samples, input, withLong = false }: Extras = {},
): Vectors[] {
  const builder = new ImageStimulusBuilder(design, manifest, seed);
  const usual = ROUTES.flatMap((route) => builder.usual(route)).map((script) => builder.vectors(script));
  const extras = Object.entries({ 'long-noise': samples ? builder.longNoise(samples) : undefined, input });
  const allowed = Math.max(USUAL_CLOCKS, sum(usual.map(({ clocks }) => clocks)) / 8);
  const rare = [
    ...ROLES.flatMap((role) => builder.ties(role, allowed, withLong)),
    ...builder.tallest(allowed, withLong),
  ];
  return [
    ...usual,
    ...rare,
    ...extras.flatMap(([name, testFrames]) =>
      testFrames ? (['analysis', 'chain'] as const).map((route) => builder.vectors({ route, name, testFrames })) : [],
    ),
  ];
}
