// From a wavelet's spec to its design.
import { InputError } from '../errors.js';
import { namedWavelet } from '../families/wavelets/lookup.js';
import { ownWavelet } from '../families/wavelets/own.js';
import type { Wavelet } from '../families/wavelets/wavelet.js';
import { LIMITS, paceObjection } from '../formats/sections.js';
import type { Design, Hardware } from '../ladder/design.js';
import { iterationWarning } from '../ladder/smoothness.js';
import type { WaveletChoice, WaveletSpec } from '../ladder/wavelet-spec.js';
import { designWavelet, type Request } from '../search/wavelet/design.js';
import type { Watch } from '../search/wavelet/quantise.js';

export interface ChosenWavelet extends Wavelet {
  readonly name: string;
  readonly description: string;
}

export function waveletOf({ name, subject, own }: WaveletChoice): ChosenWavelet {
  return own ? { name, ...ownWavelet(own, subject) } : namedWavelet(name, subject);
}

export const requestOf = (spec: WaveletSpec, { name }: ChosenWavelet): Request => ({
  ...spec,
  name,
  depthLimit: {
    maxDepth: spec.hardware.maxAdderDepth ?? Infinity,
    isFramed: (spec.hardware.boundary ?? 'none') !== 'none',
  },
  tapBits: LIMITS.shift,
  mostSteps: LIMITS.steps,
});

/** A standard brings its own boundary, and says so if the spec overrules it. */
function hardwareFor(spec: WaveletSpec, { name, standard }: ChosenWavelet, say: (message: string) => void): Hardware {
  const boundary = spec.hardware.boundary ?? standard?.boundary ?? 'none';
  if (standard && boundary !== standard.boundary) {
    say(
      `warning: ${name} has boundary ${standard.boundary}; with ${boundary}, samples near an edge are not the standard's`,
    );
  }
  const hardware = { ...spec.hardware, boundary };
  const objection = paceObjection(hardware);
  if (objection) throw new InputError(`${spec.wavelet.subject} brings frames: hardware.samplesPerBeat ${objection}`);
  return hardware;
}

interface Listeners extends Watch {
  readonly say: (message: string) => void;
  /** Gets the best design so far, if there is one, when the signal stops the search. */
  readonly onAbort: (partial: Design) => void;
}

export async function searchWavelet(spec: WaveletSpec, { say, onAbort, ...watch }: Listeners): Promise<Design> {
  const wavelet = waveletOf(spec.wavelet);
  if (spec.wavelet.own) say(`Read ${wavelet.description}`);
  if (wavelet.standard && spec.scaling === 'steps') {
    throw new InputError(`${spec.wavelet.subject} is a standard, whose bits are fixed; remove scaling: steps`);
  }
  const hardware = hardwareFor(spec, wavelet, say);
  const warning = iterationWarning(wavelet.pair);
  if (warning) say(`warning: ${warning}`);
  const progress: { done: number; adders: number }[] = [];
  const onProgress: Watch['onProgress'] = ({ done, adders }) => {
    if (adders !== undefined && adders !== progress.at(-1)?.adders)
      progress.push({ done: Number(done.toFixed(3)), adders });
    watch.onProgress?.({ done, adders });
  };
  const found = await designWavelet(wavelet, requestOf(spec, wavelet), { ...watch, onProgress });
  const { ladder, origin, real } = found;
  if (!origin.tolerance && Object.keys(spec.tolerance).length > 0)
    say('The wavelet is exact, so the tolerance is not used');
  const steps = ladder.steps.map(({ sign, graph }, i) => ({
    adders: 1 + (graph?.adders.length ?? 0),
    status: 'best found' as const,
    real: { first: real[i].first, taps: real[i].taps.map((tap) => sign * tap) },
  }));
  const design = {
    name: spec.name,
    ladder,
    hardware,
    tree: spec.tree && { depths: spec.tree.depths, deeper: [] },
    wavelet: origin,
    search: { family: 'wavelet', ...spec.search, steps, progress: progress.length > 0 ? progress : undefined },
  };
  if (watch.signal?.aborted) onAbort(design);
  watch.signal?.throwIfAborted();
  return design;
}
