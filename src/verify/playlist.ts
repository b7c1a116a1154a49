// Which stimuli a run plays.
import { InputError } from '../errors.js';
import type { Manifest } from '../formats/manifest-file.js';
import { quoted } from '../formats/text-file.js';
import type { Design } from '../ladder/design.js';
import type { Signal } from '../ladder/samples.js';
import { lowerDesign } from '../netlist/lower.js';
import { longVectors, noiseSignal } from './long-vectors.js';
import { stimuliFor } from './stimuli.js';
import { stimulusId, vectorsOf, type Vectors } from './vectors.js';

export interface Selection {
  readonly seed: number;
  /** The length of an extra run of noise. */
  readonly samples?: number;
  readonly input?: Signal;
  /** The last stimulus to play. Those before it are played too, since a fault may need what they leave behind. */
  readonly until?: string;
}

export function playlistFor(design: Design, manifest: Manifest, { seed, samples, input, until }: Selection): Vectors[] {
  const signals = { 'long-noise': samples ? noiseSignal(design, samples, seed) : undefined, input };
  const all = [
    ...stimuliFor(design, lowerDesign(design), manifest, seed).map((stimulus) => vectorsOf(manifest, stimulus)),
    ...Object.entries(signals).flatMap(([name, signal]) =>
      signal
        ? (['analysis', 'chain'] as const).map((route) => longVectors(design, manifest, { route, name, signal }))
        : [],
    ),
  ];
  if (until === undefined) return all;
  const last = all.map(stimulusId).indexOf(until);
  if (last >= 0) return all.slice(0, last + 1);
  throw new InputError(`--until: there is no stimulus ${quoted(until)}; give a route and a name, as in analysis/noise`);
}
