// From a spec of more than two channels to its design.
import { InputError } from '../errors.js';
import { plainName } from '../families/wavelets/lookup.js';
import type { SignalDesign } from '../ladder/design.js';
import { figuresOf } from '../ladder/figures.js';
import { lower, MissedDemandsError } from '../ladder/remedy.js';
import type { ChannelSpec } from '../ladder/spec.js';
import { USUAL_TOLERANCE } from '../ladder/tolerance.js';
import type { WaveletSpec } from '../ladder/wavelet-spec.js';
import { searchChannels } from '../search/circuits/channels.js';
import type { CircuitWinner } from '../search/circuits/halving.js';
import { searchNeville } from '../search/circuits/wavelets.js';
import type { Watch } from '../search/wavelet/quantise.js';
import type { BankStructure } from './structure.js';
import { fittingHardware } from './wavelet.js';

const MAX_ORDER = 12;

function designOf(
  rest: Omit<SignalDesign, 'kind' | 'ladder'>,
  { ladder, real, findings }: CircuitWinner,
): SignalDesign {
  const circuit = { ...findings.circuit, real: figuresOf({ ...rest, ladder: real }, true) };
  return { kind: 'signal', ...rest, ladder, search: { ...findings, circuit } };
}

async function nevilleBank(spec: WaveletSpec, watch: Watch): Promise<SignalDesign> {
  const { name, channels = 2, wavelet, tolerance, search } = spec;
  const [predict, update] = /^(?:neville|dd)-?(\d+)-(\d+)$/.exec(plainName(wavelet.name))?.slice(1).map(Number) ?? [];
  if (wavelet.own || !(update >= 1 && update <= predict && predict <= MAX_ORDER))
    throw new InputError(
      `${wavelet.subject} does not exist with ${channels} channels; use neville-N-M, with N and M from 1 to ${MAX_ORDER} and M at most N`,
    );
  if (spec.scaling === 'steps' || spec.structure)
    throw new InputError(
      `${wavelet.subject} has its own steps with ${channels} channels; remove ${spec.structure ? 'structure' : 'scaling: steps'}`,
    );
  const idle = (['codingGainLossDb', 'orthogonalityDb'] as const).find((key) => tolerance[key] !== undefined);
  if (idle)
    throw new InputError(`${spec.place(['tolerance', idle])}: tolerance.${idle} is for two channels; delete it`);
  const asked = { ...USUAL_TOLERANCE, zeros: [1, 1] as const, ...tolerance };
  if (asked.zeros[1] > predict)
    throw new MissedDemandsError(`tolerance.zeros asks for ${asked.zeros[1]}, but the wavelet has only ${predict}`, [
      [lower('tolerance.zeros', predict)],
    ]);
  const hardware = fittingHardware(spec, { channels }, { boundary: 'none' });
  const winner = await searchNeville(channels, [predict, update], asked, { ...watch, hardware, search });
  return designOf({ name, hardware, bank: { name: `neville-${predict}-${update}`, order: predict } }, winner);
}

async function responseBank(spec: ChannelSpec, watch: Watch): Promise<SignalDesign> {
  const { name, hardware, response } = spec;
  return designOf({ name, hardware, channelResponse: response }, await searchChannels(spec, watch));
}

export const CHANNEL_STRUCTURES: readonly BankStructure<SignalDesign>[] = [
  {
    name: "Neville's steps on more than two channels",
    searchFor: (spec) =>
      'wavelet' in spec && (spec.channels ?? 2) > 2
        ? ({ signal, onProgress }) => nevilleBank(spec, { signal, onProgress })
        : undefined,
  },
  {
    name: 'a modulated bank or a lattice of more than two channels',
    searchFor: (spec) =>
      'channels' in spec && !('wavelet' in spec)
        ? ({ signal, onProgress }) => responseBank(spec, { signal, onProgress })
        : undefined,
  },
];
