// Says why no ladder meets a spec, and what to ease. Each piece of advice is tried on real coefficients first.
import { Bank } from '../families/bank.js';
import type { Proposal } from '../families/family.js';
import { tighten, type Settled } from '../families/settle.js';
import { realLadder } from '../families/skeleton.js';
import { describeMiss, missesOf, needsExactZeros, responseTo, type Demands } from '../ladder/demands.js';
import { systemDelay } from '../ladder/ladder.js';
import { eachBand, toDb } from '../ladder/response.js';
import type { Spec } from '../ladder/spec.js';
import type { Survey } from './survey.js';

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

type Surveyor = (spec: Spec) => Promise<Survey>;

/** Deep enough for a 20-bit signal. */
const ADVISED_TOLERANCE_DB = 120;

const quickly = (spec: Spec, changes: Partial<Demands>): Spec => ({
  ...spec,
  response: { ...spec.response, ...changes },
  search: { ...spec.search, effort: 'quick' },
});

async function moreDelay(spec: Spec, survey: Surveyor): Promise<string[]> {
  const { maxDelay } = spec.response;
  if (maxDelay === undefined) return [];
  // Linear-phase steps are the quickest to sweep, and with delay to spare they do what any others can.
  const { plans } = await survey(
    quickly(spec, { maxDelay: undefined, ...(!spec.structure.forms && { phase: 'linear' }) }),
  );
  const delays = plans.flatMap(({ plan }) =>
    plan.map((each) => systemDelay(realLadder(each.skeleton, each.coefficients))),
  );
  const least = Math.min(...delays);
  return least > maxDelay && least < Infinity ? [`raise response.maxDelay (${least} is enough)`] : [];
}

async function inexactZeros(spec: Spec, survey: Surveyor): Promise<string | undefined> {
  const { response, structure } = spec;
  if (!needsExactZeros(response) || (structure.family === 'two-step' && response.balanceDb !== undefined))
    return undefined;
  const { plans } = await survey(quickly(spec, { zerosToleranceDb: ADVISED_TOLERANCE_DB }));
  if (plans.length === 0) return undefined;
  const clash =
    response.balanceDb === undefined
      ? `exact zeros and a ${plans[0].plan[0].skeleton.family} that meets the spec`
      : 'exact zeros and response.balanceDb';
  return (
    `${clash} exclude each other: the steps would need gains that are no sums of powers of two. ` +
    `To mend it: set response.zerosToleranceDb (${ADVISED_TOLERANCE_DB} will do), so that the zeros need hold only to that depth`
  );
}

export async function whyUnmet(spec: Spec, { nearest }: Survey, survey: Surveyor): Promise<string> {
  const { response: demands, structure } = spec;
  const clash = await inexactZeros(spec, survey);
  if (clash) return clash;
  const pins = [
    ...(['lengths', 'reaches', 'forms', 'steps'] as const)
      .filter((key) => structure[key])
      .map((key) => `remove structure.${key}`),
    ...(structure.family === 'auto' ? [] : ['set structure.family to auto']),
  ];
  const delay = await moreDelay(spec, survey);
  if (!nearest) {
    const ways = [...pins, ...delay, ...(demands.zeros ? ['ask for fewer response.zeros'] : [])];
    const mend = ways.length > 0 ? ways.join('; or ') : 'raise response.maxDelay';
    return `no ladder of this structure has a delay of at most ${demands.maxDelay ?? 'any length'} with these zeros. To mend it: ${mend}`;
  }
  // Real taps are rounded to be measured, which spoils zeros that the moments keep.
  const misses = missesOf(demands, responseTo(demands, realLadder(nearest.skeleton, nearest.coefficients))).filter(
    ({ key }) => key !== 'zeros',
  );
  const single = [...lessAttenuation(demands, nearest), ...withoutOneBound(demands, nearest), ...delay, ...pins];
  const ways = single.length > 0 ? single : ['ease each of those demands to its figure', 'lower response.passbandEdge'];
  const lengths = nearest.skeleton.steps.map((step) => step.length).join(' and ');
  return [
    `no ladder was found that meets the spec. In the nearest, with real coefficients and steps of ${lengths} taps:`,
    ...misses.map((miss) => `  ${describeMiss(miss)}`),
    'Do one of these:',
    ...ways.map((way) => `  ${way}`),
  ].join('\n');
}
