import { multiplierBlock, type MultiplierBlock } from '../adders/block/index.js';

export interface McmOptions {
  /** The most adders in a row. */
  readonly maxDepth?: number;
}

/** One shared shift-add graph that multiplies an input by every constant. */
export const mcm = (constants: readonly number[], { maxDepth }: McmOptions = {}): MultiplierBlock =>
  multiplierBlock(constants, { maxDepth });
