// From a spec of more than two channels to its design.
import { InputError } from '../errors.js';
import { plainName } from '../families/wavelets/lookup.js';
import type { Design } from '../ladder/design.js';
import { figuresOf } from '../ladder/figures.js';
import { lower, MissedDemandsError } from '../ladder/remedy.js';
import type { ChannelSpec } from '../ladder/spec.js';
import { USUAL_TOLERANCE, type WaveletSpec } from '../ladder/wavelet-spec.js';
import { searchChannels } from '../search/circuits/channels.js';
import type { Winner } from '../search/circuits/race.js';
import { searchNeville } from '../search/circuits/wavelets.js';
import type { Watch } from '../search/wavelet/quantise.js';
import { fittingHardware } from './wavelet.js';

const MOST_ORDER = 12;

type Found = Omit<Design, 'ladder' | 'search'> & { readonly winner: Winner };

async function nevilleBank(spec: WaveletSpec, watch: Watch): Promise<Found> {
  const { name, channels = 2, wavelet, tolerance, search } = spec;
  const [predict, update] = /^(?:neville|dd)-?(\d+)-(\d+)$/.exec(plainName(wavelet.name))?.slice(1).map(Number) ?? [];
  if (wavelet.own || !(update >= 1 && update <= predict && predict <= MOST_ORDER))
    throw new InputError(
      `${wavelet.subject} does not exist with ${channels} channels; use neville-N-M, with N and M from 1 to ${MOST_ORDER} and M at most N`,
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
  return { name, hardware, winner, bank: { name: `neville-${predict}-${update}`, order: predict } };
}

export async function designChannels(
  spec: ChannelSpec | WaveletSpec,
  { onAbort, ...watch }: Watch & { readonly onAbort: (partial: Design) => void },
): Promise<Design> {
  const { winner, ...rest }: Found =
    'wavelet' in spec
      ? await nevilleBank(spec, watch)
      : {
          name: spec.name,
          hardware: spec.hardware,
          channelResponse: spec.response,
          winner: await searchChannels(spec, watch),
        };
  const { ladder, real, findings } = winner;
  const design = {
    ...rest,
    ladder,
    search: { ...findings, circuit: { ...findings.circuit, real: figuresOf({ ...rest, ladder: real }, true) } },
  };
  if (watch.signal?.aborted) onAbort(design);
  watch.signal?.throwIfAborted();
  return design;
}
