// What a bank of more than two channels does, a row for each figure.
import { detailLeaks, measureChannels } from '../ladder/channels.js';
import type { Level } from '../ladder/level.js';
import { depthText, leakVerdict, phaseText, samplesText, spreadText } from './phrases.js';
import type { TableRows } from './table.js';

/** A design that says nothing of its order is measured up to this degree. */
const USUAL_DEGREES = 4;

export function channelRows({ ladder, channelResponse: demands }: Level): TableRows {
  const response = measureChannels(ladder, demands?.transition);
  const atLeast = (limit?: number): string => (limit === undefined ? '' : `at least ${limit}`);
  const stopband = demands && [
    'stopband',
    `${spreadText(response.stopbandDb, 2)} dB`,
    atLeast(demands.stopbandDb),
    `from ${demands.transition} of a band's width beyond its edges`,
  ];
  return [
    ['', `${ladder.channels} bands`, demands ? 'spec' : ''],
    ['gain for noise', spreadText(response.norms, 4)],
    ...(stopband && response.stopbandDb.some(Number.isFinite) ? [stopband] : []),
    ['coding gain', `${response.codingGainDb.toFixed(3)} dB`, atLeast(demands?.codingGainDb)],
    ['DC leak', depthText(response.dcLeakDb, 'none'), atLeast(demands?.dcLeakDb)],
    ['orthogonality', depthText(response.orthogonalityDb), atLeast(demands?.orthogonalityDb)],
    ['delay', samplesText(response.delay), demands?.maxDelay === undefined ? '' : `at most ${demands.maxDelay}`],
    ['phase', phaseText(response.linearPhase), demands?.phase === 'linear' ? 'linear' : ''],
  ];
}

export const channelMoments = ({ ladder, bank }: Level): string =>
  leakVerdict(detailLeaks(ladder, Math.max(1, bank?.order ?? USUAL_DEGREES) - 1), bank?.order);
