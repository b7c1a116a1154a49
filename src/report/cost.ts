// What the cores will cost, by the model of their target.
import { coreList, type Core, type Cores } from '../compile/compile.js';
import type { Design } from '../ladder/design.js';
import { frequencyText } from '../math/units.js';
import { ramBitsOf, registerBitsOf } from '../netlist/counts.js';
import { targetOf } from '../target/targets.js';
import { indented, table, type TableRows } from './table.js';

const UNIT_NAMES = { cells: 'logic cells', LUTs: 'LUTs', gates: 'gate equivalents' };

const blockRams = ({ estimate: { blockRams: count } }: Core): string =>
  count > 0 ? ` in ${count} block${count === 1 ? '' : 's'}` : '';

export function costSummary({ hardware }: Design, cores: Cores): string[] {
  const { name, unit, timedOn } = targetOf(hardware);
  const rows = coreList(cores).map((core) => [
    core.name,
    `${core.estimate.area} ${UNIT_NAMES[unit]}`,
    `${core.estimate.megahertz} MHz`,
    `${registerBitsOf(core)} register bits`,
    `${ramBitsOf(core)} bits of RAM${blockRams(core)}`,
  ]);
  const clock = hardware.clock ? `, with the registers placed for ${frequencyText(hardware.clock)}` : '';
  const untimed = timedOn
    ? []
    : ['The clock rates are an estimate from assumed delays; no tool has timed this target.'];
  return [
    `Estimated for ${timedOn ? `the ${timedOn}` : `the ${name} target`}${clock}`,
    ...indented([...table(rows), ...untimed]),
  ];
}

/** For a table with a column for each core. */
export function costRows(cores: Cores): TableRows {
  const { name, unit, timedOn } = targetOf(cores.analysis.hardware);
  const row = (title: string, figure: (core: Core) => number | string): string[] => [
    title,
    ...coreList(cores).map((core) => String(figure(core))),
  ];
  return [
    row(`${UNIT_NAMES[unit]}, estimated for ${name}`, ({ estimate }) => estimate.area),
    row(
      `MHz, estimated${timedOn ? ` for the ${timedOn}` : ' from assumed delays'}`,
      ({ estimate }) => estimate.megahertz,
    ),
    row('register bits', registerBitsOf),
    row('bits of RAM', (core) => `${ramBitsOf(core)}${blockRams(core)}`),
  ];
}
