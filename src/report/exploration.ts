import type { Pair } from '../ladder/response.js';
import { indented, table } from './table.js';

/** What was asked at one point, and, if a design was found, its figures and its file. */
export interface ExploredPoint {
  readonly stopbandDb: Pair;
  readonly maxDelay?: number;
  readonly adders?: number;
  readonly delay?: number;
  readonly design?: string;
}

function pointTable(points: readonly ExploredPoint[]): string[] {
  const rows = points.map(({ stopbandDb, maxDelay, adders, delay, design }) => [
    [...new Set(stopbandDb)].join(', '),
    String(maxDelay ?? 'any'),
    ...(design ? [String(delay), String(adders), design] : ['', '', 'cannot be met']),
  ]);
  return indented(table([['stopband dB', 'max delay', 'delay', 'adders', 'design'], ...rows]));
}

export const explorationSummary = (
  attenuation: readonly ExploredPoint[],
  delay: readonly ExploredPoint[],
): string[] => [
  'Adders against attenuation',
  ...pointTable(attenuation),
  '',
  'Adders against delay',
  ...pointTable(delay),
  '',
  'For the cores of a point, give its design to liftgen build.',
];
