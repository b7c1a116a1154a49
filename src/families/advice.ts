// Says why no ladder meets a spec, and what to ease. Each piece of advice is tried on real coefficients first.
import { describeMiss, missesOf, responseTo, type Demands } from '../ladder/demands.js';
import { eachBand, toDb } from '../ladder/response.js';
import type { Spec } from '../ladder/spec.js';
import { Bank } from './bank.js';
import type { Proposal, Survey } from './family.js';
import { tighten, type Settled } from './settle.js';
import { realLadder } from './skeleton.js';

/** Advice leaves this much room, or it could be met only with very long coefficients. */
const ROOM = 0.95;

const retried = (demands: Demands, { skeleton, coefficients }: Proposal): Settled =>
  tighten(new Bank(demands, skeleton), coefficients, [...coefficients.keys()], ROOM);

function lessAttenuation(demands: Demands, nearest: Proposal): string[] {
  let drop = Math.max(0.5, toDb(nearest.easing));
  for (let attempt = 0; attempt < 4; attempt++, drop *= 1.5) {
    const stopbandDb = eachBand((band) => Math.floor(2 * (demands.stopbandDb[band] - drop)) / 2);
    if (Math.min(...stopbandDb) < 1) break;
    if (retried({ ...demands, stopbandDb }, nearest).easing < ROOM)
      return [`lower response.stopbandDb to [${stopbandDb.join(', ')}]`];
  }
  return [];
}

function withoutOneBound(demands: Demands, nearest: Proposal): string[] {
  return (['passbandRippleDb', 'overshootDb', 'balanceDb'] as const).flatMap((key) => {
    if (demands[key] === undefined) return [];
    const { coefficients, easing } = retried({ ...demands, [key]: undefined }, nearest);
    if (easing >= ROOM) return [];
    const reached = Math.max(...[responseTo(demands, realLadder(nearest.skeleton, coefficients))[key]].flat());
    return [`raise response.${key} to ${Number((1.1 * reached).toPrecision(2))}`];
  });
}

export function whyUnmet({ response: demands, structure }: Spec, { nearest, enoughDelay }: Survey): string {
  const pins = (['lengths', 'reaches'] as const)
    .filter((key) => structure[key])
    .map((key) => `remove structure.${key}`);
  const isTooLate = enoughDelay !== undefined && enoughDelay > (demands.maxDelay ?? Infinity);
  const moreDelay = isTooLate ? [`raise response.maxDelay (${enoughDelay} is enough)`] : [];
  if (!nearest) {
    const ways = [
      ...pins,
      ...(isTooLate ? moreDelay : ['raise response.maxDelay']),
      ...(demands.zeros ? ['ask for fewer response.zeros'] : []),
    ];
    return `no ladder of this structure has a delay of at most ${demands.maxDelay ?? 'any length'} with these zeros. To mend it: ${ways.join('; or ')}`;
  }
  // Real taps are rounded to be measured, which spoils zeros that the moments keep.
  const misses = missesOf(demands, responseTo(demands, realLadder(nearest.skeleton, nearest.coefficients))).filter(
    ({ key }) => key !== 'zeros',
  );
  const single = [...lessAttenuation(demands, nearest), ...withoutOneBound(demands, nearest), ...moreDelay, ...pins];
  const ways = single.length > 0 ? single : ['ease each of those demands to its figure', 'lower response.passbandEdge'];
  const lengths = nearest.skeleton.steps.map((step) => step.length).join(' and ');
  return [
    `no ladder was found that meets the spec. In the nearest, with real coefficients and steps of ${lengths} taps:`,
    ...misses.map((miss) => `  ${describeMiss(miss)}`),
    'Do one of these:',
    ...ways.map((way) => `  ${way}`),
  ].join('\n');
}
