// The passes, in the order in which they turn a dataflow graph into a netlist. Each is a plain function in its own file.
import type { Dataflow } from '../dataflow/graph.js';
import type { Netlist } from '../netlist/netlist.js';
import { addresses } from './addresses.js';
import { aliases } from './aliases.js';
import { blanking } from './blanking.js';
import { delayLines } from './delay-lines.js';
import { handshake } from './handshake.js';
import { memories } from './memories.js';
import { ports } from './ports.js';
import { registers } from './registers.js';
import { replicate } from './replicate.js';
import { resets } from './resets.js';
import { schedule } from './schedule.js';
import type { ScheduledGraph } from './scheduled.js';
import { skid } from './skid.js';
import { widths } from './widths.js';

const ON_THE_SCHEDULE = { blanking, addresses, replicate, aliases };
const ON_THE_NETLIST = { memories, resets, widths, 'delay-lines': delayLines<Netlist>, handshake, ports, skid };

/** `build` stands for the graph as its builder left it. */
export const PASS_NAMES = [
  'build',
  'schedule',
  ...Object.keys(ON_THE_SCHEDULE),
  'registers',
  ...Object.keys(ON_THE_NETLIST),
];

/** A core in one of its forms. */
export type CoreForm =
  | { readonly form: 'graph'; readonly ir: Dataflow }
  | { readonly form: 'scheduled'; readonly ir: ScheduledGraph }
  | { readonly form: 'netlist'; readonly ir: Netlist };

/** Sees the result of each pass. */
export type PassObserver = (pass: string, result: CoreForm) => void;

export function runPasses(graph: Dataflow, observe?: PassObserver): Netlist {
  observe?.('build', { form: 'graph', ir: graph });
  let scheduled = schedule(graph);
  observe?.('schedule', { form: 'scheduled', ir: scheduled });
  for (const [name, pass] of Object.entries(ON_THE_SCHEDULE)) {
    scheduled = pass(scheduled);
    observe?.(name, { form: 'scheduled', ir: scheduled });
  }
  let netlist = registers(scheduled);
  observe?.('registers', { form: 'netlist', ir: netlist });
  for (const [name, pass] of Object.entries(ON_THE_NETLIST)) {
    netlist = pass(netlist);
    observe?.(name, { form: 'netlist', ir: netlist });
  }
  return netlist;
}
