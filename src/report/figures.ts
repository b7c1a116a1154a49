import { bandFilters } from '../ladder/bands.js';
import { describeViolation, responseTo } from '../ladder/demands.js';
import { isRecursive, runsBackward, systemDelay, type Ladder } from '../ladder/ladder.js';
import { violationsOfLevel, type Level } from '../ladder/level.js';
import { limitCycleBounds } from '../ladder/limit-cycles.js';
import { orthogonalityDb } from '../ladder/orthogonality.js';
import { eachBand, isLinearPhase, magnitudeOf, zerosOf, type Pair } from '../ladder/response.js';
import { channelMoments, channelRows } from './channels.js';
import { depthText, phaseText, samplesText } from './phrases.js';
import { table, type TableRows } from './table.js';

const limitCycles = (ladder: Ladder): string[][] =>
  ladder.steps.some(isRecursive) && !runsBackward(ladder)
    ? [['limit cycle', ...limitCycleBounds(ladder).map((bound) => (bound === 0 ? 'none' : `at most ${bound}`))]]
    : [];

/** Below this a bank was never meant to be orthogonal, and the figure is left out. */
const NEARLY_ORTHOGONAL_DB = 20;

function orthogonality({ ladder, response }: Level): string[][] {
  const reached = orthogonalityDb(ladder);
  const wanted = response?.orthogonalityDb;
  const asked = wanted === undefined ? [] : ['', `at least ${wanted}`];
  return asked.length > 0 || reached >= NEARLY_ORTHOGONAL_DB ? [['orthogonality', depthText(reached), ...asked]] : [];
}

/** A design that came from no spec has no band edges, so it gets the figures that need none. */
function plainRows(level: Level): TableRows {
  const { ladder } = level;
  const filters = bandFilters(ladder);
  return [
    ['', 'low band', 'high band'],
    [
      'gain',
      ...eachBand((band) => magnitudeOf(filters[band])(band)).map(
        (gain, band) => `${gain.toFixed(4)} at ${['DC', 'Nyquist'][band]}`,
      ),
    ],
    ['zeros', ...eachBand((band) => zerosOf(filters[band], band)).map(String)],
    ...orthogonality(level),
    ['delay', runsBackward(ladder) ? 'a frame' : samplesText(systemDelay(ladder))],
    ['phase', phaseText(filters.every(isLinearPhase))],
    ...limitCycles(ladder),
  ];
}

/** The bank's response beside what was asked of it, a row for each figure. */
export function responseRows(design: Level): TableRows {
  const { ladder, response: demands } = design;
  if (ladder.channels > 2) return channelRows(design);
  if (!demands) return plainRows(design);
  const response = responseTo(demands, ladder);
  const asked = (bound: string, limit?: Pair | number): string =>
    limit === undefined ? '' : `${bound} ${[...new Set([limit].flat())].join(', ')}`;
  const decibels = (pair: Pair, digits: number): string[] => pair.map((value) => `${value.toFixed(digits)} dB`);
  const [lowEdge, highEdge] = demands.passbandEdge;
  return [
    ['', 'low band', 'high band', 'spec'],
    ['passband', `0 to ${lowEdge}`, `${Number((1 - highEdge).toFixed(12))} to 1`, 'of Nyquist'],
    ['gain', ...response.gain.map((gain) => gain.toFixed(4))],
    ['stopband', ...decibels(response.stopbandDb, 2), asked('at least', demands.stopbandDb)],
    ['ripple', ...decibels(response.passbandRippleDb, 4), asked('at most', demands.passbandRippleDb)],
    ['overshoot', ...decibels(response.overshootDb, 3), asked('at most', demands.overshootDb)],
    ['zeros', ...response.zeros.map(String), asked('at least', demands.zeros)],
    ['balance', `${response.balanceDb.toFixed(2)} dB`, '', asked('at most', demands.balanceDb)],
    ...orthogonality(design),
    ['delay', samplesText(response.delay), '', asked('at most', demands.maxDelay)],
    ['phase', phaseText(response.linearPhase), '', demands.phase === 'linear' ? 'linear' : ''],
    ...limitCycles(ladder),
  ];
}

export const responseViolations = (level: Level): string[] => violationsOfLevel(level).map(describeViolation);

export const responseFigures = (level: Level): string[] => [
  ...table(responseRows(level)),
  ...(level.ladder.channels > 2 && !level.channelResponse ? [channelMoments(level)] : []),
  ...responseViolations(level).map((violation) => `MISSED: ${violation}`),
];
