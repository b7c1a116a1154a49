// From a wavelet's spec to its design.
import { InputError, UnmetSpecError } from '../errors.js';
import { unimodular } from '../families/lifting/polyphase.js';
import { namedWavelet } from '../families/wavelets/lookup.js';
import { ownWavelet } from '../families/wavelets/own.js';
import type { Wavelet } from '../families/wavelets/wavelet.js';
import { objectionTo, type BankKind } from '../formats/fit.js';
import { LIMITS, rateObjection } from '../formats/sections.js';
import type { SignalDesign } from '../ladder/design.js';
import type { Hardware } from '../ladder/hardware.js';
import { USUAL_ORTHOGONALITY_DB } from '../ladder/orthogonality.js';
import { filtersOf } from '../ladder/pair.js';
import { iterationWarning } from '../ladder/smoothness.js';
import type { WaveletChoice, WaveletSpec } from '../ladder/wavelet-spec.js';
import { ROOT_TWO } from '../math/precise.js';
import { isOrthogonal } from '../report/wavelet.js';
import { searchAllpass, searchLattice } from '../search/circuits/wavelets.js';
import { designWavelet, toleranceFor, zerosTo, type WaveletRequest } from '../search/wavelet/design.js';
import type { Watch } from '../search/wavelet/quantise.js';
import type { BankStructure, StructureControls } from './structure.js';

export interface ChosenWavelet extends Wavelet {
  readonly name: string;
  readonly description: string;
  /** Of the user's own coefficients: what their reader skipped, and which wavelet they are. */
  readonly remarks?: readonly string[];
}

export const readingOf = ({ description, remarks = [] }: ChosenWavelet): string[] => [
  `Read ${description}`,
  ...remarks,
];

export function waveletOf({ name, subject, own }: WaveletChoice): ChosenWavelet {
  return own ? { name, ...ownWavelet(own, subject) } : namedWavelet(name, subject);
}

export const requestOf = (spec: WaveletSpec, { name }: ChosenWavelet): WaveletRequest => ({
  ...spec,
  name,
  depthLimit: {
    maxDepth: spec.hardware.maxAdderDepth ?? Infinity,
    isFramed: (spec.hardware.boundary ?? 'none') !== 'none',
  },
  tapBits: LIMITS.shift,
  mostSteps: LIMITS.steps,
});

/** The spec's hardware, with what it leaves open taken from `usual`. It is refused if this kind of bank rules it out. */
export function fittingHardware(
  spec: WaveletSpec,
  kind: Omit<BankKind, 'isIterated'>,
  usual: Pick<Hardware, 'boundary' | 'maxLength'>,
): Hardware {
  const { boundary = usual.boundary, maxLength = usual.maxLength } = spec.hardware;
  const hardware: Hardware = {
    ...spec.hardware,
    boundary,
    maxLength,
    ...(kind.form === 'full-precision' && { overflow: 'wrap' }),
  };
  const objection = objectionTo({ ...kind, isIterated: (spec.tree ?? spec.image) !== undefined }, hardware);
  if (objection)
    throw new InputError(`${spec.place(objection.path)}: ${objection.path.join('.')} ${objection.message}`);
  const rate = rateObjection(hardware);
  if (rate) throw new InputError(`${spec.wavelet.subject} brings frames: hardware.samplesPerBeat ${rate}`);
  return hardware;
}

/** A standard brings its own boundary, and says so if the spec overrules it. */
function hardwareFor(spec: WaveletSpec, { name, standard }: ChosenWavelet, say: (message: string) => void): Hardware {
  const hardware = fittingHardware(spec, { channels: 2 }, { boundary: standard?.boundary ?? 'none' });
  if (standard && hardware.boundary !== standard.boundary) {
    say(
      `warning: ${name} has boundary ${standard.boundary}; with ${hardware.boundary}, samples near an edge are not the standard's`,
    );
  }
  if (standard && hardware.fractionBits)
    say(`warning: ${name} has no fraction bits; with hardware.fractionBits, the bands are not the standard's`);
  return hardware;
}

