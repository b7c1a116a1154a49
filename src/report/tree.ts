import type { Cores } from '../compile/compile.js';
import type { Design } from '../ladder/design.js';
import { treeDelay, treeResponse } from '../ladder/tree-response.js';
import { levelsOf, namesOfBands } from '../ladder/tree.js';
import { samplesThrough } from '../dataflow/signal/graphs.js';
import { table, type TableRows } from './table.js';

const decibels = (value: number | undefined, digits: number): string =>
  value !== undefined && Number.isFinite(value) ? `${value.toFixed(digits)} dB` : '-';

/** The whole tree's response, a row for each band. */
export function treeRows(design: Design): TableRows {
  const bands = treeResponse(design);
  const names = namesOfBands(design);
  const hasEdges = bands.some(({ stopbandDb }) => stopbandDb !== undefined);
  const rows = bands.map(({ path, from, to, gain, stopbandDb, passbandRippleDb, overshootDb }, band) => [
    names[band],
    path,
    `${from} to ${to}`,
    gain.toFixed(4),
    decibels(overshootDb, 3),
    ...(hasEdges ? [decibels(stopbandDb, 2), decibels(passbandRippleDb, 4)] : []),
  ]);
  const wanted = design.tree?.response?.stopbandDb;
  const demands = hasEdges && wanted !== undefined ? [['spec', '', '', '', '', `at least ${wanted}`, '']] : [];
  return [
    ['', 'path', 'of Nyquist', 'gain', 'overshoot', ...(hasEdges ? ['stopband', 'ripple'] : [])],
    ...rows,
    ...demands,
  ];
}

export function treeFigures(design: Design, cores?: Cores): string[] {
  const filters = `${treeDelay(levelsOf(design))} samples in the filters`;
  const maxDelay = design.tree?.response?.maxDelay;
  const whole =
    cores &&
    `${samplesThrough(design, cores.analysis.graph, cores.synthesis.graph)} samples from input to output, and ${cores.analysis.stages + cores.synthesis.stages} clocks of pipeline`;
  const delays = [filters, whole, maxDelay !== undefined && `spec: at most ${maxDelay}`].filter(Boolean);
  return [...table(treeRows(design)), `delay ${delays.join('; ')}`];
}
