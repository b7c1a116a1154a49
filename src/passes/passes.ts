// The passes, in the order in which they turn a dataflow graph into a netlist. Each is a plain function in its own file.
import type { Dataflow } from '../dataflow/graph.js';
import { isRetimed, type Hardware } from '../ladder/hardware.js';
import type { Netlist } from '../netlist/netlist.js';
import { addresses } from './addresses.js';
import { aliases } from './aliases.js';
import { blanking } from './blanking.js';
import { delayLines } from './delay-lines.js';
import { enables } from './enables.js';
import { handshake } from './handshake.js';
import { memories } from './memories.js';
import { multiplexers } from './multiplexers.js';
import { polarities } from './polarities.js';
import { ports } from './ports.js';
import { prune } from './prune.js';
import { registers } from './registers.js';
import { replicate } from './replicate.js';
import { resets } from './resets.js';
import { retime } from './retime.js';
import { schedule } from './schedule.js';
import type { ScheduledGraph } from '../dataflow/scheduled.js';
import { skid } from './skid.js';
import { targets } from './targets.js';
import { widths } from './widths.js';
import { windows } from './windows.js';

/** A pass that only a design with a target or a clock gets. */
const onlyIfRetimed =
  <Form extends { readonly hardware: Hardware }>(pass: (form: Form) => Form) =>
  (form: Form): Form =>
    isRetimed(form.hardware) ? pass(form) : form;

const ON_THE_GRAPH = {
  windows: onlyIfRetimed(windows),
  targets: onlyIfRetimed(targets),
  multiplexers,
  prune: onlyIfRetimed(prune),
};
const ON_THE_SCHEDULE = { blanking, addresses, replicate, aliases };
const ON_THE_NETLIST = {
  memories,
  resets,
  enables: onlyIfRetimed(enables),
  widths,
  polarities: onlyIfRetimed(polarities),
  'delay-lines': delayLines<Netlist>,
  handshake,
  ports,
  skid,
};

/** `build` stands for the graph as its builder left it. */
export const PASS_NAMES = [
  'build',
  ...Object.keys(ON_THE_GRAPH),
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

export function runPasses(built: Dataflow, observe?: PassObserver): Netlist {
  let graph = built;
  observe?.('build', { form: 'graph', ir: graph });
  for (const [name, pass] of Object.entries(ON_THE_GRAPH)) {
    graph = pass(graph);
    observe?.(name, { form: 'graph', ir: graph });
  }
  let scheduled = isRetimed(graph.hardware) ? retime(graph) : schedule(graph);
  observe?.('schedule', { form: 'scheduled', ir: scheduled });
  for (const [name, pass] of Object.entries(ON_THE_SCHEDULE)) {
    scheduled = pass(scheduled);
    observe?.(name, { form: 'scheduled', ir: scheduled });
  }
  let netlist = registers(scheduled);
  observe?.('registers', { form: 'netlist', ir: netlist });
  for (const [name, pass] of Object.entries(ON_THE_NETLIST)) {
    if (pass !== ON_THE_NETLIST.enables || !graph.hasStageEnables) netlist = pass(netlist);
    observe?.(name, { form: 'netlist', ir: netlist });
  }
  return netlist;
}