async function asLadder(
  spec: WaveletSpec,
  wavelet: ChosenWavelet,
  { say, signal, onProgress }: StructureControls,
): Promise<SignalDesign> {
  if (spec.tolerance.orthogonalityDb !== undefined)
    throw new InputError(`${spec.place(['tolerance'])}: tolerance.orthogonalityDb needs structure.family: paraunitary`);
  if (wavelet.standard && spec.scaling === 'steps') {
    throw new InputError(`${spec.wavelet.subject} is a standard, whose bits are fixed; remove scaling: steps`);
  }
  const hardware = hardwareFor(spec, wavelet, say);
  const warning = iterationWarning(wavelet.pair);
  if (warning) say(`warning: ${warning}`);
  const progress: { done: number; adders: number }[] = [];
  const record: Watch['onProgress'] = ({ done, adders }) => {
    if (adders !== undefined && adders !== progress.at(-1)?.adders)
      progress.push({ done: Number(done.toFixed(3)), adders });
    onProgress?.({ done, adders });
  };
  const found = await designWavelet(wavelet, requestOf(spec, wavelet), { signal, onProgress: record });
  const { ladder, origin, real } = found;
  if (!origin.tolerance && Object.keys(spec.tolerance).length > 0)
    say('The wavelet is exact, so the tolerance is not used');
  const steps = ladder.steps.map(({ sign, graph }, i) => ({
    adders: 1 + (graph?.adders.length ?? 0),
    status: 'best found' as const,
    real: { first: real[i].first, taps: real[i].taps.map((tap) => sign * tap) },
  }));
  return {
    kind: 'signal',
    name: spec.name,
    ladder,
    hardware,
    tree: spec.tree && { depths: spec.tree.depths, deeper: [] },
    wavelet: origin,
    search: { family: 'wavelet', ...spec.search, steps, progress: progress.length > 0 ? progress : undefined },
  };
}

const USUAL_FRAME = 1024;

/** An orthogonal wavelet as allpass sections, if it is a sum of them and no lattice is asked for; else as a lattice. */
async function asCircuit(
  spec: WaveletSpec,
  wavelet: ChosenWavelet,
  { say, signal, onProgress }: StructureControls,
): Promise<SignalDesign> {
  const { structure, search } = spec;
  const { name, recursive } = wavelet;
  const { subject } = spec.wavelet;
  const ideal = filtersOf(recursive ? wavelet.pair : unimodular(wavelet.pair, ROOT_TWO));
  const sections = structure ? undefined : recursive?.sections;
  if (!isOrthogonal(ideal))
    throw new InputError(`${subject} is not orthogonal, so it has no paraunitary lattice; remove structure`);
  if (spec.scaling === 'steps')
    throw new InputError(
      `${subject} is built from rotations or allpass sections here, which fix its gains; remove scaling: steps`,
    );
  const form = sections ? 'allpass' : structure?.arithmetic === 'full-precision' ? structure.arithmetic : undefined;
  const hardware = fittingHardware(
    spec,
    { channels: 2, form },
    sections ? { boundary: 'zero', maxLength: USUAL_FRAME } : { boundary: 'none' },
  );
  const { orthogonalityDb = sections ? undefined : USUAL_ORTHOGONALITY_DB } = spec.tolerance;
  const tolerance = { ...toleranceFor(wavelet, spec.tolerance), orthogonalityDb };
  if (tolerance.exactDc && !sections)
    throw new UnmetSpecError(
      'a lattice does not block DC exactly once its constants are rounded; remove tolerance.exactDc',
    );
  const approximation = recursive && !sections ? true : undefined;
  if (approximation) say(`${name} is IIR. This is an FIR approximation of it, within the tolerance`);
  const target = {
    name,
    ideal,
    scaling: spec.scaling,
    zeros: zerosTo(wavelet, tolerance.zerosToleranceDb),
    approximation,
    tolerance,
  };
  const setting = { signal, onProgress, hardware, search };
  const { ladder, origin, findings } = await (sections
    ? searchAllpass(sections, target, setting)
    : searchLattice(target, structure, setting));
  return {
    kind: 'signal',
    name: spec.name,
    ladder,
    hardware,
    tree: spec.tree && { depths: spec.tree.depths, deeper: [] },
    wavelet: origin,
    search: findings,
  };
}

export function searchWavelet(spec: WaveletSpec, controls: StructureControls): Promise<SignalDesign> {
  const wavelet = waveletOf(spec.wavelet);
  if (spec.wavelet.own) readingOf(wavelet).forEach((line) => controls.say(line));
  return ((spec.structure ?? wavelet.recursive) ? asCircuit : asLadder)(spec, wavelet, controls);
}

export const WAVELET: BankStructure<SignalDesign> = {
  name: 'a wavelet as a ladder, a lattice or allpass sections',
  searchFor: (spec) => ('wavelet' in spec ? (controls) => searchWavelet(spec, controls) : undefined),
};
