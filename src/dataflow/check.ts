// What every dataflow graph must keep to.
import type { Edge } from './edge.js';
import { edgesOf, flowFlags, mapEdges, outputValues, type Dataflow, type DataflowNode, type Op } from './graph.js';

/** These give what earlier beats brought, so a loop may pass through them. */
const REMEMBERING: readonly Op['kind'][] = ['hold', 'counter', 'blankingEnds', 'ramRead'];

/** One of the items that depend on themselves, if there is any. */
export function itemInCycle(count: number, inputsOf: (item: number) => readonly number[]): number | undefined {
  const readers = Array.from({ length: count }, (): number[] => []);
  const waiting = readers.map((_, item) => {
    const inputs = inputsOf(item);
    for (const input of inputs) readers[input].push(item);
    return inputs.length;
  });
  const ready = [...waiting.keys()].filter((item) => waiting[item] === 0);
  for (const item of ready) for (const reader of readers[item]) if (--waiting[reader] === 0) ready.push(reader);
  return ready.length < count ? waiting.findIndex((inputs) => inputs > 0) : undefined;
}

function nodeFaults({ name, op, range }: DataflowNode, nodes: readonly DataflowNode[]): string[] {
  const faults = range.min > range.max ? [`${name} has an empty range`] : [];
  mapEdges(op, (edge, isFlag): Edge => {
    const source = nodes.at(edge.node);
    if (!source) faults.push(`${name} reads a node that is not there`);
    else if (edge.delay < 0 || edge.shift < 0)
      faults.push(`${name} reads ${source.name} with a negative delay or shift`);
    else if (isFlag && source.type !== 'flag') faults.push(`${name} is steered by ${source.name}, which is no flag`);
    else if (!isFlag && edge.negative) faults.push(`${name} reads ${source.name} negated`);
    else if (source.op.kind === 'ramWrite') faults.push(`${name} reads ${source.name}, which has no value`);
    return edge;
  });
  return faults;
}

export function graphFaults(graph: Dataflow): string[] {
  const { nodes, rams } = graph;
  const faults = nodes.flatMap((node) => nodeFaults(node, nodes));
  if ([...outputValues(graph), ...flowFlags(graph.flow)].some(({ node }) => !nodes.at(node)))
    faults.push('a port is driven by a node that is not there');
  if (faults.length > 0) return faults;

  if (new Set(nodes.map(({ name }) => name)).size < nodes.length) faults.push('two nodes have one name');
  const ports = rams.flatMap(({ read, write }) => [read, write]);
  for (const [id, { name, op }] of nodes.entries())
    if ((op.kind === 'ramRead' || op.kind === 'ramWrite') !== ports.includes(id))
      faults.push(`${name} and the list of RAMs disagree`);
  const inCycle = itemInCycle(nodes.length, (id) => {
    const edges = REMEMBERING.includes(nodes[id].op.kind) ? [] : edgesOf(nodes[id].op);
    return edges.filter(({ delay }) => delay === 0).map(({ node }) => node);
  });
  return inCycle === undefined ? faults : [...faults, `${nodes[inCycle].name} depends on a loop with no delay`];
}
