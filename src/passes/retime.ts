// Schedules a graph for the least area on its target. Where registers lie, in which order a sum's terms are added and
// which adders work on inverted words all depend on each other, so one search chooses all three.
import { fullWidth, type Dataflow, type DataflowNode } from '../dataflow/graph.js';
import type { ScheduledGraph } from '../dataflow/scheduled.js';
import { InputError } from '../errors.js';
import { sum } from '../math/integers.js';
import { seededRandom } from '../math/random.js';
import { anneal } from '../retiming/anneal.js';
import { networkOf, type Network } from '../retiming/build.js';
import { holdPort, placeEarly } from '../retiming/first-placement.js';
import { Placement } from '../retiming/placement.js';
import { Pricer, type Budget } from '../retiming/pricing.js';
import { scheduledGraphOf } from '../retiming/rebuild.js';
import { targetOf } from '../target/targets.js';
import { allAt, AT_ONCE, IN_ADDERS, doublingsOf, TargetTimes } from '../target/timing.js';

/**
 * The share of the period that is kept free for the wires between operations, which depend on the luck of placement. The
 * more paths a core has, the worse is the luck of its slowest.
 */
const MARGIN_A_DOUBLING = 0.04;
const MAX_MARGIN = 0.09;
/** On frames a multiplexer often feeds an adder, and in all but the smallest cores the two lie far apart. */
const FRAME_MARGIN = { share: 0.035, fromLogicBits: 200 };

/** Vertices to price for each adder and multiplexer, and at most for a whole core. */
const EFFORT = 10_000;
/** On frames no work has gone into trying other forms of the steps. */
const FRAME_EFFORT = 20_000;
const MAX_WORK = 2_500_000;

/** Counting adders leaves the search far fewer choices than a clock does, and it settles sooner. */
const WORK_WITHOUT_CLOCK = { each: EFFORT, most: 400_000 };

/** The adders and multiplexers, which set a core's size. */
const datapathOf = ({ nodes }: Dataflow): DataflowNode[] =>
  nodes.filter(({ type, op }) => type === 'signed' && ['add', 'subtract', 'select'].includes(op.kind));

function budgetOf(graph: Dataflow): Budget {
  const { hardware, role, flow } = graph;
  const { clock, addersPerStage = 1, samplesPerBeat } = hardware;
  if (clock === undefined) {
    const adders = addersPerStage === 'unlimited' ? Infinity : addersPerStage;
    return { times: IN_ADDERS, single: adders, chained: adders, inputs: AT_ONCE };
  }
  const logicBits = sum(datapathOf(graph).map(fullWidth));
  const times = new TargetTimes(targetOf(hardware), logicBits);
  const forFrames = flow && logicBits >= FRAME_MARGIN.fromLogicBits ? FRAME_MARGIN.share : 0;
  const margin = forFrames + Math.min(MAX_MARGIN, MARGIN_A_DOUBLING * doublingsOf(logicBits));
  const within = (share: number): number => Math.max(0, (share * 1e9) / clock - times.delay.register);
  // On frames the wrapper has a multiplexer before the even lane.
  const isWrapped = samplesPerBeat === 1 && role === 'analysis' && flow !== undefined;
  return {
    times,
    single: within(1),
    chained: within(1 - margin),
    inputs: allAt(isWrapped ? 2 * times.delay.level : 0),
  };
}

/** `effort` is a share of the usual work. */
export function placed(graph: Dataflow, effort = 1): Network {
  const { hardware, storedStages: stages } = graph;
  const network = networkOf(graph);
  const pricer = new Pricer(targetOf(hardware), budgetOf(graph), hardware.boundary === 'none');
  const placement = new Placement(network, pricer);
  placeEarly(placement);
  if (stages !== undefined && !holdPort(placement, stages))
    throw new InputError(
      `${graph.name} cannot have the ${stages} stages that its design stores; delete the key pipeline`,
    );
  const timed = { each: graph.flow ? FRAME_EFFORT : EFFORT, most: MAX_WORK };
  const { each, most } = hardware.clock === undefined ? WORK_WITHOUT_CLOCK : timed;
  const work = Math.min(each, most / Math.max(1, datapathOf(graph).length));
  anneal(placement, seededRandom(graph.seed ?? 1), effort * work);
  return network;
}

export const retime = (graph: Dataflow): ScheduledGraph => scheduledGraphOf(graph, placed(graph));
