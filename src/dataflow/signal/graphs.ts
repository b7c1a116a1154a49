// The dataflow graphs of a design for signals.
import type { Design, SignalDesign } from '../../ladder/design.js';
import type { Dataflow } from '../graph.js';
import type { Cascade } from '../ranges/cascade.js';
import type { LadderPlan } from '../steps/planned.js';
import { buildAnalysis } from './analysis.js';
import type { BandPlace } from './block-order.js';
import { buildSynthesis } from './synthesis.js';

export interface SignalGraphs {
  readonly analysis: Dataflow;
  readonly synthesis: Dataflow;
  /** Where each band lies in the blocks that pass between the cores. */
  readonly bands: readonly BandPlace[];
  /** For a tree on streams, how the input reaches each band. */
  readonly cascades: readonly Cascade[];
}

/**
 * A frame must start with a block. Without tready it cannot be made to wait, so it must come after the last null beat:
 * those that fill the block before it, and the whole blocks that flush the core. Blocks of one beat need no gap.
 */
function frameGaps({ hardware }: SignalDesign, levels: number, graphs: readonly Dataflow[]): number[] {
  const { boundary, backpressure, interleave = 1 } = hardware;
  const block = interleave * 2 ** (levels - 1);
  if (boundary === 'none' || backpressure || block === 1) return [0, 0];
  const [analysis, synthesis] = graphs.map(({ waitBeats }) => block * Math.ceil(waitBeats / block));
  return [block - interleave + Math.max(analysis, synthesis), synthesis];
}

/** `plans` has one for each level. */
export function buildSignalGraphs(design: SignalDesign, plans: readonly LadderPlan[]): SignalGraphs {
  const built = buildAnalysis(design, plans);
  const graphs = [built.graph, buildSynthesis(design, plans, built)];
  const [analysis, synthesis] = frameGaps(design, plans.length, graphs).map((frameGap, i) => ({
    ...graphs[i],
    frameGap,
  }));
  return { analysis, synthesis, bands: built.order.bands, cascades: built.cascades };
}

/** The samples that enter while one passes through both cores, apart from their pipeline registers. */
export function samplesThrough({ ladder, hardware }: Design, analysis: Dataflow, synthesis: Dataflow): number {
  const waiting = (analysis.waitBeats + synthesis.waitBeats) / (hardware.interleave ?? 1);
  return ladder.channels * (synthesis.outputs[0].lag + waiting);
}
