// The checker and the printer that suit a pass's result.
import { graphFaults } from '../dataflow/check.js';
import { printGraph } from '../dataflow/print.js';
import { netlistFaults } from '../netlist/check.js';
import { printNetlist } from '../netlist/print.js';
import type { CoreForm } from './passes.js';
import { scheduleFaults } from '../dataflow/scheduled.js';

export function faultsIn(result: CoreForm): string[] {
  switch (result.form) {
    case 'graph':
      return graphFaults(result.ir);
    case 'scheduled':
      return scheduleFaults(result.ir);
    case 'netlist':
      return netlistFaults(result.ir);
  }
}

export const printed = (result: CoreForm): string =>
  result.form === 'netlist' ? printNetlist(result.ir) : printGraph(result.ir);
