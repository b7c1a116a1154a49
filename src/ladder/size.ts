// The limits of a design hold each on its own, but their products decide how long its cores take to make and to check.
// These estimates need no lowering, so a design that is too large is refused at once.
import { InputError } from '../errors.js';
import { sum } from '../math/integers.js';
import { byKind, type Design, type ImageDesign } from './design.js';
import { placedAnalysis, reachOf } from './image/adjoint.js';
import { volumeOf } from './image/lattices.js';
import { activeTaps, octavesOf } from './image/passes.js';
import { isIdle, loaded, type Ladder, type Step } from './ladder.js';
import { levelsOf } from './tree.js';

interface Measure {
  /** What takes the time. */
  readonly of: 'cores' | 'vectors';
  readonly value: number;
  /** Past this, the folder's own benches get only a few vectors. */
  readonly large: number;
  readonly limit: number;
  /** The product in words. */
  readonly product: string;
  readonly mend: string;
}

/** The first and the last delay with which something enters a channel. */
type Extent = readonly [first: number, last: number];

const tapsIn = ({ reads }: Step): number => sum(reads.map(({ taps }) => taps.filter(Boolean).length));

/** The beats that a ladder's longest filter spans, and the weights that its adders' ranges are computed from. */
function ladderSize({ channels, steps }: Ladder): { beats: number; weights: number } {
  const lanes = Array.from({ length: channels }, (_, lane) => new Map<number, Extent>([[lane, [0, 0]]]));
  const extents = loaded({ inlets: [...lanes.keys()], steps }, lanes, () => new Map<number, Extent>());
  let beats = 0;
  let weights = 0;
  let bits = 0;
  for (const [i, step] of steps.entries()) {
    if (isIdle(step)) continue;
    const own = extents[step.target];
    for (const { source, first, taps } of step.reads) {
      for (const [cause, [from, to]] of extents[source]) {
        const [earliest, latest] = own.get(cause) ?? [Infinity, -Infinity];
        own.set(cause, [Math.min(earliest, from + first), Math.max(latest, to + first + taps.length - 1)]);
      }
    }
    own.set(channels + i, [0, 0]);
    let count = 0;
    for (const [from, to] of own.values()) {
      count += to - from + 1;
      beats = Math.max(beats, Math.max(0, to) - Math.min(0, from) + 1);
    }
    bits += step.shift / channels;
    weights += tapsIn(step) * count * (1 + bits / 128);
  }
  return { beats, weights };
}

/** At a mirrored or clamped edge, a tap's multiplexer has a leg for each sample between it and its target. */
const legsOf = ({ reads }: Step): number =>
  sum(reads.map(({ first, taps }) => 2 * taps.length * Math.max(Math.abs(first), Math.abs(first + taps.length))));

function signalMeasures(design: Design): Measure[] {
  const ladders = levelsOf(design).map(({ ladder }) => ladder);
  const sizes = ladders.map(ladderSize);
  const { interleave = 1, boundary } = design.hardware;
  const beats = sum(sizes.map((size, depth) => size.beats * 2 ** depth));
  const samples = beats * design.ladder.channels;
  const taps = sum(design.ladder.steps.map(tapsIn));
  const span = `the samples that its longest filter spans${interleave > 1 ? ` times ${interleave} signals` : ''}`;
  const nearer = 'use fewer levels or signals, or taps nearer to their target';
  return [
    { of: 'vectors', value: samples * interleave, large: 2 ** 14, limit: 2 ** 18, product: span, mend: nearer },
    {
      of: 'vectors',
      value: samples * interleave * taps,
      large: 1e6,
      limit: 4e7,
      product: `${span} times ${taps} taps`,
      mend: nearer,
    },
    {
      of: 'cores',
      value: sum(sizes.map(({ weights }) => weights)),
      large: 3e5,
      limit: 1e7,
      product: "each step's taps times the lengths of all filters that lead to it",
      mend: 'use fewer or shorter steps',
    },
    {
      of: 'cores',
      value: ['mirror', 'clamp'].includes(boundary) ? sum(ladders.flatMap(({ steps }) => steps.map(legsOf))) : 0,
      large: 3e4,
      limit: 3e5,
      product: "each step's taps times their reach, at the edges of all levels",
      mend: 'use fewer levels or shorter steps, or boundary: zero',
    },
  ];
}

function imageMeasures(design: ImageDesign): Measure[] {
  const octaves = octavesOf(design);
  const passes = placedAnalysis(octaves);
  const axes = [...octaves[0].stride.keys()];
  const reaches = axes.map((axis) => reachOf(passes, axis) + 1);
  const legs = passes.map((one) => {
    const reach = Math.max(...axes.map((axis) => reachOf([one], axis) / one.stride[axis]));
    return activeTaps(one.pass).length * reach;
  });
  const mend = 'use fewer levels, or fewer or shorter steps';
  return [
    {
      of: 'cores',
      value: volumeOf(reaches),
      large: Infinity,
      limit: 1e7,
      product: `the ${reaches.join(' x ')} pixels that its filters reach over all levels`,
      mend,
    },
    {
      of: 'cores',
      value: sum(legs),
      large: Infinity,
      limit: 2e4,
      product: "each step's taps times their reach, at all levels",
      mend,
    },
  ];
}

const measuresOf = (design: Design): Measure[] => byKind(design, { signal: signalMeasures, image: imageMeasures });

export const isLarge = (design: Design): boolean => measuresOf(design).some(({ value, large }) => value > large);

export function checkSize(design: Design, wanted: Measure['of']): void {
  const excess = measuresOf(design).find(({ of, value, limit }) => of === wanted && value > limit);
  if (!excess) return;
  const { value, limit, product, mend } = excess;
  throw new InputError(
    `${design.name} is too large: ${product} come to ${Math.round(value)}, and the most is ${limit}; ${mend}`,
  );
}
