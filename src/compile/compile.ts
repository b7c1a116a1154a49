// From a design to its cores: plan the adders, build the dataflow graphs, and run the passes on each.
import { buildImageGraphs, type ImageGraphs } from '../dataflow/image/graphs.js';
import type { Dataflow } from '../dataflow/graph.js';
import { buildSignalGraphs, type SignalGraphs } from '../dataflow/signal/graphs.js';
import { InputError } from '../errors.js';
import { estimateOf, type Estimate } from '../estimate/estimate.js';
import { summaryOf, type PathSummary } from '../estimate/limit.js';
import { byKind, withoutTarget, type Design, type ImageDesign, type SignalDesign } from '../ladder/design.js';
import { isRetimed } from '../ladder/hardware.js';
import { MAX_CORE_DIMENSIONS } from '../ladder/image/plan.js';
import { ROLES, type Role } from '../ladder/ladder.js';
import { checkSize } from '../ladder/size.js';
import { levelsOf } from '../ladder/tree.js';
import { flattened } from '../netlist/machine.js';
import type { Netlist } from '../netlist/netlist.js';
import { runPasses, type PassObserver } from '../passes/passes.js';
import { targetOf } from '../target/targets.js';
import { bestAttempt } from './attempts.js';
import { planLadder } from './plan.js';
import { wrapperOf, type Wrapper } from './wrapper.js';

export interface Core extends Netlist {
  /** What the netlist was made from, with its sums in their final order. */
  readonly graph: Dataflow;
  readonly wrapper?: Wrapper;
  /** These two cover the wrapper too. */
  readonly estimate: Estimate;
  readonly criticalPath: PathSummary;
}

export type Graphs = Readonly<Record<Role, Dataflow>>;
export type Cores = Readonly<Record<Role, Core>>;
export const coreList = (cores: Cores): Core[] => ROLES.map((role) => cores[role]);

export type SignalCores = Omit<SignalGraphs, Role> & Cores;
export type ImageCores = Omit<ImageGraphs, Role> & Cores;

/** The share of a core's retiming with which a step's forms are tried. In a long design it shrinks. */
const TRIAL_EFFORT = 0.3;
const TAPS_AT_FULL_EFFORT = 32;

function plannedGraphs(design: SignalDesign): SignalGraphs {
  const levels = levelsOf(design);
  const distinct = [...new Set(levels)];
  const taps = distinct.flatMap(({ ladder }) =>
    ladder.steps.flatMap(({ reads }) => reads.flatMap((read) => read.taps)),
  );
  const effort = TRIAL_EFFORT * Math.min(1, TAPS_AT_FULL_EFFORT / taps.length);
  const planned = new Map(distinct.map((level) => [level, planLadder(level.ladder, design.hardware, effort)]));
  return buildSignalGraphs(
    design,
    levels.flatMap((level) => planned.get(level) ?? []),
  );
}

const bandWidthsOf = ({ analysis }: Graphs): string => analysis.outputs.map(({ width }) => width).join();

export function signalGraphs(design: SignalDesign): SignalGraphs {
  checkSize(design, 'cores');
  const plain = plannedGraphs(withoutTarget(design));
  const { hardware } = design;
  if (!isRetimed(hardware)) return plain;
  // Another form of a step may be bounded a hair differently, and a target must not change a port.
  const own = plannedGraphs(design);
  if (bandWidthsOf(own) === bandWidthsOf(plain)) return own;
  return { ...plain, analysis: { ...plain.analysis, hardware }, synthesis: { ...plain.synthesis, hardware } };
}

export function imageGraphs(design: ImageDesign): ImageGraphs {
  const { dimensions } = design.image;
  if (dimensions > MAX_CORE_DIMENSIONS)
    throw new InputError(`${design.name} has ${dimensions} dimensions, and cores have 2 or 3; liftgen run takes it`);
  checkSize(design, 'cores');
  return buildImageGraphs(design);
}

export const graphsOf = (design: Design): Graphs =>
  byKind<Graphs>(design, { signal: signalGraphs, image: imageGraphs });

function coreOf(built: Dataflow, observe?: PassObserver): Core {
  let graph = built;
  const netlist = runPasses(built, (pass, result) => {
    if (pass === 'schedule' && result.form === 'scheduled') graph = result.ir;
    observe?.(pass, result);
  });
  const wrapper = wrapperOf(netlist);
  const top = wrapper ? flattened(wrapper, netlist) : netlist;
  const { estimate, path } = estimateOf(top, targetOf(graph.hardware));
  return { ...netlist, graph, wrapper, estimate, criticalPath: summaryOf(path, top) };
}

export function compileCore(built: Dataflow, observe?: PassObserver): Core {
  const { graph, core } = bestAttempt(built, coreOf);
  return observe ? coreOf(graph, observe) : core;
}

/** One command asks for the same cores several times, and retiming takes seconds. */
let latest: { readonly keys: readonly string[]; readonly cores: Cores } | undefined;

function keyOf(design: Design): string {
  const { name, hardware, image, tree, pipeline } = design;
  return JSON.stringify([
    name,
    Object.entries(hardware)
      .filter(([, value]) => value !== undefined)
      .sort(),
    image,
    tree?.depths,
    pipeline,
    levelsOf(design).map(({ ladder }) => ladder),
  ]);
}

function compiled<D extends Design, T extends Graphs>(
  design: D,
  build: (design: D) => T,
  observe?: PassObserver,
): Omit<T, Role> & Cores {
  if (!observe && latest?.keys.includes(keyOf(design))) return latest.cores as Omit<T, Role> & Cores;
  const graphs = build(design);
  const [analysis, synthesis] = ROLES.map((role) =>
    compileCore({ ...graphs[role], storedStages: design.pipeline?.[role] }, observe),
  );
  const cores = { ...graphs, analysis, synthesis };
  if (isRetimed(design.hardware)) latest = { keys: [design, withPipeline(design, cores)].map(keyOf), cores };
  return cores;
}

export const signalCores = (design: SignalDesign, observe?: PassObserver): SignalCores =>
  compiled(design, signalGraphs, observe);

export const imageCores = (design: ImageDesign, observe?: PassObserver): ImageCores =>
  compiled(design, imageGraphs, observe);

export const coresOf = (design: Design): Cores => byKind<Cores>(design, { signal: signalCores, image: imageCores });

/** The design as it is stored: with the stages of its cores, if a later search could choose others. */
export const withPipeline = (design: Design, { analysis, synthesis }: Cores): Design =>
  isRetimed(design.hardware)
    ? { ...design, pipeline: { analysis: analysis.stages, synthesis: synthesis.stages } }
    : design;
