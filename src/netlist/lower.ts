import type { Design } from '../ladder/design.js';
import { checkSize } from '../ladder/size.js';
import { levelsOf } from '../ladder/tree.js';
import { lowerAnalysis } from './analysis.js';
import type { BandPlace } from './block-order.js';
import type { Cascade } from './cascade.js';
import type { Netlist } from './netlist.js';
import { planLadder } from './plan.js';
import { lowerSynthesis } from './synthesis.js';

export interface Cores {
  readonly analysis: Netlist;
  readonly synthesis: Netlist;
}

export interface Lowered extends Cores {
  /** Where each band lies in the blocks that pass between the cores. */
  readonly bands: readonly BandPlace[];
  /** For a tree on streams, how the input reaches each band. */
  readonly cascades: readonly Cascade[];
}

/**
 * A frame must start with a block. Without tready it cannot be made to wait, so it must come after the last null beat:
 * those that fill the block before it, and the whole blocks that flush the core. Blocks of one beat need no gap.
 */
function frameGaps({ hardware }: Design, levels: number, cores: readonly Netlist[]): number[] {
  const { boundary, backpressure, interleave = 1 } = hardware;
  const block = interleave * 2 ** (levels - 1);
  if (boundary === 'none' || backpressure || block === 1) return [0, 0];
  const [analysis, synthesis] = cores.map(({ latency, stages }) => block * Math.ceil((latency - stages) / block));
  return [block - interleave + Math.max(analysis, synthesis), synthesis];
}

export function lowerDesign(design: Design): Lowered {
  checkSize(design, 'cores');
  const levels = levelsOf(design);
  const planned = new Map([...new Set(levels)].map((level) => [level, planLadder(level.ladder, design.hardware)]));
  const plans = levels.flatMap((level) => planned.get(level) ?? []);
  const analysis = lowerAnalysis(design, plans);
  const cores = [analysis.netlist, lowerSynthesis(design, plans, analysis)];
  const [first, second] = frameGaps(design, levels.length, cores).map((frameGap, i) => ({ ...cores[i], frameGap }));
  return { analysis: first, synthesis: second, bands: analysis.order.bands, cascades: analysis.cascades };
}

/** The samples that enter while one passes through both cores, apart from their pipeline registers. */
export function samplesThrough({ ladder, hardware }: Design, { analysis, synthesis }: Cores): number {
  const waiting = analysis.latency - analysis.stages + synthesis.latency - synthesis.stages;
  return ladder.channels * (synthesis.outputs[0].lag + waiting / (hardware.interleave ?? 1));
}
