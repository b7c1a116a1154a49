// From a design to its cores: plan the adders, build the dataflow graphs, and run the passes on each.
import { buildImageGraphs, type ImageGraphs } from '../dataflow/image/graphs.js';
import type { Dataflow } from '../dataflow/graph.js';
import { buildSignalGraphs, type SignalGraphs } from '../dataflow/signal/graphs.js';
import { InputError } from '../errors.js';
import { byKind, type Design, type ImageDesign, type SignalDesign } from '../ladder/design.js';
import { MAX_CORE_DIMENSIONS } from '../ladder/image/plan.js';
import { ROLES, type Role } from '../ladder/ladder.js';
import { checkSize } from '../ladder/size.js';
import { levelsOf } from '../ladder/tree.js';
import type { Netlist } from '../netlist/netlist.js';
import { runPasses, type PassObserver } from '../passes/passes.js';
import { planLadder } from './plan.js';
import { wrapperOf, type Wrapper } from './wrapper.js';

export interface Core extends Netlist {
  /** What the netlist was made from. */
  readonly graph: Dataflow;
  readonly wrapper?: Wrapper;
}

export type Graphs = Readonly<Record<Role, Dataflow>>;
export type Cores = Readonly<Record<Role, Core>>;
export const coreList = (cores: Cores): Core[] => ROLES.map((role) => cores[role]);

export type SignalCores = Omit<SignalGraphs, Role> & Cores;
export type ImageCores = Omit<ImageGraphs, Role> & Cores;

export function signalGraphs(design: SignalDesign): SignalGraphs {
  checkSize(design, 'cores');
  const levels = levelsOf(design);
  const planned = new Map([...new Set(levels)].map((level) => [level, planLadder(level.ladder, design.hardware)]));
  return buildSignalGraphs(
    design,
    levels.flatMap((level) => planned.get(level) ?? []),
  );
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

export function compileCore(graph: Dataflow, observe?: PassObserver): Core {
  const netlist = runPasses(graph, observe);
  return { ...netlist, graph, wrapper: wrapperOf(netlist) };
}

export const compileGraphs = <T extends Graphs>(graphs: T, observe?: PassObserver): Omit<T, Role> & Cores => ({
  ...graphs,
  analysis: compileCore(graphs.analysis, observe),
  synthesis: compileCore(graphs.synthesis, observe),
});

export const signalCores = (design: SignalDesign): SignalCores => compileGraphs(signalGraphs(design));

export const imageCores = (design: ImageDesign): ImageCores => compileGraphs(imageGraphs(design));

export const coresOf = (design: Design): Cores => compileGraphs(graphsOf(design));
