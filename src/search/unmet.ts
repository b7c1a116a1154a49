// Says why no ladder meets a spec, and proposes what to ease, from trials on real coefficients.
import { Bank } from '../families/bank.js';
import type { RealDesign } from '../families/family.js';
import { tighten, type Settled } from '../families/settle.js';
import { realLadder } from '../families/ladder-shape.js';
import { describeViolation, violationsOf, needsExactZeros, responseTo, type Demands } from '../ladder/demands.js';
import { systemDelay } from '../ladder/ladder.js';
import {
  boundAbove,
  deeperAdders,
  easedToFigures,
  INEXACT_ZEROS,
  lower,
  MissedDemandsError,
  raise,
  remedyIf,
  remove,
  set,
  widerTransition,
  type Remedy,
} from '../ladder/remedy.js';
import { eachBand, toDb } from '../ladder/response.js';
import type { Spec } from '../ladder/spec.js';
import type { StructureSweep } from './structure-sweep.js';

/** A remedy leaves this much room, or it could be met only with very long coefficients. */
const ROOM = 0.95;

const retried = (demands: Demands, { ladderShape, coefficients }: RealDesign): Settled =>
  tighten(new Bank(demands, ladderShape), coefficients, [...coefficients.keys()], ROOM);

function lessAttenuation(demands: Demands, nearest: RealDesign): Remedy[] {
  let drop = Math.max(0.5, toDb(nearest.violation));
  for (let attempt = 0; attempt < 4; attempt++, drop *= 1.5) {
    const stopbandDb = eachBand((band) => Math.floor(2 * (demands.stopbandDb[band] - drop)) / 2);
    if (Math.min(...stopbandDb) < 1) break;
    if (retried({ ...demands, stopbandDb }, nearest).violation < ROOM)
      return [[lower('response.stopbandDb', stopbandDb)]];
  }
  return [];
}

function withoutOneBound(demands: Demands, nearest: RealDesign): Remedy[] {
  return (['passbandRippleDb', 'overshootDb', 'balanceDb'] as const).flatMap((key) => {
    if (demands[key] === undefined) return [];
    const { coefficients, violation } = retried({ ...demands, [key]: undefined }, nearest);
    const reached = Math.max(...[responseTo(demands, realLadder(nearest.ladderShape, coefficients))[key]].flat());
    return remedyIf(violation < ROOM, raise(`response.${key}`, boundAbove(reached)));
  });
}

type Surveyor = (spec: Spec) => Promise<StructureSweep>;

const quickly = (spec: Spec, changes: Partial<Demands>): Spec => ({
  ...spec,
  response: { ...spec.response, ...changes },
  search: { ...spec.search, effort: 'quick' },
});

async function moreDelay(spec: Spec, structureSweep: Surveyor): Promise<Remedy[]> {
  const { maxDelay } = spec.response;
  if (maxDelay === undefined) return [];
  // Linear-phase steps are the quickest to sweep, and with delay to spare they do what any others can.
  const { plans } = await structureSweep(
    quickly(spec, { maxDelay: undefined, ...(!spec.structure.forms && { phase: 'linear' }) }),
  );
  const delays = plans.flatMap(({ plan }) =>
    plan.map((each) => systemDelay(realLadder(each.ladderShape, each.coefficients))),
  );
  const least = Math.min(...delays);
  return remedyIf(least > maxDelay && least < Infinity, raise('response.maxDelay', least));
}

/** What exact zeros exclude, if the spec can be met with zeros that hold only to a depth. */
async function clashOfZeros(spec: Spec, structureSweep: Surveyor): Promise<string | undefined> {
  const { response, structure } = spec;
  if (!needsExactZeros(response) || (structure.family === 'two-step' && response.balanceDb !== undefined))
    return undefined;
  const { plans } = await structureSweep(quickly(spec, { zerosToleranceDb: Number(INEXACT_ZEROS.value) }));
  if (plans.length === 0) return undefined;
  const other =
    response.balanceDb === undefined
      ? `a ${plans[0].plan[0].ladderShape.family} that meets the spec`
      : 'response.balanceDb';
  return `exact zeros and ${other} exclude each other: the steps would need gains that are no sums of powers of two`;
}

const unpinned = ({ structure }: Spec): Remedy[] => [
  ...(['lengths', 'reaches', 'forms', 'steps'] as const).flatMap((key) =>
    remedyIf(structure[key], remove(`structure.${key}`)),
  ),
  ...remedyIf(structure.prototype !== 'designed', remove('structure.prototype')),
  ...remedyIf(structure.family !== 'auto', set('structure.family', 'auto')),
];

/** For a spec that no real-valued ladder was found to meet. */
export async function whyUnmet(
  spec: Spec,
  { nearest }: StructureSweep,
  structureSweep: Surveyor,
): Promise<MissedDemandsError> {
  const demands = spec.response;
  const clash = await clashOfZeros(spec, structureSweep);
  if (clash) return new MissedDemandsError(clash, [[INEXACT_ZEROS]]);
  const loosened = [...(await moreDelay(spec, structureSweep)), ...unpinned(spec)];
  if (!nearest) {
    const remedies = [...loosened, ...remedyIf(demands.zeros, remove('response.zeros'))];
    return new MissedDemandsError(
      `no ladder of this structure has a delay of at most ${demands.maxDelay ?? 'any length'} with these zeros`,
      remedies.length > 0 ? remedies : [[remove('response.maxDelay')]],
    );
  }
  // Real taps are rounded to be measured, which spoils zeros that the moments keep.
  const violations = violationsOf(
    demands,
    responseTo(demands, realLadder(nearest.ladderShape, nearest.coefficients)),
  ).filter(({ key }) => key !== 'zeros');
  const eased = [...lessAttenuation(demands, nearest), ...withoutOneBound(demands, nearest)];
  const lastResorts = [...remedyIf(true, ...easedToFigures(violations)), [widerTransition(demands.passbandEdge)]];
  const lengths = nearest.ladderShape.steps.map((step) => step.length).join(' and ');
  const message = [
    `no ladder was found that meets the spec. In the nearest, with real coefficients and steps of ${lengths} taps:`,
    ...violations.map((missed) => `  ${describeViolation(missed)}`),
  ];
  return new MissedDemandsError(message.join('\n'), [...eased, ...loosened, ...(eased.length > 0 ? [] : lastResorts)]);
}

const ROUNDING_ROOM_DB = 2;

/** For a spec that real coefficients meet, and no integers were found to. */
export function whyNoIntegers({ response, structure, hardware }: Spec): MissedDemandsError {
  const pins = [...remedyIf(structure.shifts, remove('structure.shifts')), ...deeperAdders(hardware)];
  const stopbandDb = eachBand((band) => Math.max(1, response.stopbandDb[band] - ROUNDING_ROOM_DB));
  return new MissedDemandsError(
    'real coefficients meet the spec, but no sums of powers of two were found that do',
    pins.length > 0
      ? pins
      : [[lower('response.stopbandDb', stopbandDb)], ...remedyIf(needsExactZeros(response), INEXACT_ZEROS)],
  );
}
