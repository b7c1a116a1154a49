// Which stimuli a run plays.
import { signalCores } from '../compile/compile.js';
import { InputError } from '../errors.js';
import type { Manifest } from '../formats/manifest-file.js';
import { quoted } from '../formats/text-file.js';
import type { Side } from '../interface/core.js';
import { byKind, type Design, type SignalDesign } from '../ladder/design.js';
import type { Frame } from '../ladder/image/frame.js';
import type { Signal } from '../ladder/samples.js';
import { checkSize } from '../ladder/size.js';
import { imageTestPlan } from './image/stimuli.js';
import { longVectors, noiseSignal } from './long-vectors.js';
import { stimuliFor } from './stimuli.js';
import { stimulusId, vectorsOf, type Vectors } from './vectors.js';

const LONG_ROUTES = ['analysis', 'chain'] as const;
type LongRoute = (typeof LONG_ROUTES)[number];

export interface Selection {
  readonly seed: number;
  /** The length of an extra run of noise. */
  readonly samples?: number;
  /** The user's own signal, or the planes of their image. */
  readonly input?: Signal;
  readonly frames?: readonly Frame[];
  /** The last stimulus to play. Those before it are played too, since a fault may need what they leave behind. */
  readonly until?: string;
}

/** As frames of the greatest length, if the cores have one. */
function noiseVectors(design: Design, manifest: Manifest, route: LongRoute, samples: number, seed: number): Vectors {
  const { maxLength = Infinity } = design.hardware;
  const length = Math.min(samples, maxLength);
  const frameOf = (frame: number): Vectors =>
    longVectors(design, manifest, { route, name: 'long-noise', signal: noiseSignal(design, length, seed + frame) });
  const count = Math.ceil(samples / length);
  const first = frameOf(0);
  function* lines(side: Side): Generator<Buffer> {
    for (let frame = 0; frame < count; frame++) yield* frameOf(frame).lines(side);
  }
  return {
    ...first,
    inputs: count * first.inputs,
    outputs: count * first.outputs,
    clocks: count * first.clocks,
    lines,
  };
}

function signalTestPlan(design: SignalDesign, manifest: Manifest, { seed, samples, input }: Selection): Vectors[] {
  checkSize(design, 'vectors');
  return [
    ...stimuliFor(design, signalCores(design), manifest, seed, true).map((stimulus) => vectorsOf(manifest, stimulus)),
    ...LONG_ROUTES.flatMap((route) => (samples ? noiseVectors(design, manifest, route, samples, seed) : [])),
    ...LONG_ROUTES.flatMap((route) =>
      input ? longVectors(design, manifest, { route, name: 'input', signal: input }) : [],
    ),
  ];
}

/** The long stimuli come last. */
export function testPlanFor(design: Design, manifest: Manifest, selection: Selection): Vectors[] {
  const { seed, samples, frames, until } = selection;
  const made = byKind(design, {
    signal: (own) => signalTestPlan(own, manifest, selection),
    image: (own) => imageTestPlan(own, manifest, seed, { samples, input: frames, withLong: true }),
  });
  const all = [...made.filter(({ isLong }) => !isLong), ...made.filter(({ isLong }) => isLong)];
  if (until === undefined) return all;
  const last = all.map(stimulusId).indexOf(until);
  if (last >= 0) return all.slice(0, last + 1);
  throw new InputError(`--until: there is no stimulus ${quoted(until)}; give a route and a name, as in analysis/noise`);
}
