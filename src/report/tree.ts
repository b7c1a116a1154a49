import type { Design } from '../ladder/design.js';
import { treeDelay, treeResponse } from '../ladder/tree-response.js';
import { levelsOf, namesOfBands } from '../ladder/tree.js';
import { table, type Rows } from './table.js';

const decibels = (value: number | undefined, digits: number): string =>
  value !== undefined && Number.isFinite(value) ? `${value.toFixed(digits)} dB` : '-';

/** The whole tree's response, a row for each band. */
export function treeRows(design: Design): Rows {
  const [bands, names] = [treeResponse(design), namesOfBands(design)];
  const hasEdges = bands.some(({ stopbandDb }) => stopbandDb !== undefined);
  const rows = bands.map(({ path, from, to, gain, stopbandDb, passbandRippleDb, overshootDb }, band) => [
    ...[names[band], path, `${from} to ${to}`, gain.toFixed(4), decibels(overshootDb, 3)],
    ...(hasEdges ? [decibels(stopbandDb, 2), decibels(passbandRippleDb, 4)] : []),
  ]);
  return [['', 'path', 'of Nyquist', 'gain', 'overshoot', ...(hasEdges ? ['stopband', 'ripple'] : [])], ...rows];
}

export const treeFigures = (design: Design): string[] => [
  ...table(treeRows(design)),
  `delay ${treeDelay(levelsOf(design))} samples`,
];
