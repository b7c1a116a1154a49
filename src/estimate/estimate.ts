// What a core will cost after synthesis, and how fast it will run.
import type { TargetName } from '../ladder/hardware.js';
import type { Module } from '../netlist/netlist.js';
import type { Target } from '../target/target.js';
import { resourcesOf, totalArea } from './area.js';
import { builtWords } from './logic.js';
import { criticalPathOf, type CriticalPath } from './timing.js';

export interface Estimate {
  readonly target: TargetName;
  /** In `unit`: logic cells, LUTs with those of carry chains and small RAMs, or NAND2 equivalents. */
  readonly area: number;
  readonly unit: Target['unit'];
  readonly flipFlops: number;
  readonly blockRams: number;
  readonly megahertz: number;
}

export function estimateOf(module: Module, target: Target): { estimate: Estimate; path: CriticalPath } {
  const built = builtWords(module);
  const resources = resourcesOf(module, built, target);
  const path = criticalPathOf(module, built, target);
  const estimate = {
    target: target.name,
    area: Math.round(totalArea(target, resources)),
    unit: target.unit,
    flipFlops: resources.flipFlops,
    blockRams: resources.blockRams,
    megahertz: Math.floor(1000 / path.period),
  };
  return { estimate, path };
}
